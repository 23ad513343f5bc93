"""The 468 points of a face, by MediaPipe's face mesh (Kartynnik et al., 2019).

Points are complex, x + iy. The runs below name points of the mesh. Where there are two, the first
is on the left of an upright picture, and each runs from the side of the face towards its middle.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti.focus.exposure import close_up, expose
from smalti.focus.network import load_model, run_network
from smalti.on_demand import arrival_of
from smalti.steps import Steps

Points: TypeAlias = NDArray[Any]  # complex

UPPER_LIDS = (
    [33, 246, 161, 160, 159, 158, 157, 173, 133],
    [263, 466, 388, 387, 386, 385, 384, 398, 362],
)
LOWER_LIDS = (
    [33, 7, 163, 144, 145, 153, 154, 155, 133],
    [263, 249, 390, 373, 374, 380, 381, 382, 362],
)
BROW_TOPS = [70, 63, 105, 66, 107], [300, 293, 334, 296, 336]
BROW_BOTTOMS = [46, 53, 52, 65, 55], [276, 283, 282, 295, 285]
CHEEKS = [117, 118, 101, 36, 205, 187, 123], [346, 347, 330, 266, 425, 411, 352]
# The four edges of the lips from the top down, each from left to right.
LIPS = (
    [61, 185, 40, 39, 37, 0, 267, 269, 270, 409, 291],
    [78, 191, 80, 81, 82, 13, 312, 311, 310, 415, 308],
    [78, 95, 88, 178, 87, 14, 317, 402, 318, 324, 308],
    [61, 146, 91, 181, 84, 17, 314, 405, 321, 375, 291],
)
NOSE_BASE = [64, 98, 97, 2, 326, 327, 294]
NOSE_SIDES = [174, 236, 198, 209, 49], [399, 456, 420, 429, 279]  # from the top down
SMILE_CREASES = [203, 206, 216, 212], [423, 426, 436, 432]  # the same
NOSE_RIDGE = [9, 193, 188, 174, 134, 4, 363, 399, 412, 417]
# From the left temple round the chin to the right temple, then back over the forehead.
JAW = [
    127, 234, 93, 132, 58, 172, 136, 150, 149, 176, 148, 152,
    377, 400, 378, 379, 365, 397, 288, 361, 323, 454, 356,
]  # fmt: skip
BEARD = [*JAW[3:-3], 327, 2, 98]  # the part below the nose
OVAL = [*JAW, 389, 251, 284, 332, 297, 338, 10, 109, 67, 103, 54, 21, 162]

_SIDE = 192  # pixels of the network's input
_MARGIN = 1.5  # the input's width, in face widths
_WELL_FRAMED = 0.2  # of a face's width: a crop this near the right one needs no second look
_SURE = 5.0  # log-odds that the input shows a face


def find_mesh(image: Image.Image, center: complex, across: complex) -> Steps[Points | None]:
    """The mesh in pixels, or None if the network is unsure.

    `across` spans the face from its left to its right.
    """
    yield from arrival_of("mesh")
    for _ in range(2):  # The network was trained on crops that its own last answer framed.
        step = across * _MARGIN / _SIDE
        corner = center - step * (1 + 1j) * _SIDE / 2
        rgb = np.asarray(close_up(image, corner, step, (_SIDE, _SIDE)))
        face = slice(_SIDE // 4, -_SIDE // 4)
        planes = expose(rgb, rgb[face, face])
        places, odds = yield from run_network(load_model("face_landmark"), planes)
        yield
        x, y, _depth = places.reshape(-1, 3).T
        mesh: Points = corner + step * (x + 1j * y)
        if odds.item() < 0:
            return None
        level = mesh[UPPER_LIDS[1][0]] - mesh[UPPER_LIDS[0][0]]
        level /= abs(level)
        upright = mesh[OVAL] / level
        low, high = (complex(end(upright.real), end(upright.imag)) for end in (np.min, np.max))
        framed = (low + high) / 2 * level, max((high - low).real, (high - low).imag) * level
        miss = abs(framed[0] - center) + abs(framed[1] - across) / 2
        if miss < _WELL_FRAMED * abs(across) and odds.item() >= _SURE:
            break
        center, across = framed
    return mesh if odds.item() >= _SURE else None


def eye_centers(mesh: Points) -> tuple[complex, complex]:
    """The middle of each eye's opening."""
    left, right = (
        mesh[upper + lower].mean() for upper, lower in zip(UPPER_LIDS, LOWER_LIDS, strict=True)
    )
    return complex(left), complex(right)
