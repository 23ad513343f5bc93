"""The colour of each pixel between the strokes: that of one area, never a blend of two."""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.clustering import Histogram
from smalti.imaging.filters import (
    block_means,
    dilate,
    enlarge,
    pad_edges,
    walled_in,
    window_maximum,
)

_CLEAR = 200.0  # stands for transparency on the L* axis, far from every colour
_SAME = 10.0, 24.0  # CIELAB within which two samples are of one area: in flat and in shaded art
_BLEND = 6  # L* from both the lightest and the darkest within half a pixel
_LEAST_BARE = 0.05  # of a pixel
_FLAT = 1.0  # CIELAB between neighbouring samples
_MOST_FLAT_COLORS, _MOST_CHAINED = 32, 8
_FLAT_SHARE = 0.6  # of the samples of its areas are even, in flat art


def area_colors(
    lab: Floats, solid: Mask, bare: Mask, rate: int, shaded: bool
) -> tuple[Floats, Mask]:
    """The commonest colour (3, height, width) among each pixel's `bare` samples, and whether that
    is opaque."""
    height, width = len(solid) // rate, solid.shape[1] // rate
    planes = np.where(solid, lab, np.array([_CLEAR, 0, 0], np.float32)[:, None, None])
    # A sample halfway across an edge is a blend, and no colour of the drawing.
    levels = planes[0].astype(np.int16)
    lightest, darkest = (side * window_maximum(side * levels, rate // 2) for side in (1, -1))
    blend = np.minimum(lightest - levels, levels - darkest)
    votes = bare * np.where(blend > _BLEND, np.float32(0.02), 1) + np.float32(1e-4)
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


def even_samples(lab: Floats, solid: Mask) -> Mask:
    """The opaque samples that are of one colour with those above and to the left."""
    even = np.zeros_like(solid)
    steps = abs(lab[:, 1:, 1:] - lab[:, :-1, :-1]) + abs(lab[:, 1:, :-1] - lab[:, :-1, 1:])
    even[1:, 1:] = solid[1:, 1:] & solid[:-1, :-1] & (steps.sum(axis=0) < 2 * _FLAT)
    return even


def is_shaded(even: Mask, solid: Mask, rate: int) -> bool:
    """Whether there are opaque areas, and they are not mostly flat."""
    areas = enlarge(block_means(solid.astype(np.float32), rate) == 1, rate)
    return bool(areas.mean() > 0.02 and even[areas].mean() < _FLAT_SHARE)


def flat_colors(lab: Floats, even: Mask, rate: int) -> Floats | None:
    """The colours (count, 3) of the even samples, or None if they are many or form a gradient."""
    points = np.stack([plane[even] for plane in lab])
    colors: list[Floats] = []
    if points.size:
        histogram = Histogram.of(points, np.ones(points.shape[1], np.float32), 1.0, 0)
        counts = histogram.weights * points.shape[1]
        while counts.max() >= rate * rate / 3 and len(colors) <= _MOST_FLAT_COLORS:
            colors.append(histogram.points[:, counts.argmax()])
            counts = counts * (np.linalg.norm(histogram.points - colors[-1][:, None], axis=0) > 3)
    found = np.array(colors, np.float32).reshape(-1, 3)
    # In a gradient, the colours lie in a chain.
    gaps = np.linalg.norm(found[:, None] - found, axis=2) + 100 * np.eye(len(found))
    chained = (gaps < 4.5).any(axis=1).sum()
    return found if len(found) <= _MOST_FLAT_COLORS and chained <= _MOST_CHAINED else None


def fill_pinholes(colors: Floats, opaque: Mask, lines: Mask, solid: Mask, rate: int) -> None:
    """Close, in place, the lone clear pixels that a sliver of transparency leaves by a stroke."""
    walled = walled_in(np.pad(opaque, 1))
    partly = block_means(solid.astype(np.float32), rate) > 0.4
    for y, x in np.argwhere(walled & partly & ~opaque).tolist():
        if beside := [
            at for at in ((y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1)) if not lines[at]
        ]:
            colors[:, y, x], opaque[y, x] = colors[:, *beside[0]], True


def hatched(even: Mask, solid: Mask, lines: Mask, rate: int) -> Mask:
    """The pixels of patches with no even samples: hatching or stipple, which are a tone."""
    share, cover = block_means(np.stack([even, solid]).astype(np.float32), rate)
    return np.asarray(dilate(~dilate((share > 0.2) | (cover < 1) | lines)) & ~lines)
