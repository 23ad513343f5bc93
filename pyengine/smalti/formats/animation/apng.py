"""Animated PNG (W3C, PNG third edition)."""

import struct
import zlib
from functools import partial

import numpy as np
from PIL import Image

from smalti import limits
from smalti.animation.timing import Timing
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.source_frames import (
    Disposal,
    Patch,
    SourceFrames,
    as_played,
    check_count,
    compose,
)
from smalti.formats.pictures import png, read_picture
from smalti.formats.pictures.png import pack_chunk
from smalti.steps import Steps

_CONTROL = struct.Struct(">5I2H2B")  # number, width, height, left, top, delay, disposal, blending
_DISPOSALS: tuple[Disposal, ...] = "keep", "clear", "restore"
_LONGEST = 0xFFFF


def read(data: bytes, subject: str) -> SourceFrames:
    """List the frames. A picture that comes before the first of them is for other programs."""
    width, height = png.declared_size(data)
    shared, exif, plays, count = b"", b"", 0, 0
    frames: list[tuple[tuple[int, ...], list[memoryview]]] = []
    for chunk in png.sound_chunks(data):
        kind, body = chunk.kind, chunk.body
        if kind == b"acTL":
            count, plays = struct.unpack(">II", body)
            check_count(count, subject)
        elif kind == b"fcTL" and count:  # with no acTL the picture is still
            frames.append((_CONTROL.unpack(body), []))
            check_count(len(frames), subject)
        elif kind in (b"IDAT", b"fdAT") and frames:
            frames[-1][1].append(body[4:] if kind == b"fdAT" else body)
        elif kind in (b"PLTE", *png.COLOR_CHUNKS):
            shared += chunk.whole
        elif kind == b"eXIf":
            exif = bytes(body)
    if len(frames) < count or not all(parts for _, parts in frames):
        raise ValueError("frames are missing")
    patches, durations = [], []
    for (_, across, down, left, top, delay, unit, disposal, blending), parts in frames:
        if left + across > width or top + down > height:
            raise ValueError("a frame lies outside the picture")
        head = pack_chunk(b"IHDR", struct.pack(">II", across, down) + data[24:29])
        box = left, top, left + across, top + down
        decode = partial(_decode, head, shared, parts, subject)
        patches.append(Patch(box, decode, bool(blending), _DISPOSALS[disposal]))
        durations.append(as_played(1000 * delay / (unit or 100)))
    return SourceFrames(
        Timing(tuple(durations), plays), partial(compose, (width, height), patches, exif)
    )


def _decode(head: bytes, shared: bytes, parts: list[memoryview], subject: str) -> Image.Image:
    """One frame as a file of its own."""
    file = (
        png.SIGNATURE
        + head
        + shared
        + pack_chunk(b"IDAT", b"".join(parts))
        + pack_chunk(b"IEND", b"")
    )
    return Image.fromarray(read_picture(file, subject, limits.SOURCE_PIXELS).pixels)


def write(animation: ExportFrames) -> Steps[bytes]:
    """Indexed where the colours allow. Each frame replaces the box that changed."""
    raster, rows = yield from animation.table()
    width, height = (side * animation.scale for side in animation.size)
    kind = png.INDEXED if raster.is_indexed else png.RGBA
    parts = [
        png.SIGNATURE,
        pack_chunk(b"IHDR", struct.pack(">II5B", width, height, 8, kind, 0, 0, 0)),
        pack_chunk(b"acTL", struct.pack(">II", len(animation.sizes), animation.timing.plays)),
    ]
    if raster.is_indexed:
        parts.append(pack_chunk(b"PLTE", raster.table[:, :3].tobytes()))
        if raster.clear is not None:
            parts.append(pack_chunk(b"tRNS", raster.table[:, 3].tobytes()))
    number = 0  # controls and data share one sequence
    for duration, (left, top, pixels) in zip(
        animation.timing.durations, animation.changes(raster, rows, whole=False), strict=True
    ):
        down, across = pixels.shape[:2]
        delay = (duration, 1000) if duration <= _LONGEST else (min(duration // 100, _LONGEST), 10)
        parts.append(
            pack_chunk(b"fcTL", _CONTROL.pack(number, across, down, left, top, *delay, 0, 0))
        )
        packed = zlib.compress(np.pad(pixels.reshape(down, -1), ((0, 0), (1, 0))).tobytes())
        if number == 0:
            parts.append(pack_chunk(b"IDAT", packed))
        else:
            number += 1
            parts.append(pack_chunk(b"fdAT", number.to_bytes(4) + packed))
        number += 1
        yield
    return b"".join([*parts, pack_chunk(b"IEND", b"")])
