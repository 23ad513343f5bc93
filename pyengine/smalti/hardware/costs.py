"""What it costs to show a wanted picture in some colours, area by area.

The picture's colours are binned, so a cost is a short sum however large the area is.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from smalti.hardware.mixing import Mixing
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import Histogram, as_ordered_ints, squared_distances
from smalti.imaging.filters import enlarge, gaussian_blur

BROKEN_PIN = np.float32(3e7)  # more than a whole area in the wrong colours
_HIDING_DETAIL = 5.0  # L*
_SLIGHT = 30.0  # ΔE, below which a miss costs more than its square
_BIN_WIDTH = 4.0
_FEWEST_BINS, _MOST_BINS = 64, 500
_DITHER_AXES = np.array([1, 0.25, 0.25], np.float32)[:, None, None]  # it minds lightness most


@dataclass(frozen=True, eq=False)
class Target:
    """The wanted picture. Maps are (height, width)."""

    colors: Floats  # (3, height, width)
    weights: Floats
    marks: Ints  # each pixel's row of `broken`; row 0 is that of a free pixel
    broken: Mask  # (marks, colours): whether a colour would break the pin

    @cached_property
    def calm(self) -> Floats:
        """1 where the picture is smooth, so that a seam would show. Lines and texture hide one."""
        detail = abs(self.colors[0] - gaussian_blur(self.colors[0], 1.5))
        return np.asarray(1 / (1 + (detail * np.float32(1 / _HIDING_DETAIL)) ** 2))


class Costs:
    """Bins are the picture's colours, the palette's, and the kinds of pin."""

    def __init__(self, target: Target, palette: Floats, side: int, mixing: Mixing | None) -> None:
        weights, marks = target.weights.ravel(), target.marks.ravel()
        histogram = _binned(target.colors.reshape(3, -1), weights)
        self.palette, self.side, self._mixing = palette, side, mixing
        self._points = np.hstack([histogram.points, palette.T])
        self.seam_weights = np.sqrt(target.weights) * target.calm
        self.first_color = histogram.points.shape[1]
        self.bin_of = histogram.bin_of.reshape(target.weights.shape)
        height, width = target.weights.shape
        self.shape = height // side, width // side

        misses = noticed(squared_distances(self._points, palette))
        self.alone: Floats = np.hstack([misses, target.broken.T * BROKEN_PIN], dtype=np.float32)
        self._pairs: dict[int, Floats] = {}
        self._by_area: dict[frozenset[int], Floats] = {}

        count = self.alone.shape[1]
        areas = enlarge(np.arange(self.shape[0] * self.shape[1]).reshape(self.shape), side).ravel()
        pins = (areas * count + misses.shape[1] + marks)[marks > 0]
        keys = np.concatenate([areas * count + histogram.bin_of, pins])
        totals = np.bincount(keys, np.concatenate([weights, np.ones(len(pins))]) + 1e-6)
        filled = np.flatnonzero(totals)
        self._areas, self._bins = np.divmod(filled, count)
        self._amounts = totals[filled].astype(np.float32)
        self._starts = np.flatnonzero(np.diff(self._areas, prepend=-1))
        self.least = self._summed(self.alone.min(axis=0))  # of each area, with every colour

    def _with_each(self, place: int) -> Floats:
        """Each bin's cost under this colour together with each other, (colours, bins)."""
        if place not in self._pairs:
            costs = lesser(self.alone, self.alone[place])
            if self._mixing:
                own = costs[:, : self._points.shape[1]]
                mixed = self._mixes(self._mixing, place, np.arange(len(self.palette)))[1]
                own += self._mixing.share * (lesser(mixed, own) - own)
            self._pairs[place] = costs
        return self._pairs[place]

    def with_any(self, kept: list[int], bins: Ints) -> Floats:
        """The cost of some bins under the kept colours and each other one, (colours, bins)."""
        costs = self.alone.take(bins, axis=1)
        for place in kept if self._mixing else ():
            costs = lesser(costs, self._with_each(place).take(bins, axis=1))
        return lesser(costs, self._of_bins(kept)[bins]) if kept else costs

    def _of_bins(self, subpalette: list[int]) -> Floats:
        """Each bin's cost under some colours."""
        if not self._mixing or len(subpalette) == 1:
            return np.asarray(self.alone[subpalette].min(axis=0))
        rows = [self._with_each(one)[subpalette[n:]] for n, one in enumerate(subpalette[:-1], 1)]
        return np.asarray(np.concatenate(rows).min(axis=0))

    def of_areas(self, subpalette: list[int]) -> Floats:
        """Each area's cost under some colours, in reading order."""
        if (key := frozenset(subpalette)) not in self._by_area:
            self._by_area[key] = self._summed(self._of_bins(subpalette))
        return self._by_area[key]

    def _summed(self, of_bins: Floats) -> Floats:
        return np.add.reduceat(of_bins[self._bins] * self._amounts, self._starts, dtype=np.float64)

    def amounts(self, areas: Mask) -> Floats:
        """How much of each bin these areas hold."""
        held = np.bincount(self._bins, self._amounts * areas[self._areas], self.alone.shape[1])
        return held.astype(np.float32)

    def looks(self, subpalette: list[int]) -> Floats:
        """How each of the picture's colours looks from afar under some colours, (3, bins)."""
        count = self._points.shape[1]
        misses = self.alone[subpalette, :count]
        nearest = self.palette[subpalette][misses.argmin(axis=0)].T
        if self._mixing is None:
            return np.asarray(nearest)
        mixed, least = nearest, misses.min(axis=0)
        for slot, one in enumerate(subpalette[:-1], 1):
            looks, costs = self._mixes(self._mixing, one, np.array(subpalette[slot:]))
            for look, cost in zip(looks.swapaxes(0, 1), costs, strict=True):
                mixed, least = np.where(cost < least, look, mixed), lesser(cost, least)
        return np.asarray(nearest + self._mixing.share * (mixed - nearest))

    def _mixes(self, mixing: Mixing, place: int, others: Ints) -> tuple[Floats, Floats]:
        """The mix of this colour with each other that a dither would make of each bin.

        Returns how it looks (3, others, bins), and its cost.
        """
        start = self.palette[place, :, None, None]
        ways = self.palette[others].T[..., None] - start
        aims = ways * _DITHER_AXES
        along = (aims * (self._points[:, None] - start)).sum(axis=0)
        shares = (along / ((aims * ways).sum(axis=0) + np.float32(1e-6))).clip(0, 1)
        variance = shares * (1 - shares)
        bends = mixing.halves[place, others].T[..., None] - start - ways / 2
        looks = start + shares * ways + 4 * variance * bends
        misses = looks - self._points[:, None]
        return looks, noticed((misses * misses).sum(axis=0)) + variance * mixing.grains[
            place, others, None
        ]


def _binned(colors: Floats, weights: Floats) -> Histogram:
    histogram, width = Histogram.of(colors, weights, _BIN_WIDTH, _FEWEST_BINS), _BIN_WIDTH
    while len(histogram.weights) > _MOST_BINS:
        width *= 1.25
        coarser = Histogram.of(histogram.points, histogram.weights, width, 0)
        histogram = replace(coarser, bin_of=coarser.bin_of[histogram.bin_of])
    return histogram


def noticed(squares: Floats) -> Floats:
    """The cost of a miss, given its square. Even a slight one shows, if it covers an area."""
    return np.asarray(squares + np.float32(_SLIGHT) * np.sqrt(squares))


def lesser(one: Floats, other: Floats) -> Floats:
    """`np.minimum` of costs, which are never negative."""
    return np.minimum(as_ordered_ints(one), as_ordered_ints(other)).view(np.float32)
