"""Calm skies and walls. Maps are (height, width).

In a few colours, a glow or a vignette comes out as a blotch. An artist keeps only the change from
top to bottom, which gives level bands. Even a rich range has no steps for a wall's faint changes.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import dilate, gaussian_blur, slope
from smalti.imaging.flood import pieces
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.steps import Steps

_SLOPE = 130.0  # CIELAB over the picture's side: anything steeper is an edge
_GRAIN = 4.0  # CIELAB
_LEAST_AREA, _LEAST_BORDER = 0.1, 0.15  # of the picture's
_ALIKE = 8.0  # CIELAB: a pixel beside the backdrop follows it if it is this near in colour
# So much CIELAB from side to side is a gradient and stays: in a rich range, and in a coarse one.
_GRADIENT = 15.0, 22.0
_SUNSET = 40.0  # chroma from which a glow is the picture's point
_PLAIN = 6.0  # CIELAB: a backdrop that strays less is one colour


def levelled(colors: Floats, free: Mask, gamut: Gamut) -> Steps[Floats]:
    """`colors` (3, height, width), with each backdrop of `free` pixels even along its rows."""
    for backdrop in (yield from _backdrops(colors, free)):
        own = np.concatenate([colors, np.ones_like(colors[:1])]) * backdrop
        near, rows = gaussian_blur(own, 2.0), gaussian_blur(own.mean(axis=2, keepdims=True), 3.0)
        local, level = (sums[:3] / (sums[3] + 1e-9) for sums in (near, rows))
        if _glows(level[:, backdrop.any(axis=1), 0]):
            level = colors[:, backdrop].mean(axis=1)[:, None, None]
            if np.hypot(*level[1:, 0, 0]) > _SUNSET:
                continue
        change = np.quantile(abs(level - local).max(axis=0)[backdrop], 0.95)
        if not _GRAIN < change < np.interp(gamut.coarseness, (0, 1), _GRADIENT):
            continue
        strays = ((colors - local) ** 2).sum(axis=0)
        follows, faint = (1 / (1 + (strays / each**2) ** 2) for each in (_ALIKE, _GRAIN))
        amount = min(1.0, gamut.boldness) * follows * (50 * near[3]).clip(0, 1) * free
        # What is left of the grain would make the edge of a band ragged.
        colors = colors + (level - local + (local - colors) * faint) * amount
        yield
    return colors.astype(np.float32)


def with_plain_backdrops(colors: Floats, free: Mask) -> Steps[Floats]:
    """`colors` (3, height, width), with each faint backdrop of `free` pixels in one colour."""
    for backdrop in (yield from _backdrops(colors, free)):
        usual = np.median(colors[:, backdrop], axis=1)[:, None, None]
        alike = np.linalg.norm(colors - usual, axis=0) < _PLAIN
        if alike[backdrop].mean() > 0.9:
            colors = np.where(free & (backdrop | (alike & dilate(backdrop, 3))), usual, colors)
    return colors


def _glows(rows: Floats) -> bool:
    """Whether `rows` (3, count) change and change back. Levelled, that would be a stripe."""
    back = (abs(np.diff(rows)).sum(axis=1) - abs(rows[:, -1] - rows[:, 0])) / 2
    return bool(back.max() > _GRAIN)


def _backdrops(colors: Floats, free: Mask) -> Steps[list[Mask]]:
    """The large calm areas that run along the border."""
    soft = gaussian_blur(colors, 1.0)
    calm = (slope(soft) < _SLOPE / max(64, *free.shape)) & (abs(colors - soft).max(axis=0) < _GRAIN)
    numbers = yield from pieces(calm & free)
    border = np.concatenate([numbers[0], numbers[-1], numbers[:, 0], numbers[:, -1]])
    large = np.flatnonzero(np.bincount(numbers.ravel())[1:] > _LEAST_AREA * free.size) + 1
    return [numbers == each for each in large if np.mean(border == each) >= _LEAST_BORDER]
