"""Whole coordinates for the curves of line art, chosen so that its strokes stay even."""

import numpy as np

from smalti.drawing.splines import Fit, neighbors
from smalti.imaging.arrays import Mask
from smalti.tracing.outline import Points, unit

_LEVEL = 0.6  # pixels that the two ends of a level or an upright line may differ by
_ALONG = 0.04  # what a move along the curve costs, where one across it costs 1
_AROUND = np.add.outer([-1, 0, 1], [-1j, 0, 1j]).ravel()


def rounded(fit: Fit, is_ring: Mask) -> Points:
    """The controls on the grid. Ends that met still meet."""
    before, after = neighbors(fit.starts, is_ring)
    places = np.arange(len(before))
    is_end = (before == places) | (after == places)

    offers = np.rint(fit.controls)[:, None] + _AROUND
    heading = unit(fit.controls[after] - fit.controls[before])
    moves = (offers - fit.controls[:, None]) * heading.conj()[:, None]
    costs = moves.imag**2 + _ALONG * moves.real**2 + 1e-6 * np.abs(_AROUND)
    controls: Points = offers[places, costs.argmin(axis=1)]

    # Rounded apart, the ends of an upright line could fall on two columns.
    shared, which = np.unique(fit.controls, return_inverse=True)
    lines = fit.starts[:-1][np.diff(fit.starts) == 2]
    one, other = which[lines], which[lines + 1]
    for axis in (shared.real, shared.imag):
        level = np.abs(axis[one] - axis[other]) < _LEVEL
        axis[one[level]] = axis[other[level]] = (axis[one[level]] + axis[other[level]]) / 2
    return np.where(is_end, np.rint(shared)[which], controls)
