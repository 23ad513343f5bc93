"""What an artist mends once every shade has its colour. Maps are (height, width)."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import dilate, gaussian_blur, pad_edges
from smalti.pixel.sampling.mapping.gamut import Gamut

_SPECK = 15.0  # CIELAB: a lone pixel nearer than this to a neighbour in the source is noise
_LOST_EDGE = 11.0  # CIELAB across two pixels
_SIDES = (0, 1), (2, 1), (1, 0), (1, 2)
_CORNERS = (0, 0), (0, 2), (2, 0), (2, 2)


def _around(planes: Floats | Ints | Mask, offsets: tuple[tuple[int, int], ...]) -> Floats:
    padded, (height, width) = pad_edges(planes), planes.shape[-2:]
    return np.stack([padded[..., y : y + height, x : x + width] for y, x in offsets])


def without_specks(places: Ints, true: Floats, free: Mask) -> Ints:
    """A pixel that shares its colour with at most one neighbour joins the one most like it."""
    gaps = np.linalg.norm(_around(true, _SIDES) - true, axis=1)
    for parity in (0, 1):
        beside = _around(places, _SIDES + _CORNERS)
        company = (beside == places).sum(axis=0)
        support = (beside[:4, None] == beside).sum(axis=1)
        costs = np.where(
            (beside[:4] != places) & (support > 1), gaps + 8 * company - support, np.inf
        )
        turn = np.indices(places.shape).sum(axis=0) % 2 == parity
        moving = free & turn & (company <= 1) & (costs.min(axis=0) < _SPECK)
        places = np.where(
            moving, np.take_along_axis(beside, costs.argmin(axis=0)[None], 0)[0], places
        )
    return places


def with_lost_edges(places: Ints, true: Floats, free: Mask, gamut: Gamut) -> Ints:
    """Draw a line where two things have come out in one colour."""
    smooth = gaussian_blur(true, 0.6)
    beside, lost = _around(places, _SIDES), np.zeros(places.shape, bool)
    above, below, left, right = _around(smooth, _SIDES)
    for pair, span, offsets in (
        (beside[:2], below - above, _SIDES[:2]),
        (beside[2:], right - left, _SIDES[2:]),
    ):
        step = np.linalg.norm(span, axis=0)
        one, other = _around(step, offsets)
        lost |= (pair == places).all(axis=0) & (step > _LOST_EDGE) & (step >= one) & (step > other)
    lost &= free
    # Only a long line is an edge. A short one would be dirt.
    core = lost
    for _ in range(2):
        core = core & (_around(core, _SIDES + _CORNERS).sum(axis=0) >= 2)
    lost &= dilate(core, 2)
    wanted = gamut.lightness - np.where(gamut.lightness > 30, 22, -22)
    costs = gamut.costs(wanted, gamut.tints * 0.8)
    costs[abs(gamut.lightness - gamut.lightness[:, None]) < 10] = np.inf
    return np.where(
        lost & np.isfinite(costs.min(axis=1))[places], costs.argmin(axis=1)[places], places
    )
