"""A fixed palette as an artist sees it: a range of light and dark, and a set of hues."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.clustering import squared_distances
from smalti.imaging.color import tint_of

NEUTRAL = 9.0  # chroma up to which a palette's colour is a grey
FORBIDDEN = 1e5  # a cost
SMALL_PALETTE = 20  # colours at most
_FEW_SKIN_TONES = 5
_MOST_CHROMA, _HALF_CHROMA = 42.0, 11.0  # vividness counts less and less, up to this
_TURNED, _GAINED, _LOST = 1.6, 0.35, 0.6  # the weights of hue, and of plain chroma
_EASED = (28, 42), (0.3, 0)  # by chroma: what a small palette moves from the first to the last
_GARISH, _GARISH_WEIGHT = 1.75, 0.7  # a colour so many times as vivid is a stain
_OLIVE = np.radians((115, 18, 22))  # its hue, how far that reaches, and its turn towards green
_BROWNING = np.radians(((50, 88, 102), (0, 22, 0)))  # hues, and their turn towards red
_DEAD_ZONE = 5.0  # chroma that counts as none, so that whites and greys stay neutral
_WHITE_ZONE = 9.0  # added to that for the lightest colours
_DIM = (10, 30), (0.7, 0)  # at these L*, so much of a tint is not felt
_DULL = 13.0, 20.0  # between these chromas, that effect fades out
_SLATE = 23.0  # chroma up to which a blue can stand for a grey
_SLATE_COSTS = (10, 18, 35), (25, 195, 130)  # by its L*: black hair must not turn navy
# The lit chroma from which a colour is no grey, and how fast a slate's cost rises past it.
_UNGREY_SUBJECT = 3.0, 5.0  # a tan coat must not turn blue
_UNGREY_GROUND = 6.0, 3.0  # a dull wall must not turn orange
_ASHEN = (18, 30), (0, 18)  # by lit chroma: what it adds to shade a colour with a dark grey
_YELLOW = 45.0, 20.0  # an olive with more chroma counts as lighter, by up to this L*
_WARMEST = np.radians(55)
_CLEAR_HUE = 17.0
_READINESS = 0.1, 0.2  # how much less it costs to make a clear hue more vivid: warm, and cool
_ONE_RAMP = 17.0, 26.0  # how far the tints stray from one ramp: from no choice of hue to full
_RIVALS = 7.0, 11.0  # two colours are within this L*, and their tints further apart than this
_GAPS = 5.0, 13.0  # from a wanted colour to the palette: from a rich range to a coarse one
_FINE = 0.2
_TOE = 1.7  # times the gap to true black or white: the tones that are squeezed to fit


@dataclass(frozen=True, eq=False)
class Gamut:
    """`boldness` is 0 for the nearest colour, 1 by default, and more for bolder still."""

    colors: Floats  # (count, 3) CIELAB
    boldness: float
    coarseness: float  # 0 where the true colours exist, and 1 for a few colours far from them
    hue_choice: float  # 0 for one ramp, such as the Game Boy's, and 1 for many hues

    @classmethod
    def of(cls, colors: Floats, boldness: float, wanted: Floats | None = None) -> "Gamut":
        """Judged against the colours of most photos, and the `wanted` ones (3, count) if given."""
        hues = np.exp(2j * np.pi * np.arange(12) / 12)
        tints = np.tile(np.concatenate([[0], 12 * hues, 28 * hues]), 4)
        usual = np.stack([np.repeat([25, 45, 65, 82], 25), tints.real, tints.imag])

        def against(points: Floats) -> float:
            some = points[:, :: points.shape[1] // 256 | 1].astype(np.float32)
            gap = np.sqrt(squared_distances(some, colors).min(axis=0)).mean()
            return float(np.interp(gap, _GAPS, (0, 1)))

        # The picture moves the verdict only so far. A black ground is near to any palette, and
        # even a rich range lacks some colours.
        coarseness = against(usual)
        if wanted is not None:
            coarseness = float(np.clip(against(wanted), coarseness**4, coarseness))
        return cls(colors, boldness, coarseness, _hue_choice(colors))

    @property
    def is_coarse(self) -> bool:
        """Whether the picture must be fitted as a whole. If not, each colour is mapped alone."""
        return self.coarseness * self.boldness > _FINE

    @cached_property
    def has_few_skin_tones(self) -> bool:
        """Whether too few of the colours suit a face to shade it with."""
        lightness, a, b = self.colors.T
        warm = (abs(np.angle(a + 1j * b, deg=True) - 52) < 28) & (abs(np.hypot(a, b) - 35) < 25)
        return bool(((warm & (lightness > 20)) | (self.hue_choice < 0.5)).sum() <= _FEW_SKIN_TONES)

    @cached_property
    def tints(self) -> NDArray[Any]:
        """See `tint_of`."""
        return tint_of(self.colors.T)

    @cached_property
    def gaps(self) -> Floats:
        """The CIELAB distance between each two colours."""
        return np.asarray(np.linalg.norm(self.colors[:, None] - self.colors, axis=2))

    @cached_property
    def off_ramp(self) -> Floats:
        """For each two colours, from 0 if one is a shade of the other to 1. Black shades all."""
        tints = self._felt(abs(self.tints), _DEAD_ZONE) * np.exp(1j * np.angle(self.tints))
        ends = np.interp(self.lightness, (5, 20, 85, 95), (0, 1, 1, 0.5))
        off = np.interp(abs(tints[:, None] - tints), (12, 32), (0, 1))
        return np.asarray(off * np.outer(ends, ends) * self.hue_choice, np.float32)

    @cached_property
    def lightness(self) -> Floats:
        """Each colour's L*. One ramp stands for all from black to white, in nearly even steps."""
        own = self.colors[:, 0]
        if np.ptp(own) < 1:
            return own
        ranks = np.argsort(np.argsort(own, kind="stable")) / (len(own) - 1)
        even = 8 + 84 * (0.7 * ranks + 0.3 * (own - own.min()) / np.ptp(own))
        return np.asarray(
            own + (even - own) * (1 - self.hue_choice) * min(1, self.boldness), np.float32
        )

    def within_range(self, lightness: Floats) -> Floats:
        """Send black and white to the palette's own, which may be measured greys."""
        greys = self.lightness[abs(self.tints) < NEUTRAL]
        ends = greys if len(greys) > 1 and greys.min() < 30 and greys.max() > 80 else self.lightness
        black, white = float(ends.min()), float(ends.max())
        low, high = min(49.0, _TOE * black + 1), max(51.0, 99 - _TOE * (100 - white))
        fitted = np.interp(
            lightness, (0, low, high, 100), (black, max(black, low), min(white, high), white)
        )
        return np.asarray(lightness + (fitted - lightness) * min(1, self.boldness), np.float32)

    def costs(
        self,
        lightness: Floats,
        tints: NDArray[Any],
        tonal: Floats | float = 1.0,
        receding: Mask | bool = False,
    ) -> Floats:
        """How badly each of the palette's colours stands for each of these, (these, palette).

        `tonal` is how much their lightness counts. A `receding` one turns slate sooner.
        """
        had, has = abs(tints[:, None]), abs(self.tints)
        own_hue, hue = tints[:, None] / (had + 1e-6), self.tints / (has + 1e-6)
        olives = (abs(np.angle(hue) - _OLIVE[0]) < _OLIVE[1]) & (has > 2 * NEUTRAL)
        if not (olives & (self.colors[:, 0] < 70)).any():
            own_hue = _as_named(
                own_hue, lightness[:, None] + (had - _YELLOW[0]).clip(0, _YELLOW[1])
            )
        own_hue = own_hue * np.exp(-1j * _browning(own_hue, lightness[:, None]) * self.coarseness)
        # A dull warm colour is a beige or a grey. A dull green or blue is still green or blue.
        cool = (0.5 - (own_hue * np.exp(-1j * _WARMEST)).real).clip(0, 0.5) * 2
        # The lighter a colour, the more tint it can have and still be called white.
        whiteness = ((lightness[:, None] - 80) / 12).clip(0, 1) * (1 - 0.8 * cool)
        own = self._felt(had, _DEAD_ZONE + _WHITE_ZONE * whiteness)
        # Near black a tint hardly shows, so black can shade a dull colour of any hue.
        dim = np.interp(lightness[:, None], *_DIM) * np.interp(had, _DULL, (1, 0))
        own = own * (1 - dim * self.coarseness * (self.lightness == self.lightness.min()))
        offered = self._felt(has, _DEAD_ZONE)
        ready = (offered > own) * (own / _CLEAR_HUE).clip(0, 1) ** 2 * self._licence
        ready = ready * (2 - had / _CLEAR_HUE / 1.3).clip(0, 1)
        ready = ready * (_READINESS[0] + (_READINESS[1] - _READINESS[0]) * cool)
        garish = _GARISH_WEIGHT * (has - (_GARISH + cool) * (had + _DEAD_ZONE)).clip(0)
        color = ((own - offered) * (1 - ready)) ** 2 + garish**2
        # A small palette seldom has a muted colour's very hue, and a near one is better than grey.
        eased = np.interp(had, *_EASED) * (len(has) <= SMALL_PALETTE)
        color += (_TURNED - eased) ** 2 * abs(own_hue - hue) ** 2 * own * offered
        color += (np.where(has > had, _GAINED, _LOST + eased) * (had - has) * (1 - ready)) ** 2
        lit = lit_chroma(had, lightness[:, None])
        dark_greys = (has < NEUTRAL) & (abs(self.lightness - 40) < 20)
        color += dark_greys * self.coarseness * np.interp(lit, *_ASHEN) ** 2
        if self.slates.any():
            as_greys = np.where(self.slates, np.interp(self.colors[:, 0], *_SLATE_COSTS), np.inf)
            ungrey = np.where(np.reshape(receding, (-1, 1)), _UNGREY_GROUND, _UNGREY_SUBJECT)
            start, rate = ungrey[:, :1], ungrey[:, 1:]
            color = np.minimum(color, as_greys + (rate * (lit - start).clip(0)) ** 2)
        weight = 1 - (1 - self.hue_choice) * min(1, self.boldness)
        tone = np.reshape(tonal, (-1, 1)) * (lightness[:, None] - self.lightness) ** 2
        return np.asarray(tone + weight * color, np.float32)

    @cached_property
    def slates(self) -> Mask:
        """The dull blues, if they are all that the palette has for its middle greys."""
        chroma, lightness = abs(self.tints), self.colors[:, 0]
        slate = (chroma < _SLATE) & (-self.tints.imag > abs(self.tints.real) / 2)
        return np.asarray(slate & ~((chroma < NEUTRAL) & (abs(lightness - 50) < 25)).any())

    @property
    def _licence(self) -> float:
        return min(1, self.boldness) * (0.4 + 0.6 * self.coarseness)

    def _felt(self, chroma: Floats, dead_zone: Floats | float) -> Floats:
        live = (chroma - dead_zone).clip(0)
        felt = _MOST_CHROMA * live / (live + _HALF_CHROMA / max(1, self.boldness))
        return np.asarray(chroma + (felt - chroma) * self._licence)


