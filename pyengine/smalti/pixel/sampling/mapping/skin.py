"""A face in a fixed palette: one main tone, and shadows along a warm ramp."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.color import tint_of
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood, pieces
from smalti.imaging.smoothing import mean_near
from smalti.pixel.sampling.mapping.body import BODY_DEPTH, BODY_TINT, with_body
from smalti.pixel.sampling.mapping.gamut import NEUTRAL, Gamut
from smalti.steps import complete

_SKIN_HUE = np.radians(48)
_LIT, _SHADED = np.radians(40), np.radians(62)  # how far the main tone and a shadow may stray
_OFF_HUE = 2.5  # the weight of a hue that no skin has
_LIGHTER = 5.0  # L*: a ramp adds its shadows to the main tone, so that leans to the light
_GREEN = np.radians((160, 50))  # its hue and reach. Not even a grey face may take it
_STRANGE = 18.0  # CIELAB added to the distance of a shadow that is not within `_LIT`
_WHITE, _MOST_EXPOSURE = 93.0, 1.16  # the L* of a well lit photo's lightest, and the most it lacks
_WAN = (0.3, 0.38), (1.27, 1.01)  # chroma over L*, and the gain in L*: a dark skin is a rich one
_TOO_VIVID = 16.0  # chroma beyond the main tone's, and more for a deep shadow
_GENTLE = 20.0  # CIELAB: a highlight further from the main tone would be a blotch
_FIRST_STEP = 4.0, 0.21  # L* from the cheek to the next tone, and its share of that tone's distance
_SHINE_STEP = 0.75  # the least share for a highlight, which is a blotch sooner than a shadow
_BROAD_SHADE = 0.55, 0.82  # how much of it is left out to spare the features, and in line art
_LEAST_SHAPE = 14  # pixels
_TEETH_RISE = 30.0  # L* above the cheek at which a part is white
_PART_DEPTH = 8.0  # L*: a part so much darker than the cheek must show as darker
_MERGING, _DIRT = 300.0, 900.0
_ASHEN = 0.75  # of the skin's chroma
FEW_SKIN_TONES = 5
_AMPLE = (
    (FEW_SKIN_TONES, FEW_SKIN_TONES + 1),
    (1, 0.7),
)  # tones, and what is left of the simplifying
_MOST_FACES = 8
FORBIDDEN = 1e5


@dataclass(frozen=True, eq=False)
class Complexion:
    """One person's pixels, and the colours of their skin."""

    skin: Mask
    face: Mask  # the skin without the neck, whose shade is what parts it from the chin
    parts: Mask
    cheek: float  # its L*
    tint: Floats  # its a* and b*
    ramp: list[int]  # places in the palette, from dark to light
    main: int

    def tones(self, lightness: Floats, inked: Mask | None, gamut: Gamut) -> Ints:
        """The place in the palette for each pixel of the skin. `inked` ones are shadow."""
        # In a grey photo the shading is all that parts skin from hair.
        flat = inked is not None and np.hypot(*self.tint) > NEUTRAL
        even, scarcity = self.skin if flat else self.face, _scarcity(gamut)
        sigma = max(1.0, np.sqrt(self.parts.sum() + self.skin.sum()) / 11)
        broad = (mean_near(lightness[None], even, sigma)[0] - self.cheek) * even
        # Between a coarse palette's far-apart tones, a small shadow would be a blotch.
        rise = mean_near(lightness[None], self.skin, 0.2 + 0.6 * scarcity)[0] - self.cheek
        rise -= _BROAD_SHADE[bool(flat)] * scarcity * broad
        gaps = np.linalg.norm(np.diff(gamut.colors[self.ramp], axis=0), axis=1)
        # A shadow of another hue looks like a bruise, unless it is deep.
        gaps += _STRANGE * ~_warm(np.append(self.cheek, self.tint), gamut, _LIT)[self.ramp[:-1]]
        steps, middle = _FIRST_STEP[0] + _FIRST_STEP[1] * gaps, self.ramp.index(self.main)
        steps[middle:] = np.maximum(steps, _SHINE_STEP * gaps)[middle:]
        limits = np.concatenate([-np.cumsum(steps[:middle][::-1])[::-1], np.cumsum(steps[middle:])])
        tones = np.where(self.skin, np.searchsorted(limits, rise), middle)
        for other in (tones < middle, tones > middle) if flat else ():
            tones[other & ~self._shapes(other)] = middle
        places = np.array(self.ramp)[tones]
        if inked is not None:
            ink = self._ink(gamut)
            places[inked & (gamut.lightness[places] > gamut.lightness[ink])] = ink
        return np.asarray(places[self.skin])

    def _ink(self, gamut: Gamut) -> int:
        """The first clear shadow. Without one, any darker colour is better than no nose."""
        darker = gamut.colors[:, 0] < gamut.colors[self.main, 0] - _PART_DEPTH
        if shadows := [place for place in self.ramp if darker[place]]:
            return shadows[-1]
        gaps = np.where(darker, gamut.gaps[self.main], np.inf)
        return int(gaps.argmin()) if darker.any() else self.main

    def _shapes(self, tone: Mask) -> Mask:
        """What of a tone follows the form: broad areas that reach the skin's edge."""
        if tone.sum() <= _LEAST_SHAPE:
            return np.zeros_like(tone)
        broad = mean_near(tone[None].astype(np.float32), self.skin, 1.2)[0] > 0.55
        numbers = complete(pieces(broad & complete(flood(dilate(~self.skin & ~self.parts), tone))))
        return np.asarray((numbers > 0) & (np.bincount(numbers.ravel())[numbers] > _LEAST_SHAPE))

    def ground_costs(self, colors: Floats, gamut: Gamut) -> Floats:
        """(colours, palette): hair, a beard or a hat of another tint must not become the skin.

        Nor may a grey beard or ash hair, duller than the skin, outshine it.
        """
        unlike = np.hypot(*(colors[1:] - self.tint[:, None])) > 1.5 * BODY_TINT
        ashen = np.hypot(*colors[1:]) < _ASHEN * np.hypot(*self.tint) - 1
        ashen &= colors[0] > self.cheek - BODY_DEPTH / 2  # a deep shadow is dull too
        main = np.arange(len(gamut.colors)) == self.main
        loud = (abs(gamut.tints) > 2 * abs(gamut.tints[self.main])) & (gamut.tints.imag > 0)
        return np.asarray(_MERGING * np.outer(unlike, main) + _DIRT * np.outer(ashen, loud | main))

    def part_lightness(self, lightness: Floats, gamut: Gamut) -> Floats:
        """Parts are set against the main tone as they were against the cheek, only more so."""
        main, rise = gamut.lightness[self.main], lightness - self.cheek
        gain = np.where(rise < 0, main / (self.cheek + 1), max(1, (100 - main) / _TEETH_RISE))
        gain *= 1 + 0.35 * _scarcity(gamut)
        return np.asarray((main + rise * gain).clip(0, 100), np.float32)

    def part_costs(self, lightness: Floats, gamut: Gamut) -> Floats:
        """(parts, palette): a dark part must not vanish into the skin."""
        hidden = gamut.lightness > gamut.lightness[self.main] - _PART_DEPTH * (
            1 + _scarcity(gamut) / 2
        )
        dark = lightness < self.cheek - _PART_DEPTH
        # On warm skin a grey lid or nostril looks like dirt, and on grey skin any colour does.
        grey, warm = abs(gamut.tints) < NEUTRAL, abs(gamut.tints[self.main]) > 2 * NEUTRAL
        dirty = ~grey if grey[self.main] else grey & (abs(gamut.lightness - 45) < 20) & warm
        return np.asarray(dark[:, None] * (FORBIDDEN * hidden + _DIRT * dirty), np.float32)


