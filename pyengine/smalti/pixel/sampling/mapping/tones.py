"""Preparing a picture's light and shade for a palette of few steps."""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import gaussian_blur, neighbors, slope
from smalti.imaging.smoothing import roughness, smooth_within_edges

_LEVELS = np.linspace(0.01, 0.99, 9)
_MOST_GAIN = 1.8  # a dull picture is not stretched further, or a blank wall would gain a pattern
_STRETCH = 0.3, 0.9  # how far, for a palette of many hues and for one ramp
_EQUALIZE = 0.35  # of the way to giving each tone an equal area, for one ramp
_CONTRAST = 1.0, 1.3  # added to local contrast, in the same two cases
_MOST_DETAIL = 11.0  # L*
_CALM = 0.6, 1.6  # L* of texture, under which an area is left alone and over which it is boosted
_CONTOUR = 22.0  # L*
_STEP, _SLOPE = (9, 18), (4, 7.5)  # CIELAB from no edge to a clear one: sharp, and blurred
_ONE_TINT = 2.5, 6.0  # how far a picture's tints stray from one ramp: from sepia to full colour
_LOW_KEY = 12.0, 25.0  # L*: a darker picture is so on purpose
_VIVID = 25.0, 40.0  # chroma from which one tint is the picture's point, as in a sunset


def tint_strays(colors: Floats) -> Floats:
    """How far each of `colors` (3, count) lies from the one ramp that fits them best."""
    lightness = colors[0] - colors[0].mean()
    terms = np.stack([np.ones_like(lightness), lightness / 50, (lightness / 50) ** 2])
    terms = terms.astype(np.float64)
    fit = np.linalg.solve(terms @ terms.T + 1e-3 * np.eye(3), terms @ colors[1:].T)
    return np.asarray(np.hypot(*(colors[1:] - fit.T @ terms)))


def tonality(colors: Floats) -> float:
    """1 if `colors` (3, count) are a grey or sepia picture's, which has only its tones to show."""
    stray = np.sqrt(np.mean(tint_strays(colors) ** 2))
    chroma = np.hypot(*colors[1:]).mean()
    one_tint = np.interp(stray, _ONE_TINT, (1, 0)) * np.interp(chroma, _VIVID, (1, 0))
    return float(one_tint * np.interp(colors[0].mean(), _LOW_KEY, (0, 1)))


def stretched(lightness: Floats, weights: Floats, hue_choice: float, strength: float) -> Floats:
    """Spread the picture's tones towards black and white."""
    order = np.argsort(lightness, axis=None, kind="stable")
    running = np.cumsum(weights.ravel()[order], dtype=np.float64)
    own = lightness.ravel()[order[np.searchsorted(running, _LEVELS * running[-1])]]
    own = own + _LEVELS * 1e-2  # strictly rising, even if flat
    linear = 4 + 92 * (own - own[0]) / (own[-1] - own[0])
    wanted = linear + (100 * _LEVELS - linear) * _EQUALIZE * (1 - hue_choice)
    steps = np.minimum(np.diff(wanted), _MOST_GAIN * np.diff(own))
    # What the limit leaves over is shared as the picture's own margins to black and white are.
    spare = 92 - steps.sum()
    wanted = 4 + spare * own[0] / (own[0] + 100 - own[-1] + 1e-3) + np.append(0, np.cumsum(steps))
    amount = min(1.0, strength * float(np.interp(hue_choice, (0, 1), _STRETCH[::-1])))
    return np.asarray(lightness + np.interp(lightness, own, wanted - own) * amount, np.float32)


def local_contrast(lightness: Floats, visible: Mask, hue_choice: float, strength: float) -> Floats:
    """What to add so that detail crosses the palette's wide steps. Calm areas get none."""
    sigma = min(3.0, max(1.5, max(visible.shape) / 24))
    detail = lightness - smooth_within_edges(lightness[None], visible, sigma, 30.0)[0]
    texture = roughness(lightness)
    lively = ((texture - _CALM[0]) / (_CALM[1] - _CALM[0])).clip(0, 1)
    gain = strength * float(np.interp(hue_choice, (0, 1), _CONTRAST[::-1]))
    boost = gain * lively * detail / np.sqrt(1 + (detail / _MOST_DETAIL) ** 2)
    return np.asarray(boost - 0.6 * min(1, strength) * (1 - lively) * detail, np.float32)


def contours(colors: Floats) -> Floats:
    """How much to darken the dark side of each edge, which one ramp cannot show by its hue."""
    sharp = gaussian_blur(colors, 0.5)
    beside = np.stack(neighbors(sharp)[::2])
    step = (np.linalg.norm(beside - sharp, axis=1) * (beside[:, 0] > sharp[0])).max(axis=0)
    # Texture has steps too, but they are gone when it is blurred.
    broad = slope(gaussian_blur(colors, 1.3))
    clear = np.interp(step, _STEP, (0, 1)) * np.interp(broad, _SLOPE, (0, 1))
    return np.asarray(_CONTOUR * clear, np.float32)
