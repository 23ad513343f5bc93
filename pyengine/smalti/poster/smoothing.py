"""Boundary smoothing (section 3.5 of PosterChild): medians, except where there is detail."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import gaussian_blur, pad_edges
from smalti.imaging.resample import resize_map
from smalti.steps import Steps

_BROAD_PASSES = 3
PASSES = _BROAD_PASSES + 1
_LEAST_FOR_SLIGHT = 0.2  # below this abstraction, even lines one pixel wide stay
_CUTOFF_SIGMA = 2.5  # pixels: what this blur removes is detail
_SPREAD_SIGMA = 1.5  # so that the mask covers a feature and not just its edges
_STRONGEST_DETAIL = 30.0  # grey levels that an abstraction of 1 would just smooth away
_PAINT_THRESHOLD = 0.15  # from the ordinary importance of a half
_READS_PER_STEP = 1_200_000


@dataclass(frozen=True, eq=False)
class Smoothing:
    """Masks (height, width) of where each filter acts."""

    broad: Mask  # the paper's three passes
    slight: Mask  # a last 3×3 pass, which takes slivers and square corners off the detail


def greys(colors: Floats) -> Floats:
    """The luma of sRGB colours (3, ...)."""
    return np.asarray(0.299 * colors[0] + 0.587 * colors[1] + 0.114 * colors[2])


def smoothing_mask(
    grey: Floats, abstraction: float, fragile: Mask, painted: Floats | None
) -> Steps[Smoothing]:
    """Where the medians act. `painted` is a map of any size: high keeps detail, low smooths."""
    broad = np.full(grey.shape, abstraction >= 1)
    slight = np.full(grey.shape, abstraction >= _LEAST_FOR_SLIGHT)
    if 0 < abstraction < 1:
        yield
        # A Gaussian high pass: the paper's sharp Fourier window rings, and wraps round the frame.
        detail = np.abs(grey - gaussian_blur(grey, _CUTOFF_SIGMA))
        yield
        broad = gaussian_blur(detail, _SPREAD_SIGMA) < abstraction * _STRONGEST_DETAIL
        broad, slight = broad & ~fragile, slight & ~fragile
        yield
    if painted is not None:
        paint = resize_map(painted, *grey.shape[::-1]) - 0.5
        broad = (broad | (paint < -_PAINT_THRESHOLD)) & (paint < _PAINT_THRESHOLD)
        slight &= paint < _PAINT_THRESHOLD
    return Smoothing(broad, slight)


def medians(labels: Ints, tones: Floats, mask: Smoothing, window: int) -> Iterator[Ints | None]:
    """The labels after each pass, and None between.

    The paper takes the median of each channel, which makes new colours. The median of the tones in
    order of lightness makes none, so every pixel keeps its mixing weights.
    """
    order = np.argsort(greys(tones.T), kind="stable").astype(np.int16)
    ranks: Ints = np.argsort(order).astype(np.int32).take(labels)
    for _ in range(_BROAD_PASSES):
        if mask.broad.any():
            ranks = np.where(mask.broad, (yield from _median(ranks, window // 2)), ranks)
        yield order.take(ranks)
    if mask.slight.any():
        rounded = yield from _median(ranks, 1)
        ranks = np.where(mask.slight, (yield from _without_slivers(rounded)), ranks)
    yield order.take(ranks)


def _without_slivers(ranks: Ints) -> Steps[Ints]:
    """Give each strip one pixel wide to the neighbour nearest in lightness.

    A soft edge leaves such strips of a middle tone, and a median keeps them.
    """
    padded = pad_edges(ranks)
    corner = padded[:-1, :-1]
    blocks = (corner == padded[1:, :-1]) & (corner == padded[:-1, 1:]) & (corner == padded[1:, 1:])
    solid = blocks[:-1, :-1] | blocks[1:, :-1] | blocks[:-1, 1:] | blocks[1:, 1:]
    yield
    rows, columns = np.nonzero(~solid)
    beside = rows + np.array([[0], [2], [1], [1]]), columns + np.array([[1], [1], [0], [2]])
    offered, own = padded[beside], ranks[rows, columns]
    is_solid = pad_edges(solid)[beside]
    best = np.where(is_solid, np.abs(offered - own), np.inf).argmin(axis=0)
    ranks = ranks.copy()
    ranks[rows, columns] = np.where(is_solid.any(axis=0), offered[best, np.arange(len(own))], own)
    return ranks


def _median(ranks: Ints, reach: int) -> Steps[Ints]:
    height, width = ranks.shape
    window = 2 * reach + 1
    band = max(4 * window, _READS_PER_STEP // (width * window * window))
    filtered = np.empty_like(ranks)
    for top in range(0, height, band):
        above = min(top, reach)
        rows = Image.fromarray(ranks[top - above : top + band + reach])
        rows = rows.filter(ImageFilter.MedianFilter(window))
        filtered[top : top + band] = np.asarray(rows)[above : above + band]
        yield
    return filtered
