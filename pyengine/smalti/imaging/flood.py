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


def pieces(mask: Mask) -> Steps[Ints]:
    """A number for each piece that holds together by its sides, and 0 outside the mask."""
    row_runs, column_runs = _number_runs(mask)[mask], _number_runs(mask.T).T[mask]
    own, before = row_runs, None
    while before is None or (own != before).any():
        before = own
        for runs in (column_runs, row_runs):
            least = np.full(mask.size + 1, mask.size + 1, np.intp)
            np.minimum.at(least, runs, own)
            own = least[runs]
        own = least[own]  # a piece's number is one of its row runs, which may know a lower one
        yield
    numbers = np.zeros(mask.shape, np.intp)
    numbers[mask] = own
    return numbers


def piece_areas(mask: Mask) -> Steps[Ints]:
    """For each pixel the area of its piece, and 0 outside the mask."""
    numbers = yield from pieces(mask)
    return np.asarray(np.bincount(numbers.ravel())[numbers] * mask)


def _number_runs(mask: Mask) -> Ints:
    starts = mask.copy()
    starts[:, 1:] &= ~mask[:, :-1]
    return starts.cumsum(dtype=np.intp).reshape(mask.shape)