def complexions(
    colors: Floats, visible: Mask, skin: Mask, parts: Mask, figure: Mask | None, gamut: Gamut
) -> Iterator[Complexion]:
    """One for each patch of `skin`. `colors` is (3, height, width)."""
    faces = dilate(skin) | parts
    for _ in range(_MOST_FACES):
        if not (skin & faces).any():
            return
        seed = np.zeros_like(skin)
        seed.flat[np.argmax(skin & faces)] = True
        face = complete(flood(seed, faces))
        faces &= ~face
        if not (own := face & skin & ~parts).any():
            continue
        lightness = colors[0][own]
        cheek = np.median(colors[:, own][:, lightness >= np.median(lightness)], axis=1)
        cheek[0] = np.quantile(lightness, 0.6)
        lit = cheek.copy()
        lit[0] += (
            _well_lit(np.median(lightness), cheek, colors[0][visible]) - lit[0]
        ) * _simplicity(gamut)
        main = _main_tone(lit, gamut)
        body = with_body(colors, own, parts, figure, cheek) & ~parts & visible
        yield Complexion(
            body, own, face & parts, float(cheek[0]), cheek[1:], _ramp(main, cheek, gamut), main
        )


def _well_lit(lightness: float, cheek: Floats, picture: Floats) -> float:
    """The L* that a skin would have in good light, since a dim face is not a dark one."""
    exposure = np.clip(_WHITE / (np.quantile(picture, 0.99) + 1), 1, _MOST_EXPOSURE)
    return float(lightness * exposure * np.interp(np.hypot(*cheek[1:]) / (cheek[0] + 1), *_WAN))


