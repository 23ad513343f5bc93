"""Telling what a file is from its first bytes."""

import re
from dataclasses import dataclass

HEAD_BYTES = 4096  # room for the comments that editors put before <svg>
ADOBE_SWATCHES = b"ASEF"  # such a palette shares the extension .ase with Aseprite


@dataclass(frozen=True)
class Kind:
    """A picture format. `label` is also Pillow's name for it, unless `pillow` differs."""

    label: str
    extensions: str
    signature: bytes  # a regular expression
    plugin: str = ""  # the module of Pillow that reads it
    pillow: str = ""
    media_type: str = ""  # given where a browser may decode what Pillow cannot


_SVG = rb"(?:\xef\xbb\xbf)?\s*(?!<!(?i:doctype html)|<html)(?=<).*?<(?:\w{1,9}:)?svg[\s>]"
_TGA = Kind(
    "TGA", "tga", rb".[\x00\x01][\x01\x02\x03\x09\x0a\x0b].{13}[\x01\x08\x0f\x10\x18\x20]", "Tga"
)
_KINDS = (
    Kind("PNG", "png apng", rb"\x89PNG\r\n\x1a\n", "Png"),
    Kind("JPEG", "jpg jpeg jpe jfif mpo", rb"\xff\xd8\xff", "Jpeg"),
    Kind("Aseprite", "aseprite ase", rb"....\xe0\xa5.{6}[\x08\x10\x20]\x00"),
    Kind("GIF", "gif", rb"GIF8[79]a", "Gif"),
    Kind("WebP", "webp", rb"RIFF....WEBP", "WebP"),
    Kind("BMP", "bmp", rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\x00\x00\x00", "Bmp"),
    Kind("TIFF", "tif tiff", rb"II[*+]\x00|MM\x00[*+]", "Tiff"),
    Kind("AVIF", "avif", rb"....ftyp(?:....){0,8}avi[fs]", "Avif", media_type="image/avif"),
    Kind("HEIC", "heic heif hif", rb"....ftyp(?:he[iv]|m[is]f1)", "", "HEIF", "image/heic"),
    Kind("SVG", "", _SVG, media_type="image/svg+xml"),
    Kind("PSD", "psd", rb"8BPS", "Psd"),
    Kind("ICO", "ico", rb"\x00\x00\x01\x00[^\x00]\x00", "Ico"),
    Kind("PNM", "pbm pgm ppm pnm", rb"P[1-6]\s+[#\d]", "Ppm", "PPM"),
    _TGA,
)
# What to take from a folder of pictures: lower case, without the dot.
PICTURE_EXTENSIONS = frozenset(word for kind in _KINDS for word in kind.extensions.split())

_EXPORT = "Export it as PNG or JPEG first."
IS_RAW = f"is a camera's raw file, which Smalti cannot open. {_EXPORT}"
_FETCH = "Save the picture itself, then open that file."
_OTHERS = (
    (rb"%PDF", "a PDF document", _EXPORT),
    (rb"%!PS|\xc5\xd0\xd3\xc6", "a PostScript file", _EXPORT),
    (rb"\xff\x0a|\x00\x00\x00\x0cJXL ", "a JPEG XL picture", _EXPORT),
    (rb"\x00\x00\x00\x0cjP  |\xff\x4f\xff\x51", "a JPEG 2000 picture", _EXPORT),
    (rb"....ftypcrx |FUJIFILMCCD|IIR[OS]|IIU\x00", "a camera's raw file", _EXPORT),
    (rb"gimp xcf", "a GIMP document", _EXPORT),
    (ADOBE_SWATCHES, "an Adobe palette", "Use it as the palette of a picture."),
    (
        rb"....ftyp|\x1a\x45\xdf\xa3|RIFF....AVI ",
        "a video",
        "Drop it on the page (smalti serve), or save it as GIF.",
    ),
    (
        rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!",
        "an archive",
        "Unpack it and open a picture from it.",
    ),
    (rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)", "a web page", _FETCH),
    (rb"\s*https?://|\[InternetShortcut|\[Desktop Entry|L\x00\x00\x00\x01\x14", "a link", _FETCH),
    (rb"version https://git-lfs", "a Git LFS pointer", "Run git lfs pull to fetch the picture."),
)


def identify(data: bytes, name: str) -> Kind | None:
    """The picture format of a file, if it has one that Smalti knows."""
    head = data[:HEAD_BYTES]
    kind = next((kind for kind in _KINDS if re.match(kind.signature, head, re.DOTALL)), None)
    # TGA has no true signature, so here the extension or the optional footer must agree.
    if kind is _TGA and not (name.lower().endswith(".tga") or data.endswith(b"-XFILE.\x00")):
        return None
    return kind


def describe_other(data: bytes) -> str:
    """The rest of a sentence about a file that is in no known picture format."""
    for signature, what, advice in _OTHERS:
        if re.match(signature, data[:HEAD_BYTES], re.DOTALL):
            return f"is {what}, which Smalti cannot open. {advice}"
    return "is not a picture that Smalti can open. Use PNG, JPEG, WebP, GIF, BMP or TIFF."
