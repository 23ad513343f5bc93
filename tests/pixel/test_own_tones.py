"""Pictures that have only their tones to show: a faded photo and a black coat."""

import numpy as np
from PIL import Image

import smalti
from smalti.imaging.color import rgb_to_lab
from tests.focus.photos import photo


def lightness(art):
    return rgb_to_lab(art.palette)[art.indices, 0]


def test_a_faded_grey_photo_is_deepened_a_little_and_a_coloured_one_is_not():
    faded = Image.fromarray(photo("astronaut")[..., :3] // 3 + 90)

    def gain(image):
        deep, flat = (smalti.pixelate(image, 48, 12, focus=False, detail=each) for each in (1, 0))
        return np.ptp(lightness(deep)) - np.ptp(lightness(flat))

    assert 6 < gain(faded.convert("L")) < 20
    assert gain(faded) < 4


def black_head(sheen):
    y, x = np.indices((240, 240))
    picture = np.stack([120 + x // 2, 220 - y // 3, 90 + x // 4], axis=2)
    coat = np.hypot(x - 120, y - 120) < 85
    picture[coat] = (26 + sheen * np.sin(x / 9))[coat, None]
    picture[np.hypot(abs(x - 120) - 35, y - 100) < 12] = 4
    picture += np.random.default_rng(0).integers(0, 4, (240, 240, 1))
    return lightness(smalti.pixelate(picture.astype(np.uint8), 48, 8))


def test_a_black_coat_is_opened_up_and_a_silhouette_stays_black():
    shown = black_head(sheen=14)
    assert shown[26:34, 16:32].mean() - max(shown[20, 17], shown[20, 31]) > 12  # the source has 8
    assert black_head(sheen=0)[26:34, 16:32].max() < 15


def test_a_white_ground_stays_white():
    picture = np.full((300, 300), 243, np.uint8)
    picture[100:200, 100:200] = photo("camera")[::5, ::5, 0][:100, :100] // 2 + 60
    picture[210:, 100:200] = 255
    assert lightness(smalti.pixelate(picture, 48, 12, focus=False))[2, 2] > 95.3  # it has 95.8
