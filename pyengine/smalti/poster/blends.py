"""Tones as mixtures of two palette colours, and their refinement (section 3.4 of PosterChild)."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.steps import Steps
from smalti.tracing.regions import find_regions

_FINE_STEPS = 32  # at least, from one colour to another; finer shades only lengthen an SVG


@dataclass(frozen=True, eq=False)
class Blends:
    """Each row is a tone: a first and a second palette colour, and the second's number of parts."""

    rows: Ints  # (tones, 3)
    parts: int = 1  # in a whole

    @classmethod
    def between(cls, colors: int, steps: int) -> "Blends":
        """The pure colours, and then `steps` even blends of each pair."""
        pure = [(place, place, 0) for place in range(colors)]
        pairs = combinations(range(colors), 2)
        mixed = [(*pair, part) for pair in pairs for part in range(1, steps + 1)]
        return cls(np.array(pure + mixed, np.int32).reshape(-1, 3), steps + 1)

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, tones: Ints) -> "Blends":
        """These tones, in this order."""
        return Blends(self.rows[tones], self.parts)

    def weights(self, colors: int) -> Floats:
        """How much of each palette colour is in each tone, (tones, colours)."""
        return self.mix(np.eye(colors, dtype=np.float32))

    def mix(self, palette: Bytes | Floats) -> Floats:
        """The tones (tones, channels) that a palette gives."""
        first, second = (palette[self.rows[:, side]].astype(np.float32) for side in (0, 1))
        shares = (self.rows[:, 2:] / self.parts).astype(np.float32)
        return np.asarray(first + (second - first) * shares)


def refine(
    planes: Floats, weights: Floats, labels: Ints, blends: Blends, palette: Bytes
) -> Steps[tuple[Ints, Blends]]:
    """Give each connected region the mixture of its two colours that is nearest to its pixels.

    `planes` is the picture (3, height, width). The least squares weight of equation 5 is the
    projection of the region's mean; equation 6 has a stray factor of two.
    """
    regions = yield from find_regions(labels)
    ids = regions.ids.ravel()
    mass = np.bincount(ids, weights.ravel()) + 1e-9
    means = np.empty((len(mass), 3))
    for channel, plane in enumerate(planes):
        yield
        means[:, channel] = np.bincount(ids, (plane * weights).ravel()) / mass
    first, second, _ = blends.rows[regions.labels].T
    start = palette[first].astype(np.float64)
    span = palette[second] - start
    share = ((means - start) * span).sum(axis=1) / ((span * span).sum(axis=1) + 1e-9)
    parts = blends.parts * math.ceil(_FINE_STEPS / blends.parts)
    part = np.rint(share.clip(0, 1) * parts).astype(np.int32)
    # A pure colour is one tone, whichever pair it came from.
    first, second = np.where(part == parts, second, first), np.where(part == 0, first, second)
    shape = len(palette), len(palette), parts
    keys, tones = np.unique(
        np.ravel_multi_index((first, second, part % parts), shape), return_inverse=True
    )
    rows = np.stack(np.unravel_index(keys, shape), axis=1)
    return tones.astype(np.int16)[regions.ids], Blends(rows, parts)
