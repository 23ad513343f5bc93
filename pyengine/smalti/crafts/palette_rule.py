"""A craft's range as a palette rule."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.imaging.color import Rgb, rgb_to_lab
from smalti.imaging.palette import Swatch
from smalti.pixel.artwork import FIRST_DISPLACED, Artwork, Displaced
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.palette.rules import PaletteRule

_FEW = 3  # cells
_FEW_SHARE = 0.005  # of all cells: in a tiny pattern every one counts
_STAND_IN = 20.0  # ΔE. A colour further than this from the rest is an accent, such as a glint


@dataclass(frozen=True)
class CraftRange(PaletteRule):
    """The best of the colours that can be bought. Nothing extends it."""

    def tidied(self, art: Artwork) -> Artwork:
        """Spare the crafter a skein or a bag of beads for next to nothing."""
        return without_strays(art)

    def edited(self, before: Artwork, art: Artwork) -> tuple[PaletteRule, Artwork]:
        """Recolouring picks a colour of the range. Any other new colour is displaced."""
        taken = {rgb for entry in art.entries for rgb in entry.values}
        entries = tuple(
            replace(entry, recolored=entry.recolored and self._spare(entry.recolored, taken).rgb)
            for entry in art.entries
        )
        return self, self.imposed(replace(art, entries=entries))

    def imposed(self, art: Artwork) -> Artwork:
        """Move each colour into the range at once, so that a chart can always be made."""
        taken = {rgb for entry in art.entries for rgb in entry.values}
        entries, displaced = list(art.entries), list(art.displaced)
        numbers = (*range(len(entries)), *(FIRST_DISPLACED + n for n in range(len(displaced))))
        moves = dict(zip(numbers, numbers, strict=True))
        guided = art.guided
        for place, entry in enumerate(art.entries):
            if self.allows(entry):
                entries[place] = replace(entry, swatch=self.swatches[entry.swatch.rgb])
                continue
            entries[place] = PaletteEntry(self._spare(entry.shown.rgb, taken))
            if place in guided:
                moves[place] = FIRST_DISPLACED + len(displaced)
                displaced.append(Displaced(entry, place))
        if tuple(entries) == art.entries:
            return art
        pins = art.pins.following(moves)
        return replace(art, entries=tuple(entries), pins=pins, displaced=tuple(displaced))

    def _spare(self, rgb: Rgb, taken: set[Rgb]) -> Swatch:
        """A colour in use is passed over, or dragging one swatch would swallow the rest."""
        swatch = self.swatches.get(rgb) or self.nearest(rgb, taken)
        taken.add(swatch.rgb)
        return swatch


def without_strays(art: Artwork) -> Artwork:
    """Give the cells of each barely used colour to a similar one, unless the user holds it."""
    counts, guided = art.counts, art.guided
    stray = counts <= min(_FEW, _FEW_SHARE * counts.sum())
    stray[guided] = False
    if stray.all() or not stray.any():
        return art
    lab, kept = rgb_to_lab(art.image.palette.colors), np.flatnonzero(~stray)
    heirs = {}
    for place in np.flatnonzero(stray).tolist():
        gaps = np.linalg.norm(lab[kept] - lab[place], axis=1)
        if gaps.min() <= _STAND_IN:
            heirs[place] = int(kept[gaps.argmin()])
    return art.rearranged([place for place in range(len(counts)) if place not in heirs], heirs)
