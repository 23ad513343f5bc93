"""A face in a fixed palette: one main tone, and shadows along a warm ramp."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood, piece_areas
from smalti.imaging.smoothing import mean_near
from smalti.pixel.sampling.mapping.body import BODY_DEPTH, BODY_TINT, with_body
from smalti.pixel.sampling.mapping.gamut import FORBIDDEN, NEUTRAL, Gamut
from smalti.pixel.sampling.mapping.skin_ramps import gaps_along, main_tone, ramp_around, well_lit
from smalti.steps import complete

_FIRST_STEP = 4.0, 0.21  # L* from the cheek to the next tone, and its share of that tone's distance
_SHINE_STEP = 0.75  # the least share for a highlight, which is a blotch sooner than a shadow
_BROAD_SHADE = 0.55, 0.82  # how much of it is left out to spare the features, and in line art
_LEAST_SHAPE = 14  # pixels
_TEETH_RISE = 30.0  # L* above the cheek at which a part is white
_PART_DEPTH = 8.0  # L*: a part so much darker than the cheek must show as darker
_LIP_TURN, _LIP_RED = (6, 14), (26, 33)  # degrees from the skin's hue, and a*: from none to red
_LIP_GAIN = 0.5  # added to their chroma
_MERGING, _DIRT = 300.0, 900.0
_ASHEN = 0.75  # of the skin's chroma
_MOST_FACES = 8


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
        even = self.skin if flat else self.face
        sigma = max(1.0, np.sqrt(self.parts.sum() + self.skin.sum()) / 11)
        broad = (mean_near(lightness[None], even, sigma)[0] - self.cheek) * even
        # Between a coarse palette's far-apart tones, a small shadow would be a blotch.
        rise = mean_near(lightness[None], self.skin, 0.2 + 0.6 * gamut.coarseness)[0] - self.cheek
        rise -= _BROAD_SHADE[bool(flat)] * gamut.coarseness * broad
        gaps = gaps_along(self.ramp, np.append(self.cheek, self.tint), gamut)
        steps, middle = _FIRST_STEP[0] + _FIRST_STEP[1] * gaps, self.ramp.index(self.main)
        steps[middle:] = np.maximum(steps, _SHINE_STEP * gaps)[middle:]
        if gamut.lightness[self.ramp[0]] == gamut.lightness.min() and middle > 1:
            steps[0] *= 2  # black is for nostrils, and not for creases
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
        edge = dilate(~self.skin & ~self.parts)
        return complete(piece_areas(broad & complete(flood(edge, tone)))) > _LEAST_SHAPE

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
        gain *= 1 + 0.35 * gamut.coarseness
        return np.asarray((main + rise * gain).clip(0, 100), np.float32)

    def color_lips(self, colors: Floats, lightness: Floats, gamut: Gamut) -> None:
        """Make red lips richer and lighter, in place. As dark parts they would be plum or brown."""
        _, a, b = colors[:, self.parts]
        turn = np.angle(complex(*self.tint) * (a - 1j * b), deg=True)
        red = np.interp(turn, _LIP_TURN, (0, 1)) * np.interp(a, _LIP_RED, (0, 1))
        colors[1:, self.parts] *= 1 + _LIP_GAIN * red
        depth = gamut.lightness[self.main] - lightness[self.parts]
        lightness[self.parts] += red * (depth / 2 - _PART_DEPTH * 0.75).clip(0)

    def part_costs(self, lightness: Floats, gamut: Gamut) -> Floats:
        """(parts, palette): a dark part must not vanish into the skin."""
        hidden = gamut.lightness > gamut.lightness[self.main] - _PART_DEPTH * (
            1 + gamut.coarseness / 2
        )
        dark = lightness < self.cheek - _PART_DEPTH
        # On warm skin a grey lid or nostril looks like dirt, and on grey skin any colour does.
        grey, warm = abs(gamut.tints) < NEUTRAL, abs(gamut.tints[self.main]) > 2 * NEUTRAL
        dirty = ~grey if grey[self.main] else grey & (abs(gamut.lightness - 45) < 20) & warm
        # Nor is a brow orange, unless the skin's own shadow is.
        loud = abs(gamut.tints) > 1.5 * max(abs(gamut.tints[self.ramp]))
        dirty |= loud & (gamut.tints.imag > gamut.tints.real.clip(0))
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
        main = main_tone(cheek, well_lit(np.median(lightness), cheek, colors[0][visible]), gamut)
        body = with_body(colors, own, parts, figure, cheek) & ~parts & visible
        yield Complexion(
            body,
            own,
            face & parts,
            float(cheek[0]),
            cheek[1:],
            ramp_around(main, cheek, gamut),
            main,
        )
