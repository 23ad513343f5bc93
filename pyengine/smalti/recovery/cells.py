"""Reading one colour from each cell. Blur is measured and undone, by least squares."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image

from smalti import limits
from smalti.frames import Steps
from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.filters import block_means, pad_edges
from smalti.recovery.exact import packed
from smalti.recovery.lattice import Lattice, Lines
from smalti.recovery.profiles import TO_LUMA_CHROMA, channel

_RATE = 4  # samples along each side of a cell
_TRUST = np.array([0.25, 1, 1, 0.25])  # a cell's rim suffers from any error in its lines
_REACH = 3  # cells over which blur is undone
_SPAN = 12  # cells in each strip on which the kernels are tried
_MOST_STRIPS = 192
_DAMPING = 0.004  # keeps noise from growing without bound under a wide blur
_UNDONE = 0.25  # a cell's colour is in doubt by this share of what undoing the blur changed
_OVERSHOOT = 0.08  # the cost of impossible colours, beside that of a poor fit
_BAND = 1 << 17  # pixels between yields
_FLAT, _BOLD, _OUTLINE = 2, 24, 80  # levels of 255
_BOLD_SHARE = 0.1  # of the corners that are not flat
_PLAIN = 0.45  # the most change within a cell, as a share of that between cells
_CRISP, _PLAIN_IF_CRISP = 48, 0.25  # with so few colours there is no blur to account for it
_STRAYS = 0.02  # of the cells at an edge may be uneven in a picture that still counts as clean


@dataclass(frozen=True, eq=False)
class Cells:
    """What was read. Colours are luma and chroma, from `profiles.channel`."""

    colors: Floats  # (3, down, across)
    opaque: Mask  # (down, across)
    noise: Floats  # (3,): how far a colour may be off, in levels of 255; all 0 if they are exact


def read_cells(picture: Picture, lattice: Lattice) -> Steps[Cells]:
    """The colour that each cell had before the picture was enlarged."""
    height, width = picture.shape[:2]
    columns, rows = np.multiply(lattice.columns, width), np.multiply(lattice.rows, height)
    middles = _pick(picture, columns, rows, 0)
    clean = _is_clean(picture, columns, rows, middles)
    yield
    if clean:
        planes, noise = [channel(middles, index) for index in range(4)], [0.0] * 3
    else:
        planes, noise, kernels = [], [], _kernels()
        for index in range(4 if picture[..., 3].min() < 255 else 3):
            samples = yield from _sample(picture, index, columns, rows)
            kernel, unexplained = yield from _best_kernel(samples, kernels, bounded=index in (0, 3))
            if kernel.interpolates:  # chroma has no black by which to tell this from a blur
                kernels = [each for each in kernels if each.interpolates]
            planes.append((yield from _unblur((yield from _unblur(samples, kernel)), kernel)))
            undone = (planes[-1] - block_means(samples, _RATE)) ** 2
            typical = math.sqrt(undone[undone >= 0.1 * undone.mean()].mean())
            noise.append(math.hypot(unexplained, _UNDONE * typical))
    alpha = planes[3] if len(planes) == 4 else np.full_like(planes[0], 255)
    opaque = alpha >= max(1, int(middles[..., 3].max())) / 2
    colors = np.stack(planes[:3]) * (255 / alpha.clip(1))
    return Cells(colors, opaque, np.array(noise[:3], np.float32))


def to_rgb(colors: Floats) -> Floats:
    """Convert luma and chroma (3, count) to sRGB (count, 3), from 0 to 255."""
    return np.asarray((colors.T @ np.linalg.inv(TO_LUMA_CHROMA).T).clip(0, 255), np.float32)


def has_few_colors(picture: Picture, most: int = limits.ART_COLORS) -> bool:
    """Whether there are no more than `most`, besides the transparent."""
    return Image.fromarray(packed(picture)).getcolors(most + 1) is not None


def stand_out(picture: Picture, lattice: Lattice) -> bool:
    """Whether the cells are plain within, unlike tiles, and bold, unlike a poor JPEG's blocks."""
    height, width = picture.shape[:2]
    columns, rows = np.multiply(lattice.columns, width), np.multiply(lattice.rows, height)
    picks = [_pick(picture, columns, rows, side / 2, least=1) for side in (-1, 1)]
    middles, beside = (np.stack([channel(each, index) for index in range(4)]) for each in picks)
    within, between = (
        np.abs(gaps).max(axis=0).clip(0, _OUTLINE).mean()
        for gaps in (middles - beside, middles[:, 1:, 1:] - middles[:, :-1, :-1])
    )
    if within > (_PLAIN_IF_CRISP if has_few_colors(picks[0], _CRISP) else _PLAIN) * between:
        return False
    corners = np.abs(np.diff(np.diff(middles, axis=1), axis=2)).max(axis=0)
    corners = corners[corners > _FLAT]
    return len(corners) > 0 and bool(np.mean(corners > _BOLD) >= _BOLD_SHARE)


