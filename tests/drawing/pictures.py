"""Pictures and shapes whose right drawing is known."""

from pathlib import Path

import numpy as np
from PIL import Image

from smalti.drawing.artwork import BEYOND, INK, PAPER, Shapes

TESTS = Path(__file__).parents[1]
ASTRONAUT = TESTS.parent / "web" / "samples" / "astronaut.jpg"
SAMPLE = TESTS / "samples" / "drawing-v1.smv"


def head(side=80):
    """The astronaut's head: a real photo that is small enough to be quick."""
    photo = Image.open(ASTRONAUT).resize((512, 512))
    return np.asarray(photo.crop((130, 10, 330, 210)).resize((side, side), Image.Resampling.BOX))


def waves(seed, shape=(60, 80)):
    """Smooth values from about 0 to 1."""
    coarse = np.random.default_rng(seed).random((shape[0] // 10, shape[1] // 10), np.float32)
    return np.asarray(Image.fromarray(coarse).resize(shape[::-1], Image.Resampling.BICUBIC))


def one_edge(level, width=240, height=24, top=120, bottom=120):
    """Ink on the left of a straight edge of this sharpness, and paper on its right."""
    corners = [(0, 0), (top, 0), (width, 0), (width, height), (bottom, height), (0, height)]
    lines = [*zip(corners, corners[1:] + corners[:1], strict=True), (corners[1], corners[4])]
    return Shapes(
        width,
        height,
        np.array(lines).reshape(-1, 2),
        np.full(14, level),
        np.arange(0, 15, 2),
        np.array([BEYOND] * 6 + [PAPER]),
        np.array([INK, PAPER, PAPER, PAPER, INK, INK, INK]),
        np.zeros(7, bool),
    )
