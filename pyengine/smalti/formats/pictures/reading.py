"""Opening a picture file."""

import sys
import warnings
from importlib import import_module
from io import BytesIO

from PIL import Image, ImageFile

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.files import check_length, shown_name
from smalti.formats.pictures import corrections, heif, jpeg, png
from smalti.formats.pictures.decoded import Decoded, check_size, decode, reporting_damage
from smalti.formats.pictures.kinds import IS_RAW, Kind, describe_other, identify
from smalti.formats.pictures.png_color import apply_chunks
from smalti.formats.pictures.profiles import Profile

_MAY_MOVE = ("PNG", "GIF", "WebP", "AVIF")  # further frames of the others are pages or previews
_HEIF = ("AVIF", "HEIC")
_SIZED_BY_PILLOW = ("BMP", "TIFF", "PNM", "TGA")  # which it opens from their start alone
_NATIVE_ADVICE = {
    "HEIC": 'Install the extra with pip install "smalti[heic]", or save it as JPEG.',
    "AVIF": "Upgrade Pillow, or save it as PNG or JPEG.",
    "SVG": "Open it on the page (smalti serve), or export it as PNG.",
}


class NeedsBrowserDecoder(SmaltiError):
    """A picture that this Pillow cannot decode, though a browser may."""

    def __init__(self, message: str, media_type: str = "") -> None:
        super().__init__(message)
        self.media_type = media_type


def read_picture(data: bytes, name: str = "", max_pixels: int = limits.WORKING_PIXELS) -> Decoded:
    """Decode a picture file, or an animation's first frame, to at most `max_pixels` pixels."""
    subject = shown_name(name)
    if not data:
        raise SmaltiError(f"{subject} is empty. Save or download the picture again.")
    check_length(len(data), limits.SOURCE_BYTES, name)
    kind = identify(data, name)
    if kind is None:
        raise SmaltiError(f"{subject} {describe_other(data)}")
    _check_cost(data, kind, subject)
    if kind.label == "Aseprite":
        return _read_document(data, subject, max_pixels)
    if not _load_decoder(kind):
        in_browser = sys.platform == "emscripten"
        advice = "Save it as PNG or JPEG." if in_browser else _NATIVE_ADVICE.get(kind.label, "")
        raise NeedsBrowserDecoder(
            f"{subject} is in {kind.label} format, which cannot be decoded here. {advice}",
            kind.media_type,
        )

    with reporting_damage(subject, kind.label), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about metadata, and about sizes that we judge ourselves
        if kind.label == "JPEG":
            image, stored_size = jpeg.load_jpeg(data, max_pixels)
            return Decoded(*decode(image, max_pixels, None, stored_size), kind.label)
        chunks: png.Chunks = {}
        if kind.label == "PNG":
            data, chunks = png.tidy(data)
        image = _open(data, kind)
        check_size(image.size, subject)
        if kind.label == "TIFF" and corrections.is_camera_raw(image):
            raise SmaltiError(f"{subject} {IS_RAW}")
        animated = kind.label in _MAY_MOVE and bool(getattr(image, "is_animated", False))
        mended, profile = _as_specified(image, kind.label, data, chunks)
        pixels, size = decode(mended, max_pixels, profile)
    return Decoded(pixels, size, kind.label, animated)


def check_header(head: bytes, name: str) -> None:
    """Refuse a picture that is too large, where the start of its file shows that."""
    subject = shown_name(name)
    if (kind := identify(head, name)) is None:
        return
    _check_cost(head, kind, subject)
    if kind.label in _SIZED_BY_PILLOW and _load_decoder(kind):
        with reporting_damage(subject, kind.label), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                size = _open(head, kind).size
            except (OSError, ValueError):  # the header may lie further on
                return
            check_size(size, subject)


def _check_cost(data: bytes, kind: Kind, subject: str) -> None:
    """For the formats whose headers we read ourselves."""
    with reporting_damage(subject, kind.label):
        if kind.label == "JPEG":
            jpeg.check_cost(data, subject)
        elif kind.label == "PNG":
            check_size(png.declared_size(data), subject)
        elif kind.label == "WebP" and data[12:16] == b"VP8X" and len(data) >= 30:
            width, height = (int.from_bytes(data[at : at + 3], "little") + 1 for at in (24, 27))
            check_size((width, height), subject)
        elif kind.label in _HEIF:
            for size in heif.declared_sizes(data):
                check_size(size, subject)


def _open(data: bytes, kind: Kind) -> ImageFile.ImageFile:
    return Image.open(BytesIO(data), formats=[kind.pillow or kind.label.upper()])


def _read_document(data: bytes, subject: str, max_pixels: int) -> Decoded:
    # These modules import this package.
    from smalti.formats.aseprite.drawing import LABEL, draw
    from smalti.formats.aseprite.parsing import parse

    with reporting_damage(subject, LABEL):
        return draw(parse(data, subject, 1), 0, max_pixels)


def _as_specified(
    image: ImageFile.ImageFile, label: str, data: bytes, chunks: png.Chunks
) -> tuple[Image.Image, Profile | None]:
    """The picture as its format means it, and a profile that Pillow does not report."""
    match label:
        case "PNG":
            return apply_chunks(image, data, chunks)
        case "GIF":
            return corrections.framed_gif(image), None
        case "BMP":
            return image, corrections.bmp_profile(data)
        case "TIFF":
            return corrections.deep_grey_tiff(image), None
        case "TGA":
            return corrections.opaque_tga(image, data), None
    return image, heif.declared_profile(data) if label in _HEIF else None


def _load_decoder(kind: Kind) -> bool:
    """Import the one decoder that is needed; Pillow would import all fifty."""
    try:
        if kind.label == "HEIC":
            import_module("pillow_heif").register_heif_opener()
            return True
        return bool(kind.plugin) and bool(
            getattr(import_module(f"PIL.{kind.plugin}ImagePlugin"), "SUPPORTED", True)
        )
    except ImportError:
        return False
