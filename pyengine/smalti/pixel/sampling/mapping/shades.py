"""Dividing a picture into shades: groups of pixels that will share a colour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.clustering import Histogram, nearest, seed_centers
from smalti.steps import Steps

SUBJECT, GROUND = -1, 0  # kinds of pixel. Each face adds two more: its skin and its parts
BIN_WIDTH = 4.0
_CLUSTERS = 26  # that the subject is divided into, and as many for the ground
_FACE_STEP = 4.0  # CIELAB: a face's pixels this alike are one shade


@dataclass(frozen=True, eq=False)
class Shades:
    """`numbers` and `weights` are (height, width). A hidden pixel has no weight."""

    numbers: Ints
    weights: Floats
    kinds: Ints  # of each shade

    @classmethod
    def of(cls, colors: Floats, weights: Floats, kinds: Ints) -> Steps["Shades"]:
        """Pixels of different `kinds` share no shade."""
        numbers, visible = np.zeros(kinds.shape, np.intp), weights > 0
        own_kinds: list[int] = []
        for kind in np.unique(kinds[visible]).tolist():
            own = visible & (kinds == kind)
            if kind > GROUND:
                found = distinct(colors[:, own], _FACE_STEP)[1]
            else:
                found = yield from _clusters(colors[:, own], weights[own])
            numbers[own] = len(own_kinds) + found
            own_kinds += [kind] * (int(found.max()) + 1)
        return cls(numbers, weights, np.array(own_kinds))

    @cached_property
    def mass(self) -> Floats:
        """The weight of each."""
        return self._sums(self.weights) + 1e-9

    def means(self, planes: Floats) -> Floats:
        """Each one's mean of `planes` (channels, height, width), as (channels, shades)."""
        means = [self._sums(plane * self.weights) / self.mass for plane in planes]
        return np.array(means, np.float32)

    def _sums(self, plane: Floats) -> Floats:
        return np.asarray(np.bincount(self.numbers.ravel(), plane.ravel(), len(self.kinds)), float)


def distinct(points: Floats, step: float) -> tuple[Floats, Ints]:
    """The points (3, count) rounded to a grid: the distinct ones, and each one's place in them."""
    cells = np.rint(points / step).astype(np.int32)
    keys = ((cells[0] + 256) * 1024 + cells[1] + 512) * 1024 + cells[2] + 512
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return (cells[:, first] * step).astype(np.float32), inverse


def _clusters(points: Floats, weights: Floats) -> Steps[Ints]:
    scaled = points * np.array([[1], [1.3], [1.3]], np.float32)
    histogram = Histogram.of(scaled, np.sqrt(weights), BIN_WIDTH, 4 * _CLUSTERS)
    histogram = Histogram(histogram.points, np.sqrt(histogram.weights), histogram.bin_of)

    def neediest(misses: Floats, _: int) -> Ints:
        return np.array(
            [np.argmax(misses * histogram.weights)] if misses.max() > 1 else [], np.intp
        )

    first = histogram.points.T[[histogram.weights.argmax()]]
    centers = yield from seed_centers(
        histogram.points, histogram.weights, first, _CLUSTERS, neediest
    )
    centers = histogram.kmeans(centers, np.ones(len(centers), bool), 3)
    return (yield from nearest(scaled, centers))
