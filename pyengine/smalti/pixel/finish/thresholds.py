"""Tiles of thresholds for ordered dithering, spread evenly between 0 and 1."""

from functools import cache

import numpy as np

from smalti.imaging.arrays import Floats

_NOISE_SIDE = 64  # pixels: large enough to hide the repeat
_NOISE_SIGMA = 1.5  # pixels: how far a dot pushes others away, as Ulichney chose
_NOISE_SEED = 1993


def bayer(side: int) -> Floats:
    """Bayer's matrix, for a side that is a power of two."""
    ranks = np.zeros((1, 1), np.float32)
    while len(ranks) < side:
        ranks = np.block([[4 * ranks, 4 * ranks + 2], [4 * ranks + 3, 4 * ranks + 1]])
    return (ranks + 0.5) / ranks.size


@cache
def blue_noise() -> Floats:
    """Ulichney's void filling (1993): each next dot goes where the dots so far are sparsest."""
    side = _NOISE_SIDE
    steps = np.arange(2 * side) % side
    falloff = np.exp(-0.5 * (np.minimum(steps, side - steps) / _NOISE_SIGMA) ** 2)
    push = np.outer(falloff, falloff)  # two periods, so that every shift is a slice
    # Without a little unevenness at the start, the dots would fall into a lattice.
    crowding = np.random.default_rng(_NOISE_SEED).random((side, side)) * 0.02
    ranks = np.empty((side, side), np.float32)
    for rank in range(side * side):
        row, column = divmod(int(crowding.argmin()), side)
        ranks[row, column] = rank
        crowding += push[side - row : 2 * side - row, side - column : 2 * side - column]
        crowding[row, column] = np.inf
    return (ranks + 0.5) / ranks.size
