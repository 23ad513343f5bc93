"""Weighted clustering of colours.

Points are (3, count) and palettes (count, 3), both float32 and in the same colour space.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps

_BLOCK = 1 << 17  # distances worked out at once: they stay in the cache
_BLOCKS_PER_STEP = 10
_LABEL_BITS = 0xFFF  # room for the longest palette
_MOST_BINS = 1 << 20
_SEEDS_PER_STEP = 8

# Proposes points as the next centre, by their places, or none to stop. It is given each point's
# squared distance to its nearest centre, and the number of centres so far.
Proposer: TypeAlias = Callable[[Floats, int], Ints]


def squared_distances(points: Floats, palette: Floats) -> Floats:
    """The squared distance from each colour to each point, (colours, points)."""
    total: Floats = points[0] - palette[:, 0, None]
    total *= total
    for channel in (1, 2):
        gap = points[channel] - palette[:, channel, None]
        gap *= gap
        total += gap
    return total


def as_ordered_ints(distances: Floats) -> Ints:
    """Non-negative float32 values order like their bits, and integer minima are six times faster
    in WebAssembly."""
    return distances.view(np.int32)


def closest(distances: Floats) -> Ints:
    """`argmin` along the first axis, found by putting each row's number in the lowest bits."""
    keys = as_ordered_ints(distances) & ~_LABEL_BITS
    keys |= np.arange(len(distances), dtype=np.int32)[:, None]
    labels: Ints = keys.min(axis=0) & _LABEL_BITS
    return labels


def nearest(points: Floats, palette: Floats) -> Steps[Ints]:
    """The place in `palette` nearest to each point, as int16."""
    labels = np.empty(points.shape[1], np.int16)
    length = max(256, _BLOCK // len(palette))
    for block, start in enumerate(range(0, len(labels), length), 1):
        part = slice(start, start + length)
        labels[part] = closest(squared_distances(points[:, part], palette))
        if block % _BLOCKS_PER_STEP == 0:
            yield
    return labels


def centroids(points: Floats, weights: Floats, labels: Ints, count: int) -> tuple[Floats, Floats]:
    """Each label's weighted mean (count, 3) and total weight (count,)."""
    labels = labels.astype(np.intp, copy=False)
    mass = np.bincount(labels, weights, count)
    sums = np.stack([np.bincount(labels, weights * plane, count) for plane in points], axis=1)
    return (sums / np.maximum(mass, 1e-20)[:, None]).astype(np.float32), mass.astype(np.float32)


def recenter(
    points: Floats, weights: Floats, labels: Ints, palette: Floats, movable: Mask
) -> Floats:
    """Move each movable colour that has points to their mean: one step of k-means."""
    means, mass = centroids(points, weights, labels, len(palette))
    return np.where((movable & (mass > 0))[:, None], means, palette)


def seed_centers(
    points: Floats,
    weights: Floats,
    first: Floats,
    count: int,
    propose: Proposer,
    distances: Callable[[Floats, Floats], Floats] = squared_distances,
) -> Steps[Floats]:
    """The start of k-means: the `first` centres, and more of the points up to `count` in all.

    Of several proposals, the one that leaves the least weighted error is taken. Points may have
    any number of dimensions that `distances` accepts.
    """
    centers = list(first)
    misses = distances(points, first).min(axis=0)
    while len(centers) < count and len(places := propose(misses, len(centers))):
        trials = points[:, places].T
        offers = distances(points, trials)
        offers = np.where(offers < misses, offers, misses)
        best = (offers * weights).sum(axis=1).argmin()
        centers.append(trials[best])
        misses = offers[best]
        if len(centers) % _SEEDS_PER_STEP == 0:
            yield
    return np.array(centers)


def random_points(weights: Floats, draw: Callable[[], Floats], near: float = 0) -> Proposer:
    """k-means++: a point's odds are its weight times its squared distance, if that exceeds `near`.

    `draw` gives a random number from 0 to 1 for each proposal.
    """

    def propose(misses: Floats, _: int) -> Ints:
        odds = (weights * misses * (misses > near)).cumsum(dtype=np.float64)
        return np.searchsorted(odds, draw() * odds[-1]) if odds[-1] else np.empty(0, np.intp)

    return propose


def farthest_point(near: float, at_least: int) -> Proposer:
    """The farthest point. With `at_least` centres, its squared distance must exceed `near`."""

    def propose(misses: Floats, count: int) -> Ints:
        is_far = misses.max() > (near if count >= at_least else 0)
        return np.array([misses.argmax()]) if is_far else np.empty(0, np.intp)

    return propose


@dataclass(frozen=True, eq=False)
class Histogram:
    """Many colours summed up in a few hundred weighted points."""

    points: Floats
    weights: Floats  # sum to 1
    bin_of: Ints  # for each original colour, its point

    @classmethod
    def of(cls, colors: Floats, weights: Floats, width: float, at_least: int) -> "Histogram":
        """Bin `colors` in cubes `width` wide, or narrower until `at_least` of them are filled."""
        colors_from_zero = colors - colors.min(axis=1, keepdims=True)
        extent = colors_from_zero.max(axis=1)
        at_least = min(at_least, len(weights) // 2)
        while True:
            first, second, third = (colors_from_zero * (1 / width)).astype(np.intp)
            sizes = (extent * (1 / width)).astype(np.intp) + 1
            keys = (first * sizes[1] + second) * sizes[2] + third
            filled = np.zeros(sizes.prod(), bool)
            filled[keys] = True
            bins = np.flatnonzero(filled)
            width *= 0.6
            if len(bins) >= at_least or width < 0.1 or (extent / width + 1).prod() > _MOST_BINS:
                break
        places = np.empty(len(filled), np.intp)
        places[bins] = np.arange(len(bins))
        bin_of = places[keys]
        # A trace of weight keeps the point of a weightless bin at its colours.
        means, mass = centroids(colors, weights + 1e-9, bin_of, len(bins))
        return cls(np.ascontiguousarray(means.T), mass / mass.sum(), bin_of)

    def assign(self, palette: Floats) -> Ints:
        """The nearest colour of each point."""
        return closest(squared_distances(self.points, palette))

    def misses(self, palette: Floats) -> Floats:
        """The squared distance from each point to its nearest colour."""
        least = as_ordered_ints(squared_distances(self.points, palette)).min(axis=0)
        return np.asarray(least.view(np.float32))

    def error(self, palette: Floats) -> float:
        """The weighted mean squared distance to the nearest colour."""
        return float(self.misses(palette) @ self.weights)

    def kmeans(self, palette: Floats, movable: Mask, rounds: int) -> Floats:
        """Improve the movable colours."""
        for _ in range(rounds):
            palette = recenter(self.points, self.weights, self.assign(palette), palette, movable)
        return palette
