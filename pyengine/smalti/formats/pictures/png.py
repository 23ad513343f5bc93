"""The parts of PNG (W3C, third edition) that Pillow leaves out or takes too strictly."""

import struct
import zlib
from io import BytesIO

import numpy as np
from PIL import Image

from smalti.formats.colorimetry import SRGB
from smalti.formats.pictures.profiles import LEVELS, Profile, coded_profile, primaries_profile
from smalti.imaging.color import srgb_to_linear

Chunks = dict[bytes, bytes]  # the body of each chunk that bears on colour, by type

_COLOR_CHUNKS = (b"IHDR", b"tRNS", b"cICP", b"iCCP", b"sRGB", b"gAMA", b"cHRM")
_TEXT_CHUNKS = (b"tEXt", b"zTXt", b"iTXt")
_UNIT = 100_000  # of gAMA and cHRM
_GAMMA_TOLERANCE = 0.05  # around 1/2.2, which programs write when they mean sRGB
_GREY, _TRUECOLOR = 0, 2


def declared_size(data: bytes) -> tuple[int, int]:
    """The (width, height) in the header. Raises `ValueError` if there is none."""
    if data[12:16] != b"IHDR" or len(data) < 24:
        raise ValueError("no IHDR chunk")
    return struct.unpack_from(">II", data, 16)


def tidy(data: bytes) -> tuple[bytes, Chunks]:
    """The file without text and without damaged optional chunks, and its colour chunks.

    Browsers pass over both, while Pillow refuses a bad checksum or a megabyte of XMP.
    """
    view = memoryview(data)
    chunks: Chunks = {}
    kept = []
    kept_from, start = 0, 8
    while start + 12 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, start)
        end = start + 12 + length
        if end > len(data) or kind == b"IEND" or not kind.isalpha():
            break
        if kind[:1].islower() and (
            kind in _TEXT_CHUNKS
            or zlib.crc32(view[start + 4 : end - 4]) != int.from_bytes(view[end - 4 : end])
        ):
            kept.append(view[kept_from:start])
            kept_from = end
        elif kind in _COLOR_CHUNKS:
            chunks.setdefault(kind, data[start + 8 : end - 4])
        start = end
    return b"".join([*kept, view[kept_from:]]) if kept else data, chunks


def declared_profile(chunks: Chunks) -> Profile | None:
    """The colour space, unless it is sRGB or an ICC profile takes precedence."""
    if len(codes := chunks.get(b"cICP", b"")) == 4 and (coded := coded_profile(*codes[:2])):
        return coded
    gamma = int.from_bytes(chunks.get(b"gAMA", b"")[:4]) / _UNIT
    if b"iCCP" in chunks or b"sRGB" in chunks or not gamma:
        return None
    points = SRGB
    if len(chunks.get(b"cHRM", b"")) == 32:
        points = tuple(value / _UNIT for value in struct.unpack(">8I", chunks[b"cHRM"]))
    is_usual = abs(gamma * 2.2 - 1) < _GAMMA_TOLERANCE
    return primaries_profile(points, srgb_to_linear(LEVELS) if is_usual else LEVELS ** (1 / gamma))


def mend_color_key(image: Image.Image, data: bytes, chunks: Chunks) -> None:
    """Make a transparent colour work at the depths that Pillow rescales to eight bits."""
    depth, color_type = chunks[b"IHDR"][8:10]
    key = chunks.get(b"tRNS", b"")
    if color_type == _GREY and depth < 8 and len(key) == 2:
        highest = (1 << depth) - 1
        image.info["transparency"] = (key[1] & highest) * 255 // highest
    elif color_type == _TRUECOLOR and depth == 16 and len(key) == 6:
        # Pillow keeps each sample's first byte. Decoding as little-endian yields the second.
        low = Image.open(BytesIO(data), formats=["PNG"])
        low.tile = [tile._replace(args="RGB;16L") for tile in low.tile]
        visible = np.zeros((image.height, image.width), bool)
        for channel in range(3):
            visible |= np.asarray(image.getchannel(channel)) != key[2 * channel]
            visible |= np.asarray(low.getchannel(channel)) != key[2 * channel + 1]
        image.info.pop("transparency", None)
        image.putalpha(Image.fromarray(visible))