def _scarcity(gamut: Gamut) -> float:
    """How much a face must be simplified, 0 to 1. A long palette has tones for its form."""
    return gamut.coarseness * float(np.interp(gamut.skin_tones, *_AMPLE))


def _simplicity(gamut: Gamut) -> float:
    """1 if the palette has only two or three tones for all skin, and 0 if it has ramps."""
    return float(np.interp(_scarcity(gamut), (_AMPLE[1][1], 0.9), (0, 1)))


def _warm(cheek: Floats, gamut: Gamut, stray: float) -> Mask:
    """The colours that skin may take: any, if the picture or the palette has no warm ones."""
    turn = abs(np.angle(gamut.tints * np.exp(-1j * _SKIN_HUE)))
    colored = abs(gamut.tints) > NEUTRAL
    if np.hypot(*cheek[1:]) < NEUTRAL:
        green = abs(np.angle(gamut.tints * np.exp(-1j * _GREEN[0]))) < _GREEN[1]
        return ~colored if (~colored).sum() > 2 else ~(green & colored & (gamut.hue_choice > 0.5))
    if gamut.hue_choice < 0.5 or not (colored & (turn < _LIT)).any():
        return np.ones_like(colored)
    return np.asarray(colored & (turn < stray))


def _main_tone(cheek: Floats, gamut: Gamut) -> int:
    tint = tint_of(cheek[:, None])[0]
    # Among warm colours, it is lightness and not being too vivid that make a skin its owner's.
    unlike = 0.5 * (abs(gamut.tints) - abs(tint)).clip(0) ** 2
    unlike += (0.5 - 0.3 * _simplicity(gamut)) * abs(gamut.tints - tint) ** 2
    if abs(tint) > NEUTRAL:  # a face that is too pink looks raw, and one too yellow looks ill
        off = abs(np.angle(gamut.tints) - _SKIN_HUE) - _SKIN_HUE / 2
        off *= np.where(np.angle(gamut.tints) > _SKIN_HUE, 1 - _simplicity(gamut), 1)
        unlike += (_OFF_HUE * abs(gamut.tints) * off.clip(0)) ** 2
    unlike += 0.3 * (abs(tint) - abs(gamut.tints)).clip(0) ** 2
    wanted = cheek[0] + _LIGHTER * _scarcity(gamut) * (1 - _simplicity(gamut))
    costs = (gamut.lightness - wanted) ** 2 + gamut.hue_choice * unlike
    darkest = gamut.lightness == gamut.lightness.min()  # that is for eyes and hair
    return int(np.argmin(costs + FORBIDDEN * (~_warm(cheek, gamut, _LIT) | darkest)))


def _ramp(main: int, cheek: Floats, gamut: Gamut) -> list[int]:
    """Up to three shadows and one highlight, each the nearest warm colour to the last."""
    richest = abs(gamut.tints[main]) + _TOO_VIVID + 100 * (1 - gamut.hue_choice)
    richest += 0.5 * _simplicity(gamut) * (gamut.lightness[main] - gamut.lightness).clip(0)
    usable = _warm(cheek, gamut, _SHADED) & (abs(gamut.tints) < richest)
    # Plum shades a skin only where nothing of its own hue does.
    strange = ~_warm(cheek, gamut, _LIT)
    ramp, ample = [main], 1 - _simplicity(gamut)
    for side, end, reach in ((-1, 0, np.inf),) * 3 + ((1, -1, _GENTLE * (1 + 0.6 * ample)),):
        last = ramp[end]
        gaps = np.linalg.norm(gamut.colors - gamut.colors[last], axis=1)
        gaps[strange] += _STRANGE if len(ramp) == 1 else np.inf
        gaps[~usable | (side * (gamut.lightness - gamut.lightness[last]) < 6)] = np.inf
        if gaps.min() < reach:
            ramp.insert(0 if side < 0 else len(ramp), int(gaps.argmin()))
    darkest = int(gamut.lightness.argmin())
    if ample > 0.5 and darkest not in ramp:  # for the brows and nostrils, which are not drawn
        ramp.insert(0, darkest)
    return ramp
