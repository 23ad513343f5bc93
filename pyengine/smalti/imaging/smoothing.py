"""Filters that smooth a picture and keep its edges."""

import itertools
import math

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import gaussian_blur

BILATERAL_SIGMA = 0.87  # in pixels


def bilateral(colors: Floats, visible: Mask, color_sigma: float | Floats) -> Floats:
    """A 3×3 bilateral filter of `colors` (3, height, width), blind to invisible pixels."""
    height, width = visible.shape
    padded = np.full((3, height + 2, width + 2), 1e3, np.float32)
    padded[:, 1:-1, 1:-1] = np.where(visible, colors, np.float32(1e3))
    falloff = -0.5 / (color_sigma * color_sigma)
    pull, total = np.zeros_like(colors), np.ones((height, width), np.float32)
    for dy, dx in itertools.product((-1, 0, 1), repeat=2):
        if dy or dx:
            gaps = padded[:, 1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width] - colors
            exponent = (gaps * gaps).sum(axis=0) * falloff
            # Underflow is slow, and e⁻³⁰ is as good as nothing.
            weight = np.exp(np.where(exponent < -30, np.float32(-30), exponent))
            weight *= math.exp(-(dx * dx + dy * dy) / (2 * BILATERAL_SIGMA**2))
            pull += gaps * weight
            total += weight
    return colors + pull / total


def smooth_within_edges(planes: Floats, visible: Mask, sigma: float, edge: float) -> Floats:
    """The guided filter of He, Sun and Tang (2010). `planes` (channels, ...) guide themselves."""
    weights = visible.astype(np.float32)[None]

    def mean(values: Floats) -> Floats:
        return gaussian_blur(values * weights, sigma) / total

    total = gaussian_blur(weights, sigma) + 1e-6
    around = mean(planes)
    variance = (
        mean((planes * planes).sum(axis=0, keepdims=True)) - (around * around).sum(axis=0)
    ).clip(0)
    kept = variance / (variance + edge**2)
    return mean(kept) * planes + mean((1 - kept) * around)


def mean_near(planes: Floats, area: Mask, sigma: float) -> Floats:
    """The mean of `planes` (channels, height, width) around each pixel, over `area` alone."""
    sums = gaussian_blur(np.concatenate([planes, np.ones_like(planes[:1])]) * area, sigma)
    return np.asarray(sums[:-1] / (sums[-1] + 1e-9))


def roughness(lightness: Floats) -> Floats:
    """The mean step between neighbouring pixels, near each. A halo beside an edge has none."""
    return gaussian_blur(abs(lightness - gaussian_blur(lightness, 0.7)), 0.7)
