"""Animated PNG (W3C, PNG third edition)."""

import struct
import zlib
from collections.abc import Iterator
from functools import partial
from typing import Literal

import numpy as np
from PIL import Image

from smalti import limits
from smalti.animation.timing import Timing
from smalti.formats.animation.clip import Clip, Patch, as_played, check_count, compose
from smalti.formats.animation.film import Film
from smalti.formats.pictures import read_picture
from smalti.formats.pictures.png import declared_size
from smalti.frames import Steps

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_CONTROL = struct.Struct(">5I2H2B")  # number, width, height, left, top, delay, disposal, blending
_SHARED = (b"PLTE", b"tRNS", b"cICP", b"iCCP", b"sRGB", b"gAMA", b"cHRM")
_DISPOSALS: tuple[Literal["keep", "clear", "restore"], ...] = "keep", "clear", "restore"
_INDEXED, _RGBA = 3, 6
_LONGEST = 0xFFFF


def read(data: bytes, subject: str) -> Clip:
    """List the frames. A picture that comes before the first of them is for other programs."""
    width, height = declared_size(data)
    shared, plays, count = b"", 0, 0
    frames: list[tuple[tuple[int, ...], list[memoryview]]] = []
    for kind, body in _chunks(data):
        if kind == b"acTL":
            count, plays = struct.unpack(">II", body)
            check_count(count, subject)
        elif kind == b"fcTL":
            frames.append((_CONTROL.unpack(body), []))
            check_count(len(frames), subject)
        elif kind in (b"IDAT", b"fdAT") and frames:
            frames[-1][1].append(body[4:] if kind == b"fdAT" else body)
        elif kind in _SHARED:
            shared += _chunk(kind, bytes(body))
    if len(frames) < count or not all(parts for _, parts in frames):
        raise ValueError("frames are missing")
    patches, durations = [], []
    for (_, across, down, left, top, delay, unit, disposal, blending), parts in frames:
        if left + across > width or top + down > height:
            raise ValueError("a frame lies outside the picture")
        head = _chunk(b"IHDR", struct.pack(">II", across, down) + data[24:29])
        box = left, top, left + across, top + down
        decode = partial(_decode, head, shared, parts, subject)
        patches.append(Patch(box, decode, bool(blending), _DISPOSALS[disposal]))
        durations.append(as_played(1000 * delay / (unit or 100)))
    return Clip(Timing(tuple(durations), plays), partial(compose, (width, height), patches))


def _chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    at, view = len(_SIGNATURE), memoryview(data)
    while at + 8 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        if kind == b"IEND":
            return
        if at + 8 + length > len(data):
            raise ValueError("a chunk is cut off")
        yield kind, view[at + 8 : at + 8 + length]
        at += 12 + length


def _chunk(kind: bytes, body: bytes) -> bytes:
    return len(body).to_bytes(4) + kind + body + zlib.crc32(kind + body).to_bytes(4)


def _decode(head: bytes, shared: bytes, parts: list[memoryview], subject: str) -> Image.Image:
    """One frame as a file of its own."""
    file = _SIGNATURE + head + shared + _chunk(b"IDAT", b"".join(parts)) + _chunk(b"IEND", b"")
    return Image.fromarray(read_picture(file, subject, limits.SOURCE_PIXELS).pixels)


def write(film: Film) -> Steps[bytes]:
    """Indexed where the colours allow. Each frame replaces the box that changed."""
    raster, rows = yield from film.table()
    width, height = (side * film.scale for side in film.size)
    kind = _INDEXED if raster.is_indexed else _RGBA
    parts = [
        _SIGNATURE,
        _chunk(b"IHDR", struct.pack(">II5B", width, height, 8, kind, 0, 0, 0)),
        _chunk(b"acTL", struct.pack(">II", len(film.sizes), film.timing.plays)),
    ]
    if raster.is_indexed:
        parts.append(_chunk(b"PLTE", raster.table[:, :3].tobytes()))
        if raster.clear is not None:
            parts.append(_chunk(b"tRNS", raster.table[:, 3].tobytes()))
    number = 0  # controls and data share one sequence
    for duration, (left, top, pixels) in zip(
        film.timing.durations, film.changes(raster, rows, whole=False), strict=True
    ):
        down, across = pixels.shape[:2]
        delay = (duration, 1000) if duration <= _LONGEST else (min(duration // 100, _LONGEST), 10)
        parts.append(_chunk(b"fcTL", _CONTROL.pack(number, across, down, left, top, *delay, 0, 0)))
        packed = zlib.compress(np.pad(pixels.reshape(down, -1), ((0, 0), (1, 0))).tobytes())
        if number == 0:
            parts.append(_chunk(b"IDAT", packed))
        else:
            number += 1
            parts.append(_chunk(b"fdAT", number.to_bytes(4) + packed))
        number += 1
        yield
    return b"".join([*parts, _chunk(b"IEND", b"")])
