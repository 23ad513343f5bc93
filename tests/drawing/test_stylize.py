"""Sharpening, flow and tones."""

import numpy as np
import pytest

from smalti.drawing import flow, tones
from smalti.drawing.artwork import SHADES
from smalti.drawing.sharpen import GRID_PIXELS, sharpen, to_grey
from smalti.steps import complete
from tests.drawing.pictures import head, waves

INSIDE = np.s_[16:-16, 16:-16]


def test_the_mask_is_equation_2():
    ndimage = pytest.importorskip("scipy.ndimage")
    grey = head()[..., 1] / np.float32(255)
    fine, coarse = (ndimage.gaussian_filter(grey, sigma, mode="nearest") for sigma in (2, 3.2))
    expected = fine + 0.2 * np.sqrt(fine.var() / (fine - coarse).var()) * (fine - coarse)
    got = complete(sharpen(grey, 2, 0.2, np.zeros_like(grey)))
    assert np.abs(got - expected)[INSIDE].max() < 0.01
    assert np.abs(fine - expected)[INSIDE].max() > 0.1


@pytest.mark.parametrize(("sigma", "within"), [(1.5, 0.01), (4.5, 0.02)])
def test_the_tensor_is_that_of_scikit_image(sigma, within):
    feature = pytest.importorskip("skimage.feature")
    grey = head(120)[..., 1] / np.float32(255)
    expected = np.array(feature.structure_tensor(grey, sigma, mode="nearest", order="xy")) / 64
    got = np.array(complete(flow.structure_tensor(grey, sigma)))
    assert np.abs(got - expected)[:, 8:-8, 8:-8].max() < within * expected.max()


def test_directions_are_the_minor_eigenvectors():
    xx, xy, yy = complete(flow.structure_tensor(waves(1), 2))
    _, vectors = np.linalg.eigh(np.stack([xx, xy, xy, yy], axis=-1).reshape(-1, 2, 2))
    x, y = flow.edge_directions(xx, xy, yy)
    assert np.abs(vectors[:, 0, 0] * x.ravel() + vectors[:, 1, 0] * y.ravel()).min() > 0.999


def test_flow_follows_rings_and_removes_noise():
    y, x = np.mgrid[-50:50, -50:50]
    rings = np.sin(np.hypot(x, y) / 2).astype(np.float32)
    noisy = rings + np.random.default_rng(0).normal(0, 0.3, rings.shape).astype(np.float32)
    directions = flow.edge_directions(*complete(flow.structure_tensor(noisy, 3)))
    smooth = complete(flow.smooth_along(noisy, directions, 5, np.zeros_like(rings)))
    assert (smooth - rings)[INSIDE].std() < 0.12


@pytest.mark.parametrize("steep", [0.01, 2, 30])
def test_soft_quantization_keeps_the_tones_and_has_the_papers_slope(steep):
    assert tones.soft_quantize(np.array(SHADES), steep) == pytest.approx(SHADES)
    assert (np.diff(tones.soft_quantize(np.linspace(-1, 2, 999), steep)) > -1e-12).all()
    for border in (0.275, 0.775):
        low, high = tones.soft_quantize(border + np.array([-1e-6, 1e-6]), steep)
        assert (high - low) / 2e-6 == pytest.approx(steep / (1 - np.exp(-steep)), rel=1e-3)


def test_tone_points_become_the_three_tones():
    points = (0.1, 0.3, 0.9)
    shades = tones.tone_map(points).take(tones.to_levels(np.array(points), None))
    assert shades == pytest.approx(SHADES, abs=0.005)


def test_thresholds_part_three_clusters():
    greys = np.random.default_rng(0).normal([0.2, 0.4, 0.9], 0.03, (999, 3))
    shares = np.histogram(greys, 128, (0, 1))[0] / greys.size
    assert tones.otsu_thresholds(shares) == pytest.approx((0.3, 0.65), abs=0.01)


@pytest.mark.parametrize(("gain", "lift"), [(1, 0), (0.2, 0), (0.2, 0.8)])
def test_dark_and_pale_photos_get_all_three_tones(gain, lift):
    levels = tones.to_levels(head()[..., 1] / 255 * gain + lift, None)
    flat = tones.stylized(levels, tones.automatic_points(levels, None), 0)
    assert min((flat == shade).mean() for shade in (0, 140, 255)) > 0.08


def test_a_pale_face_does_not_drown_a_dark_scene_in_ink():
    greys, faces = np.tile(np.linspace(0, 0.4, 100), (100, 1)), np.zeros((100, 100))
    greys[:10, :10], faces[:10, :10] = np.linspace(0.45, 0.9, 10), 1
    levels = tones.to_levels(greys, None)
    flat = tones.stylized(levels, tones.automatic_points(levels, faces), 0)
    assert (flat == 0).mean() < 0.75
    assert set(flat[:10, :10].ravel().tolist()) == {140, 255}


@pytest.mark.parametrize("grey", [0, 0.001, 0.5, 0.999, 1, 1.4])
def test_automatic_points_of_a_blank_picture_are_valid(grey):
    levels = tones.to_levels(np.full((8, 8), grey), None)
    for faces in (None, np.ones((8, 8))):
        points = tones.automatic_points(levels, faces)
        assert tones.checked_points(points) == points


@pytest.mark.parametrize("shape", [(400, 600), (1200, 1800)])
def test_the_grid_does_not_depend_on_the_resolution(shape):
    assert complete(to_grey(np.full((*shape, 4), 255, np.uint8))).values.size == GRID_PIXELS
