"""Chains joined into the closed outlines of each label."""

from typing import TypeAlias

import numpy as np

from smalti.imaging.arrays import Ints
from smalti.steps import Steps
from smalti.tracing.chains import OUTSIDE, Chains

# Chains in order, with the label on their left. `~i` is chain `i` walked backwards.
Loop: TypeAlias = list[int]
_LOOPS_PER_STEP = 2_000


def find_loops(chains: Chains) -> Steps[dict[int, list[Loop]]]:
    """The outlines of every label. Holes wind the other way, so either fill rule works."""
    count = len(chains)
    first, last = chains.starts[:-1], chains.starts[1:] - 1
    # Walks 0 to count - 1 go forwards, and the rest backwards.
    origin, second = np.concatenate([first, last]), np.concatenate([first + 1, last - 1])
    x, y = chains.points[origin].astype(np.int64).T
    corner = y * (chains.width + 1) + x
    heading = _directions(chains.points[second] - chains.points[origin])
    # Clockwise round each corner, the exit after the one that a walk came in by is its left turn.
    order = np.argsort(corner * 4 + heading)
    sorted_corners = corner[order]
    after = np.arange(1, 2 * count + 1)
    wraps = np.append(sorted_corners[1:] != sorted_corners[:-1], True)
    after[wraps] = np.searchsorted(sorted_corners, sorted_corners[wraps])
    next_exit = np.empty_like(order)
    next_exit[order] = order[after]
    successors: list[int] = np.roll(next_exit, count).tolist()
    yield

    loops: dict[int, list[Loop]] = {}
    found = 0
    for walk, label in enumerate(np.concatenate([chains.left, chains.right]).tolist()):
        if label == OUTSIDE or successors[walk] < 0:
            continue
        loop = []
        while (following := successors[walk]) >= 0:
            loop.append(walk if walk < count else ~(walk - count))
            successors[walk] = -1
            walk = following
        loops.setdefault(label, []).append(loop)
        found += 1
        if found % _LOOPS_PER_STEP == 0:
            yield
    return loops


def _directions(steps: Ints) -> Ints:
    """East, south, west and north as 0 to 3, from unit steps (count, 2)."""
    return np.where(steps[:, 0] != 0, 1 - steps[:, 0], 2 - steps[:, 1])
