"""How far a stroke's region reaches."""

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import gaussian_blur
from smalti.steps import Steps

_REACH = 14.0  # CIELAB that may be crossed on the way
_STEP_COST = 0.25  # of each pixel of the way


def nearness(image: Image.Image, seeds: Mask) -> Steps[Floats]:
    """For each of `seeds` (count, height, width), 1 on it, and falling with geodesic distance."""
    lab = gaussian_blur(lab_planes(np.asarray(image)), 0.7)
    steps = [
        np.linalg.norm(np.diff(lab, axis=axis, prepend=lab.take([0], axis)), axis=0)
        for axis in (1, 2)
    ]
    ways = [np.cumsum(each + _STEP_COST, axis) for axis, each in enumerate(steps)]
    distance = np.where(seeds, np.float32(0), np.float32(1e4))
    for _ in range(3):
        # Along a line, the best way from one side is a running minimum.
        for axis, way in enumerate(ways, 1):
            forward = np.minimum.accumulate(distance - way, axis) + way
            distance = (
                np.flip(np.minimum.accumulate(np.flip(forward + way, axis), axis), axis) - way
            )
        yield
    return np.asarray(1 / (1 + (distance / _REACH) ** 2), np.float32)
