"""What the finish knows about a picture besides its labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import pad_edges

IMPORTANT = 0.5  # from this importance up, a pixel is never cleaned away
# The eight neighbours as (down, right), clockwise from above. Even places share a side.
RING = (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)


@dataclass(frozen=True, eq=False)
class Scene:
    """Maps are (height, width), from 0 to 1."""

    colors: Floats  # (3, height, width) Lab that each pixel stands for
    palette: Floats  # (count, 3) Lab
    importance: Floats  # 0 is ordinary; clean-up spares high values
    faces: Floats  # selective dithering and outlines leave these alone
    dither_area: Floats | None  # where to dither, in place of the automatic choice
    pinned: Mask  # these never change
    allowed: Mask | None = None  # (count, height, width): the colours that a dither may use


def neighbors(planes: NDArray[Any], beyond: int | None = None) -> list[NDArray[Any]]:
    """Each pixel's neighbours in `RING` order; past the border lies `beyond`, or a copy."""
    height, width = planes.shape[-2:]
    padded = pad_edges(planes)
    if beyond is not None:
        padded[..., [0, -1], :] = padded[..., [0, -1]] = beyond
    return [padded[..., 1 + y : 1 + y + height, 1 + x : 1 + x + width] for y, x in RING]


def length(lab: Floats) -> Floats:
    """ΔE of differences whose channels are on the first axis."""
    lengths: Floats = np.sqrt(lab[0] * lab[0] + lab[1] * lab[1] + lab[2] * lab[2])
    return lengths
