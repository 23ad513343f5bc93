"""The structure of a JPEG file (ITU-T T.81): what it costs to decode, and where its scans end."""

import hashlib
import re
from collections.abc import Iterator
from io import BytesIO

from PIL import ImageFile, JpegImagePlugin

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.pictures.decoded import check_size
from smalti.formats.pictures.reduction import whole_factor

_END = b"\xff\xd9"
_SCAN = 0xDA
_SEQUENTIAL, _PROGRESSIVE = (0xC0, 0xC1, 0xC9), (0xC2, 0xCA)
_BETWEEN_SCANS = (_SCAN, 0xC4, 0xCC, 0xDB, 0xDD, 0xFE)  # a scan, its tables, or a comment
_MARKER = re.compile(rb"\xff[^\x00\xd0-\xd7\xff]")  # restart markers are part of a scan
_MOST_SEGMENTS = 4096
# Any bits, and the same after each restart marker that a decoder may be waiting for.
_FILLER = b"".join(bytes(range(165, 101, -1)) + bytes([0xFF, 0xD0 + n % 8]) for n in range(9))


def check_cost(data: bytes, subject: str) -> None:
    """Refuse by its header a file that needs too much memory. `data` may be only its start."""
    frame = b""
    for marker, body, _ in _segments(data):
        if marker in (*_SEQUENTIAL, *_PROGRESSIVE) and len(body) > 5:
            frame, progressive = body, marker in _PROGRESSIVE
        elif marker == _SCAN and frame:
            # One scan is decoded row by row, at an eighth. Several are first held whole.
            in_rows = not progressive and body[:1] == frame[5:6]
            size = int.from_bytes(frame[3:5]), int.from_bytes(frame[1:3])
            if not in_rows and limits.SOURCE_PIXELS < size[0] * size[1] <= limits.JPEG_PIXELS:
                raise SmaltiError(
                    f"{subject} is a progressive JPEG of {size[0]}×{size[1]} pixels, and those "
                    f"open up to {limits.SOURCE_PIXELS / 1e6:g} megapixels. "
                    "Save it as a baseline JPEG, or make it smaller."
                )
            check_size(size, subject, limits.JPEG_PIXELS)
            return


def load_jpeg(data: bytes, max_pixels: int) -> tuple[ImageFile.ImageFile, tuple[int, int]]:
    """The picture, reduced as far as suits `max_pixels`, and its stored size.

    Some phones write no end marker, or other data in its place. If the picture is the same
    whatever follows its last scan, then nothing of it is missing.
    """
    try:
        return _load(data, max_pixels)
    except OSError:
        end = _end_of_scans(data)
        if end is None:
            raise
    scans = memoryview(data)[:end]
    filled = _fingerprint(_load(b"".join([scans, _FILLER, _END]), max_pixels)[0])
    image, size = _load(b"".join([scans, _END]), max_pixels)
    if _fingerprint(image) != filled:
        raise OSError("the last scan ends early")
    return image, size


def _load(data: bytes, max_pixels: int) -> tuple[ImageFile.ImageFile, tuple[int, int]]:
    # Not `Image.open`, whose guard counts the stored pixels and is a setting of the whole program.
    image = JpegImagePlugin.JpegImageFile(BytesIO(data))
    width, height = size = image.size
    factor = min(whole_factor(size, max_pixels), width, height)
    if factor > 1:  # decode at a half, a quarter or an eighth
        image.draft(None, (width // factor, height // factor))
    check_size(image.size, "The picture")  # for a kind that `check_cost` does not know
    image.load()
    return image, size


def _fingerprint(image: ImageFile.ImageFile) -> bytes:
    digest = hashlib.sha256()
    for top in range(0, image.height, 256):  # in bands, so that no second copy exists
        digest.update(image.crop((0, top, image.width, min(top + 256, image.height))).tobytes())
    return digest.digest()


def _end_of_scans(data: bytes) -> int | None:
    """Where the last scan ends, or None if the file stops before that scan."""
    owed: set[tuple[int, int]] = set()  # the component and number of each unfinished coefficient
    progressive = scanning = False
    for marker, body, end in _segments(data):
        if scanning and marker not in _BETWEEN_SCANS:
            break
        if marker in (*_SEQUENTIAL, *_PROGRESSIVE):
            progressive = marker in _PROGRESSIVE
            owed = {(component, number) for component in body[6::3] for number in range(64)}
        elif marker == _SCAN and len(body) > 5:
            scanning = True
            first, last, bits = body[-3:] if progressive else (0, 63, 0)
            if bits % 16 == 0:  # down to the last bit
                owed -= {(each, n) for each in body[1:-3:2] for n in range(first, last + 1)}
            if not owed:
                following = _MARKER.search(data, end)
                return following.start() if following else len(data.rstrip(b"\xff"))
    return None


def _segments(data: bytes) -> Iterator[tuple[int, bytes, int]]:
    """Each whole segment's marker, body and end."""
    end = 2
    for _ in range(_MOST_SEGMENTS):
        if not (found := _MARKER.search(data, end)):
            return
        start = found.end()
        end = start + max(2, int.from_bytes(data[start : start + 2]))
        if end > len(data):
            return
        yield data[start - 1], data[start + 2 : end], end
