"""Preparing a picture for the networks, so that its exposure does not decide what they find."""

import math

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Bytes, Floats, Picture
from smalti.imaging.resample import fit, resize

GROUND = (128, 128, 128)  # sRGB behind transparency and beyond the border
_WHITE_SHARE = 0.99  # of the metered values lie below white
_LEAST_WHITE = 24  # sRGB: a darker picture is only noise
_GAMMAS = 0.45, 1.4  # further than this, the curve flattens faces


def flatten(picture: Picture, longer: int) -> Image.Image:
    """The picture in RGB on a grey ground, at most `longer` pixels a side."""
    height, width = picture.shape[:2]
    small = Image.fromarray(resize(picture, *fit(width, height, min(longer, max(width, height)))))
    flat = Image.new("RGB", small.size, GROUND)
    flat.paste(small, mask=small)
    return flat


def expose(rgb: Bytes, metered: Bytes) -> Floats:
    """Planes (3, rows, columns) from 0 to 1, with `metered`'s top white and its middle grey."""
    below = np.bincount(metered.reshape(-1), minlength=256).cumsum()
    middle, top = np.searchsorted(below, [below[-1] / 2, below[-1] * _WHITE_SHARE]).tolist()
    white = max(top, _LEAST_WHITE)
    gamma = math.log(0.5) / math.log(min(max(middle / white, 0.01), 0.99))
    curve = np.minimum(np.arange(256) / white, 1) ** min(max(gamma, _GAMMAS[0]), _GAMMAS[1])
    planes: Floats = curve.astype(np.float32)[np.ascontiguousarray(rgb.transpose(2, 0, 1))]
    return planes


def close_up(
    image: Image.Image, corner: complex, step: complex, size: tuple[int, int]
) -> Image.Image:
    """A turned and scaled part of `image`. `step` is one of its pixels to the right, as x + iy."""
    width, height = size
    corners = corner + step * np.array([0, width, 1j * height, width + 1j * height])
    left, top = (max(0, int(each.min())) for each in (corners.real, corners.imag))
    right = min(image.width, int(corners.real.max()) + 2)
    bottom = min(image.height, int(corners.imag.max()) + 2)
    # An affine transform does not average, so the part is reduced first.
    if abs(step) > 1.2 and left < right and top < bottom:
        reduced = math.ceil((right - left) / abs(step)), math.ceil((bottom - top) / abs(step))
        image = image.resize(reduced, Image.Resampling.BOX, (left, top, right, bottom))
        x, y = reduced[0] / (right - left), reduced[1] / (bottom - top)
        corner -= complex(left, top)
    else:
        x = y = 1.0
    across, down = (step.real, -step.imag, corner.real), (step.imag, step.real, corner.imag)
    matrix = [*(x * each for each in across), *(y * each for each in down)]
    return image.transform(
        size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR, fillcolor=GROUND
    )
