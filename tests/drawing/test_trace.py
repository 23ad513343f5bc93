"""Tracing, and the size budget."""

import numpy as np
import pytest

from smalti.drawing.artwork import BEYOND, HARD, INK, LEVEL_RATIO, MIDDLE, PAPER, SOFTEST
from smalti.drawing.painting import Coverage
from smalti.drawing.splines import spans_of
from smalti.drawing.trace import segment, trace
from smalti.steps import complete
from tests.drawing.pictures import waves


def traced(shades, coarseness=1.0, steep=100):
    shades = np.asarray(shades, np.float32)
    return complete(trace(shades, np.zeros_like(shades), coarseness, steep))


def inner(shapes):
    """Whether each point is on a curve other than the frame."""
    return (np.maximum(shapes.left, shapes.right) != BEYOND).repeat(np.diff(shapes.starts))


@pytest.mark.parametrize("seed", range(3))
def test_curves_follow_the_contours_of_scikit_image(seed):
    measure = pytest.importorskip("skimage.measure")
    shades = waves(seed) * 0.55  # only ink and the middle tone
    contours = [line for line in measure.find_contours(shades, 0.275) if len(line) > 30]
    expected = np.concatenate(contours) @ (1j, 1) + (0.5 + 0.5j)
    shapes = traced(shades, coarseness=0.5)
    start, control, end = (spans_of(shapes)[inner(shapes)] @ (1, 1j)).T
    t = np.linspace(0, 1, 60)[:, None]
    samples = ((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t * t * end).ravel()
    gaps = np.abs(expected[:, None] - samples).min(axis=1)
    assert gaps.mean() < 0.35
    assert gaps.max() < 1.6
    assert inner(shapes).sum() < len(expected) / 5


@pytest.mark.parametrize("seed", range(4))
def test_filling_the_curves_gives_the_regions_back(seed):
    shades = waves(seed, (120, 160))
    tones = complete(segment(shades, np.zeros_like(shades), 1))
    assert len(np.unique(tones)) == 3
    assert (Coverage(traced(shades), (160, 120), 1).tones(0, 120) == tones).mean() > 0.92


def test_an_edge_between_ink_and_paper_is_one_hard_curve():
    y, x = np.mgrid[-40:40, -40:40]
    shapes = traced((np.hypot(x, y) - 25) / 2 + 0.5, steep=2)
    assert shapes.is_ring.sum() == 1
    assert len(shapes.left) == 5
    assert MIDDLE not in {*shapes.left, *shapes.right}


@pytest.mark.parametrize("level", range(HARD - 1))
def test_sharpness_follows_the_slope(level):
    k = SOFTEST * LEVEL_RATIO**level
    slope = k * 0.275 / 2 * (1 - np.exp(-2))  # from k = s·slope / (w·sig(s)), at s = 2
    shapes = traced(np.tile(0.275 + slope * np.arange(-29.5, 30), (20, 1)).clip(0, 0.55), steep=2)
    assert set(shapes.sharpness[inner(shapes)].tolist()) == {level}


def test_care_keeps_a_speck_that_would_go():
    shades = np.ones((40, 80), np.float32)
    shades[10:13, 10:13] = shades[10:13, 60:63] = 0
    care = np.zeros_like(shades)
    care[:, 40:] = 1
    tones = complete(segment(shades, care, 1))
    assert (tones[11, 11], tones[11, 61]) == (PAPER, INK)
