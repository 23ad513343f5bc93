"""Photographs for the tests of focus."""

import numpy as np
import pytest
from PIL import Image

from tests.support.data import DATA, SETTING

KODAK = DATA / "photos"


def as_picture(image):
    return np.array(image.convert("RGBA"))


def photo(name):
    if not name.startswith("kodim"):
        return as_picture(Image.fromarray(getattr(pytest.importorskip("skimage.data"), name)()))
    if not KODAK.is_dir():
        pytest.skip(f"{SETTING} names no folder with the Kodak photographs")
    return as_picture(Image.open(KODAK / f"{name}.png"))
