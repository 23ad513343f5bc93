"""The colour of each pixel between the strokes: that of one area, never a blend of two."""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.clustering import Histogram
from smalti.imaging.filters import block_means, pad_edges

_CLEAR = 200.0  # stands for transparency on the L* axis, far from every colour
_SAME = 10.0, 24.0  # CIELAB within which two samples are of one area: in flat and in shaded art
_LEAST_BARE = 0.05  # of a pixel
_FLAT = 1.0  # CIELAB between neighbouring samples
_MOST_FLAT_COLORS = 32
_FLAT_SHARE = 0.6  # of the opaque samples away from strokes, for flat art


def area_colors(
    lab: Floats, solid: Mask, bare: Mask, rate: int, shaded: bool
) -> tuple[Floats, Mask]:
    """The commonest colour (3, height, width) among each pixel's `bare` samples, and whether that
    is opaque."""
    height, width = len(solid) // rate, solid.shape[1] // rate
    planes = np.where(solid, lab, np.array([_CLEAR, 0, 0], np.float32)[:, None, None])
    votes = bare + np.float32(1e-4)
    cells = (
        planes.reshape(3, height, rate, width, rate)
        .transpose(0, 2, 4, 1, 3)
        .reshape(3, rate * rate, height, width)
    )
    middle = np.hanning(rate + 4)[2:-2].astype(np.float32)
    weights = (
        votes.reshape(height, rate, width, rate).transpose(1, 3, 0, 2)
        * np.outer(middle, middle)[..., None, None]
    )
    weights = weights.reshape(rate * rate, height, width)
    colors = cells[0:3, 0]
    mixed = abs(cells - cells[:, :1]).max(axis=(0, 1)) > _FLAT
    colors[:, mixed] = _modes(cells[:, :, mixed], weights[:, mixed], rate, _SAME[shaded])
    # A pixel that a stroke hides belongs to the area beside it, or the stroke would double.
    shown = block_means(bare.astype(np.float32), rate)
    best, padded, around = (
        np.where(shown < _LEAST_BARE, shown, 2),
        pad_edges(colors),
        pad_edges(shown),
    )
    for y, x in ((0, 1), (2, 1), (1, 0), (1, 2)):
        beside = np.s_[..., y : y + height, x : x + width]
        colors, best = (
            np.where(around[beside] > best, padded[beside], colors),
            np.maximum(best, around[beside]),
        )
    opaque = colors[0] < _CLEAR / 1.5
    return colors, opaque


def _modes(samples: Floats, weights: Floats, rate: int, same: float) -> Floats:
    """For each column of `samples` (3, count, pixels), the mean of its densest cluster."""
    best, colors = np.zeros(samples.shape[2], np.float32), samples[:, 0].copy()
    last, middle = rate - 1, rate // 2
    for y, x in (
        (middle, middle),
        (0, 0),
        (0, last),
        (last, 0),
        (last, last),
        (0, middle),
        (last, middle),
        (middle, 0),
        (middle, last),
    ):
        gaps = samples - samples[:, None, y * rate + x]
        squares = gaps[0] ** 2 + gaps[1] ** 2 + gaps[2] ** 2
        alike = weights * (squares < same**2)
        support = alike.sum(axis=0)
        better = support > best
        best[better] = support[better]
        colors[:, better] = (samples[:, :, better] * alike[:, better]).sum(axis=1) / support[better]
    return colors


def flat_colors(lab: Floats, solid: Mask, rate: int) -> Floats | None:
    """The colours (count, 3) of flat art, or None if it has shading."""
    even = (
        solid[1:, 1:]
        & solid[:-1, :-1]
        & (abs(lab[:, 1:, 1:] - lab[:, :-1, :-1]).sum(axis=0) < _FLAT)
    )
    even &= abs(lab[:, 1:, :-1] - lab[:, :-1, 1:]).sum(axis=0) < _FLAT
    points = np.stack([plane[1:, 1:][even] for plane in lab])
    if not points.size or even.sum() < _FLAT_SHARE * solid.sum():
        return None
    histogram = Histogram.of(points, np.ones(points.shape[1], np.float32), 1.0, 0)
    counts, colors = histogram.weights * points.shape[1], []
    while counts.max() >= rate * rate / 3 and len(colors) <= _MOST_FLAT_COLORS:
        colors.append(histogram.points[:, counts.argmax()])
        counts = counts * (np.linalg.norm(histogram.points - colors[-1][:, None], axis=0) > 3)
    found = np.array(colors).reshape(-1, 3)
    # In a gradient, the colours lie in a chain.
    gaps = np.linalg.norm(found[:, None] - found, axis=2) + 100 * np.eye(len(found))
    return (
        found
        if 0 < len(found) <= _MOST_FLAT_COLORS and (gaps.min(axis=1) < 4.5).sum() <= 2
        else None
    )


def has_areas(solid: Mask, rate: int) -> bool:
    """Whether anything is opaque but strokes."""
    return bool((block_means(solid.astype(np.float32), rate) == 1).mean() > 0.01)
