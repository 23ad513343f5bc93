"""The corners of line art. A spline cannot turn on a point, so a chain is cut at each of them.

Blurring has rounded every corner. It is put back where the straight arms on its two sides meet.
"""

from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps
from smalti.tracing.chains import Chains
from smalti.tracing.outline import Points, unit
from smalti.tracing.ragged import count_up

_ROUNDED = 4  # points on each side of a corner that the blur has bent
_ARMS = (24, 0.15), (12, 0.35), (5, 0.7)  # points in half an arm, and the least turn that it shows
_SHARPEST = 2.75  # radians. Arms that turn more are the two sides of a stroke
_MOST_BEND = 0.25  # of the turn, within an arm: a circle's arms bend by half of it or more
_CUT, _CUT_PER_RADIAN = 0.6, 1.3  # pixels that the blur takes off a corner


def cut_at_corners(chains: Chains, points: Points) -> Steps[tuple[Chains, Points]]:
    """Chains that end at the corners, and the smooth `points` that stand for theirs."""
    walk = _Walk(chains)
    is_corner, sharpened = np.zeros(len(points), bool), points.copy()
    taken = is_corner.copy()
    for arm, least_turn in _ARMS:  # a long arm gives the truest direction
        found, tips, misses = yield from _candidates(walk, points, arm, least_turn)
        for number, at in enumerate(np.argsort(misses, kind="stable").tolist()):
            if taken[found[at]]:
                continue
            is_corner[found[at]] = True
            reach = _ROUNDED + arm
            taken[walk.along(found[at], np.arange(-reach, reach + 1))] = True
            for way in (-1, 1):
                bent = walk.along(found[at], way * np.arange(_ROUNDED + 2))
                sharpened[bent] = np.linspace(tips[at], points[bent[-1]], len(bent))
            if number % 100 == 0:
                yield
    return _cut(chains, walk, sharpened, is_corner)


class _Walk:
    """Steps along chains. Rings wrap, and other chains stop at their ends."""

    def __init__(self, chains: Chains) -> None:
        counts = np.diff(chains.starts)
        self.first = chains.starts[:-1].repeat(counts)
        self.edges = (counts - 1).repeat(counts)
        self.is_ring = chains.is_ring.repeat(counts)

    def along(self, places: Ints, steps: Ints | int) -> Ints:
        """The places so many steps further on."""
        first, edges = self.first[places], self.edges[places]
        at = places - first + steps
        return first + np.where(self.is_ring[places], at % edges, np.clip(at, 0, edges))

    def has_room(self, steps: int) -> Mask:
        """Which points can go so far both ways. A ring's last is its first, and does not count."""
        at = np.arange(len(self.first)) - self.first
        in_ring = (at < self.edges) & (self.edges > 2 * steps)
        return np.where(self.is_ring, in_ring, (at >= steps) & (at <= self.edges - steps))


def _candidates(
    walk: _Walk, points: Points, arm: int, least_turn: float
) -> Steps[tuple[Ints, Points, Floats]]:
    """The places between two straight arms, where those meet, and how far off that is."""
    places = np.flatnonzero(walk.has_room(_ROUNDED + 2 * arm))
    yield
    back, ahead = (
        [points[walk.along(places, way * (_ROUNDED + part * arm))] for part in range(3)]
        for way in (-1, 1)
    )
    yield
    incoming, outgoing = unit(back[0] - back[2]), unit(ahead[2] - ahead[0])
    turning = outgoing * incoming.conj()
    turn = np.abs(np.angle(turning))
    bends = [
        np.abs(np.angle((far - mid) * (mid - near).conj())) for near, mid, far in (back, ahead)
    ]
    kept = (turn > least_turn) & (turn < _SHARPEST) & (np.maximum(*bends) < _MOST_BEND * turn)
    yield
    start, end = (np.mean(each, axis=0)[kept] for each in (back, ahead))
    run = (outgoing[kept] * (end - start).conj()).imag / turning[kept].imag
    tips = start + incoming[kept] * run
    misses = np.abs(tips - points[places[kept]])
    near = misses < _CUT + _CUT_PER_RADIAN * np.tan(turn[kept] / 2)
    return places[kept][near], tips[near], misses[near]


def _cut(chains: Chains, walk: _Walk, points: Points, is_corner: Mask) -> tuple[Chains, Points]:
    first, last = chains.starts[:-1], chains.starts[1:] - 1
    counts = np.diff(chains.starts)
    # A ring with a corner is turned to begin and end there.
    a_corner = np.maximum.reduceat(np.where(is_corner, np.arange(len(points)), -1), first)
    opened = chains.is_ring & (a_corner >= 0)
    order = walk.along(np.where(opened, a_corner, first).repeat(counts), count_up(counts))
    is_cut = is_corner[order]
    is_cut[first] = is_cut[last] = False
    # Each cut ends one piece and begins the next.
    order = order.repeat(1 + is_cut)
    pieces = 1 + np.add.reduceat(is_cut.astype(np.intp), first)
    begins = is_cut.copy()
    begins[first] = True
    starts = np.append((np.cumsum(1 + is_cut) - 1)[begins], len(order))
    return replace(
        chains,
        points=chains.points[order],
        starts=starts,
        left=chains.left.repeat(pieces),
        right=chains.right.repeat(pieces),
        is_ring=(chains.is_ring & ~opened).repeat(pieces),
    ), points[order]
