"""A piece of pixel art, with all that is needed to go on working on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.color import Rgb
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.pins import Grid, Pins

SHIFT_UNITS = 64  # a stored superpixel position counts in this fraction of a pixel


@dataclass(frozen=True)
class PaletteEntry:
    """One place in the palette."""

    swatch: Swatch  # the colour that the optimiser works with
    locked: bool = False
    recolored: Rgb | None = None  # shown and exported instead, after "Recolour"

    @property
    def shown(self) -> Swatch:
        """The colour that the user sees."""
        return self.swatch if self.recolored is None else Swatch(self.recolored)


class Scope(IntEnum):
    """How much the next iteration may change. Each step includes those before it."""

    NOTHING = 0
    PIXELS = 1  # those near the edits; the palette stays
    COLORS = 2  # every pixel, and the free colours shift
    REHEAT = 3  # free colours may also be given up for better ones


@dataclass(frozen=True, eq=False)
class Artwork:
    """The result and the guidance that refers to its colours. Arrays are (height, width) int16."""

    grid: Grid
    entries: tuple[PaletteEntry, ...]
    labels: Ints  # the optimiser's choice for each pixel, or TRANSPARENT
    indices: Ints  # the same after clean-up, dithering and outlines
    shifts: Ints  # (2, height, width) int8: each superpixel's (x, y) from its pixel's centre
    pins: Pins = field(default_factory=Pins)
    pending: Scope = Scope.NOTHING  # what the edits since the last iteration call for
    edited: Mask | None = None  # the pixels whose pins changed since then
    refinish: bool = False  # whether the choice of finish did

    @classmethod
    def blank(cls, grid: Grid, entries: tuple[PaletteEntry, ...] = ()) -> "Artwork":
        """A transparent picture, to carry guidance into a first conversion."""
        labels = np.full((grid.height, grid.width), -1, np.int16)
        return cls(grid, entries, labels, labels, np.zeros((2, *labels.shape), np.int8))

    @property
    def image(self) -> IndexedImage:
        """The picture as the user sees it."""
        return IndexedImage(self.indices, Palette(tuple(entry.shown for entry in self.entries)))

    @property
    def guided(self) -> list[int]:
        """The places that the user has locked, recoloured or pinned. No iteration drops them."""
        pinned = self.pins.places
        return [
            place
            for place, entry in enumerate(self.entries)
            if entry.locked or entry.recolored is not None or place in pinned
        ]

    @property
    def counts(self) -> Ints:
        """How many pixels have each colour."""
        return np.bincount(self.indices.ravel() + 1, minlength=len(self.entries) + 1)[1:]

    def rearranged(self, order: list[int], heirs: Mapping[int, int] | None = None) -> "Artwork":
        """Keep the places in `order`. The pixels and pins of any other go to its heir."""
        moves = {old: new for new, old in enumerate(order)}
        moves |= {old: moves.get(heir, 0) for old, heir in (heirs or {}).items()}
        table = np.array([*(moves.get(old, 0) for old in range(len(self.entries))), -1], np.int16)
        return replace(
            self,
            entries=tuple(self.entries[place] for place in order),
            labels=table[self.labels],
            indices=table[self.indices],
            pins=self.pins.following(moves),
        )
