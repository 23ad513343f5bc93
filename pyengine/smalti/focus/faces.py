"""Finding faces with BlazeFace (Bazarevsky et al., 2019).

The picture is scanned at three sizes, and each candidate is then judged on an upright close-up with
its own exposure. The network is convolutional, so one pass at double size does the work of nine
overlapping tiles for the cost of four. A portrait needs only the two small scans.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from PIL import Image

from smalti.focus.exposure import close_up, expose, flatten
from smalti.focus.mesh import Points, find_mesh
from smalti.focus.network import SIZE_STEP, load_model, logistic, run_network
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.resample import fit
from smalti.steps import Steps

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom

_SOURCE_SIDE = 768  # pixels: enough for a close-up of the smallest face that a scan finds
_WHOLE_SIDES = 64, 128  # pixels: the scans for a face that fills the picture, and for a portrait
_FINE_AREA = 256 * 256  # pixels in the scan for small faces
_FINE_SIDE = 512  # pixels: its longest side, for panoramas
_CLOSE_SIDE = 128  # pixels of a close-up
_CLOSE_MARGIN = 2.2  # a close-up's width, in face widths
_MOST_CLOSE_UPS = 5  # bounds the time
_MOST_MESHES = 8
_LARGE_FACE = 0.2  # of the longer side: beside such a face, those of the fine scan are bystanders
_CANDIDATE_SCORE = 0.5  # on a scan, earns a close-up
# The mean of scan and close-up that makes a face; coins and foliage reach about 0.74. Once the
# close-ups are spent, as in a crowd, the scan's score stands alone.
_FACE_SCORE = 0.78
_LEAST_FACE = 0.048  # of the picture's longer side: a smaller face is part of the scenery
_SAME_FACE = 0.4  # share of the smaller box that two sightings of one face have in common
# Steps along a side. The network's last digits differ by platform, and can tip a palette.
_POSITIONS, _MESH_POSITIONS = 1024, 2048
_ANCHORS = (8, 2), (16, 6)  # the network's two grids: pixels per cell, and anchors in each


@dataclass(frozen=True)
class Face:
    """Positions are fractions of the picture's width and height. `box` spans brow to chin."""

    box: Box
    eyes: tuple[Point, Point]  # from the picture's left to its right
    nose: Point
    mouth: Point
    score: float  # 0 to 1
    mesh: tuple[Point, ...] = ()  # see `mesh.py`; empty if the network was unsure

    def moved(self, move: Callable[[Any, Any], tuple[Any, Any]]) -> "Face":
        """The same face in other coordinates."""
        (x0, y0), (x1, y1) = move(*self.box[:2]), move(*self.box[2:])
        left, right = sorted(move(*eye) for eye in self.eyes)
        box = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
        mesh = tuple(
            zip(*(each.tolist() for each in move(*np.reshape(self.mesh, (-1, 2)).T)), strict=True)
        )
        return Face(box, (left, right), move(*self.nose), move(*self.mouth), self.score, mesh)


@dataclass(frozen=True, eq=False)
class _Sighting:
    """Positions are in pixels, as x + iy, so that a turn or a zoom is one product."""

    points: Floats  # (5,) complex: centre, two eyes, nose, mouth
    size: float
    score: float

    def moved(self, factor: complex, offset: complex = 0) -> "_Sighting":
        return _Sighting(self.points * factor + offset, self.size * abs(factor), self.score)

    def overlaps(self, other: "_Sighting") -> bool:
        apart = complex(self.points[0] - other.points[0])
        smaller, reach = min(self.size, other.size), (self.size + other.size) / 2
        wide, high = (min(max(reach - abs(gap), 0), smaller) for gap in (apart.real, apart.imag))
        return wide * high > _SAME_FACE * smaller**2


def find_faces(picture: Picture) -> Steps[tuple[Face, ...]]:
    """The faces in a picture, largest first, down to about a twentieth of its longer side."""
    image = flatten(picture, _SOURCE_SIDE)
    yield
    candidates: list[_Sighting] = []
    for side in _WHOLE_SIDES:
        candidates += yield from _scan(image, side)
    large = [each for each in candidates if each.size >= _LARGE_FACE * max(image.size)]
    found = yield from _confirm(image, large, [])
    if found:
        found = yield from _confirm(
            image, [each for each in candidates if each not in large], found
        )
    else:
        fine_side = round(math.sqrt(_FINE_AREA * max(image.size) / min(image.size)))
        candidates += yield from _scan(image, min(fine_side, _FINE_SIDE))
        found = yield from _confirm(image, candidates, [])
    faces = []
    for rank, face in enumerate(sorted(found, key=lambda each: -each.size)):
        center, left_eye, right_eye = face.points[:3].tolist()
        across = complex(face.size * np.exp(1j * np.angle(right_eye - left_eye)))
        mesh = (yield from find_mesh(image, center, across)) if rank < _MOST_MESHES else None
        faces.append(_describe(face, mesh, *image.size))
    return tuple(faces)


