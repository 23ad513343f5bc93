"""Telling a drawing from a photo."""

import numpy as np

from smalti.imaging.arrays import Picture
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import dilate
from smalti.imaging.resample import fit, resize

_SIDE = 256  # pixels
_FLAT, _SHARP = 1.5, 14.0  # CIELAB between neighbouring pixels
_LEAST_FLAT = 0.35  # of the picture
_MOST_SOFT = 0.3  # soft pixels for each one at a sharp edge. Photos have from 0.5 up


def is_drawing(picture: Picture) -> bool:
    """Whether the picture is flat areas and sharp edges, with little between."""
    height, width = picture.shape[:2]
    if min(height, width) < 2:
        return False
    glance = resize(
        picture, *(max(2, side) for side in fit(width, height, min(_SIDE, max(width, height))))
    )
    alpha = glance[..., 3] / np.float32(max(1, glance[..., 3].max()))
    planes = np.concatenate([lab_planes(glance) * (alpha > 0.5), 100 * alpha[None]])
    down, across = planes[:, 1:, 1:] - planes[:, :-1, 1:], planes[:, 1:, 1:] - planes[:, 1:, :-1]
    steps = (down * down + across * across).sum(axis=0)
    flat, edges = steps < _FLAT**2, dilate(steps > _SHARP**2)
    return bool(flat.mean() > _LEAST_FLAT and (~flat & ~edges).sum() < _MOST_SOFT * edges.sum())
