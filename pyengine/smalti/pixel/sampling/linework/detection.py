"""Telling a drawing from a photo."""

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Picture
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import dilate
from smalti.imaging.resample import fit, is_opaque, resize

_SIDE = 256  # pixels
_FLAT, _SHARP = 1.5, 14.0  # CIELAB between neighbouring pixels
INK_LIGHTNESS = 38.0  # L* under which a silhouette's edge is ink
_INKED = 0.8  # of the silhouette
_LEAST_FLAT = 0.3  # of the picture
_MOST_SOFT = 0.33  # soft pixels for each one at a sharp edge. Photos have from 0.5 up
_MOST_SHADED = 0.25  # the same for a coarser test, by which drawings have up to 0.17


def is_drawing(picture: Picture) -> bool:
    """Whether the picture is flat areas and sharp edges, with little between, or has an inked
    silhouette."""
    height, width = picture.shape[:2]
    if min(height, width) < 2:
        return False
    columns, rows = fit(width, height, min(_SIDE, max(width, height)))
    glance = resize(picture, max(2, columns), max(2, rows))
    # Most photos show in their green alone, which is much quicker.
    green = glance[..., 1].astype(np.int16)
    rough = abs(green[1:, 1:] - green[:-1, 1:]) + abs(green[1:, 1:] - green[1:, :-1])
    near_edges = dilate(rough > 2 * _SHARP)
    shaded = ((rough > 4 * _FLAT) & ~near_edges).sum() > _MOST_SHADED * near_edges.sum()
    if shaded and is_opaque(glance):
        return False
    alpha = glance[..., 3] / np.float32(max(1, glance[..., 3].max()))
    planes = np.concatenate([lab_planes(glance) * (alpha > 0.5), 100 * alpha[None]])
    down, across = planes[:, 1:, 1:] - planes[:, :-1, 1:], planes[:, 1:, 1:] - planes[:, 1:, :-1]
    steps = (down * down + across * across).sum(axis=0)
    flat, edges = steps < _FLAT**2, dilate(steps > _SHARP**2)
    if is_inked(picture):
        return True
    return bool(flat.mean() > _LEAST_FLAT and (~flat & ~edges).sum() < _MOST_SOFT * edges.sum())


def is_inked(picture: Picture) -> bool:
    """Whether nearly all of the silhouette is dark, and darker than what lies within it."""
    if is_opaque(picture):
        return False
    height, width = picture.shape[:2]
    glance = resize(picture, *fit(width, height, min(2 * _SIDE, max(width, height))))
    lightness, solid = np.asarray(Image.fromarray(glance).convert("L")) / 2.55, glance[..., 3] > 127
    rim = solid & dilate(~solid)
    if not rim.any() or np.mean(lightness[rim] < INK_LIGHTNESS) < _INKED:
        return False
    return bool(np.median(lightness[rim]) < np.median(lightness[solid]) - 10)
