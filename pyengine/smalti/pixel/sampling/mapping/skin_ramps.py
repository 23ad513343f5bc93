"""Which of a palette's colours a skin takes. `cheek` is its CIELAB colour."""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.color import tint_of
from smalti.pixel.sampling.mapping.gamut import FORBIDDEN, NEUTRAL, Gamut

_SKIN_HUE = np.radians(48)
_LIT, _SHADED = np.radians(40), np.radians(62)  # how far the main tone and a shadow may stray
_OFF_HUE = 2.5  # the weight of a hue that no skin has
_LIGHTER = 5.0  # L*: a ramp adds its shadows to the main tone, so that leans to the light
_GREEN = np.radians((160, 50))  # its hue and reach. Not even a grey face may take it
_STRANGE = 18.0  # CIELAB added to the distance of a shadow that is not within `_LIT`
_WHITE, _MOST_EXPOSURE = 93.0, 1.16  # the L* of a well lit photo's lightest, and the most it lacks
_WAN = (0.3, 0.38), (1.27, 1.01)  # chroma over L*, and the gain in L*: a dark skin is a rich one
_TOO_VIVID = 16.0  # chroma beyond the main tone's, and more for a deep shadow
_RICHEST = 31.0  # chroma: a more vivid skin is so by the light, and would take an orange
_GENTLE = 20.0  # CIELAB: a highlight further from the main tone would be a blotch


def well_lit(lightness: float, cheek: Floats, picture: Floats) -> float:
    """The L* that a skin would have in good light, since a dim face is not a dark one."""
    exposure = np.clip(_WHITE / (np.quantile(picture, 0.99) + 1), 1, _MOST_EXPOSURE)
    return float(lightness * exposure * np.interp(np.hypot(*cheek[1:]) / (cheek[0] + 1), *_WAN))


def _warm(cheek: Floats, gamut: Gamut, stray: float) -> Mask:
    """The colours that skin may take: any, if the picture or the palette has no warm ones."""
    turn = abs(np.angle(gamut.tints * np.exp(-1j * _SKIN_HUE)))
    colored = abs(gamut.tints) > NEUTRAL
    if np.hypot(*cheek[1:]) < NEUTRAL:
        green = abs(np.angle(gamut.tints * np.exp(-1j * _GREEN[0]))) < _GREEN[1]
        greys = ~colored | gamut.slates
        return greys if greys.sum() > 2 else ~(green & colored & (gamut.hue_choice > 0.5))
    if gamut.hue_choice < 0.5 or not (colored & (turn < _LIT)).any():
        return np.ones_like(colored)
    return np.asarray(colored & (turn < stray))


def main_tone(cheek: Floats, lit: float, gamut: Gamut) -> int:
    """The colour of most of a skin. Where the choice is between pale and dark, `lit` decides."""
    few = gamut.has_few_skin_tones
    cheek = np.append(lit if few else cheek[0], cheek[1:])
    tint = tint_of(cheek[:, None])[0]
    tint *= min(1, _RICHEST / (abs(tint) + 1))
    # Among warm colours, it is lightness and not being too vivid that make a skin its owner's.
    unlike = 0.5 * (abs(gamut.tints) - abs(tint)).clip(0) ** 2
    unlike += (0.2 if few else 0.5) * abs(gamut.tints - tint) ** 2
    if abs(tint) > NEUTRAL:  # a face that is too pink looks raw, and one too yellow looks ill
        off = abs(np.angle(gamut.tints) - _SKIN_HUE) - _SKIN_HUE / 2
        off *= (np.angle(gamut.tints) < _SKIN_HUE) | (not few)  # yellow may be all that there is
        unlike += (_OFF_HUE * abs(gamut.tints) * off.clip(0)) ** 2
    unlike += 0.3 * (abs(tint) - abs(gamut.tints)).clip(0) ** 2
    wanted = cheek[0] + (0 if few else _LIGHTER * gamut.coarseness)
    costs = (gamut.lightness - wanted) ** 2 + gamut.hue_choice * unlike
    darkest = gamut.lightness == gamut.lightness.min()  # that is for eyes and hair
    return int(np.argmin(costs + FORBIDDEN * (~_warm(cheek, gamut, _LIT) | darkest)))


def ramp_around(main: int, cheek: Floats, gamut: Gamut) -> list[int]:
    """Up to three shadows and one highlight, each the nearest warm colour to the last."""
    richest = abs(gamut.tints[main]) + _TOO_VIVID + 100 * (1 - gamut.hue_choice)
    richest += 0.5 * gamut.has_few_skin_tones * (gamut.lightness[main] - gamut.lightness).clip(0)
    usable = _warm(cheek, gamut, _SHADED) & (abs(gamut.tints) < richest)
    # Plum shades a skin only where nothing of its own hue does.
    strange = ~_warm(cheek, gamut, _LIT)
    ramp, ample = [main], not gamut.has_few_skin_tones
    for side, end, reach in ((-1, 0, np.inf),) * 3 + ((1, -1, _GENTLE * (1 + 0.6 * ample)),):
        last = ramp[end]
        gaps = np.linalg.norm(gamut.colors - gamut.colors[last], axis=1)
        gaps[strange] += _STRANGE if len(ramp) == 1 else np.inf
        gaps[~usable | (side * (gamut.lightness - gamut.lightness[last]) < 6)] = np.inf
        if gaps.min() < reach:
            ramp.insert(0 if side < 0 else len(ramp), int(gaps.argmin()))
    darkest = int(gamut.lightness.argmin())
    if ample and darkest not in ramp:  # for the nostrils, which are not drawn
        ramp.insert(0, darkest)
    return ramp


def gaps_along(ramp: list[int], cheek: Floats, gamut: Gamut) -> Floats:
    """How far each colour seems from the next. A shadow of another hue looks like a bruise."""
    gaps = gamut.gaps[ramp[:-1], ramp[1:]]
    return np.asarray(gaps + _STRANGE * ~_warm(cheek, gamut, _LIT)[ramp[:-1]])
