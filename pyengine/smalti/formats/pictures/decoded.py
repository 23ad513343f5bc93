"""From a Pillow image to the working copy: reduced, in sRGB and upright."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from PIL import Image

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.pictures.icc import read_profile
from smalti.formats.pictures.profiles import Profile
from smalti.formats.pictures.reduction import reduce_to
from smalti.imaging.arrays import Picture
from smalti.imaging.palette import Palette

_ORIENTATION_TAG = 0x0112
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_SIDEWAYS = (5, 6, 7, 8)


@dataclass(frozen=True, eq=False)
class Decoded:
    """A picture, ready for use."""

    pixels: Picture  # the working copy, which may be smaller than the source
    full_size: tuple[int, int]  # the source's upright (width, height)
    format: str = ""  # such as "JPEG"; empty for a picture that came from no file
    animated: bool = False
    palette: Palette | None = None  # a document's own
    ignored: tuple[str, ...] = ()  # what the file has and the pixels lack, in the user's words


def from_pillow(image: Image.Image, max_pixels: int = limits.WORKING_PIXELS) -> Decoded:
    """Take an image of any mode, with its orientation and profile. It is left unchanged."""
    check_size(image.size, "The image")
    with reporting_damage("The image", image.format or "picture"):
        pixels, size = decode(image, max_pixels)
    return Decoded(pixels, size, image.format or "")


def decode(
    image: Image.Image,
    max_pixels: int,
    profile: Profile | None = None,
    stored_size: tuple[int, int] | None = None,
) -> tuple[Picture, tuple[int, int]]:
    """The working copy and the full upright size. `profile` overrides the embedded one."""
    image.load()  # turns a TIFF upright, and finds metadata that follows the pixels
    width, height = stored_size or image.size
    orientation = _orientation(image)
    profile = profile or read_profile(image.info.get("icc_profile"))
    small = reduce_to(image, max_pixels)
    if orientation in _TURNS:
        small = small.transpose(_TURNS[orientation])
    if profile is not None and profile.fits(image.mode):
        pixels = profile.to_srgb(small)
    else:
        pixels = np.array(small if small.mode == "RGBA" else small.convert("RGBA"))
    return pixels, (height, width) if orientation in _SIDEWAYS else (width, height)


def check_size(size: tuple[int, int], subject: str, limit: int = limits.SOURCE_PIXELS) -> None:
    """Refuse a picture with no pixels or with too many."""
    width, height = size
    if width < 1 or height < 1:
        raise SmaltiError(f"{subject} has no pixels. Use a picture of at least 1×1.")
    if width * height > limit:
        raise SmaltiError(f"{subject} is {width}×{height} pixels, more than {_too_large(limit)}")


def _too_large(limit: int = limits.SOURCE_PIXELS) -> str:
    return f"the limit of {limit / 1e6:,g} megapixels. Make it smaller first."


@contextmanager
def reporting_damage(subject: str, label: str) -> Iterator[None]:
    """Turn whatever a decoder raises into our own error."""
    try:
        yield
    except SmaltiError:
        raise
    except Image.DecompressionBombError as error:
        raise SmaltiError(f"{subject} has more pixels than {_too_large()}") from error
    except MemoryError as error:
        raise SmaltiError(f"{subject} does not fit in memory. Make it smaller first.") from error
    except Exception as error:  # Pillow's decoders raise a dozen unrelated types
        unusual = ", or is an unusual kind of it" if label in ("TIFF", "PSD", "BMP") else ""
        raise SmaltiError(
            f"{subject} is a cut-off or damaged {label} file{unusual}. "
            "Download it again, or save it again as PNG or JPEG."
        ) from error


def _orientation(image: Image.Image) -> int:
    """As in browsers, only EXIF counts: the copy in XMP often outlives a rotation."""
    if image.format == "TIFF" or not image.info.get("exif"):
        return 1
    try:
        exif = Image.Exif()
        exif.load(image.info["exif"])
        return int(exif.get(_ORIENTATION_TAG, 1))
    except Exception:  # broken metadata is no reason to refuse the pixels
        return 1
