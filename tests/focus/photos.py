"""Photographs for the tests of focus."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

KODAK = Path(__file__).parents[3] / "shared" / "data" / "photos"


def as_picture(image):
    return np.array(image.convert("RGBA"))


def photo(name):
    if not name.startswith("kodim"):
        return as_picture(Image.fromarray(getattr(pytest.importorskip("skimage.data"), name)()))
    if not KODAK.is_dir():
        pytest.skip("the Kodak photographs are not here")
    return as_picture(Image.open(KODAK / f"{name}.png"))
