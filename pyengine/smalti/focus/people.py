"""Finding people and animals before any ground, with MediaPipe's selfie segmentation network."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from PIL import Image

from smalti.focus.exposure import expose, flatten
from smalti.focus.faces import Face
from smalti.focus.matting import follow_edges
from smalti.focus.network import load_model, run_network
from smalti.imaging.arrays import Bytes, Floats, Picture
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood
from smalti.imaging.resample import resize_map
from smalti.on_demand import arrival_of
from smalti.steps import Steps

_View: TypeAlias = tuple[int, int, int, int]  # left, top, right, bottom

_GLANCE_SIDE = 160  # pixels
_DECIDED = 0.3, 0.6  # the share of its cover that the network is sure of, from no trust to full
_LIKELY_AREAS = (0.01, 0.03, 0.7, 0.9), (0, 1, 1, 0)
_SURE_FACE = 0.95
_NETWORK_SIDE = 256  # pixels: the size that the network was trained at
_BODY_REACH = 4.5  # face widths to either side of a face, and above it, that the network is shown
_COLOR_LEVELS = 16  # per channel, in the tally of the people's and the ground's colours
_COLOR_TRUST = 0.04  # keeps a colour's odds within 25 to 1, so it never overrules a sure network
_HOLE_RADIUS = 5  # pixels
_EDGE_GAIN = 3.0  # steepens the cover around one half


def glance_at_people(picture: Picture, faces: Sequence[Face]) -> Steps[Floats | None]:
    """A rough cover of the picture, at a fifth of the cost of a cut. None if it misses a face."""
    image = flatten(picture, 2 * _GLANCE_SIDE)
    boxes, view = _in_pixels(faces, image.size)
    likelihood, _ = yield from _segment(image.crop(view), _GLANCE_SIDE)
    cover = _placed(resize_map(likelihood, view[2] - view[0], view[3] - view[1]), view, image.size)
    left, top, right, bottom = boxes[0].astype(int)
    face = cover[top : bottom + 1, left : right + 1]
    return cover if np.median(face) > _SURE_FACE else None


def guess_figure(image: Image.Image) -> Steps[tuple[Floats, float]]:
    """The network's cover of whatever stands before a ground, and how far to trust it, 0 to 1.

    It was trained on people, but takes most animals and toys for one. Where it is lost, it either
    finds nothing or is unsure all over.
    """
    cover, _ = yield from _segment(image, _NETWORK_SIDE)
    sure, some = np.mean(cover > 0.85), np.mean(cover > 0.15)
    trust = np.interp(sure / (some + 1e-6), _DECIDED, (0, 1)) * np.interp(sure, *_LIKELY_AREAS)
    return cover, float(trust)


def cut_people(image: Image.Image, faces: Sequence[Face]) -> Steps[Floats | None]:
    """The cover (height, width) of the people with these faces, from 0 to 1, or None."""
    width, height = image.size
    boxes, view = _in_pixels(faces, image.size)
    part = image.crop(view)
    likelihood, rgb = yield from _segment(part, _NETWORK_SIDE)
    refined = yield from follow_edges(_weigh_colors(likelihood, rgb), part)
    cover = _placed(np.clip((refined - 0.5) * _EDGE_GAIN + 0.5, 0, 1), view, image.size)

    seeds = np.zeros((height, width), bool)
    for face_left, face_top, face_right, face_bottom in boxes.astype(int):
        seeds[face_top:face_bottom, face_left:face_right] = True
    people = yield from flood(seeds, cover > 0.5)
    if not people.any():
        return None
    # Small holes, such as face paint or a badge in the ground's colour, belong to the person.
    open_ground = ~dilate(people, _HOLE_RADIUS)
    ground = yield from flood(open_ground, ~people)
    return np.where(dilate(ground, 2), cover * dilate(people, 2), np.float32(1))


def _in_pixels(faces: Sequence[Face], size: tuple[int, int]) -> tuple[Floats, _View]:
    """The faces' boxes, and the part near them: the network knows people who fill its view."""
    boxes = np.array([face.box for face in faces]) * (*size, *size)
    reach = _BODY_REACH * (boxes[:, 2] - boxes[:, 0]).max()
    left, top = (max(int(edge - reach), 0) for edge in boxes[:, :2].min(axis=0))
    return boxes, (left, top, min(int(boxes[:, 2].max() + reach) + 1, size[0]), size[1])


def _segment(image: Image.Image, side: int) -> Steps[tuple[Floats, Bytes]]:
    """The network's answer, and what it was shown."""
    yield from arrival_of("people")
    rgb = np.asarray(image.resize((side, side), Image.Resampling.BILINEAR))
    (likelihood,) = yield from run_network(load_model("selfie_segmentation"), expose(rgb, rgb))
    return likelihood[0], rgb


def _placed(part: Floats, view: _View, size: tuple[int, int]) -> Floats:
    cover = np.zeros(size[::-1], np.float32)
    cover[view[1] : view[3], view[0] : view[2]] = part
    return cover


def _weigh_colors(likelihood: Floats, rgb: Bytes) -> Floats:
    """Settle the network's doubts, as about hair, by where else each colour is found."""
    red, green, blue = (expose(rgb, rgb) * (_COLOR_LEVELS - 0.5)).astype(np.intp)
    bins = (red * _COLOR_LEVELS + green) * _COLOR_LEVELS + blue
    totals = np.bincount(bins.ravel(), likelihood.ravel())
    share = (totals / np.maximum(np.bincount(bins.ravel()), 1))[bins]
    inside = likelihood * (share + _COLOR_TRUST)
    outside = (1 - likelihood) * (1 - share + _COLOR_TRUST)
    return np.asarray(inside / (inside + outside), np.float32)
