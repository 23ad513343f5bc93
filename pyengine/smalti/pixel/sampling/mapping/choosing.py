"""Giving each shade of a picture one colour of a palette, with an eye on its neighbours.

Two shades that meet at an edge should get different colours, in their own order of light and dark.
Two that melt into each other should not get colours far apart, which would make a blotch.
"""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.mapping.shades import Shades
from smalti.steps import Steps

# Costs are squared CIELAB distances, for each pair of pixels.
_LOST_EDGE = 520.0
_FALSE_EDGE = 800.0
_INVERSION = 14.0  # for each L* by which the darker shade comes out lighter
_EDGE = 6.0, 16.0  # CIELAB between two pixels, from no edge to a clear one
_SMOOTH = 2.5, 8.0  # the same, from one surface to two
_ALIKE, _UNLIKE = 10.0, 35.0  # between two colours of the palette
_OUTLINE = 12.0
_SWEEPS = 4


@dataclass(frozen=True, eq=False)
class Borders:
    """How the shades meet. Each array is (shades, shades)."""

    edges: Floats
    blends: Floats
    lighter: Floats  # how much of `edges` has the row's shade as the lighter one

    @classmethod
    def of(cls, division: Shades, colors: Floats, subject: Mask, outline_say: float) -> "Borders":
        """`colors` is (3, height, width). The subject's outline counts `outline_say` times."""
        shades, weights, count = division.numbers, division.weights, len(division.kinds)
        sums = np.zeros((3, count * count))
        for one, other in (
            (np.s_[..., 1:, :], np.s_[..., :-1, :]),
            (np.s_[..., 1:], np.s_[..., :-1]),
        ):
            apart = shades[one] != shades[other]
            gaps = (colors[one] - colors[other])[:, apart]
            gap, weight = (
                np.sqrt((gaps * gaps).sum(axis=0)),
                np.sqrt(weights[one] * weights[other])[apart],
            )
            first, second = shades[one][apart].astype(np.intp), shades[other][apart].astype(np.intp)
            # The subject's outline is an edge, however faint.
            outline = (subject[one] != subject[other])[apart]
            gap += _OUTLINE * outline * np.interp(gap, (2.5, 6), (0, 1))
            edge, blend = (
                weight * np.interp(gap, _EDGE, (0, 1)) * np.where(outline, outline_say, 1),
                weight * np.interp(gap, _SMOOTH, (1, 0)),
            )
            for pairs, sign in ((first * count + second, 1), (second * count + first, -1)):
                for total, values in zip(
                    sums, (edge, blend, weight * (sign * gaps[0] / 8).clip(0, 1)), strict=True
                ):
                    total += np.bincount(pairs, values, count * count)
        return cls(*sums.reshape(3, count, count).astype(np.float32))


def choose(costs: Floats, borders: Borders, gamut: Gamut, strength: float) -> Steps[Ints]:
    """Each shade's place in the palette, by iterated conditional modes.

    `costs` (shades, palette) is for all of a shade's pixels together.
    """
    gaps = gamut.gaps
    darker = (gamut.lightness - gamut.lightness[:, None]).clip(0)  # the row's than the column's
    terms = (
        (borders.edges, _LOST_EDGE * np.exp(-((gaps / _ALIKE) ** 2))),
        (borders.blends, _FALSE_EDGE * np.minimum(1, gaps / _UNLIKE)),
        (borders.lighter, _INVERSION * darker),
        (borders.lighter.T, _INVERSION * darker.T),
    )
    meetings = np.hstack([each for each, _ in terms]) * np.float32(strength)
    prices = np.stack([each.T for _, each in terms]).astype(np.float32)
    places = costs.argmin(axis=1)
    for sweep in range(_SWEEPS):
        before, beside = places.copy(), prices[:, places].reshape(-1, len(gaps))
        for shade in np.argsort(costs.mean(axis=1), kind="stable").tolist():
            places[shade] = (costs[shade] + meetings[shade] @ beside).argmin()
            if places[shade] != before[shade]:
                beside[shade :: len(places)] = prices[:, places[shade]]
        yield
        # A sky of several shades can change only all at once.
        for group in _surfaces(places, borders) if sweep < _SWEEPS - 1 else ():
            outside = meetings[group].sum(axis=0) * np.tile(~group, len(terms))
            around = outside @ prices[:, places].reshape(-1, len(gaps))
            places[group] = np.argmin(costs[group].sum(axis=0) + around)
        yield
        if (places == before).all():
            break
    return np.asarray(places)


def _surfaces(places: Ints, borders: Borders) -> list[Mask]:
    """The groups of shades that have one colour and melt into each other."""
    joined = (places[:, None] == places) & (borders.blends > borders.edges)
    groups = np.arange(len(places))
    for _ in range(_SWEEPS * 2):
        groups = np.minimum(groups, np.where(joined, groups, len(places)).min(axis=1))
    return [groups == each for each in np.flatnonzero(np.bincount(groups) > 1)]
