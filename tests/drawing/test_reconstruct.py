"""The solver, and what is drawn from curves."""

import numpy as np
import pytest

from smalti.drawing import shading
from smalti.drawing.artwork import HARD, LEVEL_RATIO, SOFTEST
from smalti.drawing.coherence import enhance_coherence
from smalti.drawing.painting import paint
from smalti.drawing.solver import solve
from smalti.formats.drawing.smv import read_smv
from smalti.steps import complete
from tests.drawing.pictures import SAMPLE, one_edge


def drawn(shapes, scale=1, **more):
    size = shapes.width * scale, shapes.height * scale
    return complete(paint(shapes, complete(shading.shade(shapes)), size, **more)) / 255


def direct_solve(target, pull, east, south):
    sparse = pytest.importorskip("scipy.sparse")
    linalg = pytest.importorskip("scipy.sparse.linalg")
    count, width = target.size, target.shape[1]
    matrix = sparse.diags(pull.ravel().astype(float))
    for weights, offset in ((east, 1), (south, width)):
        difference = sparse.eye(count) - sparse.eye(count, k=offset)
        matrix = matrix + difference.T @ sparse.diags(weights.ravel().astype(float)) @ difference
    return linalg.spsolve(matrix.tocsc(), (pull * target).ravel()).reshape(target.shape)


@pytest.mark.parametrize("shape", [(1, 9), (20, 20), (67, 91)])
def test_the_solver_agrees_with_a_direct_solve(shape):
    rng = np.random.default_rng(0)
    target = rng.random(shape, np.float32)
    east, south = rng.choice(np.float32([0, 0.1, 1, 4]), (2, *shape), p=[0.05, 0.15, 0.5, 0.3])
    east[:, -1] = south[-1] = 0
    problem = target, np.full(shape, 0.09, np.float32), east, south
    assert np.abs(complete(solve(*problem)) - direct_solve(*problem)).max() < 0.002


def test_so_it_does_on_a_real_drawing(monkeypatch):
    problems = []
    monkeypatch.setattr(shading, "solve", lambda *given: problems.append(given) or solve(*given))
    complete(shading.shade(complete(read_smv(SAMPLE.read_bytes())).shapes))
    error = np.abs(complete(solve(*problems[0])) - direct_solve(*problems[0]))
    assert error.max() < 3 / 255


@pytest.mark.parametrize("level", range(HARD))
def test_a_soft_edge_is_the_exponential_sigmoid(level):
    x = (np.arange(240) - 119.5) * SOFTEST * LEVEL_RATIO**level
    expected = 0.5 + 0.5 * np.sign(x) * (1 - np.exp(-np.abs(x)))
    assert np.abs(drawn(one_edge(level))[12] - expected).max() < 0.05


@pytest.mark.parametrize("scale", [1, 4, 11])
def test_a_hard_edge_is_sharp_and_straight_at_any_scale(scale):
    picture = drawn(one_edge(HARD, 60, 48, top=20, bottom=37), scale)
    assert ((picture > 0.02) & (picture < 0.98)).sum(axis=1).max() <= 2
    expected = 20 * scale + (np.arange(48 * scale) + 0.5) * 17 / 48
    assert np.abs((1 - picture).sum(axis=1) - expected).max() < 0.15  # pixels of the output


@pytest.mark.parametrize("level", [3, 4, 5])
def test_an_enlarged_soft_edge_has_no_stairs(level):
    picture = drawn(one_edge(level, 80, 64, top=34, bottom=45), 4)[40:-40]
    crossings = [np.interp(0.5, np.maximum.accumulate(row), np.arange(320)) for row in picture]
    rows = np.arange(len(crossings))
    assert np.abs(crossings - np.polyval(np.polyfit(rows, crossings, 1), rows)).max() < 0.5


def test_a_part_is_drawn_as_in_the_whole():
    shapes = complete(read_smv(SAMPLE.read_bytes())).shapes
    whole, part = drawn(shapes, 2), drawn(shapes, box=(0.25, 0.25, 0.75, 0.75))
    top, left = shapes.height // 2, shapes.width // 2
    assert np.abs(whole[top : 3 * top, left : 3 * left] - part).max() < 0.07


def test_coherence_smooths_along_stripes_and_not_across():
    y, x = np.mgrid[:60, :60]
    stripes = np.sin((x + 2 * y) / 4).astype(np.float32)
    noisy = stripes + np.random.default_rng(0).normal(0, 0.1, x.shape).astype(np.float32)
    kept, cleaned = complete(enhance_coherence([stripes, noisy], noisy))
    assert np.abs(kept - stripes)[8:-8, 8:-8].max() < 0.03
    assert (cleaned - stripes)[8:-8, 8:-8].std() < 0.06
