import numpy as np
import pytest

from smalti.imaging.adjust import adjust
from smalti.imaging.filters import block_means, closing, dilate, gaussian_blur, slope
from smalti.imaging.resample import resize

NOISE = np.random.default_rng(0).uniform(0, 100, (24, 36)).astype(np.float32)


@pytest.mark.parametrize("sigma", [0.1, 0.8, 3.0, 20.0])
def test_blur_matches_scipy(sigma):
    ndimage = pytest.importorskip("scipy.ndimage")
    wanted = ndimage.gaussian_filter(NOISE, sigma, mode="nearest", truncate=3)
    assert np.allclose(gaussian_blur(NOISE, sigma), wanted, atol=1e-3)


@pytest.mark.parametrize("radius", [1, 2, 3])
def test_closing_and_dilation_match_scipy(radius):
    ndimage = pytest.importorskip("scipy.ndimage")
    levels, side = NOISE.astype(np.int16), 2 * radius + 1
    assert np.array_equal(
        closing(levels, radius), ndimage.grey_closing(levels, side, mode="nearest")
    )
    assert np.array_equal(dilate(NOISE > 98, radius), ndimage.maximum_filter(NOISE > 98, side))


def test_slope_matches_numpys_gradient():
    planes = NOISE.reshape(3, 8, 36)
    wanted = np.sqrt(np.square(np.gradient(planes, axis=(1, 2))).sum(axis=(0, 1)))
    assert np.allclose(slope(planes)[1:-1, 1:-1], wanted[1:-1, 1:-1], atol=1e-3)


def test_block_means():
    assert np.allclose(block_means(NOISE, 4), NOISE.reshape(6, 4, 9, 4).mean(axis=(1, 3)))


def test_hidden_colours_do_not_bleed_when_shrinking():
    picture = np.array([[[0, 0, 200, 255], [255, 0, 0, 0]]], np.uint8)
    red, _, blue, alpha = resize(picture, 1, 1)[0, 0].tolist()
    assert (red, alpha) == (0, 128)
    assert abs(blue - 200) <= 1


def test_adjustments_go_the_way_they_say():
    picture = np.array([[[60, 60, 60, 9], [190, 190, 190, 255]]], np.uint8)
    assert (adjust(picture, 0.5, 0, 0)[..., :3] > picture[..., :3]).all()
    assert adjust(picture, 0, 1, 0)[0, :, 0].tolist() == [0, 252]
    red, green, blue, alpha = adjust(picture, 0, 0, 1)[0, 0].tolist()
    assert red > green == 60 > blue
    assert alpha == 9
