"""Writing a document. The grid is a layer of its own."""

import struct
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from smalti.animation.timing import DIRECTIONS, Tag
from smalti.formats.aseprite import layout
from smalti.formats.aseprite.layout import Chunk
from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.palette import Palette
from smalti.steps import Steps

if TYPE_CHECKING:  # that package lists this writer
    from smalti.formats.art.raster import Raster

USUAL_DURATION = 100  # ms
_LARGEST = 0xFFFF
_NAME_LENGTH = 255  # characters


def write_document(
    raster: "Raster",
    palette: Palette,
    frames: Iterable[tuple[Ints, int]],
    scale: int,
    tags: Sequence[Tag] = (),
) -> Steps[bytes]:
    """Each frame is its rows of the raster's table, and its duration."""
    names = ["Art"] if raster.line is None else ["Art", "Grid"]
    table = raster.table if raster.is_indexed else raster.table[: len(palette)]
    # Only a background layer shows every index; on any other, one index is transparent.
    flags = layout.VISIBLE | layout.EDITABLE
    flags |= layout.LOCKED | layout.BACKGROUND if raster.clear is None else 0
    chunks = [
        _chunk(Chunk.COLOR_PROFILE, struct.pack("<H14x", layout.SRGB)),
        _palette(table, palette),
        *(_chunk(Chunk.LAYER, layout.LAYER.pack(flags, 0, 0, 0, 255) + _text(n)) for n in names),
        *([_tags(tags)] if tags else []),
    ]
    packed: list[bytes] = []
    for cells, duration in frames:
        art = replace(raster, cells=cells, line=None)
        chunks.append(_cel(0, art.enlarge(scale, raster.is_indexed)))
        if raster.line is not None:
            grid = replace(raster, cells=np.full_like(cells, raster.clear))
            chunks.append(_cel(1, grid.enlarge(scale, raster.is_indexed)))
        packed.append(_frame(chunks, duration))
        chunks = []
        yield
    body = b"".join(packed)
    height, width = (side * scale for side in cells.shape)
    depth, clear = (8, raster.clear or 0) if raster.is_indexed else (32, 0)
    cell = scale if scale > 1 else 16  # of the editor's own grid; 16 is its default
    header = layout.HEADER.pack(
        layout.HEADER.size + len(body), layout.FILE_MAGIC, len(packed), width, height, depth,
        layout.OPACITY_IS_VALID, USUAL_DURATION, clear, len(table), 1, 1, cell, cell,
    )  # fmt: skip
    return header + body


def _frame(chunks: list[bytes], duration: int) -> bytes:
    body, count = b"".join(chunks), len(chunks)
    length = layout.FRAME.size + len(body)
    return (
        layout.FRAME.pack(length, layout.FRAME_MAGIC, count, min(duration, _LARGEST), count) + body
    )


def _palette(table: Bytes, palette: Palette) -> bytes:
    names = {(*swatch.rgb, 255): swatch.name for swatch in palette.swatches}
    parts = [struct.pack("<III8x", len(table), 0, len(table) - 1)]
    for entry in table.tolist():
        name = names.get(tuple(entry), "")
        parts.append(struct.pack("<H4B", bool(name), *entry) + (_text(name) if name else b""))
    return _chunk(Chunk.PALETTE, b"".join(parts))


def _tags(tags: Sequence[Tag]) -> bytes:
    parts = [struct.pack("<H8x", len(tags))]
    for tag in tags:
        direction, plays = DIRECTIONS.index(tag.direction), min(tag.plays, _LARGEST)
        parts.append(layout.TAG.pack(tag.first, tag.last, direction, plays) + _text(tag.name))
    return _chunk(Chunk.TAGS, b"".join(parts))


def _cel(layer: int, pixels: Bytes) -> bytes:
    height, width = pixels.shape[:2]
    head = layout.CEL.pack(layer, 0, 0, 255, layout.COMPRESSED_CEL, 0)
    head += struct.pack("<HH", width, height)
    return _chunk(Chunk.CEL, head + zlib.compress(pixels.reshape(-1).data))


def _chunk(kind: int, body: bytes) -> bytes:
    return layout.CHUNK.pack(layout.CHUNK.size + len(body), kind) + body


def _text(text: str) -> bytes:
    encoded = text[:_NAME_LENGTH].encode(errors="replace")
    return struct.pack("<H", len(encoded)) + encoded
