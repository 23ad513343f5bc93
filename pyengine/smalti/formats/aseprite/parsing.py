"""Listing what a document holds, and judging it against the limits. Nothing is inflated here."""

import struct
from dataclasses import replace
from typing import Any

from smalti import limits
from smalti.animation.timing import DIRECTIONS, Tag
from smalti.errors import SmaltiError
from smalti.formats.aseprite import layout
from smalti.formats.aseprite.blending import BLEND_MODES
from smalti.formats.aseprite.layout import Chunk
from smalti.formats.aseprite.sprite import Cel, Frame, Layer, Sprite, Tileset
from smalti.formats.pictures.decoded import check_size

_HAS_NAME = _FIXED_GAMMA = _LINKS_FILE = 1
_HOLDS_TILES = 2


class _Cursor:
    """Reads on through one chunk."""

    def __init__(self, data: memoryview) -> None:
        self.rest = data

    def take(self, length: int) -> memoryview:
        if not 0 <= length <= len(self.rest):
            raise ValueError("the file is cut off")
        taken, self.rest = self.rest[:length], self.rest[length:]
        return taken

    def read(self, fields: str | struct.Struct) -> tuple[Any, ...]:
        fields = struct.Struct(fields) if isinstance(fields, str) else fields
        return fields.unpack(self.take(fields.size))

    def text(self) -> str:
        return bytes(self.take(*self.read("<H"))).decode(errors="replace")


