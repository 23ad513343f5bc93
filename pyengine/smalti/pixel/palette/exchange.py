"""Improving a palette by whole colours: adding what is missing and trading what is wasted.

Annealing leaves the last splits close to chance, and k-means cannot move a colour past another.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import Histogram, as_ordered_ints, closest, squared_distances
from smalti.steps import Steps

_SAME = 0.05  # squared distance under which a point counts as matched
_TRIALS = 64  # how many of the worst-served points are tried as a new colour
_FAILURES = 2  # trades in a row that bring nothing, before we stop
_WORTHWHILE = 0.997  # a trade must cut the error to this share


def grow(histogram: Histogram, palette: Floats, movable: Mask, count: int) -> Steps[Floats]:
    """Append colours up to `count`, each at the worst point of one of the worst clusters."""
    while len(palette) < count:
        labels, misses = histogram.assign(palette), histogram.misses(palette)
        costs = np.where(misses > _SAME, misses * histogram.weights, 0)
        totals = np.bincount(labels, costs, len(palette))
        batch = min(count - len(palette), max(1, len(palette) // 4), int(np.count_nonzero(totals)))
        if batch == 0:
            break
        clusters = np.argsort(-totals, kind="stable")[:batch]
        worst = [np.where(labels == cluster, costs, -1).argmax() for cluster in clusters]
        palette = np.concatenate([palette, histogram.points[:, worst].T])
        movable = np.concatenate([movable, np.ones(batch, bool)])
        palette = histogram.kmeans(palette, movable, 2)
        yield
    return palette


def trade(
    histogram: Histogram, palette: Floats, movable: Mask, spare: Mask, rounds: int
) -> Steps[Floats]:
    """Move `spare` colours from where they are needed least to where one is needed most."""
    if len(palette) < 2 or not spare.any():
        return palette
    palette = histogram.kmeans(palette, movable, 2)
    error, failures = histogram.error(palette), 0
    untried = spare.copy()
    for _ in range(rounds):
        costs = histogram.misses(palette) * histogram.weights
        offers = histogram.points[:, np.argsort(-costs, kind="stable")[:_TRIALS]].T
        errors = _errors_after_swap(histogram, palette, squared_distances(histogram.points, offers))
        offer, place = _best(errors, untried)
        trial = palette.copy()
        trial[place] = offers[offer]
        yield
        trial = histogram.kmeans(trial, movable, 3)
        if (trial_error := histogram.error(trial)) < error * _WORTHWHILE:
            palette, error, failures, untried = trial, trial_error, 0, spare.copy()
        else:
            untried[place] = False
            failures += 1
            if failures == _FAILURES or not untried.any():
                break
        yield
    return palette


def choose(histogram: Histogram, held: Floats, offers: Floats, count: int) -> Steps[Floats]:
    """The held colours, then the offers that serve the picture best: `count` at most."""
    offers = offers[_shortlist(histogram, offers, count)]
    distances = squared_distances(histogram.points, offers)
    misses = histogram.misses(held) if len(held) else np.full(distances.shape[1], 1e9, np.float32)
    chosen: list[int] = []
    while len(held) + len(chosen) < count:
        with_each = _lesser(distances, misses)
        gains = (misses - with_each).astype(np.float64) @ histogram.weights
        if gains.max() <= 0:
            break
        chosen.append(int(gains.argmax()))
        misses = with_each[chosen[-1]]
        yield
    palette = np.concatenate([held, offers[chosen]])
    spare = np.arange(len(palette)) >= len(held)
    for _ in range(min(2 * len(chosen), 40) if len(palette) > 1 else 0):
        errors = _errors_after_swap(histogram, palette, distances)
        offer, place = _best(errors, spare)
        if errors[offer, place] >= histogram.error(palette) * 0.9999:
            break
        palette[place] = offers[offer]
        yield
    return palette


def _shortlist(histogram: Histogram, offers: Floats, count: int) -> Ints:
    """Of a long stock, only the colours that are nearest to the most weight."""
    length = max(256, 2 * count)
    if len(offers) <= length:
        return np.arange(len(offers))
    demand = np.bincount(histogram.assign(offers), histogram.weights, len(offers))
    return np.sort(np.argsort(-demand, kind="stable")[:length])


def _lesser(distances: Floats, limits: Floats) -> Floats:
    return np.minimum(as_ordered_ints(distances), as_ordered_ints(limits)).view(np.float32)


def _errors_after_swap(histogram: Histogram, palette: Floats, to_offers: Floats) -> Floats:
    """The error with each offer in each place, (offers, places), in one pass as in FastPAM."""
    distances = squared_distances(histogram.points, palette)
    labels, points = closest(distances), np.arange(distances.shape[1])
    first = distances[labels, points]
    distances[labels, points] = np.inf
    second = as_ordered_ints(distances).min(axis=0).view(np.float32)
    kept = _lesser(to_offers, first)
    losses = (_lesser(to_offers, second) - kept) * histogram.weights
    slots = np.arange(len(to_offers))[:, None] * len(palette) + labels
    extra = np.bincount(slots.ravel(), losses.ravel(), len(to_offers) * len(palette))
    return np.asarray((kept @ histogram.weights)[:, None] + extra.reshape(len(to_offers), -1))


def _best(errors: Floats, places: Mask) -> tuple[int, int]:
    return divmod(int(np.where(places, errors, np.inf).argmin()), len(places))
