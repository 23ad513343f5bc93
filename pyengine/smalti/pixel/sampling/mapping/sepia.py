"""In a small palette, a sepia picture keeps to one ramp.

Were each shade to choose alone, its dull half would turn grey and its rich half brown.
"""

from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.color import tint_of
from smalti.pixel.sampling.mapping.gamut import NEUTRAL, Gamut
from smalti.pixel.sampling.mapping.tones import tint_strays, tonality

_SURE = 0.9  # tonality
_ACCENT = 14.0  # CIELAB from the picture's one tint: such a pixel needs a colour of its own
_TINTED = 5.0  # chroma
_SEPIA = np.radians((35, 90))  # hues
_KIN = np.radians(42)
_RICHEST = (8, 12), (36, 54)  # the picture's chroma, and the most that its ramp may have
_LEAST_STEP = 7.0  # L*
_LEAST_TONES = 4
_HUE_CHOICE = 0.25  # with none, the ramp's uneven steps would be taken for even ones


def on_one_ramp(gamut: Gamut, colors: Floats) -> Gamut:
    """The palette's warm ramp, or else its greys, if `colors` (3, count) are sepia."""
    tint, lightness = tint_of(colors.mean(axis=1, keepdims=True))[0], gamut.colors[:, 0]
    if not (gamut.has_few_skin_tones and gamut.hue_choice > 0.5 and _is_sepia(colors, tint)):
        return gamut
    chroma, turn = abs(gamut.tints), abs(np.angle(gamut.tints * tint.conjugate()))
    kin = (turn < _KIN) & (chroma > NEUTRAL) & (chroma < np.interp(abs(tint), *_RICHEST))
    greys = ((chroma <= NEUTRAL) | gamut.slates) & (abs(tint) < _RICHEST[0][1])
    for family in (kin, greys):
        ramp = [int(lightness.argmin()), int(lightness.argmax())]
        for place in np.argsort(abs(gamut.tints - tint), kind="stable").tolist():
            if family[place] and abs(lightness[ramp] - lightness[place]).min() > _LEAST_STEP:
                ramp.append(place)
        if len(ramp) >= _LEAST_TONES:
            return replace(gamut, colors=gamut.colors[sorted(ramp)], hue_choice=_HUE_CHOICE)
    return gamut


def _is_sepia(colors: Floats, tint: complex) -> bool:
    if abs(tint) < _TINTED or not _SEPIA[0] < np.angle(tint) < _SEPIA[1]:
        return False
    accents = np.minimum(tint_strays(colors), np.hypot(*colors[1:])) > _ACCENT
    return not accents.any() and tonality(colors) > _SURE
