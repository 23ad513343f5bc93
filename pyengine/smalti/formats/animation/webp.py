"""Animated WebP (RFC 9649). Its own library composes the frames."""

import struct
from collections.abc import Iterator
from functools import partial
from io import BytesIO

from PIL import Image

from smalti.animation.timing import Timing
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.source_frames import Decoder, SourceFrames, as_played, check_count
from smalti.formats.art import write_art
from smalti.formats.pictures import from_pillow
from smalti.imaging.indexed import IndexedImage
from smalti.steps import Steps

_ALPHA_AND_ANIMATION = 0x10 | 0x02
_REPLACES = 0x02  # a frame is not blended over the last
_LONGEST, _MOST_PLAYS = 0xFFFFFF, 0xFFFF
_HEAD_BYTES = 12


def read(data: bytes, subject: str) -> SourceFrames:
    """List the frames."""
    durations, plays, at = [], 0, _HEAD_BYTES
    end = min(len(data), 8 + int.from_bytes(data[4:8], "little"))
    while at + 8 <= end:
        kind, length = struct.unpack_from("<4sI", data, at)
        if kind == b"ANIM":
            plays = int.from_bytes(data[at + 12 : at + 14], "little")
        elif kind == b"ANMF":
            durations.append(as_played(int.from_bytes(data[at + 20 : at + 23], "little")))
            check_count(len(durations), subject)
        at += 8 + length + length % 2
    return SourceFrames(Timing(tuple(durations), plays), partial(_frames, data, len(durations)))


def _frames(data: bytes, count: int) -> Iterator[Decoder]:
    image = Image.open(BytesIO(data), formats=["WEBP"])
    for number in range(count):
        image.seek(number)
        image.load()
        yield partial(from_pillow, image)


def write(animation: ExportFrames) -> Steps[bytes]:
    """Lossless. The container is our own, as libwebp's would join frames that are equal."""
    size = b"".join((side * animation.scale - 1).to_bytes(3, "little") for side in animation.size)
    parts = [
        b"WEBP",
        _chunk(b"VP8X", struct.pack("<I", _ALPHA_AND_ANIMATION) + size),
        _chunk(b"ANIM", struct.pack("<4xH", min(animation.timing.plays, _MOST_PLAYS))),
    ]
    for number in animation.numbers():
        image = IndexedImage(animation.centered(number), animation.palette)
        still = write_art(image, "webp", animation.scale, animation.grid)
        duration = min(animation.timing.durations[number], _LONGEST).to_bytes(3, "little")
        head = bytes(6) + size + duration + bytes([_REPLACES])
        parts.append(_chunk(b"ANMF", head + still[_HEAD_BYTES:]))
        yield
    return _chunk(b"RIFF", b"".join(parts))


def _chunk(kind: bytes, body: bytes) -> bytes:
    return kind + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)
