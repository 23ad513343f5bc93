"""Giving each area a sub-palette so that the borders between areas do not show.

A seam is one colour shown in two ways on the two sides of a border. Its cost joins the areas' own
in a Markov random field, which min-sum belief propagation solves well enough.
"""

import numpy as np

from smalti.hardware.costs import Costs, noticed
from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.filters import enlarge, gaussian_blur
from smalti.steps import Steps

_OPTIONS = 6  # each area's cheapest sub-palettes, among which it chooses
_AROUND = 1.5  # areas
_MOST_REGRET = 50.0  # ΔE: a pin is no concern of the neighbours
_ROUNDS = 12


def attribute(costs: Costs, subpalettes: Ints, seam: float) -> Steps[Ints]:
    """Each area's sub-palette, (rows, columns). `seam` weighs the borders, as in `Machine`."""
    listed = subpalettes.tolist()
    own = np.array([costs.of_areas(each) for each in listed]).reshape(-1, *costs.shape)
    yield
    if not seam:
        return np.asarray(own.argmin(axis=0))
    # What suits the neighbourhood must be on offer, even where it is not among an area's best.
    regrets = np.sqrt(own - own.min(axis=0))
    options = np.argsort(
        regrets + gaussian_blur(regrets.clip(0, _MOST_REGRET * costs.side), _AROUND),
        axis=0,
        kind="stable",
    )[:_OPTIONS]
    own = (np.take_along_axis(own, options, 0) - own.min(axis=0)).astype(np.float32)
    looks = np.stack([costs.looks(each) for each in listed], axis=1)
    yield
    beside = seam * _seam_costs(looks, options, costs.bin_of, costs.seam_weights)
    yield
    below = seam * _seam_costs(looks, options.swapaxes(1, 2), costs.bin_of.T, costs.seam_weights.T)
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
    squares = np.zeros((len(options), len(options), *bins.shape), np.float32)
    for plane in looks:
        left, right = (plane[each[:, None], bins] for each in (options[..., :-1], options[..., 1:]))
        gaps = left[:, None] - right
        squares += gaps * gaps
    total = (noticed(squares) * counts).sum(axis=2)
    return np.asarray(2 * total)


def _tell(beliefs: Floats, seams: Floats, from_left: Floats, from_right: Floats) -> None:
    """Pass messages both ways across each border, and keep half of the old ones."""
    rightwards = ((beliefs - from_right)[:, None, :, :-1] + seams).min(axis=0)
    leftwards = ((beliefs - from_left)[None, :, :, 1:] + seams).min(axis=1)
    for old, new in ((from_left[..., 1:], rightwards), (from_right[..., :-1], leftwards)):
        old += (new - new.min(axis=0) - old) / 2


def border_amounts(costs: Costs, subpalettes: Ints, attributes: Ints) -> Floats:
    """For each sub-palette, how much of each bin its neighbours show along their borders."""
    shown = np.array([each[costs.alone[each].argmin(axis=0)] for each in subpalettes])
    chosen, count = enlarge(attributes, costs.side), costs.alone.shape[1]
    amounts = np.zeros(len(subpalettes) * count)
    for one, other in (np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:]):
        border = chosen[one] != chosen[other]
        for here, there in (one, other), (other, one):
            colors = shown[chosen[there][border], costs.bin_of[here][border]]
            slots = chosen[here][border] * count + costs.first_color + colors
            amounts += np.bincount(slots, costs.seam_weights[here][border], len(amounts))
    return (2 * amounts).reshape(-1, count).astype(np.float32)
