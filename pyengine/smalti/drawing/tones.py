"""The tone map and soft quantization (section 3.3), as tables over the levels of a picture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from smalti.drawing.artwork import SHADES
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Bytes, Floats, Ints

# The greys, from 0 to 1, that become pure ink, the middle tone and pure paper.
TonePoints: TypeAlias = tuple[float, float, float]

LEAST_GAP = 0.01  # between tone points
HISTOGRAM_BINS = 64
_LEVELS = 2048
_GREYS = np.linspace(-0.5, 1.5, _LEVELS)  # sharpening overshoots black and white
_FINE_BINS = 128
# The least and the most of a face that is ink, and that is darker than paper.
_FACE_QUANTILES = (0.09, 0.22, 0.45, 0.75)
_DARK_FACE_QUANTILES = (0.84, 0.92)  # in place of the last two
_DARK_SKIN = (0.35, 0.5)  # greys of a lit cheek, from surely dark to surely not
_PICTURE_QUANTILES = (0.33, 0.4)  # about the most that is ink, and the least that is not paper
_INK_FOR_A_FACE = 0.45  # of the picture: past this, the ink threshold rises only partly for a face
_MOST_NOT_PAPER = 0.75  # of the picture: about the most that is darker than paper
_AUTOMATIC_GAP = 0.015  # or the noise of a blank picture would be drawn


@dataclass(frozen=True)
class Levels:
    """The tone points that are in use, and the histogram of the greys that they divide."""

    points: TonePoints
    histogram: tuple[float, ...]


def to_levels(values: Floats, opacity: Floats | None) -> Ints:
    """Greys as places in the tables. What is transparent becomes paper under any tones."""
    if opacity is not None:
        clear = (1 - 2 * opacity).clip(0, 1)
        values = values + (_GREYS[-1] - values).astype(np.float32) * clear
    levels = ((values + 0.5) * ((_LEVELS - 1) / 2) + 0.5).astype(np.int32)
    return levels.clip(0, _LEVELS - 1).astype(np.int16)


def checked_points(points: Any) -> TonePoints:
    """`points`, which must be three rising greys."""
    if (
        isinstance(points, tuple | list | np.ndarray)
        and len(points) == 3
        and all(isinstance(each, Real) and 0 <= float(each) <= 1 for each in points)
        and all(high - low >= LEAST_GAP - 1e-6 for low, high in pairwise(points))
    ):
        return float(points[0]), float(points[1]), float(points[2])
    raise SmaltiError(
        f"tones must be three numbers from 0 to 1, each at least {LEAST_GAP} above the last, "
        f"not {points!r:.40}."
    )


def histogram(levels: Ints, weights: Floats | None = None, bins: int = HISTOGRAM_BINS) -> Floats:
    """The share of the opaque pixels in each of `bins` greys from 0 to 1."""
    sampled = None if weights is None else weights[::2, ::2].ravel()
    counts = np.bincount(levels[::2, ::2].ravel(), sampled, _LEVELS)[:-1]
    shares = np.bincount((_GREYS[:-1] * bins).astype(np.intp).clip(0, bins - 1), counts, bins)
    return np.asarray(shares / max(float(shares.sum()), 1e-9))


def automatic_points(levels: Ints, faces: Floats | None) -> TonePoints:
    """Tone points that suit the picture. `faces` is 1 on them, and fades to 0 around them."""
    # The root keeps a blank sky or backdrop from taking two of the tones.
    shares = histogram(levels, bins=_FINE_BINS)
    low, high = otsu_thresholds(np.sqrt(shares))
    # A dark photo would be nearly all ink, and a pale one all paper.
    most_ink, least_not_paper = _quantiles(shares, _PICTURE_QUANTILES)
    low, high = min(low, (low + 3 * most_ink) / 4), max(high, (high + least_not_paper) / 2)
    high = min(high, (high + _quantiles(shares, [_MOST_NOT_PAPER])[0]) / 2)
    if faces is not None and (on_faces := histogram(levels, faces**8, _FINE_BINS)).any():
        # A face of one tone has no form, so both thresholds must cut through it.
        greys = _quantiles(on_faces, _FACE_QUANTILES)
        # Dark skin is the middle tone, with paper only for its highlights.
        dark = float(np.interp(greys[3], _DARK_SKIN, (1, 0)))
        for place, share in enumerate(_DARK_FACE_QUANTILES, 2):
            greys[place] += dark * (_quantiles(on_faces, [share])[0] - greys[place])
        greys[0] = min(greys[0], (greys[0] + 2 * _quantiles(shares, [_INK_FOR_A_FACE])[0]) / 3)
        low, high = min(max(low, greys[0]), greys[1]), min(max(high, greys[2]), greys[3])
    low, high = min(max(low, _AUTOMATIC_GAP), 1 - 3 * _AUTOMATIC_GAP), min(high, 1 - _AUTOMATIC_GAP)
    high = max(high, low + 2 * _AUTOMATIC_GAP)
    # Each threshold lies halfway between two points.
    middle = min(max((low + high) / 2, 2 * high - 1), 2 * low)
    return round(2 * low - middle, 3), round(middle, 3), round(min(2 * high - middle, 1), 3)


def _quantiles(shares: Floats, wanted: Sequence[float]) -> list[float]:
    greys = np.linspace(0, 1, len(shares) + 1)[1:]
    return [float(grey) for grey in np.interp(wanted, np.cumsum(shares), greys)]


def otsu_thresholds(shares: Floats) -> tuple[float, float]:
    """The two greys that split a histogram into the three tightest classes."""
    bins = len(shares)
    shares = shares + 1e-9
    mass, moment = np.cumsum(shares), np.cumsum(shares * (np.arange(bins) + 0.5) / bins)
    low, high = np.triu_indices(bins - 1, 1)
    masses = np.stack([mass[low], mass[high] - mass[low], mass[-1] - mass[high]])
    moments = np.stack([moment[low], moment[high] - moment[low], moment[-1] - moment[high]])
    means = moments / masses
    dark, middle, light = means[:, (moments * means).sum(axis=0).argmax()].tolist()
    return (dark + middle) / 2, (middle + light) / 2


def tone_map(points: TonePoints) -> Floats:
    """The pre-quantized shade of each level. It runs on past ink and paper, to keep slopes."""
    dark, middle, light = points
    slope = np.where(
        middle > _GREYS, SHADES[1] / (middle - dark), (1 - SHADES[1]) / (light - middle)
    )
    shades = SHADES[1] + (_GREYS - middle) * slope
    return np.asarray(shades.clip(-1, 2), np.float32)


def steepness(softness: float) -> float:
    """The paper's s: 2 at the default softness, and without bound at none."""
    return math.pow(max(softness, 1e-3), -1.5) / math.sqrt(2)


def soft_quantize(shades: Floats, steep: float) -> Floats:
    """Equations 3 and 4."""
    shades = shades.clip(0, 1)
    upper = shades > SHADES[1]
    half = np.where(upper, 1 - SHADES[1], SHADES[1]) / 2
    centre = np.where(upper, 1 - half, half)
    x = steep / half * (shades - centre)
    return np.asarray(centre + half * np.sign(x) * np.expm1(-np.abs(x)) / math.expm1(-steep))


def stylized(levels: Ints, points: TonePoints, softness: float) -> Bytes:
    """The picture that the drawing stands for, as shades from 0 to 255."""
    table = soft_quantize(tone_map(points), steepness(softness))
    return np.rint(table * 255).astype(np.uint8).take(levels)


def as_bytes(levels: Ints) -> Bytes:
    """The greys themselves, from 0 to 255."""
    table: Bytes = np.rint(_GREYS.clip(0, 1) * 255).astype(np.uint8)
    return table.take(levels)
