"""Equation 9 on a grid, by red-black successive over-relaxation, coarse to fine."""

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.filters import block_means, enlarge
from smalti.steps import Steps

_SWEEPS = 24  # at each size
_RELAXATION = 1.72  # ω: 1 is plain Gauss-Seidel, and from 2 it diverges
_COARSEST = 32  # pixels along the longer side
_QUARTERS = ((0, 0), (1, 1), (0, 1), (1, 0))  # the red ones, then the black


def solve(target: Floats, pull: Floats, east: Floats, south: Floats) -> Steps[Floats]:
    """The f that minimises Σ pull·(f − target)² + east·(f − f to the east)² + south·(likewise).

    All are (height, width). The last column of `east` and the last row of `south` are zero.
    """
    height, width = target.shape
    even = (0, height % 2), (0, width % 2)
    target, east, south = (np.pad(each, even) for each in (target, east, south))
    pull = np.pad(pull, even, constant_values=1e-9)
    start = target
    if max(height, width) > _COARSEST:
        coarse_pull = 4 * block_means(pull, 2)
        coarse = yield from solve(
            4 * block_means(pull * target, 2) / coarse_pull,
            coarse_pull,
            (east[::2, 1::2] + east[1::2, 1::2]) / 2,
            (south[1::2, ::2] + south[1::2, 1::2]) / 2,
        )
        start = enlarge(coarse, 2)
    solved = yield from _relax(start, target, pull, east, south)
    return solved[:height, :width]


def _relax(
    start: Floats, target: Floats, pull: Floats, east: Floats, south: Floats
) -> Steps[Floats]:
    """Each quarter of the pixels is an array of its own, so that a sweep reads whole rows."""
    west, north = np.roll(east, 1, axis=1), np.roll(south, 1, axis=0)
    scale = _RELAXATION / (pull + east + west + south + north)
    rows, columns = target.shape[0] // 2, target.shape[1] // 2
    padded = {(y, x): np.pad(start[y::2, x::2], 1) for y, x in _QUARTERS}

    def shifted(y: int, x: int) -> Floats:
        top, left = 1 + y // 2, 1 + x // 2
        return padded[y % 2, x % 2][top : top + rows, left : left + columns]

    updates = []
    for y, x in _QUARTERS:
        yield
        part = np.s_[y::2, x::2]
        links = ((east, y, x + 1), (west, y, x - 1), (south, y + 1, x), (north, y - 1, x))
        terms = [(link[part] * scale[part], shifted(row, column)) for link, row, column in links]
        updates.append((shifted(y, x), pull[part] * target[part] * scale[part], terms))
    for _ in range(_SWEEPS):
        for values, constant, terms in updates:
            values *= 1 - _RELAXATION
            values += constant
            for weight, neighbor in terms:
                values += weight * neighbor
        yield
    solved = np.empty_like(target)
    for y, x in _QUARTERS:
        solved[y::2, x::2] = shifted(y, x)
    return solved
