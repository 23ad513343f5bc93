"""Fitting a coarse mask to a picture's edges."""

import numpy as np
from PIL import Image

from smalti.focus.exposure import expose
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.resample import fit, resize_map
from smalti.steps import Steps

_GUIDE_SIDE = 192  # pixels at which the guided filter's factors are found
_GUIDE_SIGMA = 2.0  # of those pixels: about how far a mask's edges stray
_GUIDE_NOISE = 0.002  # variance of sRGB (0 to 1) below which the picture shows no edge


def follow_edges(cover: Floats, view: Image.Image) -> Steps[Floats]:
    """The fast guided filter of He and Sun (2015): locally, cover is linear in the colour."""
    rgb = np.asarray(view)
    small = np.asarray(view.resize(fit(*view.size, _GUIDE_SIDE), Image.Resampling.BILINEAR))
    guide = expose(small, small)
    cover = resize_map(cover, small.shape[1], small.shape[0])

    def smooth(planes: Floats) -> Floats:
        return gaussian_blur(planes, _GUIDE_SIGMA)

    mean_guide, mean_cover = smooth(guide), smooth(cover)
    joint = smooth(guide * cover) - mean_guide * mean_cover
    yield
    spread = smooth(guide[:, None] * guide) - mean_guide[:, None] * mean_guide
    yield
    matrices = spread.transpose(2, 3, 0, 1) + _GUIDE_NOISE * np.eye(3, dtype=np.float32)
    slopes = np.linalg.solve(matrices, joint.transpose(1, 2, 0)[..., None])[..., 0]
    slopes = slopes.transpose(2, 0, 1)
    yield
    refined = resize_map(smooth(mean_cover - (slopes * mean_guide).sum(axis=0)), *view.size)
    for slope, channel in zip(smooth(slopes), expose(rgb, small), strict=True):
        refined = refined + resize_map(slope, *view.size) * channel
    return refined
