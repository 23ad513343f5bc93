"""A craft's range as a palette rule."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.color import rgb_to_lab
from smalti.pixel.artwork import Artwork
from smalti.pixel.palette.closed import ClosedPalette

_FEW = 3  # cells
_FEW_SHARE = 0.005  # of all cells: in a tiny pattern every one counts
_STAND_IN = 20.0  # ΔE. A colour further than this from the rest is an accent, such as a glint


@dataclass(frozen=True)
class CraftRange(ClosedPalette):
    """The best of the colours that can be bought. Nothing extends it."""

    def tidied(self, art: Artwork) -> Artwork:
        """Spare the crafter a skein or a bag of beads for next to nothing."""
        return without_strays(art)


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
