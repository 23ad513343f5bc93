"""Palette rules: which colours a result may use, and how many."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.clustering import closest, squared_distances
from smalti.imaging.color import Rgb, lab_planes, rgb_to_lab
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import FIRST_DISPLACED, Artwork, Displaced
from smalti.pixel.guidance import Guidance, PaletteEntry


@dataclass(frozen=True)
class PaletteRule:
    """Up to `count` colours: any at all, or the best of a fixed palette."""

    count: int
    palette: Palette | None = None
    extra: frozenset[Rgb] = frozenset()  # the user's colours that extend the fixed palette
    counted: ClassVar[bool] = True  # whether `count` is in force

    @cached_property
    def swatches(self) -> dict[Rgb, Swatch]:
        """The fixed palette's distinct colours, in order. Of two with one value, the first."""
        found: dict[Rgb, Swatch] = {}
        for swatch in self.palette.swatches if self.palette else ():
            found.setdefault(swatch.rgb, swatch)
        return found

    def allows(self, entry: PaletteEntry) -> bool:
        """Whether a result may hold this colour."""
        return self.palette is None or entry.values - self.extra <= self.swatches.keys()

    def size(self, held: int) -> int:
        """How many colours a result may have, given that this many must stay."""
        if held > self.count:
            raise SmaltiError(
                f"{held} colours are locked or pinned, but only {self.count} are asked for. "
                f"Ask for at least {held}, or free some."
            )
        return self.count

    def start(self, guidance: Guidance, grid: Grid) -> Artwork:
        """A blank artwork with the entries that a method must hold, and the user's pins.

        A colour that the rule does not allow is displaced: the nearest allowed one stands in.
        """
        shown = [self._shown(entry) for entry in guidance.colors]
        entries = {entry.swatch.rgb: entry for entry in self._required(shown)}
        for own, entry in zip(guidance.colors, shown, strict=True):
            if self.allows(own) or entry.swatch.rgb not in entries:
                entries[entry.swatch.rgb] = entry
        places = {rgb: place for place, rgb in enumerate(entries)}
        moves: dict[int, int] = {}
        displaced: list[Displaced] = []
        for number, (own, entry) in enumerate(zip(guidance.colors, shown, strict=True)):
            moves[number] = places[entry.swatch.rgb]
            if not self.allows(own):
                displaced.append(Displaced(own, moves[number]))
                moves[number] = FIRST_DISPLACED + len(displaced) - 1
        blank = Artwork.blank(grid, tuple(entries.values()))
        return replace(blank, pins=guidance.pins.following(moves), displaced=tuple(displaced))

    def tidied(self, art: Artwork) -> Artwork:
        """The last word on a conversion of a picture that is not flat art."""
        return art

    def edited(self, before: Artwork, art: Artwork) -> tuple["PaletteRule", Artwork]:
        """The rule and the artwork after the user has changed the swatches.

        A fixed palette loses what was removed, and is extended by what was added.
        """
        if self.palette is None:
            return self, art
        old, new = (_values(each.entries) for each in (before, art))
        extra = self.extra | (new - old - self.swatches.keys())
        gone = {each.swatch.rgb for each in before.entries}
        gone -= {each.swatch.rgb for each in art.entries}
        # Only guidance outlives a conversion, so an unlocked colour must join the palette itself.
        unlocked = [each.swatch for each in art.entries if not each.locked]
        joined = [each for each in unlocked if each.rgb in extra and each.rgb not in self.swatches]
        swatches = (*(each for each in self.palette.swatches if each.rgb not in gone), *joined)
        swatches = swatches[-limits.PALETTE_COLORS :] or self.palette.swatches
        return replace(self, palette=replace(self.palette, swatches=swatches), extra=extra), art

    def imposed(self, art: Artwork) -> Artwork:
        """The old result, as it is shown until one has been made under this rule."""
        return art

    def nearest(self, rgb: Rgb, avoided: Iterable[Rgb] = ()) -> Swatch:
        """The fixed palette's nearest colour, outside `avoided` if there are others."""
        skipped = set(avoided)
        offers = [each for each in self.swatches if each not in skipped] or list(self.swatches)
        lab = rgb_to_lab(np.array(offers, np.uint8))
        gaps = squared_distances(lab_planes(np.array([rgb], np.uint8)), lab)
        return self.swatches[offers[closest(gaps)[0]]]

    def _shown(self, entry: PaletteEntry) -> PaletteEntry:
        if self.allows(entry):
            return replace(entry, swatch=self.swatches.get(entry.swatch.rgb, entry.swatch))
        return PaletteEntry(self.nearest(entry.shown.rgb))

    def _required(self, held: list[PaletteEntry]) -> list[PaletteEntry]:
        """The entries that every result has, besides the user's."""
        return []


@dataclass(frozen=True)
class WholePalette(PaletteRule):
    """Every colour of a fixed palette."""

    counted: ClassVar[bool] = False

    def size(self, held: int) -> int:
        return min(limits.ART_COLORS, max(held, len(self.swatches)))

    def _required(self, held: list[PaletteEntry]) -> list[PaletteEntry]:
        if len(self.swatches.keys() | {each.swatch.rgb for each in held}) > limits.ART_COLORS:
            return []  # too many to use them all, so the best are chosen
        return [PaletteEntry(swatch) for swatch in self.swatches.values()]


def _values(entries: Iterable[PaletteEntry]) -> frozenset[Rgb]:
    return frozenset(rgb for entry in entries for rgb in entry.values)
