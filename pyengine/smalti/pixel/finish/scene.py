"""What the finish knows about a picture besides its labels."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask

IMPORTANT = 0.5  # from this importance up, a pixel is never cleaned away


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
    # Which of some pixels, with these labels, have a colour that clean-up must not give them.
    foreign_among: Callable[[Mask, Ints], Mask] | None = None


def length(lab: Floats) -> Floats:
    """ΔE of differences whose channels are on the first axis."""
    lengths: Floats = np.sqrt(lab[0] * lab[0] + lab[1] * lab[1] + lab[2] * lab[2])
    return lengths
