"""Weighted k-means on features (equations 1 and 2). Points are (61, count), centres (count, 61)."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.clustering import closest, random_points, seed_centers
from smalti.steps import Steps

_BLOCK = 1 << 17  # distances worked out at once
_BLOCKS_PER_STEP = 5
_TRIALS = 4  # candidates for each first centre, of which the best is kept
_SAME = 0.25  # squared distance within which a point needs no centre of its own


def assign(points: Floats, centers: Floats) -> Steps[Ints]:
    """The nearest centre of each point."""
    labels = np.empty(points.shape[1], np.int16)
    size = _BLOCK // len(centers)
    for block, start in enumerate(range(0, len(labels), size), 1):
        part = np.s_[..., start : start + size]
        labels[part] = closest(_distances(np.ascontiguousarray(points[part]), centers))
        if block % _BLOCKS_PER_STEP == 0:
            yield
    return labels


def first_centers(
    points: Floats, weights: Floats, held: Floats, count: int, random: np.random.Generator
) -> Steps[Floats]:
    """Greedy k-means++ after the `held` centres. It stops early once every point has a centre."""
    first = np.array(list(held) or [points[:, weights.argmax()]])
    propose = random_points(weights, lambda: 1 - random.random(_TRIALS), _SAME)
    return seed_centers(points, weights, first, count, propose, _distances)


def move_centers(
    points: Floats, weights: Floats, labels: Ints, centers: Floats, held: int
) -> tuple[Floats, float]:
    """Move centres to their points' means, but for the colours of the first `held`.

    Also returns the loss: the weighted mean squared distance to the moved centres.
    """
    labels = labels.astype(np.intp)
    mass = np.bincount(labels, weights, len(centers))[:, None]
    sums = np.stack([np.bincount(labels, row, len(centers)) for row in points * weights], axis=1)
    moved = np.where(mass > 0, sums / np.maximum(mass, 1e-30), centers)
    moved[:held, :3] = centers[:held, :3]
    squares = np.einsum("fn,fn->n", points, points) @ weights.astype(np.float64)
    loss = (squares + (moved * (mass * moved - 2 * sums)).sum()) / mass.sum()
    return moved.astype(np.float32), max(float(loss), 0.0)


def _distances(points: Floats, centers: Floats) -> Floats:
    """Squared distances (centres, points), through a product; einsum's is fast in WebAssembly."""
    distances: Floats = np.einsum("kf,fn->kn", np.ascontiguousarray(centers) * -2, points)
    distances += np.einsum("fn,fn->n", points, points)
    distances += (centers * centers).sum(axis=1, keepdims=True)
    return np.abs(distances, out=distances)  # rounding can leave a zero slightly negative
