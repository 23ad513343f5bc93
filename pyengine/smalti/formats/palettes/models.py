"""The colour models of Adobe's swatches."""

import numpy as np

from smalti.formats.colorimetry import lab_to_xyz, xyz_to_srgb
from smalti.imaging.color import Rgb


def from_rgb(red: float, green: float, blue: float) -> Rgb:
    """From fractions, clipped to the range 0 to 1."""
    r, g, b = (int(min(max(part, 0), 1) * 255 + 0.5) for part in (red, green, blue))
    return r, g, b


def from_grey(brightness: float) -> Rgb:
    """From a fraction, where 0 is black."""
    return from_rgb(brightness, brightness, brightness)


def from_cmyk(cyan: float, magenta: float, yellow: float, black: float) -> Rgb:
    """From fractions of full ink. Swatches name no press, so this is CSS's plain formula."""
    return from_rgb(*((1 - ink) * (1 - black) for ink in (cyan, magenta, yellow)))


def from_lab(lightness: float, a: float, b: float) -> Rgb:
    """From CIELAB relative to D50, with lightness from 0 to 100."""
    return from_rgb(*xyz_to_srgb(lab_to_xyz(np.array([lightness, a, b]))).tolist())