def _confirm(
    image: Image.Image, candidates: list[_Sighting], known: list[_Sighting]
) -> Steps[list[_Sighting]]:
    """The known faces, and the candidates that a closer look bears out."""
    found, close_ups = [*known], len(known)
    for candidate, *_ in _group(candidates):
        if any(candidate.overlaps(face) for face in found):
            continue
        seen: _Sighting | None = candidate
        if close_ups < _MOST_CLOSE_UPS:
            close_ups += 1
            seen = yield from _look_closely(image, candidate)
        if seen and not any(map(seen.overlaps, found)):
            score = (candidate.score + seen.score) / 2
            if score >= _FACE_SCORE and seen.size >= _LEAST_FACE * max(image.size):
                found.append(replace(seen, score=score))
    return found


def _scan(image: Image.Image, longer: int) -> Steps[list[_Sighting]]:
    width, height = fit(*image.size, longer)
    rgb = np.asarray(image.resize((width, height), Image.Resampling.BILINEAR))
    margins = (0, 0), (0, -height % SIZE_STEP), (0, -width % SIZE_STEP)
    sightings = yield from _detect(np.pad(expose(rgb, rgb), margins, constant_values=0.5))
    return [sighting.moved(max(image.size) / longer) for sighting in sightings]


def _look_closely(image: Image.Image, candidate: _Sighting) -> Steps[_Sighting | None]:
    centre, left_eye, right_eye = candidate.points[:3].tolist()
    zoom = candidate.size * _CLOSE_MARGIN / _CLOSE_SIDE
    step = complex(zoom * np.exp(1j * np.angle(right_eye - left_eye)))
    corner = centre - step * (1 + 1j) * _CLOSE_SIDE / 2
    rgb = np.asarray(close_up(image, corner, step, (_CLOSE_SIDE, _CLOSE_SIDE)))
    face = slice(_CLOSE_SIDE // 4, -_CLOSE_SIDE // 4)
    sightings = yield from _detect(expose(rgb, rgb[face, face]))
    moved = (sighting.moved(step, corner) for sighting in sightings)
    return next((sighting for sighting in moved if sighting.overlaps(candidate)), None)


def _detect(planes: Floats) -> Steps[list[_Sighting]]:
    """One pass of the network over planes from 0 to 1; the best sighting comes first."""
    shapes, odds = yield from run_network(load_model("face_detection_short_range"), planes * 2 - 1)
    yield
    scores = logistic(odds[:, 0])
    anchors = _anchors(*planes.shape[1:])
    sightings = []
    for index in np.flatnonzero(scores > _CANDIDATE_SCORE):
        pairs = shapes[index, ::2] + 1j * shapes[index, 1::2]  # centre, size, then the landmarks
        points = pairs[[0, 2, 3, 4, 5]] + anchors[index]
        if (size := float(pairs[1].real)) > 1:
            sightings.append(_Sighting(points, size, float(scores[index])))
    return [_blend(group) for group in _group(sightings)]


def _anchors(rows: int, columns: int) -> Floats:
    """The centre of each of the network's outputs, as x + iy."""
    return np.concatenate(
        [
            np.add.outer(
                1j * np.arange(cell / 2, rows, cell), np.arange(cell / 2, columns, cell)
            ).repeat(count)
            for cell, count in _ANCHORS
        ]
    )


def _group(sightings: list[_Sighting]) -> list[list[_Sighting]]:
    """Gather the sightings of each face, best first."""
    groups: list[list[_Sighting]] = []
    for sighting in sorted(sightings, key=lambda each: -each.score):
        if group := next((group for group in groups if sighting.overlaps(group[0])), None):
            group.append(sighting)
        else:
            groups.append([sighting])
    return groups


def _blend(group: list[_Sighting]) -> _Sighting:
    weights = [each.score for each in group]
    points = np.average([each.points for each in group], axis=0, weights=weights)
    size = np.average([each.size for each in group], weights=weights)
    return _Sighting(points, float(size), weights[0])


def _describe(face: _Sighting, mesh: Points | None, width: int, height: int) -> Face:
    def place(point: complex) -> Point:
        x, y = (
            round(min(max(share, 0.0), 1.0) * _POSITIONS) / _POSITIONS
            for share in (point.real / width, point.imag / height)
        )
        return x, y

    centre, *landmarks = face.points.tolist()
    one_eye, other_eye, nose, mouth = map(place, landmarks)
    half = face.size * (1 + 1j) / 2
    eyes = min(one_eye, other_eye), max(one_eye, other_eye)
    points: tuple[Point, ...] = ()
    if mesh is not None:  # a point may lie outside the picture
        shares = np.stack([mesh.real / width, mesh.imag / height], axis=1).astype(float)
        points = tuple(map(tuple, (np.rint(shares * _MESH_POSITIONS) / _MESH_POSITIONS).tolist()))
    box = *place(centre - half), *place(centre + half)
    return Face(box, eyes, nose, mouth, face.score, points)
