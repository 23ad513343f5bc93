"""Boundary smoothing (section 3.5 of PosterChild): medians, except where there is detail."""

from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageFilter

from smalti.frames import Steps
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.resample import resize_map

PASSES = 3
_CUTOFF_SIGMA = 2.5  # pixels: what this blur removes is detail
_SPREAD_SIGMA = 1.5  # so that the mask covers a feature and not just its edges
_STRONGEST_DETAIL = 30.0  # grey levels that an abstraction of 1 would just smooth away
_PAINT_THRESHOLD = 0.15  # from the ordinary importance of a half
_READS_PER_STEP = 1_200_000


def greys(colors: Floats) -> Floats:
    """The luma of sRGB colours (3, ...)."""
    return 0.299 * colors[0] + 0.587 * colors[1] + 0.114 * colors[2]


def smoothed_area(grey: Floats, abstraction: float, painted: Floats | None) -> Steps[Mask]:
    """Where the medians act. `painted` is a map of any size: high keeps detail, low smooths."""
    area = np.full(grey.shape, abstraction >= 1)
    if 0 < abstraction < 1:
        yield
        # A Gaussian high pass: the paper's sharp Fourier window rings, and wraps round the frame.
        detail = np.abs(grey - gaussian_blur(grey, _CUTOFF_SIGMA))
        yield
        area = gaussian_blur(detail, _SPREAD_SIGMA) < abstraction * _STRONGEST_DETAIL
        yield
    if painted is not None:
        paint = resize_map(painted, *grey.shape[::-1]) - 0.5
        area = (area | (paint < -_PAINT_THRESHOLD)) & (paint < _PAINT_THRESHOLD)
    return area


def medians(labels: Ints, tones: Floats, area: Mask, window: int) -> Iterator[Ints | None]:
    """The labels after each pass, and None between.

    The paper takes the median of each channel, which makes new colours. The median of the tones in
    order of lightness makes none, so every pixel keeps its mixing weights.
    """
    order = np.argsort(greys(tones.T), kind="stable").astype(np.int16)
    ranks = np.argsort(order).astype(np.int32).take(labels)
    height, width = labels.shape
    reach = window // 2
    band = max(2 * window, _READS_PER_STEP // (width * window * window))
    for _ in range(PASSES):
        filtered = np.empty_like(ranks)
        for top in range(0, height if reach else 0, band):
            above = min(top, reach)
            rows = Image.fromarray(ranks[top - above : top + band + reach])
            rows = rows.filter(ImageFilter.MedianFilter(2 * reach + 1))
            filtered[top : top + band] = np.asarray(rows)[above : above + band]
            yield None
        ranks = np.where(area, filtered, ranks) if reach else ranks
        yield order.take(ranks)
