"""Maps of what is important, (height, width) from 0 to 1."""

from collections.abc import Sequence

import numpy as np

from smalti.focus.faces import Face
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.resample import fit, resize, resize_map

_FOREHEAD = 0.2  # of a face's box, which starts at the brows, added above it
_FACE_FADE = 0.85, 1.25  # radii of the face's ellipse between which importance falls from 1 to 0
_SALIENCY_SIDE = 48  # pixels
_COLOR_REACH = 14.0  # ΔE within which a colour counts as one of the border's
_CENTRE_SIGMA = 0.35  # of the picture's side: people put their subject near the middle
_LEAST_PEAK = 12.0  # ΔE: where nothing stands out this much, the map stays below 1


def face_map(faces: Sequence[Face], width: int, height: int) -> Floats:
    """A soft ellipse over each face."""
    x, y = _centres(width), _centres(height)[:, None]
    importance = np.zeros((height, width), np.float32)
    inner, outer = _FACE_FADE
    for face in faces:
        left, top, right, bottom = face.box
        top -= _FOREHEAD * (bottom - top)
        radius = np.hypot(
            (2 * x - left - right) / max(right - left, 2 / width),
            (2 * y - top - bottom) / max(bottom - top, 2 / height),
        )
        ramp = np.clip((outer - radius) / (outer - inner), 0, 1)
        importance = np.maximum(importance, ramp * ramp * (3 - 2 * ramp))
    return importance


def saliency_map(picture: Picture, width: int, height: int) -> Floats:
    """High near the middle, where colours differ from the border's and from their surroundings."""
    columns, rows = fit(width, height, min(_SALIENCY_SIDE, max(width, height)))
    small = resize(picture, columns, rows)
    alpha = small[..., 3].astype(np.float32) / 255
    lab = lab_planes(small) * alpha

    border = np.concatenate([lab[:, 0], lab[:, -1], lab[:, :, 0], lab[:, :, -1]], axis=1)
    apart = np.sqrt(((lab[..., None] - border[:, None, None]) ** 2).sum(axis=0))
    # A soft minimum: a subject that only touches the border still stands out.
    unlike_border = -_COLOR_REACH * np.log(np.exp(-apart / _COLOR_REACH).mean(axis=-1))
    surround = gaussian_blur(lab, _SALIENCY_SIDE / 10)
    unlike_surround = np.sqrt(((lab - surround) ** 2).sum(axis=0))

    off_centre = (_centres(columns) - 0.5) ** 2 + (_centres(rows)[:, None] - 0.5) ** 2
    central = np.exp(-off_centre / (2 * _CENTRE_SIGMA**2))
    salience = gaussian_blur((unlike_border + unlike_surround) * central * alpha, 1.5)
    salience = salience - np.median(salience)
    salience /= max(float(salience.max()), _LEAST_PEAK)
    return np.clip(resize_map(salience, width, height), 0, 1)


def _centres(count: int) -> Floats:
    return (np.arange(count, dtype=np.float32) + 0.5) / count
