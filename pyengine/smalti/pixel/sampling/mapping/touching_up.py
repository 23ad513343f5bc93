"""What an artist mends once every shade has its colour. Maps are (height, width)."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import close_gaps, dilate, gaussian_blur, long_runs, neighbors
from smalti.pixel.sampling.mapping.gamut import Gamut

_SPECK = 15.0  # CIELAB: a lone pixel nearer than this to a neighbour in the source is noise
_ALIKE = 11.0  # CIELAB: two colours of a palette this near show no edge
_MERGED = 30.0  # the same, for a figure and its ground
_REAL_EDGE = 6.0  # CIELAB between two pixels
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
    return np.where(long_runs(lost & free), _inks(22, 0.8, gamut)[places], places)


def with_silhouette(places: Ints, true: Floats, figure: Mask, visible: Mask, gamut: Gamut) -> Ints:
    """Outline the figure, in its own shade, where it has come out like the ground."""
    inside = np.stack(neighbors(figure)[::2]) & ~figure & visible
    beside, rim = np.stack(neighbors(places)[::2]), inside.any(axis=0)
    lost = (inside & (gamut.gaps[beside, places] < _MERGED)).any(axis=0)
    # Where the source has no edge, the figure's mask is wrong.
    steps = np.linalg.norm(np.stack(neighbors(true)[::2]) - true, axis=1)
    real = (inside & (steps > _REAL_EDGE)).any(axis=0)
    lost &= gaussian_blur(real - np.float32(0.5) * rim, 1.0) > 0
    own = np.take_along_axis(beside, inside.argmax(axis=0)[None], 0)[0]
    line = long_runs(rim & dilate(close_gaps(lost, 2)))
    return np.where(line, _inks(40, 1.2, gamut)[own], places)


def without_crumbs(places: Ints, free: Mask, visible: Mask) -> Ints:
    """A piece of fewer than five pixels joins the colour that most surrounds it."""
    for _ in range(2):
        around = np.stack(neighbors(places))
        same, solid = around == places, visible
        for least in (2, 2, 1, 1):  # worn down from its ends, and grown back from what is left
            company = (same & np.stack(neighbors(solid, False))).sum(axis=0) >= least
            solid = solid & company if least > 1 else solid | company
        usable = np.stack(neighbors(solid & visible, False))
        crumbs = free & ~solid & usable.any(axis=0)
        around, usable = around[:, crumbs], usable[:, crumbs]
        support = ((around[:, None] == around) & usable).sum(axis=1) * usable
        places = places.copy()
        places[crumbs] = np.take_along_axis(around, support.argmax(axis=0)[None], 0)[0]
    return places


def _inks(depth: float, richness: float, gamut: Gamut) -> Ints:
    """For each colour, one for a line on it: so much darker, or lighter if it is dark."""
    wanted = gamut.lightness + np.where(gamut.lightness > 30, -depth, 22)
    costs = gamut.costs(wanted, gamut.tints * richness)
    costs[abs(gamut.colors[:, 0] - gamut.colors[:, :1]) < 10] = np.inf
    return np.where(np.isfinite(costs.min(axis=1)), costs.argmin(axis=1), np.arange(len(costs)))
