"""Memory colours: a sky is remembered as bluer than it is, and a leaf as greener.

In a palette with no dull blue or dull green, their true colours would be nearest to a grey. In one
with no deep red, a red would be nearest to a brown.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.pixel.sampling.mapping.gamut import Gamut, lit_chroma
from smalti.pixel.sampling.mapping.shades import GROUND, SUBJECT

_GAIN = 1.2  # added to the chroma, as a share of it
_PALE_COAT, _DARK_HAIR = 42.0, 27.0  # L*
_ASH = (0.42, 0.52), (0.75, 0)  # at these shares of the skin's chroma, so much of a tint goes
_WHITEST = 0.96  # of the picture is darker than its whites
_CAST_HUES = 45, 65, 130, 150  # degrees. A blue one is more often the sky
_CAST_CHROMA = (18, 26), (0.8, 0)  # at these chromas, so much of it is taken for the light's
_CAST_LIGHT = 50, 65  # L*: a darker picture has no white
_NEAR_CAST = 8, 18  # in a* and b*
_DULL = 5.0, 34.0  # the chromas of a palette's colour that would serve as it is


@dataclass(frozen=True)
class _Memory:
    hue: float  # degrees
    reach: float
    lightness: tuple[float, float]
    chromas: tuple[float, float, float, float]  # where the gain starts, is full, fades and ends

    def covers(self, tints: NDArray[Any], lightness: Floats) -> Mask:
        turn = abs(np.angle(tints * np.exp(-1j * np.radians(self.hue)), deg=True))
        darkest, lightest = self.lightness
        return np.asarray((turn < self.reach) & (darkest < lightness) & (lightness < lightest))


_SKY = _Memory(235, 55, (62, 101), (7, 10, 22, 45))
_RED = _Memory(22, 8, (20, 50), (20, 27, 90, 110))  # a deep one, or it would be taken for brown
_SCARLET = (45, 60), (32, 41)  # chromas, and the hues up to which they are called red
_RED_LIT_CHROMA = 34, 44  # a duller red is a brown
_RED_GAIN, _RED_TURN = ((34, 60), (0.8, 0.3)), np.radians(9)
_FOLIAGE = _Memory(145, 35, (20, 72), (5, 8, 12, 28))


def as_remembered(
    tints: NDArray[Any], lightness: Floats, kinds: Ints, peopled: bool, gamut: Gamut
) -> NDArray[Any]:
    """The tints of some shades, made more like their names where the palette calls for it."""
    dull = (abs(gamut.tints) > _DULL[0]) & (abs(gamut.tints) < _DULL[1])
    amount = min(1, gamut.boldness)
    # A pale coat is green only by the light of the lawn.
    leafy = ((kinds == GROUND) | (lightness < _PALE_COAT)) & (not peopled)
    for memory, where in ((_SKY, kinds == GROUND), (_FOLIAGE, leafy)):
        if not (memory.covers(gamut.tints, gamut.colors[:, 0]) & dull).any():
            gain = np.interp(abs(tints), memory.chromas, (0, 1, 1, 0)) * _GAIN * amount
            tints = tints * (1 + gain * (where & memory.covers(tints, lightness)))
    if not _RED.covers(gamut.tints, gamut.colors[:, 0]).any():
        tints = _reddened(tints, lightness, (kinds <= GROUND) * amount)
    return tints


def with_white_cloth(tints: NDArray[Any], lightness: Floats, kinds: Ints) -> NDArray[Any]:
    """A sitter's white clothes take a cool tint from the light."""
    white = (kinds == SUBJECT) & (lightness > 62) & (tints.real < 0)
    return np.asarray(tints * (1 - white * np.interp(abs(tints), (14, 22), (0.5, 0))))


def without_cast(colors: Floats, visible: Mask) -> Floats:
    """Warm light makes whites cream, and a vivid palette would make them yellow or green.

    The cast is that of the picture's lightest pixels. Only colours near to it lose it.
    """
    lightness, tints = colors[0], colors[1] + 1j * colors[2]
    lightest = visible & (lightness >= np.quantile(lightness[visible], _WHITEST))
    white, own = lightness[lightest].mean(), tints[lightest]
    cast = own[abs(own) <= np.median(abs(own))].mean()
    amount = np.interp(np.angle(cast, deg=True), _CAST_HUES, (0, 1, 1, 0))
    amount *= np.interp(abs(cast), *_CAST_CHROMA) * np.interp(white, _CAST_LIGHT, (0, 1))
    if not amount:
        return colors
    casts = cast * amount * (lightness + 16) / (white + 16)
    tints = tints - casts * np.interp(abs(tints - casts), _NEAR_CAST, (1, 0))
    return np.stack([lightness, tints.real, tints.imag]).astype(np.float32)


def with_grey_hair(
    tints: NDArray[Any], lightness: Floats, kinds: Ints, skin: Floats
) -> NDArray[Any]:
    """Warm light tints a sitter's grey hair, but far less than their `skin` (a*, b*)."""
    warm = (kinds == SUBJECT) & (lightness > _DARK_HAIR) & (tints.imag > 0)
    return np.asarray(tints * (1 - warm * np.interp(abs(tints) / (np.hypot(*skin) + 1), *_ASH)))


def _reddened(tints: NDArray[Any], lightness: Floats, amount: Floats) -> NDArray[Any]:
    """Each limit is gradual, or a red wall would split along it."""
    hue, chroma = np.angle(tints, deg=True), abs(tints)
    red = amount * np.interp(chroma, _RED.chromas, (0, 1, 1, 0)) * (hue > 10)
    red *= np.interp(hue - np.interp(chroma, *_SCARLET), (-3, 3), (1, 0))
    red *= np.interp(lit_chroma(chroma, lightness), _RED_LIT_CHROMA, (0, 1))
    red *= np.interp(lightness, (15, 25, 58, 68), (0, 1, 1, 0))
    gain = np.interp(chroma, *_RED_GAIN)
    return np.asarray(tints * (1 + gain * red) * np.exp(-1j * _RED_TURN * red))
