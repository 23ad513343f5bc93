"""Keeping thin lines and small features.

Averaging smears a line that is thinner than a pixel over two faint ones. Instead the pixel that
holds most of it counts the line's samples many times, and its neighbour hardly at all. Where the
line is clean, as in a drawing, that pixel takes the line's colour outright. Every colour stays a
mean of true ones, so there are no halos.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import block_means, closing, enlarge, gaussian_blur, neighbors
from smalti.steps import Steps

CLEAR_CONTRAST = 22.0  # L*: a feature this deep counts GAIN times more
GAIN = 2.0
LIGHT_SHARE = 0.4  # light features matter less to a drawing than dark ones
TEXTURE_SIGMA = 1.5  # pixels: features as dense as their surroundings are texture, and get no help
FAINTEST_LINE = 4.0  # L*, averaged over a pixel
CLUTTER = 0.12  # light features near a clean line amount to less than this share of it
_LEVELS = 16  # steps to one L*, for the integer filters


def keep_detail(lab: Floats, solid: Mask, strength: float, rate: int) -> Steps[Floats]:
    """Draw the clean lines into `lab` (3, height * rate, width * rate), and weigh its samples.

    `strength` is 1 by default.
    """
    dark = yield from _depth(lab[0], solid, rate)
    light = yield from _depth(-lab[0], solid, rate)
    weights = yield from _weigh(dark, GAIN * strength, rate)
    weights *= yield from _weigh(light, GAIN * LIGHT_SHARE * strength, rate)
    yield
    amount = block_means(dark, rate)
    clutter = gaussian_blur(block_means(light, rate), 0.8)
    lines = _ridges(amount) & (amount * strength > FAINTEST_LINE) & (clutter < CLUTTER * amount)
    _draw_lines(lab, dark, lines & np.any(neighbors(lines, 0), axis=0), rate)
    return weights


def _depth(lightness: Floats, solid: Mask, rate: int) -> Steps[Floats]:
    """How far each sample lies below its surroundings, if it is part of something thin."""
    # A transparent sample takes the lowest level, so that it sets nothing off.
    levels = np.where(solid, lightness * _LEVELS, np.float32(-120 * _LEVELS)).astype(np.int16)
    yield
    depth = closing(levels, rate - 1) - levels
    yield
    return (depth * solid).astype(np.float32) / _LEVELS


def _weigh(depth: Floats, gain: float, rate: int) -> Steps[Floats]:
    salience = (depth * (1 / CLEAR_CONTRAST)) ** 2
    amount = block_means(salience, rate)
    yield
    standing_out = (1 - gaussian_blur(amount, TEXTURE_SIGMA) / (amount + 1e-6)).clip(0, 0.5) * 2
    ridge = _ridges(amount)
    beside_ridge = np.maximum.reduce(neighbors(standing_out * ridge)[::2]) * ~ridge
    yield
    more, less = enlarge(gain * standing_out * ridge, rate), enlarge(gain * beside_ridge / 4, rate)
    return np.asarray((1 + salience * more) / (1 + salience * less))


def _ridges(amount: Floats) -> Mask:
    """The pixels that hold more than both neighbours across the feature."""
    up, right, down, left = neighbors(amount, 0)[::2]
    # Along a line the neighbours hold about as much, which rules that direction out.
    across = (amount >= left) & (amount > right) & (left + right < 1.4 * amount)
    along = (amount >= up) & (amount > down) & (up + down < 1.4 * amount)
    # Where a curve only grazes the next row, that is no line of its own.
    return np.asarray(
        (across | along) & (2.8 * amount > np.maximum.reduce([left, right, up, down]))
    )


def _draw_lines(lab: Floats, depth: Floats, lines: Mask, rate: int) -> None:
    """Fill each pixel of a line with its deepest sample, or a neighbour's, so the ink is even."""
    height, width = lines.shape
    rows, columns = np.nonzero(lines)
    count = np.arange(len(rows))
    blocks = lab.reshape(3, height, rate, width, rate)
    deepest = depth.reshape(height, rate, width, rate)[rows, :, columns].reshape(-1, rate * rate)
    down, across = np.divmod(deepest.argmax(axis=1), rate)
    inks = np.full((height + 2, width + 2, 3), np.inf, np.float32)
    inks[rows + 1, columns + 1] = blocks[:, rows, down, columns, across].T
    nearby = np.stack([inks[rows + y, columns + x] for y in range(3) for x in range(3)])
    ink = nearby[nearby[..., 0].argmin(axis=0), count]
    blocks[:, rows, :, columns] = ink[:, :, None, None]
