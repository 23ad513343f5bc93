"""Whatever Smalti draws, it can save and open again."""

from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti import limits
from smalti.drawing.artwork import BEYOND, DrawingArt
from smalti.drawing.trace import trace
from smalti.formats.drawing import smv
from smalti.steps import complete
from tests.drawing.pictures import head, one_edge, waves
from tests.focus.photos import KODAK
from tests.support.pictures import scene

SHARES = st.sampled_from([0, 0.25, 0.5, 1])


def assert_reopens(drawing):
    again = complete(smv.read_smv(complete(smv.write_smv(drawing))))
    np.testing.assert_equal(asdict(again), asdict(drawing))


@st.composite
def greys(draw, longest):
    """Shades from 0 to 1, with long straight edges, smooth ones, or specks all over."""
    rng = np.random.default_rng(draw(st.integers(0, 9999)))
    shape = height, width = tuple(rng.integers(1, longest, 2).tolist())
    y, x = np.mgrid[:height, :width] / rng.integers(1, 40, (2, 1, 1))
    kinds = {
        "blocks": lambda: rng.random(shape)[y.astype(int), x.astype(int)],
        "checks": lambda: (y.astype(int) + x.astype(int)) % 2,
        "stripes": lambda: (x + y * rng.normal()) % 2 / 2,
        "rings": lambda: 0.5 + 0.5 * np.cos(np.hypot(x - x.mean(), y - y.mean())),
        "waves": lambda: waves(rng, (height + 20, width + 20))[:height, :width],
        "noise": lambda: rng.random(shape),
        "blank": lambda: np.full(shape, rng.random()),
    }
    return kinds[draw(st.sampled_from(list(kinds)))]().clip(0, 1).astype(np.float32)


@settings(max_examples=150)
@given(greys(140), st.floats(0.05, 20), st.floats(-1, 1), st.sampled_from([0.7, 2, 1e4]))
def test_any_shades_give_curves_that_reopen(shades, coarseness, care, steep):
    cares = care * np.cos(np.indices(shades.shape).sum(axis=0) / 30)
    shapes = complete(trace(shades, cares, coarseness, steep))
    assert_reopens(DrawingArt(shapes, (30, 20), (1, 2, 3), (250, 251, 252)))
    on_frame = np.maximum(shapes.left, shapes.right) == BEYOND
    assert set(np.diff(shapes.starts)[on_frame].tolist()) == {2}


@settings(max_examples=40)
@given(greys(70), st.booleans(), SHARES, SHARES, SHARES, SHARES, st.sampled_from([0, 0.2]))
def test_any_picture_and_settings_reopen(grey, clear, detail, strength, flow, softness, budget):
    picture = np.dstack([grey, grey, grey, grey[::-1]]) if clear else grey
    options = {"detail": detail, "edge_strength": strength, "flow": flow, "softness": softness}
    drawing = smalti.vectorize(picture, budget=budget, focus=False, **options)
    assert_reopens(drawing._state.drawing)


@pytest.mark.parametrize("extension", ["smalti", "smv"])
def test_a_saved_file_reopens(tmp_path, extension):
    drawing = smalti.vectorize(scene())
    drawing.save(tmp_path / f"a.{extension}")
    again = smalti.load(tmp_path / f"a.{extension}")
    assert again.to_bytes() == drawing.to_bytes()
    assert again.to_image(2).tobytes() == drawing.to_image(2).tobytes()


@pytest.mark.native
@pytest.mark.parametrize("path", sorted(KODAK.glob("*.png")), ids=lambda path: path.stem)
def test_real_photos_reopen(path):
    assert_reopens(smalti.vectorize(path)._state.drawing)


def test_a_drawing_with_too_many_points_is_simplified(monkeypatch):
    assert len(smalti.vectorize(head(), focus=False)._state.drawing.shapes.points) > 150
    monkeypatch.setattr(smv, "MOST_POINTS", 150)
    assert_reopens(smalti.vectorize(head(), focus=False)._state.drawing)


@pytest.mark.parametrize("view", [(0.2, 0.1), (60_000, 3), (10_954.6, 10_954.3), (2e4, 2e4)])
def test_any_view_has_a_size_that_reopens(view):
    size = smv.storable_size(*view)
    assert_reopens(DrawingArt(one_edge(0), size, (0, 0, 0), (9, 9, 9)))
    largest = min(limits.EXPORT_SIDE, (limits.EXPORT_PIXELS * view[0] / view[1]) ** 0.5)
    assert size[0] == pytest.approx(min(view[0], largest), abs=1)
