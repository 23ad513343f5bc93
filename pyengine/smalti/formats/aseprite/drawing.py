"""Flattening one frame as Aseprite shows it."""

import zlib
from collections import defaultdict

import numpy as np
from PIL import Image

from smalti import limits
from smalti.formats.aseprite import layout
from smalti.formats.aseprite.blending import blend, times
from smalti.formats.aseprite.sprite import Cel, Frame, Layer, Sprite, Tileset
from smalti.formats.pictures.decoded import Decoded, decode
from smalti.imaging.arrays import Bytes, Picture

LABEL = "Aseprite"
_BAND = 1 << 18  # pixels blended at once


def draw(sprite: Sprite, number: int, max_pixels: int = limits.WORKING_PIXELS) -> Decoded:
    """The frame with this number, and what the document says of itself."""
    image = Image.fromarray(_flatten(sprite, sprite.frames[number]))
    if sprite.profile:
        image.info["icc_profile"] = sprite.profile
    pixels, size = decode(image, max_pixels)
    ignored = tuple(dict.fromkeys(sprite.ignored))
    return Decoded(pixels, size, LABEL, sprite.frame_count > 1, sprite.palette or None, ignored)


def _flatten(sprite: Sprite, frame: Frame) -> Picture:
    """Unless the document asks for groups to be blended, they only order and hide layers."""
    grouped = bool(sprite.flags & layout.GROUPS_ARE_BLENDED)
    members: dict[int | None, list[tuple[int, int, int]]] = defaultdict(list)
    for place, layer in enumerate(sprite.layers):
        cel = frame.cels.get(place)
        if cel or (grouped and layer.shown and layer.kind == layout.GROUP_LAYER):
            lift = cel.z_index if cel else 0
            members[layer.parent if grouped else None].append((place + lift, lift, place))

    def group(parent: int | None) -> Picture:
        canvas = np.zeros((sprite.height, sprite.width, 4), np.uint8)
        for _, _, place in sorted(members[parent]):
            layer, cel = sprite.layers[place], frame.cels.get(place)
            if cel is None:
                _paint(canvas, group(place), 0, 0, layer.blend, layer.opacity)
            elif cel.width and cel.height:
                pixels = _pixels(sprite, frame, layer, cel)
                _paint(canvas, pixels, cel.x, cel.y, layer.blend, times(cel.opacity, layer.opacity))
        return canvas

    return group(None)


def _paint(canvas: Picture, pixels: Picture, x: int, y: int, mode: int, opacity: int) -> None:
    below = canvas[max(0, y) : max(0, y + len(pixels)), max(0, x) : max(0, x + pixels.shape[1])]
    above = pixels[max(0, -y) :, max(0, -x) :][: len(below), : below.shape[1]]
    rows = max(1, _BAND // max(1, below.shape[1]))
    for top in range(0, len(below) if below.size else 0, rows):
        band = slice(top, top + rows)
        below[band] = blend(below[band], above[band], mode, opacity)


def _pixels(sprite: Sprite, frame: Frame, layer: Layer, cel: Cel) -> Picture:
    if not cel.masks:
        stored = _unpacked(cel.data, (cel.height, cel.width, sprite.depth), cel.deflated)
        return _colored(stored, sprite, frame, layer.background)
    tileset = sprite.tilesets[layer.tileset]
    stored = _unpacked(tileset.data, (tileset.count, tileset.height, tileset.width, sprite.depth))
    return _tiled(cel, tileset, _colored(stored, sprite, frame, layer.background))


def _unpacked(data: memoryview, shape: tuple[int, ...], deflated: bool = True) -> Bytes:
    """No more is inflated than was declared."""
    length = int(np.prod(shape))
    raw = zlib.decompressobj().decompress(data, length or 1) if deflated else data
    return np.frombuffer(raw, np.uint8, length).reshape(shape)


def _colored(stored: Bytes, sprite: Sprite, frame: Frame, background: bool) -> Picture:
    if sprite.depth > 1:
        return stored if sprite.depth == 4 else stored[..., [0, 0, 0, 1]]
    table = np.array([frame.colors.get(n, ((0, 0, 0, 0),))[0] for n in range(256)], np.uint8)
    if background:
        table[:, 3] = 255
    else:
        table[sprite.clear_index] = 0
    return table[stored[..., 0]]


def _tiled(cel: Cel, tileset: Tileset, tiles: Picture) -> Picture:
    words = _unpacked(cel.data, (cel.height, cel.width, 4)).view("<u4")[..., 0]
    numbers, across, down, diagonal = (words & mask for mask in cel.masks)
    with_blank = np.concatenate([tiles, np.zeros((1, *tiles.shape[1:]), np.uint8)])
    laid: Picture = with_blank[np.minimum(numbers, tileset.count)]
    if tileset.width == tileset.height:
        laid[diagonal > 0] = laid[diagonal > 0].swapaxes(1, 2)
    laid[across > 0] = laid[across > 0][:, :, ::-1]
    laid[down > 0] = laid[down > 0][:, ::-1]
    return laid.swapaxes(1, 2).reshape(cel.height * tileset.height, -1, 4)
