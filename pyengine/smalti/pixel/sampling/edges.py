"""Making a pixel on a strong edge take one side.

The mean of such a pixel is a blend of two things, and its nearest palette colour often belongs to
a third. That is the grey or coloured fringe around a shrunken head. Only portraits are treated so:
in enlarged pixel art, such a blend is the artist's own.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import pad_edges

_STRONG = 22.0, 38.0  # CIELAB between the two sides, from no help to full help
_OFF_LINE = 0.3  # of that distance: a pixel further from any blend has a colour of its own
_EVEN = 0.5  # of that distance: each side must go on as it is, or the pixel is part of a detail
_SHARP = 0.58  # of that distance must lie within the pixel. With less, it is a step of a ramp


def to_one_side(samples: Floats, colors: Floats, visible: Mask) -> Floats:
    """How to change `colors` (3, height, width), the means of `samples` (3, rate, rate, ...)."""
    height, width = visible.shape
    padded = pad_edges(np.where(visible, colors, np.float32(1e3)), 2, 2)
    longest, change = np.zeros((height, width), np.float32), np.zeros_like(colors)
    for y, x in ((0, 1), (1, 0)):
        before, one, other, beyond = (
            padded[:, 2 + step * y :, 2 + step * x :][:, :height, :width] for step in (-2, -1, 1, 2)
        )
        first, last = (
            (samples[:, end] if y else samples[:, :, end]).mean(axis=1) for end in (0, -1)
        )
        span, own = other - one, colors - one
        length = _dot(span, span) + 1e-6
        along = _dot(own, span) / length
        blend = (along > 0) & (along < 1) & (_dot(own, own) / length - along**2 < _OFF_LINE**2)
        blend &= (_dot(last - first, span) > _SHARP * length) & (length > longest)
        for near, far in ((one, before), (other, beyond)):
            blend &= _dot(far - near, far - near) < _EVEN**2 * length
        longest = np.where(blend, length, longest)
        change = np.where(blend, np.where(along > 0.5, last, first) - colors, change)
    strength = ((np.sqrt(longest) - _STRONG[0]) / (_STRONG[1] - _STRONG[0])).clip(0, 1)
    return np.asarray(change * strength, np.float32)


def _dot(one: Floats, other: Floats) -> Floats:
    return np.asarray(one[0] * other[0] + one[1] * other[1] + one[2] * other[2])
