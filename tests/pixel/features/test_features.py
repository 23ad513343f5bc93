import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.pixel.methods.features import cluster_features, descriptors
from smalti.pixel.methods.features.denoise import denoise
from smalti.pixel.methods.features.kmeans import assign, move_centers
from smalti.steps import complete, last

NOTHING_HELD = np.zeros((0, 3), np.float32)
COLORS = np.array([(20, 0, 0), (55, 60, 40), (85, -10, 60), (45, 10, -50)], np.float32)


def frames_of(lab, count, weights=None, opaque=None):
    opaque = np.ones(lab.shape[1:], bool) if opaque is None else opaque
    weights = np.ones(opaque[::4, ::4].shape, np.float32) if weights is None else weights
    return cluster_features(lab, opaque, weights, 4, count, NOTHING_HELD, None)


def enlarged(labels):
    return np.moveaxis(COLORS[labels.repeat(4, 0).repeat(4, 1)], -1, 0).copy()


def test_hog_matches_scikit_image():
    feature = pytest.importorskip("skimage.feature")
    plane = np.random.default_rng(0).random((21, 28)) * 100
    cells = feature.hog(plane, 9, (7, 7), (1, 1), block_norm="L2", feature_vector=False)
    ours = descriptors.oriented_gradients(plane, 1e-5)
    for column in (1, 2):
        np.testing.assert_allclose(ours[:, 6, 7 * column - 1], cells[1, column].ravel(), atol=1e-5)


def test_denoiser_matches_scikit_image():
    restoration = pytest.importorskip("skimage.restoration")
    plane = np.random.default_rng(0).random((20, 31), "f4") * 100
    # Its first round only returns the input.
    expected = restoration.denoise_tv_chambolle(plane, weight=6, eps=0, max_num_iter=17)
    np.testing.assert_allclose(complete(denoise(plane, 6, 16)), expected, atol=1e-3)


def test_strips_join_without_seams(monkeypatch):
    lab = np.random.default_rng(0).random((3, 20, 16), "f4") * 100
    ((_, whole),) = descriptors.describe_strips(lab)
    window = whole[3:52, 10 * 16 + 8] / descriptors.NEIGHBOR_SCALE
    np.testing.assert_allclose(window, lab[0, 7:14, 5:12].ravel(), rtol=1e-5)
    monkeypatch.setattr(descriptors, "_STRIP_SAMPLES", 48)
    joined = np.hstack([strip for _, strip in descriptors.describe_strips(lab)])
    assert joined.shape == (61, 320)
    np.testing.assert_allclose(joined, whole, atol=1e-5)


def test_a_kmeans_round_matches_brute_force():
    random = np.random.default_rng(0)
    points, weights = random.random((61, 200), "f4") * 10, random.random(200, "f4")
    centers = points[:, :5].T.copy()
    labels = complete(assign(points, centers))
    np.testing.assert_array_equal(labels, ((points.T[:, None] - centers) ** 2).sum(2).argmin(1))
    moved, loss = move_centers(points, weights, labels, centers, 0)
    np.testing.assert_allclose(moved[2], np.average(points, 1, weights * (labels == 2)), rtol=1e-4)
    misses = ((points.T - moved[labels]) ** 2).sum(axis=1)
    assert loss == pytest.approx(np.average(misses, weights=weights), rel=1e-4)


def test_noisy_blocks_come_back_and_the_loss_falls():
    random = np.random.default_rng(0)
    truth = random.integers(0, 4, (8, 8)).repeat(3, 0).repeat(3, 1)
    lab = enlarged(truth) + random.normal(0, 4, (3, 96, 96)).astype("f4")
    frames = [frame for frame in frames_of(lab, 4) if frame]
    labels, palette = frames[-1].value
    assert np.abs(palette[labels] - COLORS[truth]).max() < 1
    assert len(frames) > 3
    assert (np.diff([frame.error for frame in frames]) < 1e-2).all()
    assert (np.diff([frame.progress for frame in frames]) > 0).all()
    np.testing.assert_array_equal(last(frames_of(lab, 4))[1], palette)


def test_importance_draws_colours_to_itself():
    lab = np.zeros((3, 96, 128), np.float32)
    lab[0] = np.linspace(0, 100, 128)
    weights = np.ones((24, 32), np.float32)
    weights[:, :8] = 200
    even, drawn = (last(frames_of(lab, 6, each))[1] for each in (None, weights))
    assert (drawn[:, 0] < 25).sum() > (even[:, 0] < 25).sum()


def test_hidden_colours_change_nothing():
    lab = enlarged(np.indices((8, 8)).sum(axis=0) // 4)
    opaque = np.zeros((32, 32), bool)
    opaque[6:25, 9:30] = True
    one, other = (
        last(frames_of(np.where(opaque, lab, np.float32(hidden)), 4, opaque=opaque))
        for hidden in (0, 90)
    )
    np.testing.assert_array_equal(one[1][one[0]], other[1][other[0]])


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    seed=st.integers(0, 999),
    shape=st.tuples(st.integers(1, 7), st.integers(1, 7)),
    samples=st.sampled_from([1, 2, 4]),
    count=st.integers(1, 6),
    locked=st.integers(0, 4),
    spread=st.sampled_from([0, 100]),
    cover=st.sampled_from([0, 0.5, 1]),
)
def test_locks_and_pins_hold(seed, shape, samples, count, locked, spread, cover):
    random = np.random.default_rng(seed)
    held = COLORS[: min(locked, count)]
    lab = random.random((3, shape[0] * samples, shape[1] * samples), "f4") * spread
    opaque = random.random(lab.shape[1:]) < cover
    allowed = random.random((*shape, len(held))) < 0.2
    frames = cluster_features(lab, opaque, np.ones(shape, "f4"), samples, count, held, allowed)
    values = [frame.value for frame in frames if frame]
    assert values
    for labels, palette in values:
        assert (labels.shape, labels.dtype) == (shape, np.int16)
        assert 0 <= labels.min() <= labels.max() < len(palette) <= count
        assert np.isfinite(palette).all()
        np.testing.assert_array_equal(palette[: len(held)], held)
        assert all(allowed[y, x, labels[y, x]] for y, x in np.argwhere(allowed.any(axis=-1)))
