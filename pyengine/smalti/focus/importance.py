"""Maps of what is important, (height, width) from 0 to 1."""

from collections.abc import Sequence

import numpy as np

from smalti.focus.faces import Face
from smalti.imaging.arrays import Floats

_FOREHEAD = 0.2  # of a face's box, which starts at the brows, added above it
_FACE_FADE = 0.85, 1.25  # radii of the face's ellipse between which importance falls from 1 to 0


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


def _centres(count: int) -> Floats:
    return (np.arange(count, dtype=np.float32) + 0.5) / count