def lit_chroma(chroma: Floats, lightness: Floats) -> Floats:
    """The chroma that a dark colour would have at L* 50, since shade dulls a tint."""
    return np.asarray(chroma * 66 / (lightness.clip(15, 50) + 16))


def _hue_choice(colors: Floats) -> float:
    colors = colors[np.argsort(colors[:, 0], kind="stable")]
    tints = tint_of(colors.T)
    if len(tints) < 3:
        return 0.0
    # A ramp may shift its hue, but each colour lies between its neighbours.
    stray = np.sqrt(np.mean(abs(tints[1:-1] - (tints[:-2] + tints[2:]) / 2) ** 2))
    # A muted palette strays little, but it has several hues at one lightness.
    rivals = (np.diff(colors[:, 0]) < _RIVALS[0]) & (abs(np.diff(tints)) > _RIVALS[1])
    return float(
        max(np.interp(stray, _ONE_RAMP, (0, 1)), np.interp(rivals.sum(), (0.5, 3), (0, 1)))
    )


def _browning(hues: NDArray[Any], lightness: Floats) -> Floats:
    """The turn of a ramp's shadows: artists shade a yellow with orange, and that with brown."""
    return np.asarray(np.interp(np.angle(hues), *_BROWNING) * ((75 - lightness) / 25).clip(0, 1))


def _as_named(hues: NDArray[Any], lightness: Floats) -> NDArray[Any]:
    """Only a light colour is called yellow. A darker one of that hue, such as grass, is green."""
    nearness = np.exp(-(((np.angle(hues) - _OLIVE[0]) / _OLIVE[1]) ** 2))
    return np.asarray(hues * np.exp(1j * _OLIVE[2] * nearness * ((90 - lightness) / 15).clip(0, 1)))
