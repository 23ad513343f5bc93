import numpy as np
import pytest

from smalti import SmaltiError
from smalti.imaging.color import lab_to_rgb, parse_color, rgb_to_lab

LEVELS = np.r_[0:12, 12:256:9, 255].astype(np.uint8)
CUBE = np.stack(np.meshgrid(LEVELS, LEVELS, LEVELS), axis=-1).reshape(-1, 3)


def test_lab_matches_scikit_image():
    color = pytest.importorskip("skimage.color")
    assert np.abs(rgb_to_lab(CUBE) - color.rgb2lab(CUBE)).max() < 0.02


def test_every_colour_comes_back_exactly():
    assert np.array_equal(lab_to_rgb(rgb_to_lab(CUBE)), CUBE)


def test_greys_have_no_hue():
    greys = np.arange(256, dtype=np.uint8).repeat(3).reshape(-1, 3)
    assert np.abs(rgb_to_lab(greys)[:, 1:]).max() < 1e-3


@pytest.mark.parametrize(
    "given", ["ff8800", "#FF8800", " #f80 ", (255, 136, 0), np.uint8([255, 136, 0])]
)
def test_colours_are_read(given):
    assert parse_color(given) == (255, 136, 0)


@pytest.mark.parametrize("given", ["", "red", "ff880", (256, 0, 0), (1, 2), (0.5, 0, 0), None, 7])
def test_other_values_are_refused(given):
    with pytest.raises(SmaltiError, match="RRGGBB"):
        parse_color(given)
