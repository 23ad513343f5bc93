"""Telling movement from noise. Differences are in sRGB levels, in which noise is about even."""

from functools import reduce

import numpy as np
from PIL import Image, ImageChops

from smalti.imaging.arrays import Floats, Ints, Mask, Picture
from smalti.imaging.grid import Grid
from smalti.imaging.resample import resize
from smalti.pixel.sampling.taking import sample_rate

_LEAST_TOLERANCE = 5.0  # about 2 ΔE; video and JPEG stray this far with no noise to measure
_MOST_TOLERANCE = 28.0  # more would leave a visible ghost
_LOUDEST = 1.5 * _MOST_TOLERANCE  # a block that would need more tolerance than this is moving
_SPREADS = 5.5  # mean differences: 4.4 standard deviations, which noise passes once in 100,000
_SAMPLE_MARGIN = 1.2  # a cell has many samples, and so many chances to stray
_BLOCK = 8  # cells a side, over which noise is measured
_AS_NOISE = 0.75, 1.25  # the change over two frames, relative to that over one
_LEAST_STILL = 0.2  # of the blocks must stand still for their noise to count
_WINDOW = 4  # frames to each side that agree on a tolerance


def reduced(picture: Picture, grid: Grid) -> Picture:
    """The picture with as many samples as the conversion takes."""
    rate = sample_rate(grid.width, grid.height)
    return resize(picture, grid.width * rate, grid.height * rate)


def cell_means(picture: Picture, grid: Grid) -> Ints:
    """Each cell's mean, as planes (4, height, width) with the colours multiplied by alpha."""
    small = Image.fromarray(resize(picture, grid.width, grid.height)).convert("RGBa")
    return np.moveaxis(np.asarray(small), -1, 0).astype(np.int16, order="C")


def differs(one: Ints, other: Ints, tolerance: float) -> Mask:
    """The cells in which two glances lie further apart than this."""
    return np.asarray(np.abs(one - other).max(axis=0) > tolerance)


def samples_differ(one: Picture, other: Picture, tolerance: float, rate: int) -> Mask:
    """The cells in which any sample differs by more than the noise of a single one can."""
    gaps = np.asarray(ImageChops.difference(Image.fromarray(one), Image.fromarray(other)))
    # A sample's four channels are tested as one word.
    over = (gaps > min(255, int(tolerance * rate * _SAMPLE_MARGIN))).view(np.uint32)[..., 0]
    rows = reduce(np.bitwise_or, (over[offset::rate] for offset in range(rate)))
    return np.asarray(reduce(np.bitwise_or, (rows[:, at::rate] for at in range(rate))) > 0)


def noise_of(recent: list[Ints]) -> float:
    """The mean change from frame to frame where the last two or three glances stand still.

    Noise differs as much over two frames as over one, while movement goes on.
    """
    now, before, earlier = recent[-1], recent[-2], recent[0]
    solid = _blocks(np.minimum(now[3], before[3])) > 254
    one, two = (_blocks(np.abs(now[:3] - other[:3])).max(axis=0) for other in (before, earlier))
    still = solid & (two >= _AS_NOISE[0] * one) & (two <= _AS_NOISE[1] * one)
    still &= one * _SPREADS < _LOUDEST
    if still.sum() <= _LEAST_STILL * solid.sum():
        return 0.0
    # Black bars and blown skies have none, and a GIF's changing palette hits some areas hardest.
    return float(np.quantile(one[still], 0.95))


def tolerances(noises: list[float]) -> tuple[float, ...]:
    """For each frame, how far a cell may stray and still count as standing still.

    `noises` has a value for each frame after the first.
    """
    agreed = [0.0]
    for number in range(len(noises)):
        nearby = sorted(noises[max(0, number - _WINDOW) : number + _WINDOW + 1])
        agreed.append(nearby[len(nearby) * 2 // 3])
    return tuple(min(max(_LEAST_TOLERANCE, _SPREADS * noise), _MOST_TOLERANCE) for noise in agreed)


def _blocks(planes: Ints) -> Floats:
    *lead, height, width = planes.shape
    down, across = min(_BLOCK, height), min(_BLOCK, width)
    rows, columns = height // down, width // across
    whole = planes[..., : rows * down, : columns * across]
    means: Floats = whole.reshape(*lead, rows, down, columns, across).mean(axis=(-3, -1))
    return means
