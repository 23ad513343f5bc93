"""Keeping thin lines and small features.

Averaging smears a line that is thinner than a pixel over two faint ones. Instead the pixel that
holds most of it counts the line's samples many times, and its neighbour hardly at all. Every colour
stays a mean of true ones, so there are no halos.
"""

import numpy as np

from smalti.frames import Steps
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import block_means, closing, enlarge, gaussian_blur, pad_edges

CLEAR_CONTRAST = 22.0  # L*: a feature this deep counts GAIN times more
GAIN = 2.0
LIGHT_SHARE = 0.4  # light features matter less to a drawing than dark ones
TEXTURE_SIGMA = 1.5  # pixels: features as dense as their surroundings are texture, and get no help


def feature_weights(lightness: Floats, solid: Mask, strength: Floats, rate: int) -> Steps[Floats]:
    """A weight for each sample of `lightness` (height * rate, width * rate).

    `strength` is (height, width), 1 by default.
    """
    weights = np.ones_like(lightness)
    for sign, share in ((1, 1.0), (-1, LIGHT_SHARE)):
        # A transparent sample takes the lowest level, so that it sets nothing off.
        levels = np.where(solid, lightness * (16 * sign), np.float32(-2000)).astype(np.int16)
        depth = ((closing(levels, rate - 1) - levels) * solid).astype(np.float32)
        depth *= 1 / (16 * CLEAR_CONTRAST)
        depth *= depth
        yield
        amount = block_means(depth, rate)
        standing_out = (1 - gaussian_blur(amount, TEXTURE_SIGMA) / (amount + 1e-6)).clip(0, 0.5) * 2
        ridge = _ridges(amount)
        gain = GAIN * share * strength
        beside_ridge = _neighbour_maximum(np.where(ridge, standing_out, np.float32(0)))
        weights *= 1 + depth * enlarge(gain * standing_out * ridge, rate)
        weights /= 1 + depth * enlarge(gain * beside_ridge * ~ridge * 0.25, rate)
        yield
    return weights


def _ridges(amount: Floats) -> Mask:
    """The pixels that hold more than both neighbours across the feature."""
    padded = np.pad(amount, 1)
    left, right, up, down = padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]
    upright = abs(amount - left) + abs(amount - right) > abs(amount - up) + abs(amount - down)
    across, along = (amount >= left) & (amount > right), (amount >= up) & (amount > down)
    return np.where(upright, across, along)


def _neighbour_maximum(values: Floats) -> Floats:
    padded = pad_edges(values)
    sides = padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]
    return np.asarray(np.maximum.reduce(sides))
