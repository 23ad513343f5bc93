import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from smalti.imaging.framing import Framing
from smalti.imaging.layer import Layer, Stroke

NUMBERS = np.arange(8 * 12).reshape(8, 12)
MOVES = {
    "right": (lambda framing: framing.turned(1), lambda view: np.rot90(view, -1)),
    "left": (lambda framing: framing.turned(-1), np.rot90),
    "mirror": (lambda framing: framing.flipped(), np.fliplr),
    "flip": (lambda framing: framing.flipped(vertically=True), np.flipud),
}


@given(st.lists(st.sampled_from(list(MOVES)), max_size=6))
def test_turns_and_flips_act_on_what_the_user_sees(names):
    framing, view = Framing((0.25, 0.25, 1, 0.75)), NUMBERS[2:6, 3:]
    for name in names:
        framing, view = MOVES[name][0](framing), MOVES[name][1](view)
    assert np.array_equal(framing.apply(NUMBERS), view)
    assert np.allclose(framing.view_of_map(NUMBERS.astype(np.float32), *view.shape[::-1]), view)
    rows, columns = np.indices(view.shape) + 0.5
    x, y = framing.to_source(columns / view.shape[1], rows / view.shape[0])
    assert np.array_equal(NUMBERS[(y * 8).astype(int), (x * 12).astype(int)], view)
    assert np.allclose(framing.to_view(x, y)[0] * view.shape[1], columns)


def test_a_stroke_of_two_distant_points_has_no_gap_and_can_be_erased():
    path = ((0.1, 0.5, 1.0), (0.9, 0.5, 1.0))
    layer = Layer.empty(100, 50).painted(Stroke(path, 0.05, 0.0, 1.0))
    levels = layer.over(0.5)
    assert (levels[128, 52:460] == 1).all()
    assert (levels[:100] == 0.5).all()
    assert (layer.painted(Stroke(path, 0.07, 0.0, None)).over(0.5) == 0.5).all()


def test_pressure_narrows_a_stroke_and_softness_fades_it():
    layer = Layer.empty(100, 100).painted(Stroke(((0.2, 0.5, 0.2), (0.8, 0.5, 1.0)), 0.1, 1.0, 1.0))
    cover = layer.planes[1]
    assert (cover[:, 400] > 0).sum() > 3 * (cover[:, 105] > 0).sum()
    assert 0.3 < cover[256 + 25, 409] < 0.7
