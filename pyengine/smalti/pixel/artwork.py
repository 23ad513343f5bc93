"""A piece of pixel art, with all that is needed to go on working on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from smalti import limits
from smalti.hardware.screen import Screen
from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.color import Rgb
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from smalti.pixel.guidance import Guidance, PaletteEntry
from smalti.pixel.guidance.pins import Constraints, Pins

SHIFT_UNITS = 64  # a stored superpixel position counts in this fraction of a pixel
FIRST_DISPLACED = limits.ART_COLORS  # pins number the displaced colours from here on


@dataclass(frozen=True)
class Displaced:
    """A colour of the user's that the palette rule does not allow."""

    entry: PaletteEntry
    stand_in: int  # the place that is shown for it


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
    refinish: bool = False  # whether the choice of finish changed since then
    displaced: tuple[Displaced, ...] = ()
    tracked: tuple[int, ...] = ()  # places that are renumbered with the palette, for a caller
    screen: Screen | None = None  # the same picture as a machine holds it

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
    def shown_pins(self) -> Pins:
        """The pins in places of the palette alone."""
        numbered = enumerate(self.displaced, FIRST_DISPLACED)
        return self.pins.shown_as({number: each.stand_in for number, each in numbered})

    @property
    def constraints(self) -> Constraints:
        """The places that each pixel may take."""
        return self.shown_pins.on(self.grid)

    @property
    def guidance(self) -> Guidance:
        """All that a new conversion must keep."""
        held = self._held
        colors: dict[Rgb, PaletteEntry] = {}
        for entry in held.values():
            same = colors.get(entry.swatch.rgb, entry)
            colors[entry.swatch.rgb] = PaletteEntry(
                entry.swatch, entry.locked or same.locked, entry.recolored or same.recolored
            )
        places = {rgb: place for place, rgb in enumerate(colors)}
        moves = {number: places[entry.swatch.rgb] for number, entry in held.items()}
        return Guidance(tuple(colors.values()), self.pins.following(moves))

    @property
    def missing(self) -> list[Displaced]:
        """The displaced colours that the user still holds."""
        held = self._held
        return [each for n, each in enumerate(self.displaced, FIRST_DISPLACED) if n in held]

    @property
    def guided(self) -> list[int]:
        """The places that show a locked, recoloured or pinned colour. No iteration drops them."""
        own = {place for place in self._held if place < FIRST_DISPLACED}
        return sorted(own | {each.stand_in for each in self.missing})

    @property
    def _held(self) -> dict[int, PaletteEntry]:
        """The user's colours, by the numbers that pins know them by."""
        pinned = self.pins.places
        displaced = enumerate((each.entry for each in self.displaced), FIRST_DISPLACED)
        return {
            number: entry
            for number, entry in (*displaced, *enumerate(self.entries))
            if entry.locked or entry.recolored is not None or number in pinned
        }

    def is_locked(self, place: int) -> bool:
        """Whether the place is locked, or stands in for a colour that is."""
        behind = (each.entry for each in self.displaced if each.stand_in == place)
        return any(entry.locked for entry in (self.entries[place], *behind))

    @property
    def counts(self) -> Ints:
        """How many pixels have each colour."""
        return np.bincount(self.indices.ravel() + 1, minlength=len(self.entries) + 1)[1:]

    def rearranged(self, order: list[int], heirs: Mapping[int, int] | None = None) -> "Artwork":
        """Keep the places in `order`. The pixels and pins of any other go to its heir."""
        moves = {old: new for new, old in enumerate(order)}
        moves |= {old: moves.get(heir, 0) for old, heir in (heirs or {}).items()}
        table = np.array([*(moves.get(old, 0) for old in range(len(self.entries))), -1], np.int16)
        unmoved = range(FIRST_DISPLACED, FIRST_DISPLACED + len(self.displaced))
        return replace(
            self,
            entries=tuple(self.entries[place] for place in order),
            labels=table[self.labels],
            indices=table[self.indices],
            pins=self.pins.following(moves | {number: number for number in unmoved}),
            displaced=tuple(
                replace(each, stand_in=int(table[each.stand_in])) for each in self.displaced
            ),
            tracked=tuple(int(table[place]) for place in self.tracked),
            screen=self.screen and self.screen.renumbered(table),
        )

    def released(self, place: int, keep_pins: bool) -> "Artwork":
        """Forget the colours that `place` stands in for. Their pins go to it, or are freed."""
        moves = {own: own for own in range(len(self.entries))}
        kept: list[Displaced] = []
        for number, each in enumerate(self.displaced, FIRST_DISPLACED):
            if each.stand_in != place:
                moves[number] = FIRST_DISPLACED + len(kept)
                kept.append(each)
            elif keep_pins:
                moves[number] = place
        if not keep_pins:
            del moves[place]
        return replace(self, pins=self.pins.following(moves), displaced=tuple(kept))
