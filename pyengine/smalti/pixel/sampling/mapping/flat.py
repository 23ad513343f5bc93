"""Flat art in a fixed palette: its colours stay apart, in their order of light and dark."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.color import tint_of
from smalti.imaging.products import product
from smalti.pixel.sampling.mapping.gamut import NEUTRAL, Gamut

_CLAIMS = 0.3, 3.0  # the least and the most, beside that of a colour of the usual area
# For each L* by which the darker of two comes out lighter: any two, and a colour and its shadow.
_INVERSION, _KIN_INVERSION = 14.0, 150.0
_MOST_WORK = 20_000_000  # multiplications. With very many colours, the first choice must do
_KIN = 0.5  # how far apart their tints may be, as a share of their chroma


def map_flat_colors(colors: Floats, gamut: Gamut, areas: Ints | None = None) -> Floats:
    """The palette's colour for each of flat art's own, (count, 3). They stay apart if they can.

    Of two that want the same, the one with the larger area has more claim to it.
    """
    tints = tint_of(colors.T)
    costs = gamut.costs(gamut.within_range(colors[:, 0]), tints)
    if len(colors) > len(gamut.colors):
        return np.asarray(gamut.colors[costs.argmin(axis=1)])
    if areas is not None:
        costs *= np.sqrt((areas[:, None] + 1) / (np.median(areas) + 1)).clip(*_CLAIMS)
    kin = abs(tints[:, None] - tints) < NEUTRAL + _KIN * np.minimum.outer(abs(tints), abs(tints))
    kin = np.maximum(kin, 1 - gamut.hue_choice)
    above = ((colors[:, :1] - colors[:, 0]) / 8).clip(0, 1)
    order = (above * (_INVERSION + _KIN_INVERSION * kin)).astype(np.float32)
    return gamut.colors[_improved(_greedy(costs), costs, order, gamut.lightness)]


def _greedy(costs: Floats) -> Ints:
    places, open_costs = np.zeros(len(costs), np.intp), costs.astype(np.float64)
    for _ in places:
        color, place = divmod(int(open_costs.argmin()), costs.shape[1])
        places[color] = place
        open_costs[color] = open_costs[:, place] = np.inf
    return places


def _improved(places: Ints, costs: Floats, order: Floats, levels: Floats) -> Ints:
    """Move a colour to a free place, or swap two, while that helps.

    `order` is the price of each L* by which the row's colour comes out darker than the column's.
    """
    colors = np.arange(len(places))
    for _ in range(_MOST_WORK // (len(places) * costs.size)):
        rise = levels[places, None] - levels
        totals = costs + product(order, rise.clip(0)) + product(order.T, (-rise).clip(0))
        gains = totals[colors, places, None] - totals
        # The totals count a swapped pair's own disorder twice before the swap, and not after it.
        disorder = order * abs(rise[:, places])
        gains[:, places] += gains[:, places].T - disorder - disorder.T
        color, place = divmod(int(gains.argmax()), len(levels))
        if gains[color, place] < 1:
            break
        places[places == place] = places[color]
        places[color] = place
    return places
