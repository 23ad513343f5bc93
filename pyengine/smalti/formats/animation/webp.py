"""Animated WebP (RFC 9649). Its own library composes the frames."""

import struct
from collections.abc import Iterator
from functools import partial
from io import BytesIO

from PIL import Image

from smalti.animation.timing import Timing
from smalti.formats.animation.source_frames import Decoder, SourceFrames, as_played, check_count
from smalti.formats.pictures import from_pillow


def read(data: bytes, subject: str) -> SourceFrames:
    """List the frames."""
    durations, plays, at = [], 0, 12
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