def parse(data: bytes, subject: str, most_frames: int) -> Sprite:
    """Read the first frames. Any error but `SmaltiError` means that the file is damaged."""
    file = _Cursor(memoryview(data))
    _, _, count, width, height, bits, flags, speed, clear, _, *pixel, _, _ = file.read(
        layout.HEADER
    )
    check_size((width, height), subject)
    if not count:
        raise ValueError("there are no frames")
    sprite = Sprite(width, height, bits // 8, flags, clear, count)
    if all(pixel) and pixel[0] != pixel[1]:
        sprite.ignored.append(f"its pixel ratio of {pixel[0]}:{pixel[1]}")
    for _ in range(min(count, most_frames)):
        length, magic, few, duration, many = file.read(layout.FRAME)
        if magic != layout.FRAME_MAGIC:
            raise ValueError("this is no frame")
        colors = dict(sprite.frames[-1].colors) if sprite.frames else {}
        sprite.frames.append(Frame(duration or speed or 1, colors))
        _read_chunks(sprite, _Cursor(file.take(length - layout.FRAME.size)), many or few)
        _check_pixels(sprite, subject)
    return sprite


def _read_chunks(sprite: Sprite, frame: _Cursor, count: int) -> None:
    has_new_palette = False
    for _ in range(count):
        length, kind = frame.read(layout.CHUNK)
        chunk = _Cursor(frame.take(length - layout.CHUNK.size))
        match kind:
            case Chunk.LAYER:
                _read_layer(sprite, chunk)
            case Chunk.CEL:
                _read_cel(sprite, chunk)
            case Chunk.PALETTE:
                _read_palette(sprite.frames[-1], chunk)
                has_new_palette = True
            case Chunk.OLD_PALETTE | Chunk.SIX_BIT_PALETTE if not has_new_palette:
                _read_old_palette(sprite.frames[-1], chunk, kind == Chunk.SIX_BIT_PALETTE)
            case Chunk.TAGS:
                _read_tags(sprite, chunk)
            case Chunk.TILESET:
                _read_tileset(sprite, chunk)
            case Chunk.COLOR_PROFILE:
                _read_profile(sprite, chunk)
            case Chunk.SLICE:
                sprite.ignored.append("its slices")


def _read_layer(sprite: Sprite, chunk: _Cursor) -> None:
    flags, kind, level, blend, opacity = chunk.read(layout.LAYER)
    name = f"{chunk.text()[:40]!r}"
    parent = _parent(sprite.layers, level)
    shown = bool(flags & layout.VISIBLE) and (parent is None or sprite.layers[parent].shown)
    if shown and (flags & layout.REFERENCE or kind > layout.TILEMAP_LAYER):
        what = "reference layer" if flags & layout.REFERENCE else "unknown kind of layer"
        sprite.ignored.append(f"the {what} {name}")
        shown = False
    if shown and blend >= len(BLEND_MODES):
        sprite.ignored.append(f"the unknown blend mode of {name}")
        blend = 0
    opacity = opacity if sprite.flags & layout.OPACITY_IS_VALID else 255
    tileset = chunk.read("<I")[0] if kind == layout.TILEMAP_LAYER else 0
    background = bool(flags & layout.BACKGROUND)
    sprite.layers.append(Layer(kind, parent, shown, background, blend, opacity, tileset))


def _parent(layers: list[Layer], level: int) -> int | None:
    """The group that a new layer at this depth belongs to."""
    chain: list[int] = []
    place = len(layers) - 1 if layers and level else None
    while place is not None:
        chain.append(place)
        place = layers[place].parent
    return chain[-level] if level else None


def _read_cel(sprite: Sprite, chunk: _Cursor) -> None:
    place, x, y, opacity, kind, z_index = chunk.read(layout.CEL)
    layer, cels = sprite.layers[place], sprite.frames[-1].cels
    if not layer.shown:
        return
    if kind == layout.LINKED_CEL:
        if linked := sprite.frames[chunk.read("<H")[0]].cels.get(place):
            cels[place] = replace(linked, x=x, y=y, opacity=opacity, z_index=z_index)
    elif kind in (layout.RAW_CEL, layout.COMPRESSED_CEL):
        width, height = chunk.read("<2H")
        cels[place] = Cel(x, y, opacity, z_index, width, height, chunk.rest, bool(kind))
    elif kind == layout.TILEMAP_CEL:
        width, height, bits, *masks = chunk.read("<3H4I10x")
        if bits == 32 and layer.tileset in sprite.tilesets:
            cels[place] = Cel(x, y, opacity, z_index, width, height, chunk.rest, True, tuple(masks))
        else:
            sprite.ignored.append("a tilemap whose tiles are not in the file")
    else:
        sprite.ignored.append("an unknown kind of cel")


def _read_palette(frame: Frame, chunk: _Cursor) -> None:
    size, first, last = chunk.read("<3I8x")
    frame.colors = {index: entry for index, entry in frame.colors.items() if index < size}
    # One more than the limit is kept, so that a palette's reader can refuse it.
    for index in range(first, min(last, size - 1, limits.PALETTE_COLORS) + 1):
        flags, red, green, blue, alpha = chunk.read("<H4B")
        frame.colors[index] = (red, green, blue, alpha), chunk.text() if flags & _HAS_NAME else ""


def _read_old_palette(frame: Frame, chunk: _Cursor, six_bits: bool) -> None:
    index = 0
    for _ in range(chunk.read("<H")[0]):
        skipped, count = chunk.read("<2B")
        index += skipped
        for _ in range(min(count or 256, 256 - index)):
            red, green, blue = (
                (part << 2 | part >> 4) & 255 if six_bits else part for part in chunk.read("<3B")
            )
            frame.colors[index] = (red, green, blue, 255), ""
            index += 1


def _read_tags(sprite: Sprite, chunk: _Cursor) -> None:
    for _ in range(chunk.read("<H8x")[0]):
        first, last, direction, plays = chunk.read(layout.TAG)
        name, last = chunk.text(), min(last, sprite.frame_count - 1)
        if first <= last:
            way = DIRECTIONS[direction if direction < len(DIRECTIONS) else 0]
            sprite.tags.append(Tag(name, first, last, way, plays))


def _read_tileset(sprite: Sprite, chunk: _Cursor) -> None:
    number, flags, count, width, height = chunk.read("<3I2H16x")
    chunk.text()
    chunk.take(8 if flags & _LINKS_FILE else 0)
    if flags & _HOLDS_TILES:
        sprite.tilesets[number] = Tileset(count, width, height, chunk.take(*chunk.read("<I")))


def _read_profile(sprite: Sprite, chunk: _Cursor) -> None:
    kind, flags = chunk.read("<2H12x")
    if kind == layout.EMBEDDED_PROFILE:
        sprite.profile = bytes(chunk.take(*chunk.read("<I")))
    elif flags & _FIXED_GAMMA:
        sprite.ignored.append("its fixed gamma")


def _check_pixels(sprite: Sprite, subject: str) -> None:
    """A small canvas can hold huge cels, so all that the newest frame would inflate is counted."""
    sizes = []
    for place, cel in sprite.frames[-1].cels.items():
        sizes.append(cel.width * cel.height)
        if cel.masks:
            tiles = sprite.tilesets[sprite.layers[place].tileset]
            area = tiles.width * tiles.height
            sizes += [sizes[-1] * area, tiles.count * area]
    if sprite.flags & layout.GROUPS_ARE_BLENDED:
        groups = sum(layer.shown and layer.kind == layout.GROUP_LAYER for layer in sprite.layers)
        sizes += [sprite.width * sprite.height] * groups
    if max(sizes, default=0) > limits.SOURCE_PIXELS or sum(sizes) > limits.LAYER_PIXELS:
        raise SmaltiError(
            f"{subject} has layers that pass the limit of {limits.SOURCE_PIXELS / 1e6:g} "
            f"megapixels each or {limits.LAYER_PIXELS / 1e6:g} a frame. Trim or flatten them."
        )