def _pick(picture: Picture, columns: Lines, rows: Lines, side: float, least: int = 0) -> Picture:
    """The pixel in the middle of each cell, or one a little towards either corner."""
    places = []
    for lines, length in zip((rows, columns), picture.shape, strict=False):
        lines = lines.clip(0, length)
        aside = side * ((np.diff(lines) - 2) / 6).clip(least)
        places.append(((lines[:-1] + lines[1:]) / 2 + aside).astype(np.intp).clip(0, length - 1))
    return np.asarray(picture[places[0][:, None], places[1]])


def _is_clean(picture: Picture, columns: Lines, rows: Lines, middles: Picture) -> bool:
    if not has_few_colors(middles):
        return False
    own = packed(middles)
    before, after = (packed(_pick(picture, columns, rows, side)) for side in (-1, 1))
    uneven = ((own != before) | (own != after)).sum()
    return bool(uneven <= _STRAYS * (own[:, 1:] != own[:, :-1]).sum())


def _sample(picture: Picture, index: int, columns: Lines, rows: Lines) -> Steps[Floats]:
    """One channel's means over `_RATE` parts of each cell each way, (rows, columns)."""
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
    cuts = np.interp(np.arange((len(lines) - 1) * _RATE + 1) / _RATE, np.arange(len(lines)), lines)
    starts = cuts[:-1].clip(0, length - 0.01)
    return starts, np.maximum(cuts[1:].clip(0, length), starts + 0.005)


def _row_means(plane: Floats, starts: Lines, ends: Lines) -> Floats:
    means = np.zeros((len(starts), plane.shape[1]), np.float32)
    for step in range(math.ceil((ends - starts).max()) + 1):
        rows = starts.astype(np.intp) + step
        shares = (np.minimum(ends, rows + 1) - np.maximum(starts, rows)).clip(0) / (ends - starts)
        means += plane[rows.clip(0, len(plane) - 1)] * shares.astype(np.float32)[:, None]
    return means


@dataclass(frozen=True, eq=False)
class _Kernel:
    """One way in which a cell may have been spread over its neighbours."""

    mixing: Floats  # takes a strip of cells to its samples
    inverse: Floats  # and back
    taps: Floats  # take the samples within `_REACH` of a cell to its colour
    interpolates: bool  # it leaves the middle of a cell as it was


