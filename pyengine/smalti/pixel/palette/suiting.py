"""How well a fixed palette suits a picture."""

from collections.abc import Sequence

import numpy as np

from smalti.imaging.arrays import Picture
from smalti.imaging.clustering import Histogram
from smalti.imaging.color import lab_planes, rgb_to_lab, tint_of
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit, resize
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.steps import Steps

_SIDE = 48
_BIN_WIDTH = 8.0
_ACCENTS = 0.7  # a colour counts for its area to this power, so that a plain ground does not decide
_THRIFT = 0.12  # the power of its size that a palette pays, or the longest would always win


def best_first(picture: Picture, palettes: Sequence[Palette]) -> Steps[list[int]]:
    """The places of the palettes. First come those that have the picture's hues and tones."""
    height, width = picture.shape[:2]
    small = resize(picture, *fit(width, height, min(_SIDE, max(width, height)))).reshape(-1, 4)
    small = small[small[:, 3] > small[:, 3].max() // 2]
    if not len(small):
        return list(range(len(palettes)))
    seen = Histogram.of(lab_planes(small), np.ones(len(small), np.float32), _BIN_WIDTH, 64)
    misses = []
    for palette in palettes:
        yield
        colors = rgb_to_lab(np.unique(palette.colors, axis=0))
        # Without boldness no colour is excused, not even in a palette of one hue.
        costs = Gamut.of(colors, 0.0).costs(seen.points[0], tint_of(seen.points))
        miss = np.sqrt(np.average(costs.min(axis=1), weights=seen.weights**_ACCENTS))
        misses.append(float(miss) * len(colors) ** _THRIFT)
    return sorted(range(len(palettes)), key=misses.__getitem__)
