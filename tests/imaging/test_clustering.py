import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from smalti.imaging.clustering import Histogram, nearest
from smalti.steps import complete


@given(st.integers(0, 999), st.integers(1, 300), st.integers(1, 900))
def test_nearest_matches_brute_force(seed, colors, count):
    random = np.random.default_rng(seed)
    points = random.uniform(-100, 100, (3, count)).astype(np.float32)
    palette = random.uniform(-100, 100, (colors, 3)).astype(np.float32)
    distances = np.linalg.norm(points.T[:, None] - palette, axis=2)
    chosen = distances[np.arange(count), complete(nearest(points, palette))]
    assert (chosen <= distances.min(axis=1) * 1.001).all()


@given(st.integers(0, 999), st.sampled_from([0.0, 2.0, 100.0]))
def test_a_histogram_keeps_the_mean_and_stays_near_its_colours(seed, spread):
    random = np.random.default_rng(seed)
    colors = random.uniform(0, spread, (3, 500)).astype(np.float32)
    weights = random.uniform(0, 1, 500).astype(np.float32)
    histogram = Histogram.of(colors, weights, 5.0, 40)
    assert np.allclose(
        histogram.points @ histogram.weights, np.average(colors, 1, weights), atol=1e-2
    )
    assert np.abs(histogram.points[:, histogram.bin_of] - colors).max() <= 5
    assert len(histogram.weights) >= (40 if spread else 1)
