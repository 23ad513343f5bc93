"""Where faces are, so that skin gets a say in the palette and small eyes are not lost.

None of this is in the papers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from smalti.focus.faces import Face
from smalti.focus.mesh import CHEEKS, NOSE_RIDGE
from smalti.imaging.arrays import Bytes, Floats, Mask, Picture

_FACE_SHARE = 0.3  # of the weight in fitting the palette, however small the faces are
_MOST_FACE_WEIGHT = 30.0
_FEATURE_GAIN = 2.0  # what a pixel of an eye or a mouth counts for, beyond an ordinary one
_EYE_RADIUS, _MOUTH_RADIUS = 0.36, 0.55  # of the distance between the eyes
_SMALL_FACE = 80.0  # pixels between the eyes, under which a median would wipe out a pupil


@dataclass(frozen=True, eq=False)
class Portrait:
    """Maps (height, width) of a picture."""

    palette_weights: Floats  # 1 away from faces
    data_weights: Floats  # 1 away from eyes and mouths
    fragile: Mask  # features too small to smooth


def portrait(faces: Sequence[Face], width: int, height: int) -> Portrait:
    """The faces' coordinates are fractions of the picture."""
    x = np.arange(width, dtype=np.float32) + 0.5
    y = np.arange(height, dtype=np.float32)[:, None] + 0.5
    skin, fragile = np.zeros((2, height, width), bool)
    features = np.zeros((height, width), np.float32)
    for face in faces:
        left, top, right, bottom = np.multiply(face.box, [width, height] * 2).tolist()
        rows, columns = (
            slice(max(0, int(top)), max(0, int(bottom))),
            slice(max(0, int(left)), max(0, int(right))),
        )
        across = (2 * x[columns] - left - right) / (right - left)
        down = (2 * y[rows] - top - bottom) / (bottom - top)
        skin[rows, columns] |= across * across + down * down < 1
        one, other, mouth = (
            complex(at[0] * width, at[1] * height) for at in (*face.eyes, face.mouth)
        )
        apart = abs(one - other) + 1e-6
        for center, radius in ((one, _EYE_RADIUS), (other, _EYE_RADIUS), (mouth, _MOUTH_RADIUS)):
            squares = (x[columns] - center.real) ** 2 + (y[rows] - center.imag) ** 2
            nearness = (2 - 2 * squares / (radius * apart) ** 2).clip(0, 1)
            features[rows, columns] = np.maximum(features[rows, columns], nearness)
            fragile[rows, columns] |= (nearness > 0) & (apart < _SMALL_FACE)
    share = max(float(skin.mean()), 1e-9)
    gain = min(_MOST_FACE_WEIGHT, _FACE_SHARE * (1 - share) / ((1 - _FACE_SHARE) * share))
    weights = np.where(skin, np.float32(max(1, gain)), np.float32(1))
    return Portrait(weights, 1 + _FEATURE_GAIN * features, fragile)


def lit_skin(faces: Sequence[Face], picture: Picture) -> Bytes | None:
    """The colour (1, 3) of the main face's cheeks and nose, where the light falls."""
    if not faces or not faces[0].mesh:
        return None
    points = np.array(faces[0].mesh)[[*CHEEKS[0], *CHEEKS[1], *NOSE_RIDGE]]
    points = points[((points >= 0) & (points < 1)).all(axis=1)]
    if len(points) < 4:
        return None
    columns, rows = (points * picture.shape[1::-1]).astype(np.intp).T
    colors = picture[rows, columns, :3]
    lighter = colors[np.argsort(colors.sum(axis=1), kind="stable")[len(colors) // 2 :]]
    return np.asarray(np.median(lighter, axis=0)[None], np.uint8)
