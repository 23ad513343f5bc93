"""Reading one colour from each cell."""

import math
from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.filters import block_means
from smalti.recovery.blur import RATE, best_kernel, known_kernels, unblur
from smalti.recovery.lattice import Lattice, Lines
from smalti.recovery.pixels import channel
from smalti.recovery.probing import is_clean, pick
from smalti.steps import Steps

_UNDONE = 0.25  # a cell's colour is in doubt by this share of what undoing the blur changed
_BAND = 1 << 17  # pixels between yields


@dataclass(frozen=True, eq=False)
class Cells:
    """What was read. Colours are luma and chroma, from `pixels.channel`."""

    colors: Floats  # (3, down, across)
    opaque: Mask  # (down, across)
    noise: Floats  # (3,): how far a colour may be off, in levels of 255; all 0 if they are exact


def read_cells(picture: Picture, lattice: Lattice) -> Steps[Cells]:
    """The colour that each cell had before the picture was enlarged."""
    columns, rows = lattice.in_pixels(picture)
    middles = pick(picture, columns, rows, 0)
    clean = is_clean(picture, columns, rows, middles)
    yield
    if clean:
        planes, noise = [channel(middles, index) for index in range(4)], [0.0] * 3
    else:
        planes, noise, kernels = [], [], known_kernels()
        for index in range(4 if picture[..., 3].min() < 255 else 3):
            samples = yield from _sample(picture, index, columns, rows)
            kernel, unexplained = yield from best_kernel(samples, kernels, bounded=index in (0, 3))
            if kernel.interpolates:  # chroma has no black by which to tell this from a blur
                kernels = [each for each in kernels if each.interpolates]
            planes.append((yield from unblur(samples, kernel)))
            undone = (planes[-1] - block_means(samples, RATE)) ** 2
            typical = math.sqrt(undone[undone >= 0.1 * undone.mean()].mean())
            noise.append(math.hypot(unexplained, _UNDONE * typical))
    alpha = planes[3] if len(planes) == 4 else np.full_like(planes[0], 255)
    opaque = alpha >= max(1, int(middles[..., 3].max())) / 2
    colors = np.stack(planes[:3]) * (255 / alpha.clip(1))
    return Cells(colors, opaque, np.array(noise[:3], np.float32))


def _sample(picture: Picture, index: int, columns: Lines, rows: Lines) -> Steps[Floats]:
    """One channel's means over `RATE` parts of each cell each way, (rows, columns)."""
    height, width = picture.shape[:2]
    across, down = _parts(columns, width), _parts(rows, height)
    band = max(1, _BAND * len(down[0]) // (width * height))
    bands = []
    for start in range(0, len(down[0]), band):
        tops, bottoms = (ends[start : start + band] for ends in down)
        first = int(tops[0])
        plane = channel(picture[first : math.ceil(bottoms[-1])], index)
        means = _row_means(plane, tops - first, bottoms - first)
        bands.append(_row_means(np.ascontiguousarray(means.T), *across).T)
        yield
    return np.concatenate(bands)


def _parts(lines: Lines, length: int) -> tuple[Lines, Lines]:
    """Where each part begins and ends. One beyond the picture takes the nearest pixel."""
    cuts = np.interp(np.arange((len(lines) - 1) * RATE + 1) / RATE, np.arange(len(lines)), lines)
    starts = cuts[:-1].clip(0, length - 0.01)
    return starts, np.maximum(cuts[1:].clip(0, length), starts + 0.005)


def _row_means(plane: Floats, starts: Lines, ends: Lines) -> Floats:
    means = np.zeros((len(starts), plane.shape[1]), np.float32)
    for step in range(math.ceil((ends - starts).max()) + 1):
        rows = starts.astype(np.intp) + step
        shares = (np.minimum(ends, rows + 1) - np.maximum(starts, rows)).clip(0) / (ends - starts)
        means += plane[rows.clip(0, len(plane) - 1)] * shares.astype(np.float32)[:, None]
    return means
