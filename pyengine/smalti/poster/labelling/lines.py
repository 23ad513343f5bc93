"""Moves that relabel whole rows and columns at once, exactly, by dynamic programming.

With its two neighbours held, a line is a chain. Each cell chooses among four labels: its own, the
two beside it, and a proposal. So the cost does not grow with the number of labels.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.filters import pad_edges
from smalti.poster.labelling.level import Level
from smalti.steps import Steps

_CHOICES = 4
_UNITS = 32  # in one level of colour: costs are integers, whose minima are fast in WebAssembly
_CELLS_PER_STEP = 16_000


def sweep(level: Level, labels: Ints, proposal: Ints) -> Steps[Ints]:
    """Improve every column, and then every row."""
    labels = labels.copy()
    for side in (level, level.transposed):
        for parity in range(min(2, labels.shape[1])):
            labels[:, parity::2] = yield from best_columns(side, labels, proposal, parity)
        labels, proposal = np.ascontiguousarray(labels.T), proposal.T
    return labels


def best_columns(level: Level, labels: Ints, proposal: Ints, parity: int) -> Steps[Ints]:
    """The best labels for every second column."""
    height, width = labels.shape
    columns = slice(parity, width, 2)
    padded = pad_edges(labels, 0, 1)
    left, right = padded[:, columns], padded[:, parity + 2 :: 2]
    choices = np.stack([labels[:, columns], left, right, proposal[:, columns]], axis=1)
    count = choices.shape[2]
    has_left, has_right = np.arange(width)[columns] > 0, np.arange(width)[columns] < width - 1
    own = np.empty(choices.shape, np.int32)
    for choice in range(_CHOICES):
        tried = choices[:, choice]
        cost = level.misfit(tried, columns)
        if choice != 1:
            cost += level.border(tried, left) * has_left
        if choice != 2:
            cost += level.border(tried, right) * has_right
        own[:, choice] = _keyed(cost) + choice
        yield

    # The two lowest bits of a cost name the choice above, so one minimum finds both.
    borders = _keyed(level.borders).ravel()
    came_from = np.empty(choices.shape, np.int32)
    total = own[0]
    band = max(1, _CELLS_PER_STEP // count)
    for top in range(1, height, band):
        rows = choices[top - 1 : top + band]
        links = borders[rows[:-1, :, None] * len(level.tones) + rows[1:, None]]
        for link, best, cost in zip(links, came_from[top:], own[top:], strict=False):
            link += total[:, None]
            np.minimum.reduce(link, axis=0, out=best)
            total = best & -_CHOICES
            total += cost
        yield
    came_from &= _CHOICES - 1
    came_from *= count
    came_from += np.arange(count, dtype=np.int32)
    places = np.empty((height, count), np.intp)  # in a row's (choices, columns), flattened
    places[-1] = total.argmin(axis=0) * count + np.arange(count)
    for row in range(height - 1, 0, -1):
        places[row - 1] = came_from[row].ravel()[places[row]]
    yield
    places += np.arange(height)[:, None] * (_CHOICES * count)
    return choices.ravel()[places]


def _keyed(cost: Floats) -> Ints:
    return (cost * _UNITS + 0.5).astype(np.int32) * _CHOICES
