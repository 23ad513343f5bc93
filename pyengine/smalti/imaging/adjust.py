"""Brightness, contrast and warmth."""

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Picture

_WARMTH_GAMMA = 0.25  # red's and blue's curves bend by 2 to this power at full warmth


def adjust(picture: Picture, brightness: float, contrast: float, warmth: float) -> Picture:
    """Each amount runs from -1 to 1. Brightness and warmth bend the tones, so nothing clips."""
    if not (brightness or contrast or warmth):
        return picture
    gammas = 2.0 ** (-brightness + _WARMTH_GAMMA * warmth * np.array([[-1], [0], [1]]))
    tones = (np.linspace(0, 1, 256) ** gammas - 0.5) * 2.0**contrast + 0.5
    table = [*np.rint(tones.clip(0, 1) * 255).astype(int).ravel().tolist(), *range(256)]
    return np.asarray(Image.fromarray(picture).point(table))
