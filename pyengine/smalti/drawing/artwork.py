"""A drawing as a value: all that an .smv file holds."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Bytes, Ints, Mask
from smalti.imaging.color import Rgb

INK, MIDDLE, PAPER = range(3)
BEYOND = 3  # the "tone" outside the frame
# From 0 (ink) to 1 (paper): the paper's .2, .61 and .95, stretched to that range.
SHADES = (0.0, 0.55, 1.0)

HARD = 6  # the level of sharpness at which an edge is a step at any scale
SOFTEST = 0.05  # k at level 0, per pixel
LEVEL_RATIO = 1.7  # of k, from one level to the next


@dataclass(frozen=True, eq=False)
class Shapes:
    """Curves that cut a grid into areas of three tones. The frame's sides are curves too.

    Curve `i` is the quadratic B-spline of `points[starts[i]:starts[i + 1]]`.
    """

    width: int
    height: int
    points: Ints  # (points, 2): x and y
    sharpness: Ints  # (points,): a level from 0 to HARD
    starts: Ints  # (curves + 1,)
    left: Ints  # (curves,): the tone on the walker's left, as seen on the screen
    right: Ints
    is_ring: Mask


@dataclass(frozen=True, eq=False)
class Traced:
    """A drawing without its colours, which can change at no cost."""

    shapes: Shapes
    size: tuple[int, int]  # at scale 1
    length: int  # bytes in its .smv file


@dataclass(frozen=True, eq=False)
class DrawingArt:
    """`size` is the (width, height) in pixels at scale 1."""

    shapes: Shapes
    size: tuple[int, int]
    ink: Rgb
    paper: Rgb


def color_ramp(ink: Rgb, paper: Rgb) -> Bytes:
    """The sRGB colour (256, 3) of each shade."""
    return np.rint(np.linspace(ink, paper, 256)).astype(np.uint8)


def tone_colors(ink: Rgb, paper: Rgb) -> Bytes:
    """The sRGB colour (3, 3) of each tone."""
    return color_ramp(ink, paper)[[round(255 * shade) for shade in SHADES]]
