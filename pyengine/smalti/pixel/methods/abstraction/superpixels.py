"""SLIC as section 4.5 of the thesis modifies it: one superpixel for each output pixel.

A sample can join only the four superpixels nearest its quarter of a pixel. Each of those is the
grid shifted by one, so the whole step is slices and sums.
"""

import itertools
from functools import cached_property

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import as_ordered_ints
from smalti.imaging.filters import pad_edges
from smalti.imaging.smoothing import bilateral
from smalti.pixel.sampling.samples import LEAST_COLOR_SIGMA, Samples
from smalti.steps import Steps

LAPLACIAN_PULL = 0.4  # the share of the way to its four neighbours' mean that a superpixel moves
# A pinned superpixel weighs colour this much more, so its neighbours take what it no longer shows.
PINNED_COLOR_WEIGHT = 3.0
_PAINTED_OVER = 0.8  # an ordinary weight. With more, an erased line comes back on both sides
_FAR = 1e6  # the colour of a superpixel that must take no sample
_LEAST_MASS = 1e-3  # less is what rounding leaves of a superpixel that lost every sample
_PIXELS_PER_STEP = 1 << 16
_SIDES = (-1, 1)


class Superpixels:
    """The segmentation of the samples. Positions are (x, y) shifts from each pixel's centre."""

    def __init__(
        self,
        samples: Samples,
        visible: Mask,
        shifts: Floats | None = None,
        *,
        regular: bool = True,
        pinned: Mask | None = None,
    ) -> None:
        self.samples = samples
        self.regular = regular  # whether Laplacian smoothing holds them to a grid
        self.visible = visible
        self.pinned = pinned if pinned is not None and pinned.any() else None
        self.shifts = np.zeros((2, *visible.shape), np.float32) if shifts is None else shifts
        self.means = samples.means  # m_s, (3, height, width)
        weights = samples.weights
        if self.pinned is not None:  # detail that the user painted over is no longer held on to
            weights = np.where(self.pinned & (weights > 1), np.float32(_PAINTED_OVER), weights)
        self._weights = (weights * visible).reshape(samples.rate, samples.rate, -1)
        self._lab = samples.lab.reshape(3, *self._weights.shape)
        self._offsets = ((np.arange(samples.rate) + 0.5) / samples.rate - 0.5).astype(np.float32)

    def colors(self) -> Steps[Floats]:
        """The smoothed means, m'_s, that the palette is fitted to."""
        if self.samples.smoothing.max() <= np.float32(LEAST_COLOR_SIGMA):
            return self.means
        height, width = self.visible.shape
        band, bands = max(1, _PIXELS_PER_STEP // width), []
        for top in range(0, height, band):
            above = min(top, 1)
            rows = slice(top - above, top + band + 1)
            smooth = bilateral(
                self.means[:, rows], self.visible[rows], self.samples.smoothing[rows]
            )
            bands.append(smooth[:, above : above + band])
            yield
        return np.concatenate(bands, axis=1)

    def step(self, labels: Ints, palette: Floats) -> Steps[None]:
        """Reassign the samples to superpixels in their palette colours, and move the centres."""
        if self.samples.settled and self.regular:
            return
        height, width = self.visible.shape
        count = height * width
        around = self._neighbours(labels, palette)
        yield
        sums = self._own_sums.copy()
        yield
        for down, right in itertools.product(_SIDES, _SIDES):
            rows, columns = self._half(down), self._half(right)
            picks = self._pick(around, down, right)
            # Few samples leave their own pixel, so only those are counted.
            leaving = np.flatnonzero(picks != 0)
            yield
            picks, (sample, home) = picks.ravel()[leaving], np.divmod(leaving, count)
            row, column = np.divmod(sample, self.samples.rate // 2)
            row, column = row + rows.start, column + columns.start
            places = (row * self.samples.rate + column) * count + home
            across, below = (picks & 1) * right, (picks >> 1) * down
            owners = home + below * width + across
            weights = self._weights.ravel()[places].astype(np.float64)
            colors = [plane.ravel()[places] for plane in self._lab]
            x, y = self._offsets[column], self._offsets[row]
            for total, values, move in zip(
                sums, [1, *colors, x, y], [0] * 4 + [across, below], strict=True
            ):
                total -= np.bincount(home, weights * values, count)
                total += np.bincount(owners, weights * (values - move), count)
            yield
        mass = sums[0].reshape(height, width)
        filled = mass > _LEAST_MASS
        averages = (sums[1:].reshape(5, height, width) * (filled / (mass + ~filled))).astype(
            np.float32
        )
        self.means = np.where(filled, averages[:3], self.samples.means)
        self.shifts = _smooth_positions(averages[3:]) if self.regular else averages[3:]

    def owners(self, labels: Ints, palette: Floats) -> Ints:
        """Each sample's superpixel as a map of the view, (height * rate, width * rate)."""
        height, width = self.visible.shape
        around = self._neighbours(labels, palette)
        owners = np.empty(self._weights.shape, np.int32)
        for down, right in itertools.product(_SIDES, _SIDES):
            picks = self._pick(around, down, right)
            moves = (picks >> 1) * down * width + (picks & 1) * right
            owners[self._half(down), self._half(right)] = np.arange(height * width) + moves
        return self.samples.to_rows(owners.reshape(*owners.shape[:2], height, width))

    @cached_property
    def _own_sums(self) -> Floats:
        """Weight, and weighted colour, x and y, of each pixel's own samples: (6, pixels)."""
        factors = [
            np.float32(1),
            *self._lab,
            self._offsets[None, :, None],
            self._offsets[:, None, None],
        ]
        return np.stack(
            [(self._weights * each).sum(axis=(0, 1)) for each in factors], dtype=np.float64
        )

    def _half(self, side: int) -> slice:
        middle = self.samples.rate // 2
        return slice(0, middle) if side < 0 else slice(middle, 2 * middle)

    def _neighbours(self, labels: Ints, palette: Floats) -> Floats:
        """Each superpixel's colour, position and weight of colour, (6, height + 2, width + 2)."""
        height, width = labels.shape
        around = np.zeros((6, height + 2, width + 2), np.float32)
        around[0], around[5] = _FAR, 1  # a border that takes no sample
        table = np.concatenate([palette, np.array([[_FAR, 0, 0]], np.float32)]).T
        around[:3, 1:-1, 1:-1] = table[:, labels]
        around[3:5, 1:-1, 1:-1] = self.shifts
        if self.pinned is not None:
            around[5, 1:-1, 1:-1][self.pinned] = PINNED_COLOR_WEIGHT
        return around

    def _pick(self, around: Floats, down: int, right: int) -> Ints:
        """For one quarter's samples, the best candidate under equation 4.1: bit 0 says one across,
        bit 1 says one up or down. A tie goes to the sample's own pixel, so none leaves the grid."""
        height, width = self.visible.shape
        rows, columns = self._half(down), self._half(right)
        lab = self._lab[:, rows, columns]
        best = np.full(
            lab.shape[1:], as_ordered_ints(np.array([_FAR / 2], np.float32))[0] & ~3, np.int32
        )
        for pick in range(4):
            dx, dy = (pick & 1) * right, (pick >> 1) * down
            other = around[:, 1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width].reshape(6, -1)
            gaps = lab - other[:3, None, None]
            gaps *= gaps
            distance = gaps[0] + gaps[1]
            distance += gaps[2]
            np.sqrt(distance, out=distance)
            if self.pinned is not None:
                distance *= other[5]
            x = (self._offsets[columns, None] - dx - other[3]) * self.samples.compactness
            y = (self._offsets[rows, None] - dy - other[4]) * self.samples.compactness
            distance += np.sqrt((y * y)[:, None] + x * x)
            keys = as_ordered_ints(distance)
            keys &= ~3
            keys |= pick
            np.minimum(best, keys, out=best)
        return best & 3


def _smooth_positions(shifts: Floats) -> Floats:
    """Laplacian smoothing. On a border it acts only along the border, or the grid would shrink."""
    smooth = shifts.copy()
    for planes, source in ((smooth[0], shifts[0]), (smooth[1].T, shifts[1].T)):
        padded = pad_edges(source)
        mean = (padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:]) / 4
        planes[:, 1:-1] += LAPLACIAN_PULL * (mean - source)[:, 1:-1]
    return smooth
