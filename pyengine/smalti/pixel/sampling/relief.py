"""What importance does to the picture itself.

A larger share of the palette alone is hard to see. So an important area is also modelled more
boldly: its light and shade are deepened, a dark coat is opened up, and small round spots such as
eyes and noses are kept. What the user paints is also lit: brighter, richer and rounder. An
unimportant area is flattened. Maps are (height, width).
"""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import gaussian_blur, neighbors, window_maximum
from smalti.imaging.smoothing import bilateral, roughness, smooth_within_edges

_GAIN = 1.65  # added to the local contrast at full importance
_MOST_DETAIL = 11.0  # L*: contrast well past this is clear already
_TEXTURE = 0.8  # L*: a smoother area is deepened less, or a sky would gain a halo
_EDGE = 16.0  # L*: a step this high parts two things, and gets no halo
_DARK, _PALE = 42.0, 72.0  # L* from which a subject counts as such
_VIVID = 35.0  # chroma at which a dark colour shows well enough by its hue
_LIFT = 5.5  # added to the L* of the darkest subject, as a share of it
_COAT = 28.0, 45.0  # an area's mean L*, from a dark coat to none
_SHEEN = 2.0, 7.0  # L* that its dark tones span, from flat to modelled
_LEAST_LIFT = 0.3
_DARK_CLAIM = 14.0, 24.0  # of shadows, and of a dark coat
_FLAT_EDGE = 15.0  # CIELAB: an unimportant area keeps only steps well above this
_FLATTENINGS = 8
_SPOT_DEPTH = 0.2  # below all that is around it, as a share of that
_MOST_SPOTS = 6
_WHITE, _MOST_EXPOSURE = 96.0, 0.175  # the L* that the lightest is led to, by at most this share
_RICHER, _MARKINGS = 0.12, 0.3  # added to the chroma, and to its local contrast
_LIVELY = 2.0  # L* of texture. A smoother part of the area is ground, and would show the brush
_FORM, _MOST_LIGHT = 0.6, 4.0  # added to broad light and shade. More L* of light would be a halo


def deepened(colors: Floats, visible: Mask, amount: Floats) -> Floats:
    """The change in L* that models an area more boldly. `amount` is from 0 to 1."""
    lightness = colors[0]
    sigma = min(5.0, max(1.5, max(visible.shape) / 24))
    base = smooth_within_edges(lightness[None], visible, sigma, _EDGE)[0]
    # Differences are hard to see near black and near white.
    dark, pale = (1 - base / _DARK).clip(0, 1), ((base - _PALE) / (100 - _PALE)).clip(0, 1)
    dark /= 1 + (colors[1] ** 2 + colors[2] ** 2) / _VIVID**2
    detail = (lightness - base) * (1 + 3.5 * dark + pale)
    detail *= (roughness(lightness) * (1 + 3.5 * dark) / _TEXTURE).clip(0, 1)
    detail /= np.sqrt(1 + (detail / _MOST_DETAIL) ** 2)
    lift = _LIFT * dark**2 * (lightness - 3).clip(0) * (1 - lightness / (1.5 * _DARK)).clip(0)
    lift *= _need_of_light(lightness, amount)
    change = np.maximum(_GAIN * amount**1.45 * detail, -lightness / 2) + np.sqrt(amount) * lift
    return np.asarray(change.clip(-lightness, 100 - lightness), np.float32)


def _need_of_light(lightness: Floats, amount: Floats) -> float:
    """How much an area needs its darks opened. Shadows and a flat silhouette hardly do."""
    dark = lightness[(lightness < _DARK) & (amount >= amount.max() / 2)]
    spread = np.ptp(np.quantile(dark, (0.2, 0.8))) if dark.size else 0.0
    mean = (lightness * amount).sum() / amount.sum()
    return float(
        max(_LEAST_LIFT, np.interp(mean, _COAT, (1, 0)) * np.interp(spread, _SHEEN, (0, 1)))
    )


def lit(colors: Floats, visible: Mask, amount: Floats) -> Floats:
    """The change in `colors` (3, height, width) that puts a painted area in the best light.

    More local contrast than `deepened` gives would only speckle it.
    """
    change = np.zeros_like(colors)
    shown = visible & (amount >= amount.max() / 2)
    if shown.any():
        white = np.quantile(colors[0][shown], 0.97)
        change[0] = colors[0] * np.clip((_WHITE / (white + 1) - 1) / 2, 0, _MOST_EXPOSURE)
    change[1:] = _RICHER * colors[1:]
    change *= (gaussian_blur(roughness(colors[0]), 1.0) / _LIVELY).clip(0, 1)
    change *= np.interp(np.hypot(*colors[1:]), (_VIVID, 2 * _VIVID), (1, 0))
    change[1:] += _MARKINGS * (colors - smooth_within_edges(colors, visible, 2.5, 20.0))[1:]
    form = gaussian_blur(colors[0], 0.6) - gaussian_blur(colors[0], 2.5)
    change[0] += _FORM * form.clip(-_MOST_DETAIL, _MOST_LIGHT)
    return np.asarray(change * amount, np.float32)


def tone_claim(lightness: Floats, amount: Floats) -> Floats:
    """More say in the palette for a dark subject, whose tones all lie close together."""
    coat = window_maximum((16 * lightness).astype(np.int16), 1) / 16  # a dark line is no coat
    claim = np.interp(_need_of_light(lightness, amount), (_LEAST_LIFT, 1), _DARK_CLAIM)
    return np.asarray(1 + claim * amount * (1.3 - coat / _DARK).clip(0, 1))


def flattened(colors: Floats, visible: Mask) -> Floats:
    """`colors` (3, height, width) as a few calm shapes."""
    for _ in range(_FLATTENINGS):
        colors = bilateral(colors, visible, _FLAT_EDGE)
    return colors


def find_spots(lightness: Floats, amount: Floats) -> Mask:
    """The darkest pixel of each of the clearest small spots in an important area."""
    near, far = (np.stack(neighbors(lightness, distance=each)) for each in (1, 2))
    # A line is as dark in two directions. A spot is darker in all.
    around = np.maximum(near, far).min(axis=0)
    depth = (around - lightness) / (around + 12) * (lightness <= near.min(axis=0))
    return _best((depth > _SPOT_DEPTH) * depth * amount, _SPOT_DEPTH / 3, _MOST_SPOTS)


def _best(scores: Floats, least: float, count: int) -> Mask:
    places = np.flatnonzero(scores > least)
    chosen = np.zeros(scores.shape, bool)
    chosen.flat[places[np.argsort(-scores.flat[places], kind="stable")[:count]]] = True
    return chosen
