"""Cutting people from any ground, with MediaPipe's selfie segmentation network."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from smalti.focus.exposure import expose
from smalti.focus.faces import Face
from smalti.focus.matting import follow_edges
from smalti.focus.network import load_model, run_network
from smalti.imaging.arrays import Bytes, Floats
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood
from smalti.on_demand import arrival_of
from smalti.steps import Steps

_NETWORK_SIDE = 256  # pixels: the size that the network was trained at
_BODY_REACH = 4.5  # face widths to either side of a face, and above it, that the network is shown
_COLOR_LEVELS = 16  # per channel, in the tally of the people's and the ground's colours
_COLOR_TRUST = 0.04  # keeps a colour's odds within 25 to 1, so it never overrules a sure network
_HOLE_RADIUS = 5  # pixels
_EDGE_GAIN = 3.0  # steepens the cover around one half


def cut_people(image: Image.Image, faces: Sequence[Face]) -> Steps[Floats | None]:
    """The cover (height, width) of the people with these faces, from 0 to 1, or None."""
    yield from arrival_of("people")
    width, height = image.size
    boxes = np.array([face.box for face in faces]) * (width, height, width, height)
    # The network knows people who fill the view, so leave out what is far from any face.
    reach = _BODY_REACH * (boxes[:, 2] - boxes[:, 0]).max()
    left, top = (max(int(edge - reach), 0) for edge in boxes[:, :2].min(axis=0))
    right = min(int(boxes[:, 2].max() + reach) + 1, width)
    view = image.crop((left, top, right, height))

    rgb = np.asarray(view.resize((_NETWORK_SIDE, _NETWORK_SIDE), Image.Resampling.BILINEAR))
    (likelihood,) = yield from run_network(load_model("selfie_segmentation"), expose(rgb, rgb))
    refined = yield from follow_edges(_weigh_colors(likelihood[0], rgb), view)
    cover = np.zeros((height, width), np.float32)
    cover[top:, left:right] = np.clip((refined - 0.5) * _EDGE_GAIN + 0.5, 0, 1)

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


def _weigh_colors(likelihood: Floats, rgb: Bytes) -> Floats:
    """Settle the network's doubts, as about hair, by where else each colour is found."""
    red, green, blue = (expose(rgb, rgb) * (_COLOR_LEVELS - 0.5)).astype(np.intp)
    bins = (red * _COLOR_LEVELS + green) * _COLOR_LEVELS + blue
    totals = np.bincount(bins.ravel(), likelihood.ravel())
    share = (totals / np.maximum(np.bincount(bins.ravel()), 1))[bins]
    inside = likelihood * (share + _COLOR_TRUST)
    outside = (1 - likelihood) * (1 - share + _COLOR_TRUST)
    return np.asarray(inside / (inside + outside), np.float32)
