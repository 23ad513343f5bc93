"""Pictures in: a file's bytes, a Pillow image or an array becomes upright sRGB pixels."""

from smalti.formats.pictures.arrays import from_array
from smalti.formats.pictures.decoded import Decoded, from_pillow
from smalti.formats.pictures.kinds import PICTURE_EXTENSIONS
from smalti.formats.pictures.reading import NeedsBrowserDecoder, check_header, read_picture

__all__ = [
    "PICTURE_EXTENSIONS",
    "Decoded",
    "NeedsBrowserDecoder",
    "check_header",
    "from_array",
    "from_pillow",
    "read_picture",
]
