"""Flood fill without a loop over pixels."""

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.steps import Steps


def flood(seeds: Mask, passable: Mask) -> Steps[Mask]:
    """The passable pixels that join a seed through their sides.

    Each round fills whole runs along rows, then along columns, so it costs one round per corner
    on the longest way.
    """
    row_runs, column_runs = _number_runs(passable)[passable], _number_runs(passable.T).T[passable]
    reached = seeds[passable]
    count = 0
    while (grown := int(np.count_nonzero(reached))) > count:
        count = grown
        for runs in (row_runs, column_runs):
            touched = np.zeros(passable.size + 1, bool)
            touched[runs[reached]] = True
            reached = touched[runs]
        yield
    filled = np.zeros_like(passable)
    filled[passable] = reached
    return filled


def _number_runs(mask: Mask) -> Ints:
    starts = mask.copy()
    starts[:, 1:] &= ~mask[:, :-1]
    return starts.cumsum(dtype=np.intp).reshape(mask.shape)
