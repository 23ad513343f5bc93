"""Neighbourhood filters on the last two axes, made of slices: gathers are slow in WebAssembly."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Ints, Mask

# The eight neighbours as (down, right), clockwise from above. Even places share a side.
RING = (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)


def pad_edges(planes: NDArray[Any], rows: int = 1, columns: int = 1) -> NDArray[Any]:
    """Repeat the border; `np.pad` spends longer on its arguments than on small arrays."""
    if rows:
        top, bottom = planes[..., :1, :], planes[..., -1:, :]
        planes = np.concatenate([top] * rows + [planes] + [bottom] * rows, axis=-2)
    if columns:
        left, right = planes[..., :1], planes[..., -1:]
        planes = np.concatenate([left] * columns + [planes] + [right] * columns, axis=-1)
    return planes


def neighbors(
    planes: NDArray[Any], beyond: int | None = None, distance: int = 1
) -> list[NDArray[Any]]:
    """Each pixel's neighbours in `RING` order; past the border lies `beyond`, or a copy."""
    height, width = planes.shape[-2:]
    padded = pad_edges(planes, distance, distance)
    if beyond is not None:
        padded[..., :distance, :] = padded[..., -distance:, :] = beyond
        padded[..., :distance] = padded[..., -distance:] = beyond
    starts = [((1 + y) * distance, (1 + x) * distance) for y, x in RING]
    return [padded[..., top : top + height, left : left + width] for top, left in starts]


def long_runs(lines: Mask) -> Mask:
    """Thin lines without the pieces of fewer than five pixels, which would look like dirt."""
    core = lines
    for _ in range(2):
        core = core & (np.sum(neighbors(core, 0), axis=0) >= 2)
    return lines & dilate(core, 2)


def gaussian_blur(planes: Floats, sigma: float) -> Floats:
    """Blur with a kernel cut at three sigmas, repeating the border."""
    radius = int(3 * sigma + 0.5)
    if radius == 0:
        return planes
    taps = [math.exp(-0.5 * (offset / sigma) ** 2) for offset in range(radius + 1)]
    total = 2 * sum(taps) - 1
    for _ in range(2):
        height = planes.shape[-2]
        padded = pad_edges(planes, radius, 0)
        blurred = planes * (1 / total)
        for offset in range(1, radius + 1):
            pair = (
                padded[..., radius - offset : radius - offset + height, :]
                + padded[..., radius + offset : radius + offset + height, :]
            )
            pair *= taps[offset] / total
            blurred += pair
        planes = np.ascontiguousarray(blurred.swapaxes(-1, -2))
    return planes


def slope(planes: Floats) -> Floats:
    """How far a colour (planes, height, width) changes from one pixel to the next."""
    above, right, below, left = neighbors(planes)[::2]
    return np.asarray(np.sqrt(((below - above) ** 2 + (right - left) ** 2).sum(axis=0)) / 2)


def dilate(mask: Mask, steps: int = 1) -> Mask:
    """Grow a mask by a square of radius `steps`."""
    for _ in range(steps):
        padded = pad_edges(mask)
        rows = padded[..., :-2, :] | padded[..., 1:-1, :] | padded[..., 2:, :]
        mask = rows[..., :-2] | rows[..., 1:-1] | rows[..., 2:]
    return mask


def close_gaps(mask: Mask, steps: int = 1) -> Mask:
    """Fill the gaps that a square of radius `steps` does not fit into."""
    return ~dilate(~dilate(mask, steps), steps)


def walled_in(padded: Mask) -> Mask:
    """The pixels whose four side neighbours are all set, given a mask padded by one."""
    return padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]


def closing(levels: Ints, radius: int) -> Ints:
    """Fill the dark features that a square of this radius does not fit into."""
    return -window_maximum(-window_maximum(levels, radius), radius)


def window_maximum(levels: Ints, radius: int) -> Ints:
    """The greatest value in a square of this radius around each."""
    levels, covered = pad_edges(levels, radius, radius), 1
    while covered <= 2 * radius:
        reach = min(covered, 2 * radius + 1 - covered)  # doubling takes few passes
        levels = np.maximum(levels[..., :-reach, :], levels[..., reach:, :])
        levels = np.maximum(levels[..., :-reach], levels[..., reach:])
        covered += reach
    return levels


def block_means(values: Floats, side: int) -> Floats:
    """The mean of each `side`×`side` block."""
    rows = sum((values[..., offset::side, :] for offset in range(1, side)), values[..., ::side, :])
    blocks = sum((rows[..., offset::side] for offset in range(1, side)), rows[..., ::side])
    return blocks * (1 / side**2)


def enlarge(values: NDArray[Any], side: int) -> NDArray[Any]:
    """Repeat each value over a `side`×`side` block."""
    return values.repeat(side, axis=-1).repeat(side, axis=-2)
