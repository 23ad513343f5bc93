import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.pixel.finish import FinishOptions, Scene
from tests.pixel.finish.scenes import drawn, finished, greys, scene_of

CHOICES = {spec.name: list(spec.choices or ()) for spec in FinishOptions.specs()}


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    seed=st.integers(0, 999),
    shape=st.tuples(st.integers(1, 12), st.integers(1, 12)),
    count=st.sampled_from([1, 2, 5, 256]),
    options=st.fixed_dictionaries(
        {
            "cleanup": st.sampled_from([0, 0.4, 1]),
            "dither": st.sampled_from(CHOICES["dither"]),
            "dither_strength": st.floats(0, 1),
            "outline": st.sampled_from(CHOICES["outline"]),
        }
    ),
)
def test_palette_pins_and_transparency_hold(seed, shape, count, options):
    random = np.random.default_rng(seed)
    labels = random.integers(-1, count, shape).astype(np.int16)
    colors, palette = random.random((3, *shape), "f4") * 100, random.random((count, 3), "f4") * 100
    importance, faces, area, pins = random.random((4, *shape), "f4") ** 3
    scene = Scene(colors, palette, importance, faces, area if seed % 2 else None, pins > 0.5)
    before = labels.copy()
    result = finished(labels, scene, **options)
    assert result.dtype == np.int16
    assert result.max() < count
    np.testing.assert_array_equal(labels, before)
    np.testing.assert_array_equal(result < 0, labels < 0)
    np.testing.assert_array_equal(result[scene.pinned], labels[scene.pinned])


def test_the_silhouette_is_one_thin_line_of_the_darkest_colour():
    labels = drawn("....... ...1... ..111.. .11111. .11111.")
    result = finished(labels, scene_of(labels, greys(5, 80)), outline="silhouette")
    np.testing.assert_array_equal(result, drawn("....... ...0... ..010.. .01110. .01110."))


def test_a_selective_line_shades_the_darker_side_of_strong_edges_only():
    labels = drawn("111122223333 " * 8)
    result = finished(labels, scene_of(labels, greys(15, 45, 85, 92)), outline="selective")
    np.testing.assert_array_equal(result, drawn("111022223333 " * 8))
