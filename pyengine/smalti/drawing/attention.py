"""Where a drawing keeps detail and where it simplifies."""

from dataclasses import dataclass

import numpy as np

from smalti.focus import Focus
from smalti.imaging.arrays import Floats
from smalti.imaging.framing import Framing
from smalti.imaging.layer import Layer
from smalti.steps import Steps

_ON_A_FACE = 0.99  # the importance that a crop must reach to hold a face
_FACE_AREAS, _FACE_CARE = (0.01, 0.2), (1.0, 0.55)  # a face that fills less needs more care
_BACKDROP_CARE = -0.45  # around a face
_SCENE_CARE, _SALIENT_CARE = 0.1, 0.4  # without a face, any part may carry the picture


@dataclass(frozen=True, eq=False)
class Attention:
    """Maps (height, width) on the grid."""

    care: Floats  # from -1 (simplify) through 0 (ordinary) to 1 (keep detail)
    faces: Floats | None  # 1 on them, and fading to 0 around them


def find_attention(
    size: tuple[int, int], framing: Framing, focus: Focus | None, painted: Layer | None
) -> Steps[Attention]:
    """The user's paint over what was found. Both cover the source, and `size` is the grid's."""
    care: Floats = np.zeros((1, 1), np.float32)
    faces = None
    if focus:
        care = _SCENE_CARE + _SALIENT_CARE * focus.importance
        in_view = framing.view_of_map(focus.importance, *size)
        if focus.faces and in_view.max() > _ON_A_FACE:
            faces = in_view
            on_face = np.interp(faces.mean(), _FACE_AREAS, _FACE_CARE).item()
            care = _BACKDROP_CARE + (on_face - _BACKDROP_CARE) * focus.importance
    yield
    if painted:
        care = 2 * painted.over((1 + care) / 2) - 1  # paint runs from 0 to 1
    return Attention(framing.view_of_map(care, *size).clip(-1, 1), faces)
