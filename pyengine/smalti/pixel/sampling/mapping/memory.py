"""Memory colours: a sky is remembered as bluer than it is, and a leaf as greener.

In a palette with no dull blue or dull green, their true colours would be nearest to a grey.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Mask
from smalti.pixel.sampling.mapping.gamut import Gamut

_GAIN = 1.2  # added to the chroma, as a share of it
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
_FOLIAGE = _Memory(145, 35, (20, 72), (5, 8, 12, 28))


def as_remembered(
    tints: NDArray[Any], lightness: Floats, ground: Mask, outdoors: bool, gamut: Gamut
) -> NDArray[Any]:
    """The tints of some shades, made more vivid where the palette calls for it."""
    dull = (abs(gamut.tints) > _DULL[0]) & (abs(gamut.tints) < _DULL[1])
    for memory, where in ((_SKY, ground), (_FOLIAGE, outdoors)):
        if not (memory.covers(gamut.tints, gamut.colors[:, 0]) & dull).any():
            gain = np.interp(abs(tints), memory.chromas, (0, 1, 1, 0)) * _GAIN
            gain *= min(1, gamut.boldness)
            tints = tints * (1 + gain * (where & memory.covers(tints, lightness)))
    return tints
