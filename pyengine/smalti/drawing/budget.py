"""Simplifying a drawing until its file is small enough."""

import math
from collections.abc import Callable

import numpy as np

from smalti.drawing.artwork import Shapes
from smalti.drawing.trace import trace
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.resample import resize_map
from smalti.steps import Steps

_CLOSE_ENOUGH = 0.94  # of the budget
_AIM = 0.97  # of the budget: midway, so that a near miss either way will do
_TRIES = 6  # after which any size that fits is taken
_SLOPE = 0.75  # the size falls about as this power of the squeeze (1 is no simplification)
_LOOSENING = 0.7  # the power of the squeeze by which the tracing gets coarser
_BLUR = 0.9  # pixels for each unit of squeeze: fewer shapes look better than cruder ones
_OVERSHOOT = 0.3  # shades past ink and paper that count, or a glint would blur into a blob


def trace_within(
    shades: Floats,
    care: Floats,
    coarseness: float,
    steep: float,
    budget: float,
    measure: Callable[[Shapes], Steps[int]],
    exact: bool = False,
) -> Steps[tuple[Shapes, int]]:
    """Like `trace`, but as much coarser as it takes for the size to be at most `budget`.

    Returns the shapes and their size, which `measure` gives.
    """
    best, best_size = None, 0
    too_fine, too_coarse = 1.0, math.inf
    squeeze, tries = 1.0, 0
    while best is None or (tries < _TRIES and best_size < _CLOSE_ENOUGH * budget):
        calmed = yield from _calmed(shades, care, _BLUR * (squeeze - 1))
        shapes = yield from trace(calmed, care, coarseness * squeeze**_LOOSENING, steep, exact)
        size = yield from measure(shapes)
        tries += 1
        if size > budget:
            too_fine = squeeze
        elif tries == 1:
            return shapes, size
        else:
            too_coarse = squeeze
            if size > best_size:
                best, best_size = shapes, size
        squeeze *= (size / (_AIM * budget)) ** (1 / _SLOPE) * (2 if tries >= _TRIES else 1)
        if not too_fine < squeeze < too_coarse:
            squeeze = math.sqrt(too_fine * too_coarse)
    return best, best_size


def _calmed(shades: Floats, care: Floats, sigma: float) -> Steps[Floats]:
    """Blur by `sigma`, and by a third of it where `care` is high."""
    if sigma == 0:
        return shades
    shades = shades.clip(-_OVERSHOOT, 1 + _OVERSHOOT)
    fine = _blurred(shades, sigma / 3)
    yield
    coarse = _blurred(shades, sigma)
    yield
    return np.asarray(coarse + (fine - coarse) * (care * 2).clip(0, 1))


def _blurred(values: Floats, sigma: float) -> Floats:
    """A wide blur is done on a smaller copy, where it is two pixels wide."""
    if sigma <= 2:
        return gaussian_blur(values, sigma)
    height, width = values.shape
    small = resize_map(values, math.ceil(width * 2 / sigma), math.ceil(height * 2 / sigma))
    return resize_map(gaussian_blur(small, 1.9), width, height)
