"""What an artist mends once every shade has its colour. Maps are (height, width)."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import gaussian_blur, long_runs, neighbors
from smalti.pixel.sampling.mapping.gamut import Gamut

_SPECK = 15.0  # CIELAB: a lone pixel nearer than this to a neighbour in the source is noise
_ALIKE = 11.0  # CIELAB: two colours of a palette this near show no edge
_LOST_EDGE = 11.0  # CIELAB across two pixels


def without_specks(places: Ints, true: Floats, free: Mask) -> Ints:
    """A pixel that shares its colour with at most one neighbour joins the one most like it."""
    gaps = np.linalg.norm(np.stack(neighbors(true)[::2]) - true, axis=1)
    for parity in (0, 1):
        around = np.stack(neighbors(places))
        beside, company = around[::2], (around == places).sum(axis=0)
        support = (beside[:, None] == around).sum(axis=1)
        costs = np.where((beside != places) & (support > 1), gaps + 8 * company - support, np.inf)
        turn = np.indices(places.shape).sum(axis=0) % 2 == parity
        moving = free & turn & (company <= 1) & (costs.min(axis=0) < _SPECK)
        places = np.where(
            moving, np.take_along_axis(beside, costs.argmin(axis=0)[None], 0)[0], places
        )
    return places


def with_lost_edges(places: Ints, true: Floats, free: Mask, gamut: Gamut) -> Ints:
    """Draw a line where two things have come out in one colour."""
    smooth, beside = neighbors(gaussian_blur(true, 0.6)), neighbors(places)
    alike = gamut.gaps < _ALIKE
    lost = np.zeros(places.shape, bool)
    for before, after in ((0, 4), (6, 2)):  # above and below, then left and right
        span = smooth[after] - smooth[before]
        step = np.linalg.norm(span, axis=0)
        steps = neighbors(step)
        steepest = (step > _LOST_EDGE) & (step >= steps[before]) & (step > steps[after])
        # Two tones, however near, show a step of light. They do not show one of hue.
        steepest &= (beside[before] == beside[after]) | (abs(span[0]) < 0.6 * step)
        lost |= alike[beside[before], places] & alike[beside[after], places] & steepest
    lost = long_runs(lost & free)
    wanted = gamut.lightness - np.where(gamut.lightness > 30, 22, -22)
    costs = gamut.costs(wanted, gamut.tints * 0.8)
    costs[abs(gamut.colors[:, 0] - gamut.colors[:, :1]) < 10] = np.inf
    return np.where(
        lost & np.isfinite(costs.min(axis=1))[places], costs.argmin(axis=1)[places], places
    )
