"""Adobe Swatch Exchange: blocks that are colours or the ends of groups."""

import math
import struct
from collections.abc import Callable

from smalti.formats.palettes import models
from smalti.formats.palettes.byte_reader import ByteReader
from smalti.formats.palettes.source import PaletteFile, Unreadable, check_count, label
from smalti.formats.pictures.kinds import ADOBE_SWATCHES
from smalti.imaging.color import Rgb, to_hex
from smalti.imaging.palette import Palette, Swatch

_COLOR, _GROUP_START, _GROUP_END = 0x0001, 0xC001, 0xC002
_PROCESS_COLOR = 2  # neither global nor spot
_MODELS: dict[bytes, tuple[int, Callable[..., Rgb]]] = {
    b"RGB ": (3, models.from_rgb),
    b"CMYK": (4, models.from_cmyk),
    b"LAB ": (3, lambda lightness, a, b: models.from_lab(100 * lightness, a, b)),
    b"GRAY": (1, models.from_grey),
}


def read(source: PaletteFile) -> Palette | None:
    if not source.data.startswith(ADOBE_SWATCHES):
        return None
    reader = ByteReader(source.data, 8)
    swatches: list[Swatch] = []
    groups = []
    for _ in range(reader.unpack(">I")[0]):
        kind, length = reader.unpack(">HI")
        block = ByteReader(reader.take(length))
        if kind == _COLOR:
            swatches.append(_swatch(block, len(swatches) + 1))
            check_count(len(swatches))
        elif kind == _GROUP_START and length:
            groups.append(block.utf16(">H"))
    return Palette(tuple(swatches), groups[0] if len(groups) == 1 else "")


def _swatch(block: ByteReader, number: int) -> Swatch:
    name = block.utf16(">H")
    model = block.take(4).upper()
    if model in _MODELS:
        count, convert = _MODELS[model]
        values = block.unpack(f">{count}f")
        if all(map(math.isfinite, values)):
            rgb = convert(*values)
            return Swatch(rgb, "" if name == to_hex(rgb) else name)
    raise Unreadable(f"swatch {number} is no RGB, CMYK, Lab or grey colour. Convert it to RGB.")


def write(palette: Palette) -> bytes:
    blocks = []
    for swatch in palette.swatches:
        values = struct.pack(">3fH", *(part / 255 for part in swatch.rgb), _PROCESS_COLOR)
        # Adobe's programs tell swatches apart by name, so each needs one.
        blocks.append(_block(_COLOR, _text(label(swatch) or to_hex(swatch.rgb)) + b"RGB " + values))
    if palette.name:
        blocks = [_block(_GROUP_START, _text(palette.name)), *blocks, _block(_GROUP_END, b"")]
    return struct.pack(">4sHHI", ADOBE_SWATCHES, 1, 0, len(blocks)) + b"".join(blocks)


def _block(kind: int, body: bytes) -> bytes:
    return struct.pack(">HI", kind, len(body)) + body


def _text(text: str) -> bytes:
    encoded = (text + "\0").encode("utf-16-be")
    return struct.pack(">H", len(encoded) // 2) + encoded
