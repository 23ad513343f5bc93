"""Giving each area a sub-palette so that the borders between areas do not show.

A seam is one colour shown in two ways on the two sides of a border. Its cost joins the areas' own
in a Markov random field, which min-sum belief propagation solves well enough.
"""

import numpy as np

from smalti.hardware.costs import Costs
from smalti.imaging.arrays import Floats, Ints
from smalti.steps import Steps

_SEAM = 0.6  # the cost of a pixel at a border, over that of the same miss within an area
_OPTIONS = 6  # each area's cheapest sub-palettes, among which it chooses
_ROUNDS = 8


def attribute(costs: Costs, subpalettes: Ints) -> Steps[Ints]:
    """Each area's sub-palette, (rows, columns)."""
    listed = subpalettes.tolist()
    own = np.array([costs.of_areas(each) for each in listed]).reshape(-1, *costs.shape)
    yield
    options = np.argsort(own, axis=0, kind="stable")[:_OPTIONS]
    own = (np.take_along_axis(own, options, 0) - own.min(axis=0)).astype(np.float32)
    looks = np.stack([costs.looks(each) for each in listed], axis=1)
    yield
    beside = _seam_costs(looks, options, costs.bin_of, costs.weights)
    yield
    below = _seam_costs(looks, options.swapaxes(1, 2), costs.bin_of.T, costs.weights.T)
    yield

    # What each area hears from its left, right, upper and lower neighbour.
    heard = np.zeros((4, *own.shape), np.float32)
    for _ in range(_ROUNDS):
        beliefs = own + heard.sum(axis=0)
        _tell(beliefs, beside, heard[0], heard[1])
        _tell(beliefs.swapaxes(1, 2), below, heard[2].swapaxes(1, 2), heard[3].swapaxes(1, 2))
        yield
    best = (own + heard.sum(axis=0)).argmin(axis=0)
    return np.asarray(np.take_along_axis(options, best[None], 0)[0])


def _seam_costs(looks: Floats, options: Ints, bin_of: Ints, weights: Floats) -> Floats:
    """For each border between two columns, (left option, right option, rows, borders)."""
    _, rows, columns = options.shape
    side = len(bin_of) // rows
    # Every other pixel of each side stands for the border.
    lines = np.arange(side)[:, None, None] + side * np.arange(rows)[:, None]
    across = side * np.arange(1, columns) - np.arange(side)[:, None, None] % 2
    bins, counts = bin_of[lines, across], weights[lines, across]
    total = np.zeros((len(options), len(options), rows, columns - 1), np.float32)
    for plane in looks:
        left, right = (plane[each[:, None], bins] for each in (options[..., :-1], options[..., 1:]))
        gaps = left[:, None] - right
        total += (gaps * gaps * counts).sum(axis=2)
    return total * np.float32(2 * _SEAM)


def _tell(beliefs: Floats, seams: Floats, from_left: Floats, from_right: Floats) -> None:
    """Pass messages both ways across each border, and keep half of the old ones."""
    rightwards = ((beliefs - from_right)[:, None, :, :-1] + seams).min(axis=0)
    leftwards = ((beliefs - from_left)[None, :, :, 1:] + seams).min(axis=1)
    for old, new in ((from_left[..., 1:], rightwards), (from_right[..., :-1], leftwards)):
        old += (new - new.min(axis=0) - old) / 2
