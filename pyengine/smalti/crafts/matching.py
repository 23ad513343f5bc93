"""Giving each colour of a sprite a colour of its own from a range."""

import numpy as np

from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.imaging.color import lab_planes, tint_of
from smalti.steps import Steps

# A difference in hue counts for more than one in lightness or chroma. A range has few shades of
# each hue, and a sprite's ramp still reads if it is shifted, but not if one step is another hue.
_HUE_WEIGHT = 2.5
_CHROMA_WEIGHT = 0.8


def appearance(rgb: Bytes) -> Floats:
    """sRGB (..., 3 or 4) as CIELAB's L* with Oklab's a and b, in which blue is not purple."""
    lab = lab_planes(rgb)
    tint = tint_of(lab)
    return np.stack([lab[0], tint.real, tint.imag], axis=-1).astype(np.float64)


def differences(colors: Floats, offers: Floats) -> Floats:
    """The squared difference from each `appearance` to each offer, (colours, offers)."""
    gaps = colors[:, None] - offers
    chroma = (np.hypot(*colors[:, 1:].T)[:, None] - np.hypot(*offers[:, 1:].T)) ** 2
    hue = (gaps[..., 1] ** 2 + gaps[..., 2] ** 2 - chroma).clip(0)
    total: Floats = gaps[..., 0] ** 2 + _CHROMA_WEIGHT * chroma + _HUE_WEIGHT * hue
    return total


def grouped(colors: Floats, weights: Floats, count: int) -> Steps[Ints]:
    """Each colour's group, after joining those that lose least by it (Ward) down to `count`."""
    groups, means, mass = (
        np.arange(len(colors)),
        colors.astype(np.float64),
        weights.astype(np.float64),
    )
    while len(means) > count:
        losses = differences(means, means) * mass * mass[:, None] / (mass + mass[:, None])
        np.fill_diagonal(losses, np.inf)
        kept, gone = sorted(divmod(int(losses.argmin()), len(means)))
        mass[kept] += mass[gone]
        means[kept] += (means[gone] - means[kept]) * mass[gone] / mass[kept]
        means, mass = np.delete(means, gone, axis=0), np.delete(mass, gone)
        groups[groups == gone] = kept
        groups[groups > gone] -= 1
        yield
    return groups


def assignment(costs: Floats) -> Steps[Ints]:
    """A different column for each row, at the least total cost, by shortest augmenting paths.

    There must be no more rows than columns.
    """
    rows, columns = costs.shape
    owner, prices = np.full(columns, -1), np.zeros(columns)
    chosen = np.full(rows, -1)
    for start in range(rows):
        reach, through = costs[start] + prices, np.full(columns, start)
        done = np.zeros(columns, bool)
        while owner[column := int(np.where(done, np.inf, reach).argmin())] >= 0:
            done[column], row = True, owner[column]
            onward = costs[row] + prices
            onward += reach[column] - onward[column]
            shorter = ~done & (onward < reach)
            reach[shorter], through[shorter] = onward[shorter], row
        prices[done] += reach[column] - reach[done]
        while column >= 0:
            row = through[column]
            owner[column], chosen[row], column = row, column, int(chosen[row])
        yield
    return chosen
