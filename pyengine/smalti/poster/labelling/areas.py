"""Moves that relabel whole connected regions, which no single line could afford to begin."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.poster.labelling.level import Level
from smalti.steps import Steps
from smalti.tracing.regions import find_regions, touching

_COSTS_PER_STEP = 200_000
_MOST_COSTS = 4_000_000  # pairs of a border and a label; beyond it regions are too small to gain


def relabel_regions(level: Level, labels: Ints) -> Steps[Ints]:
    """Guess each region's best label from its mean and spread, and keep those that truly gain."""
    regions = yield from find_regions(labels)
    count, ids, old = len(regions.areas), regions.ids.ravel(), regions.labels
    if count * 4 * len(level.tones) > _MOST_COSTS:
        return labels
    one, other = touching(regions.ids)
    yield
    pairs = np.concatenate([one, other]).astype(np.int64) * count + np.concatenate([other, one])
    pairs, lengths = np.unique(pairs, return_counts=True)
    region, neighbor = (part.astype(np.intp) for part in np.divmod(pairs, count))
    yield
    weights = level.weights.ravel()
    mass = np.bincount(ids, weights) + 1e-9
    means = np.empty((3, count), np.float32)
    for mean, plane in zip(means, level.planes, strict=True):
        mean[:] = np.bincount(ids, plane.ravel() * weights) / mass
        yield
    misfit = np.bincount(ids, level.misfit(labels).ravel())
    # The spread that makes the estimate exact for the present label.
    spread = ((misfit / mass) ** 2 - ((means - level.tones[old].T) ** 2).sum(axis=0)).clip(0)
    starts = np.searchsorted(region, np.arange(count + 1))

    new = old.copy()
    batch = max(1, _COSTS_PER_STEP // (4 * len(level.tones)))
    for first in range(0, count if count > 1 else 0, batch):
        yield
        some = slice(first, min(count, first + batch))
        edges = slice(starts[some.start], starts[some.stop])
        squares = sum(
            (mean[some, None] - tone) ** 2 for mean, tone in zip(means, level.tones.T, strict=True)
        )
        costs: Floats = np.sqrt(squares + spread[some, None]) * mass[some, None]
        borders = level.borders[old[neighbor[edges]]] * lengths[edges, None].astype(np.float32)
        costs += np.add.reduceat(borders, starts[some] - edges.start)
        costs[np.arange(len(costs)), old[some]] = np.inf
        new[some] = costs.argmin(axis=1)

    yield
    gain = misfit - np.bincount(ids, level.misfit(new[regions.ids]).ravel())
    saved = level.border(old[region], old[neighbor]) - level.border(new[region], old[neighbor])
    gain += np.bincount(region, saved * lengths, count)
    # Of two neighbours only the one that gains more moves, so the gains add up.
    moves = gain > 0
    moves[region[gain[neighbor] + 1e-9 * (neighbor > region) > gain[region]]] = False
    return np.where(moves, new, old)[regions.ids]
