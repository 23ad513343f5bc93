"""Grey, blurred and sharpened (section 3.1)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from smalti.drawing.line_art import is_line_art
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.filters import gaussian_blur, pad_edges
from smalti.imaging.resample import fit, is_opaque, resize, resize_map
from smalti.steps import Steps

GRID_PIXELS = 768 * 512  # every photo is drawn on a grid of this area, whatever its resolution
_LINE_ART_PIXELS = 1_040_000  # curves have whole coordinates: this is as fine as a file allows
GRID_SIDE = 2048  # the longest, for a thin strip
_MOST_ENLARGEMENT = 3  # enlarging a small picture further adds no detail
_SCALE_RATIO = 1.6  # between the two blurs of the mask, and between degrees of care
_MOST_GAIN = 12.0  # or a picture without edges would get its noise drawn
_RIM = 4  # pixels. A scan's or a screenshot's thin border would be drawn as a bold stroke
_FILL_SIDE = 24  # pixels of the blur that stands in for what is transparent
_GROUND_LIFT = 0.25  # greys by which that is lighter than the subject, to outline it


@dataclass(frozen=True, eq=False)
class Grey:
    """A picture on the grid. Both arrays are (height, width), from 0 to 1."""

    values: Floats
    opacity: Floats | None
    is_line_art: bool = False

    @property
    def size(self) -> tuple[int, int]:
        """The grid's (width, height)."""
        return self.values.shape[1], self.values.shape[0]


def to_grey(picture: Picture) -> Steps[Grey]:
    """Resample to the grid, and keep the luma. Line art gets a finer grid."""
    grey = yield from _on_grid(picture, GRID_PIXELS)
    seen = grey.values if grey.opacity is None else 1 + (grey.values - 1) * grey.opacity
    if seen.shape[1] > picture.shape[1]:  # enlarging has blurred the edges
        seen = resize_map(seen, picture.shape[1], picture.shape[0])
    if not (yield from is_line_art(seen)):
        return grey
    return replace((yield from _on_grid(picture, _LINE_ART_PIXELS)), is_line_art=True)


def _on_grid(picture: Picture, pixels: int) -> Steps[Grey]:
    height, width = picture.shape[:2]
    scale = min(math.sqrt(pixels / (width * height)), _MOST_ENLARGEMENT)
    size = fit(width, height, min(round(max(width, height) * scale), GRID_SIDE))
    kernel = Image.Resampling.BICUBIC if scale > 0.5 else Image.Resampling.BOX
    picture = resize(picture, *size, kernel)
    yield
    values = np.asarray(Image.fromarray(picture).convert("L"), np.float32) / 255
    if is_opaque(picture):
        if min(size) > 20 * _RIM:
            values = pad_edges(values[_RIM:-_RIM, _RIM:-_RIM], _RIM, _RIM)
        return Grey(values, None)
    opacity = picture[..., 3].astype(np.float32) / 255
    small = fit(*size, _FILL_SIDE)
    near = (resize_map(values * opacity, *small) + 1e-3) / (resize_map(opacity, *small) + 1e-3)
    ground = resize_map(near, *size) + _GROUND_LIFT
    return Grey(ground + (values - ground) * opacity, opacity)


def sharpen(grey: Floats, sigma: float, strength: float, care: Floats) -> Steps[Floats]:
    """Equation 2, at a finer scale where `care` nears 1 and a coarser one where it nears -1."""
    finer = gaussian_blur(grey, sigma / _SCALE_RATIO)
    result = np.zeros_like(grey)
    for degree in (1, 0, -1):
        yield
        coarser = gaussian_blur(finer, sigma / _SCALE_RATIO**degree * (_SCALE_RATIO**2 - 1) ** 0.5)
        yield
        edges = finer - coarser
        gain = min(strength * float(finer.std()) / (float(edges.std()) + 1e-9), _MOST_GAIN)
        share = 1 - np.abs(care - degree)
        result += (finer + gain * edges) * (share * (share > 0))
        finer = coarser
    return result
