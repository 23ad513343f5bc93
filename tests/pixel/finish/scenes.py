"""Small scenes for the tests of the finish."""

from dataclasses import replace

import numpy as np

from smalti.pixel.finish import FinishOptions, Scene, finish
from smalti.steps import complete


def greys(*levels):
    return np.array([(level, 0, 0) for level in levels], np.float32)


def scene_of(labels, palette, lightness=None, **maps):
    """By default, the source is exactly what the labels show."""
    colors = np.moveaxis(palette[labels], -1, 0).copy()
    if lightness is not None:
        colors[0] = lightness
    nothing = np.zeros(labels.shape, np.float32)
    return replace(Scene(colors, palette, nothing, nothing, None, nothing > 0), **maps)


def finished(labels, scene, **options):
    return complete(finish(labels, scene, FinishOptions(**options)))


def drawn(text):
    """Labels from rows of digits; a dot is transparent."""
    return np.array([[-1 if c == "." else int(c) for c in row] for row in text.split()], np.int16)


def lone_pixels(labels):
    return [
        (y, x)
        for (y, x), label in np.ndenumerate(labels)
        if label >= 0 and (labels[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2] == label).sum() == 1
    ]
