"""What a cutter is promised holds for any picture and any inks."""

import numpy as np
import pytest

import smalti

hypothesis = pytest.importorskip("hypothesis")
measure = pytest.importorskip("skimage.measure")
st = hypothesis.strategies


@hypothesis.settings(max_examples=15, deadline=None, derandomize=True)
@hypothesis.given(
    st.integers(0, 999),
    st.lists(st.tuples(*[st.integers(0, 255)] * 3), min_size=1, max_size=6),
    st.floats(0, 10),
    st.sampled_from([0, 0.6, 1]),
)
def test_only_the_inks_show_and_no_island_is_too_small(seed, inks, percent, boldness):
    blocks = np.random.default_rng(seed).integers(0, 256, (10, 16, 3), np.uint8)
    picture = blocks.repeat(4, axis=0).repeat(4, axis=1)
    options = {"min_island": percent, "boldness": boldness, "focus": False}
    poster = smalti.posterize(picture, palette=inks, cutter=True, **options)
    assert {color for _, color in poster.to_image().getcolors()} <= set(inks)
    islands = measure.label(poster.weights.argmax(axis=2) + 1, connectivity=1)
    assert np.bincount(islands.ravel())[1:].min() >= (percent / 100 * 64) ** 2
