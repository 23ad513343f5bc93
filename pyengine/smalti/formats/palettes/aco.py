"""Photoshop's swatches: a version 1 section, then the same colours with names as version 2."""

import colorsys
import struct
from collections.abc import Iterator

from smalti.formats.palettes import models
from smalti.formats.palettes.byte_reader import ByteReader
from smalti.formats.palettes.source import PaletteFile, Unreadable, collect, label
from smalti.imaging.color import Rgb
from smalti.imaging.palette import Palette, Swatch

_RGB, _HSB, _CMYK, _LAB, _GREY, _WIDE_CMYK = 0, 1, 2, 7, 8, 9
_PLAIN, _NAMED = b"\0\1", b"\0\2"
_ENTRY_BYTES = 10
_FULL = 65535
_PERCENT = 10_000  # grey and wide CMYK count hundredths of a percent


def read(source: PaletteFile) -> Palette | None:
    data = source.data
    if data[:2] not in (_PLAIN, _NAMED):
        return None
    start = 0
    if data[:2] == _PLAIN:
        end = 4 + _ENTRY_BYTES * int.from_bytes(data[2:4])
        if data[end : end + 4] == _NAMED + data[2:4] and end > 4:
            start = end
        elif end != len(data) and source.extension != "aco":
            return None
    try:
        palette = collect(_swatches(ByteReader(data, start)))
    except Unreadable:
        if source.extension == "aco" or start or data[:2] == _PLAIN:
            raise
        return None  # two bytes are a weak signature: an ACT can begin with them
    return palette if palette.swatches or source.extension == "aco" else None


def _swatches(reader: ByteReader) -> Iterator[Swatch]:
    version, count = reader.unpack(">2sH")
    for number in range(1, count + 1):
        space, values = reader.unpack(">H8s")
        rgb = _color(space, values)
        if rgb is None:
            raise Unreadable(
                f"swatch {number} refers to a colour book and has no values. Convert it to RGB."
            )
        yield Swatch(rgb, reader.utf16(">I") if version == _NAMED else "")


def _color(space: int, values: bytes) -> Rgb | None:
    words = struct.unpack(">4H", values)
    if space == _RGB:
        # Programs widen a byte by 256 or by 257; the high byte undoes both.
        return words[0] >> 8, words[1] >> 8, words[2] >> 8
    if space == _HSB:
        return models.from_rgb(*colorsys.hsv_to_rgb(*(word / _FULL for word in words[:3])))
    if space == _CMYK:  # zero is full ink
        return models.from_cmyk(*(1 - word / _FULL for word in words))
    if space == _WIDE_CMYK:
        return models.from_cmyk(*(word / _PERCENT for word in words))
    if space == _LAB:
        return models.from_lab(*(word / 100 for word in struct.unpack(">Hhh2x", values)))
    if space == _GREY:  # the amount of black ink: Photoshop's own "White" is 0
        return models.from_grey(1 - words[0] / _PERCENT)
    return None


def write(palette: Palette) -> bytes:
    count = struct.pack(">H", len(palette))
    plain, named = [_PLAIN, count], [_NAMED, count]
    for swatch in palette.swatches:
        entry = struct.pack(">4H2x", _RGB, *(257 * part for part in swatch.rgb))
        name = (label(swatch) + "\0").encode("utf-16-be")
        plain.append(entry)
        named.append(entry + struct.pack(">I", len(name) // 2) + name)
    return b"".join(plain + named)