@cache
def _kernels() -> list[_Kernel]:
    erf = np.vectorize(math.erf)

    def blurred(sigma: float) -> Callable[[Lines], Lines]:
        return lambda x: (erf((x + 0.5) / (sigma * 2**0.5)) - erf((x - 0.5) / (sigma * 2**0.5))) / 2

    def bilinear(x: Lines) -> Lines:
        return (1 - x).clip(0)

    def bicubic(x: Lines) -> Lines:
        return np.where(
            x < 1, (1.5 * x - 2.5) * x * x + 1, -0.5 * (x - 1) * (x - 2).clip(None, 0) ** 2
        )

    def lanczos(x: Lines) -> Lines:
        return np.sinc(x) * np.sinc(x / 3) * (x < 3)

    sigmas = (0.01, 0.08, 0.12, 0.16, 0.2, 0.24, 0.28, 0.33, 0.38, 0.44, 0.5)  # in cells
    return [
        *(_kernel(blurred(sigma), False) for sigma in sigmas),
        *(_kernel(spread, True) for spread in (bilinear, bicubic, lanczos)),
    ]


def _kernel(spread: Callable[[Lines], Lines], interpolates: bool) -> _Kernel:
    """`spread` gives a cell's share in the picture at a distance from its middle."""
    fine = 3  # points averaged in each sample
    reach = _SPAN + 3
    shares = spread(
        np.abs((np.arange(2 * reach * _RATE * fine) + 0.5) / (_RATE * fine) - reach - 0.5)
    )
    shares = shares.reshape(-1, fine).mean(axis=1)

    def solved(span: int, trust: Lines, damping: float) -> tuple[Floats, Floats]:
        cells = np.arange(-2, span + 2)
        mixing = shares[np.arange(span * _RATE)[:, None] + (reach - cells) * _RATE]
        mixing /= mixing.sum(axis=1, keepdims=True)
        weighted = mixing.T * np.tile(trust / trust.sum(), span)
        steps = np.diff(np.eye(len(cells)), axis=0)
        inverse = np.linalg.solve(weighted @ mixing + damping * steps.T @ steps, weighted)
        return mixing.astype(np.float32), inverse.astype(np.float32)

    taps = solved(2 * _REACH + 1, _TRUST, _DAMPING)[1][_REACH + 2]
    return _Kernel(*solved(_SPAN, np.ones(_RATE), 1e-5), taps, interpolates)


def _best_kernel(
    samples: Floats, kernels: list[_Kernel], bounded: bool
) -> Steps[tuple[_Kernel, float]]:
    """The kernel that explains the busiest strips best, and the root mean square that it leaves."""
    length, found = _SPAN * _RATE, []
    for plane in (samples, samples.T):
        rows = plane[_RATE // 2 :: _RATE]
        rows = pad_edges(rows, 0, _RATE * -(-max(0, length - rows.shape[1]) // (2 * _RATE)))
        spare = rows.shape[1] % length // (2 * _RATE) * _RATE
        found.append(rows[:, spare : spare + rows.shape[1] // length * length].reshape(-1, length))
    strips = np.concatenate(found)
    busy = strips.var(axis=1)
    strips = strips[busy >= 0.1 * busy.mean()]
    strips = strips[:: -(-len(strips) // _MOST_STRIPS)]
    yield
    misses, costs = [], []
    for kernel in kernels:
        cells = strips @ kernel.inverse.T
        misses.append(float(np.mean((strips - cells @ kernel.mixing.T) ** 2)))
        # A wide blur explains any smooth picture, but with cells that are darker than black.
        inner = cells[:, 4:-4]
        beyond = float(np.mean((inner - inner.clip(0, 255)) ** 2)) if bounded else 0
        costs.append(misses[-1] + _OVERSHOOT * beyond)
    yield
    best = int(np.argmin(costs))
    return kernels[best], math.sqrt(misses[best])


def _unblur(samples: Floats, kernel: _Kernel) -> Steps[Floats]:
    """Turn the rows of samples into rows of cells, and transpose."""
    padded, count = pad_edges(samples, _REACH * _RATE, 0), len(samples)
    cells = np.zeros((count // _RATE, samples.shape[1]), np.float32)
    for place, tap in enumerate(kernel.taps):
        cells += tap * padded[place : place + count : _RATE]
        if cells.size > _BAND:
            yield
    return np.ascontiguousarray(cells.T)
