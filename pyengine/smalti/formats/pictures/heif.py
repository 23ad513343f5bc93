"""What the header of an AVIF or HEIC file says (ISO/IEC 23008-12), with no decoder at hand."""

import struct
from collections.abc import Iterator

from smalti.formats.pictures.profiles import Profile, coded_profile

_MOST_BOXES = 4096  # at one level; real files have tens


def declared_sizes(data: bytes) -> list[tuple[int, int]]:
    """The (width, height) of every image in the file, tiles and thumbnails too."""
    return [struct.unpack(">4xII", body[:12]) for body in _properties(data, b"ispe", 12)]


def declared_profile(data: bytes) -> Profile | None:
    """The colour space, where it is given by code numbers and not by an ICC profile."""
    entries = _properties(data, b"colr", 8)
    if not entries or any(bytes(body[:4]) != b"nclx" for body in entries):
        return None
    return coded_profile(*struct.unpack(">HH", entries[0][4:8]))


def _properties(data: bytes, wanted: bytes, least_bytes: int) -> list[memoryview]:
    view = memoryview(data)
    for container, skipped in ((b"meta", 4), (b"iprp", 0), (b"ipco", 0)):
        view = next((body[skipped:] for kind, body in _boxes(view) if kind == container), view[:0])
    return [body for kind, body in _boxes(view) if kind == wanted and len(body) >= least_bytes]


def _boxes(view: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    for _ in range(_MOST_BOXES):
        if len(view) < 8:
            return
        size, kind = struct.unpack(">I4s", view[:8])
        start = 8
        if size == 1:  # a 64-bit size follows
            size, start = int.from_bytes(view[8:16]), 16
        size = min(size or len(view), len(view))
        yield kind, view[start:size]
        view = view[max(size, start) :]
