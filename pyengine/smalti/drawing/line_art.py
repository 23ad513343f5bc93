"""Telling line art from a photo. Its edges are meant, so they are followed and not stylized."""

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.filters import dilate, gaussian_blur, pad_edges
from smalti.steps import Steps

_GRAIN = 0.7  # pixels of blur, which calm a scan's or a JPEG's noise
_FLAT, _STEEP = 0.035, 0.1  # greys across two pixels
_REACH = 3  # pixels from the middle of an edge to the flat areas beside it
_CRISP_SHARE = 0.85  # of all that is not flat


def is_line_art(grey: Floats) -> Steps[bool]:
    """Whether the picture is flat areas and strokes with crisp edges, and hardly any shading."""
    padded = pad_edges(gaussian_blur(grey, _GRAIN))
    yield
    slope = np.hypot(padded[1:-1, 2:] - padded[1:-1, :-2], padded[2:, 1:-1] - padded[:-2, 1:-1])
    busy = dilate(slope > _FLAT)
    yield
    crisp = dilate(slope > _STEEP, _REACH) & dilate(~busy, 2 * _REACH)
    return bool((crisp & busy).sum() > _CRISP_SHARE * busy.sum())
