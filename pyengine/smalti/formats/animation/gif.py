"""Animated GIF (CompuServe, version 89a, with Netscape's block for looping)."""

import struct
from functools import partial
from io import BytesIO

from PIL import Image

from smalti.animation.timing import Timing
from smalti.errors import SmaltiError
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.source_frames import (
    Disposal,
    Patch,
    SourceFrames,
    as_played,
    check_count,
    compose,
)
from smalti.formats.pictures.decoded import check_size
from smalti.steps import Steps

_EXTENSION, _IMAGE, _TRAILER = b"!,;"
_CONTROL = b"!\xf9\x04"
_NO_CONTROL = _CONTROL + bytes(5)
_LOOPING = b"!\xff\x0bNETSCAPE2.0\x03\x01", b"!\xff\x0bANIMEXTS1.0\x03\x01"
_PLAIN_TEXT = b"!\x01"
_KEEP, _CLEAR = 1, 2
# 4 is undefined, but early programs wrote it for 3 and browsers follow them.
_DISPOSALS: dict[int, Disposal] = {_CLEAR: "clear", 3: "restore", 4: "restore"}
_SHORTEST = 2  # hundredths of a second; players slow down anything less
_LONGEST = 0xFFFF


def read(data: bytes, subject: str) -> SourceFrames:
    """List the frames. The loop count says how often they repeat after the first play."""
    width, height, flags = struct.unpack_from("<HHB", data, 6)
    at = 13 + _table_length(flags)
    screen, view = data[10:at], memoryview(data)
    patches: list[Patch] = []
    durations, plays, control = [], 1, _NO_CONTROL
    while at < len(data) and data[at] != _TRAILER:
        start = at
        if data[at] == _EXTENSION:
            at = _after_blocks(data, at + 2)
            if data.startswith(_CONTROL, start):
                control = data[start : start + 7] + b"\0"
            elif data.startswith(
                _PLAIN_TEXT, start
            ):  # nobody draws it, but the control was its own
                control = _NO_CONTROL
            elif data.startswith(_LOOPING, start):
                repeats = int.from_bytes(data[start + 16 : start + 18], "little")
                plays = repeats and repeats + 1
        elif data[at] == _IMAGE:
            left, top, across, down, flags = struct.unpack_from("<4HB", data, at + 1)
            at = _after_blocks(data, at + 11 + _table_length(flags))
            check_size((left + across or 1, top + down or 1), subject)
            if not patches:
                width, height = max(width, left + across), max(height, top + down)
            patches.append(
                Patch(
                    (left, top, left + across, top + down),
                    partial(_decode, screen + control, view[start + 5 : at]),
                    blends=bool(control[3] & 1),
                    disposal=_DISPOSALS.get(control[3] >> 2 & 7, "keep"),
                )
            )
            durations.append(as_played(10 * int.from_bytes(control[4:6], "little")))
            check_count(len(patches), subject)
            control = _NO_CONTROL
        else:
            at += 1  # some programs pad between blocks
    check_size((width, height), subject)
    return SourceFrames(Timing(tuple(durations), plays), partial(compose, (width, height), patches))


def _table_length(flags: int) -> int:
    return 6 << (flags & 7) if flags & 0x80 else 0


def _after_blocks(data: bytes, at: int) -> int:
    while length := data[at]:
        at += 1 + length
    return at + 1


def _decode(head: bytes, image: memoryview) -> Image.Image:
    """One frame as a file of its own. `image` begins with its size."""
    file = b"".join([b"GIF89a", image[:4], head, b",\0\0\0\0", image, b";"])
    return Image.open(BytesIO(file), formats=["GIF"]).convert("RGBA")


def write(animation: ExportFrames) -> Steps[bytes]:
    """Every frame is kept, in the palette's own order."""
    from PIL.GifImagePlugin import getdata

    raster, rows = yield from animation.table()
    if not raster.is_indexed:
        raise SmaltiError(
            "GIF holds 256 colours, counting transparency and the grid. "
            "Use fewer colours, or save as PNG."
        )
    bits = max(1, (len(raster.table) - 1).bit_length())
    width, height = (side * animation.scale for side in animation.size)
    parts = [
        b"GIF89a" + struct.pack("<HHBBB", width, height, 0xF0 | bits - 1, raster.clear or 0, 0),
        raster.table[:, :3].tobytes().ljust(3 << bits, b"\0"),
    ]
    if (plays := animation.timing.plays) != 1:
        parts.append(_LOOPING[0] + struct.pack("<HB", min(max(0, plays - 1), _LONGEST), 0))
    # A frame cannot draw transparency over the last one, so then each is cleared away whole.
    clears = raster.clear is not None
    flags = _CLEAR << 2 | 1 if clears else _KEEP << 2
    owed = 0  # ms: rounding is carried over, so that the whole keeps its length
    for duration, (left, top, pixels) in zip(
        animation.timing.durations, animation.changes(raster, rows, whole=clears), strict=True
    ):
        delay = min(max(_SHORTEST, round((duration + owed) / 10)), _LONGEST)
        owed = min(max(-5, owed + duration - 10 * delay), 5)
        parts.append(_CONTROL + struct.pack("<BHBB", flags, delay, raster.clear or 0, 0))
        parts.append(b"".join(getdata(Image.fromarray(pixels), (left, top))))
        yield
    return b"".join([*parts, b";"])
