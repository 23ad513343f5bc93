"""Connected regions of a label map, and the removal of tiny ones."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps


@dataclass(frozen=True, eq=False)
class Regions:
    """Areas of one label whose pixels join by their sides, numbered in reading order."""

    ids: Ints  # (height, width)
    labels: Ints  # (count,)
    areas: Ints  # (count,), in pixels


def find_regions(labels: Ints) -> Steps[Regions]:
    """Join the runs of each row to those below them; there are far fewer runs than pixels."""
    begins = np.ones(labels.shape, bool)
    begins[:, 1:] = labels[:, 1:] != labels[:, :-1]
    starts = np.flatnonzero(begins)
    lengths = np.diff(starts, append=labels.size)
    runs = np.arange(len(starts), dtype=np.int32).repeat(lengths)
    upper = np.flatnonzero((labels[1:] == labels[:-1]) & (begins[1:] | begins[:-1]))
    yield
    roots = yield from _lowest_connected(len(starts), runs[upper], runs[upper + labels.shape[1]])
    is_root = roots == np.arange(len(roots))
    ids = (np.cumsum(is_root, dtype=np.int32) - 1)[roots]
    areas = np.bincount(ids, lengths).astype(np.int32)
    first_pixels = starts[is_root]
    return Regions(ids.repeat(lengths).reshape(labels.shape), labels.ravel()[first_pixels], areas)


def _lowest_connected(count: int, one: Ints, other: Ints) -> Steps[Ints]:
    """For each node of a graph with these edges, the lowest node that it can reach."""
    roots: Ints = np.arange(count, dtype=np.int32)
    while len(one):
        roots[np.maximum(one, other)] = np.minimum(one, other)
        roots = _roots(roots)
        one, other = roots[one], roots[other]
        apart = one != other
        one, other = one[apart], other[apart]
        yield
    return roots


def touching(ids: Ints) -> tuple[Ints, Ints]:
    """The ids on the two sides of every pixel edge at which they differ."""
    across, down = ids[:, 1:] != ids[:, :-1], ids[1:] != ids[:-1]
    return (
        np.concatenate([ids[:, :-1][across], ids[:-1][down]]),
        np.concatenate([ids[:, 1:][across], ids[1:][down]]),
    )


def remove_specks(labels: Ints, min_area: int, colors: Floats | None = None) -> Steps[Ints]:
    """Let neighbours `absorb` the regions of fewer than `min_area` pixels, until none is left."""
    while True:
        regions = yield from find_regions(labels)
        small = regions.areas < min_area
        if len(small) == 1 or not small.any():
            return labels
        labels = yield from absorb(regions, small, colors)
        yield


def absorb(regions: Regions, small: Mask, colors: Floats | None = None) -> Steps[Ints]:
    """The labels (height, width) once each `small` region has taken that of a neighbour.

    That is the one with the longest shared border or, given `colors` (labels, channels), the one
    nearest in colour. A negative label finds its colour from the end, as an index does.
    """
    count = len(regions.areas)
    one, other = touching(regions.ids)
    yield
    speck, host = np.concatenate([one, other]), np.concatenate([other, one])
    # A speck may absorb only a smaller one, so that two never swap labels.
    rank = (regions.areas + ~small * regions.ids.size).astype(np.int64) * count + np.arange(count)
    wanted = small[speck] & (rank[host] > rank[speck])
    pairs, border = np.unique(
        speck[wanted].astype(np.int64) * count + host[wanted], return_counts=True
    )
    speck, host = (part.astype(np.intp) for part in np.divmod(pairs, count))
    yield
    cost = -border.astype(np.float64)
    if colors is not None:
        gap = colors[regions.labels[speck]] - colors[regions.labels[host]]
        cost = (gap * gap).sum(axis=1)
    worst_first = np.argsort(-cost, kind="stable")
    owner: Ints = np.arange(count)
    owner[speck[worst_first]] = host[worst_first]
    labels: Ints = regions.labels[_roots(owner)][regions.ids]
    return labels


def _roots(parents: Ints) -> Ints:
    """The top of each node's tree. Each pass halves the way there."""
    while not np.array_equal(above := parents[parents], parents):
        parents = above
    return parents
