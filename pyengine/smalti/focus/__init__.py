"""What matters in a picture: its faces, its subject and what stands out."""

from dataclasses import dataclass

from smalti.focus.faces import Face, find_faces
from smalti.focus.importance import face_map
from smalti.focus.saliency import saliency_map
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.resample import fit
from smalti.steps import Steps

_MAP_SIDE = 128  # pixels: the map is smooth, so more would add nothing


@dataclass(frozen=True, eq=False)
class Focus:
    """`importance` is (rows, columns), from 0 to 1, and covers the whole picture."""

    faces: tuple[Face, ...]
    importance: Floats


def find_focus(picture: Picture) -> Steps[Focus]:
    """Find the faces. They are what is important; without any, whatever stands out is."""
    faces = yield from find_faces(picture)
    height, width = picture.shape[:2]
    size = fit(width, height, min(_MAP_SIDE, max(width, height)))
    return Focus(faces, face_map(faces, *size) if faces else saliency_map(picture, *size))
