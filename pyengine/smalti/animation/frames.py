"""Converted frames, kept small, and the pins that lie over them."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance.pins import UNTOUCHED, Choice, Constraints, PinMap, Pins
from smalti.steps import complete

EVERY_FRAME = -1


@dataclass(frozen=True, eq=False)
class PackedFrame:
    """One frame's indices as it was converted: int16, little-endian and deflated."""

    grid: Grid
    deflated: bytes

    @classmethod
    def of(cls, grid: Grid, indices: Ints) -> "PackedFrame":
        """Pack a frame."""
        return cls(grid, zlib.compress(indices.astype("<i2").tobytes(), 3))

    def unpacked(self) -> Ints:
        """The indices, (height, width)."""
        return np.frombuffer(zlib.decompress(self.deflated), "<i2").reshape(self.grid.height, -1)


@dataclass(frozen=True, eq=False)
class ResultFrames:
    """Packed frames never change, so an edit and its undo cost the same however many there are."""

    packed: tuple[PackedFrame, ...] = ()
    places: tuple[int, ...] = ()  # for each stored index, its place in the key's palette now
    owners: tuple[int, ...] = ()  # for each map of the key's pins, its frame or EVERY_FRAME

    def pins_on(self, key: Artwork, number: int) -> Constraints:
        """The pins of one frame."""
        owned = zip(key.pins.maps, self.owners, strict=False)  # freed pins leave their owners
        maps = tuple(pin_map for pin_map, owner in owned if owner in (number, EVERY_FRAME))
        return replace(key.shown_pins, maps=maps).on(self.packed[number].grid)

    def indices(self, key: Artwork, number: int) -> Ints:
        """One frame as the user sees it."""
        indices = np.array([*self.places, TRANSPARENT], np.int16)[self.packed[number].unpacked()]
        if not key.pins.maps or not (pins := self.pins_on(key, number)).pinned.any():
            return indices
        lab = rgb_to_lab(Palette(tuple(entry.swatch for entry in key.entries)).colors)
        present = np.concatenate([lab, np.zeros((1, 3), np.float32)]).T[:, indices]
        return complete(pins.enforce(indices, present, lab))

    def renumbered(self, moves: Sequence[int]) -> "ResultFrames":
        """Follow the palette, given each old place's new one."""
        return replace(self, places=tuple(moves[place] for place in self.places))

    def painted(
        self, pins: Pins, owner: int, grid: Grid, cells: Mask, choice: Choice
    ) -> tuple["ResultFrames", Pins]:
        """Pin cells of one frame or of all. A later stroke covers an earlier one."""
        owners = self.owners[: len(pins.maps)]
        if not owners or owners[-1] != owner or pins.maps[-1].grid != grid:
            blank = PinMap(grid, np.full(cells.shape, UNTOUCHED, np.int16))
            pins, owners = replace(pins, maps=(*pins.maps, blank)), (*owners, owner)
        return replace(self, owners=owners), pins.painted(grid, cells, choice)
