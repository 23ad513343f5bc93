"""Aseprite's own format, after its `docs/ase-file-specs.md`. The grid is a layer of its own."""

import struct
import zlib
from dataclasses import replace

import numpy as np

from smalti.formats.art.raster import Raster
from smalti.imaging.arrays import Bytes
from smalti.imaging.indexed import IndexedImage

_FILE_MAGIC, _FRAME_MAGIC = 0xA5E0, 0xF1FA
_LAYER, _CEL, _COLOR_PROFILE, _PALETTE = 0x2004, 0x2005, 0x2007, 0x2019
_VISIBLE_AND_EDITABLE = 1 | 2
_LOCKED_BACKGROUND = 4 | 8
_OPACITY_IS_VALID = _SRGB = 1
_COMPRESSED_IMAGE = 2
_FRAME_MILLISECONDS = 100
_HEADER_BYTES = 128
_NAME_LENGTH = 255  # characters


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    raster = Raster.of(image, grid, needs_clear=grid)
    layers = {"Art": replace(raster, line=None)}
    if grid:
        layers["Grid"] = replace(raster, cells=np.full_like(raster.cells, raster.clear))
    # Only a background layer shows every index; on any other, one index is transparent.
    flags = _VISIBLE_AND_EDITABLE | (_LOCKED_BACKGROUND if raster.clear is None else 0)
    table = raster.table if raster.is_indexed else raster.table[: len(image.palette)]
    chunks = [_chunk(_COLOR_PROFILE, struct.pack("<H14x", _SRGB)), _palette(table, image)]
    chunks += [_chunk(_LAYER, struct.pack("<H10xB3x", flags, 255) + _text(name)) for name in layers]
    for place, layer in enumerate(layers.values()):
        chunks.append(_cel(place, layer.enlarge(scale, raster.is_indexed)))

    body = b"".join(chunks)
    count = len(chunks)
    frame = struct.pack("<IHHH2xI", 16 + len(body), _FRAME_MAGIC, count, _FRAME_MILLISECONDS, count)
    return _header(raster, scale, len(table), len(frame) + len(body)) + frame + body


def _header(raster: Raster, scale: int, colors: int, frame_bytes: int) -> bytes:
    height, width = (side * scale for side in raster.cells.shape)
    depth, clear = (8, raster.clear or 0) if raster.is_indexed else (32, 0)
    cell = scale if scale > 1 else 16  # of the editor's own grid; 16 is its default
    return (
        struct.pack("<IHH", _HEADER_BYTES + frame_bytes, _FILE_MAGIC, 1)
        + struct.pack("<HHHIH8x", width, height, depth, _OPACITY_IS_VALID, _FRAME_MILLISECONDS)
        + struct.pack("<B3xHBB4xHH", clear, colors, 1, 1, cell, cell)
    ).ljust(_HEADER_BYTES, b"\0")


def _palette(table: Bytes, image: IndexedImage) -> bytes:
    names = {(*swatch.rgb, 255): swatch.name for swatch in image.palette.swatches}
    parts = [struct.pack("<III8x", len(table), 0, len(table) - 1)]
    for entry in table.tolist():
        name = names.get(tuple(entry), "")
        parts.append(struct.pack("<H4B", bool(name), *entry) + (_text(name) if name else b""))
    return _chunk(_PALETTE, b"".join(parts))


def _cel(layer: int, pixels: Bytes) -> bytes:
    height, width = pixels.shape[:2]
    head = struct.pack("<H4xBH7xHH", layer, 255, _COMPRESSED_IMAGE, width, height)
    return _chunk(_CEL, head + zlib.compress(pixels.reshape(-1).data))


def _chunk(kind: int, body: bytes) -> bytes:
    return struct.pack("<IH", 6 + len(body), kind) + body


def _text(text: str) -> bytes:
    encoded = text[:_NAME_LENGTH].encode(errors="replace")
    return struct.pack("<H", len(encoded)) + encoded
