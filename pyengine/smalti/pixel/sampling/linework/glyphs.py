"""Letters and other small bold shapes, hinted to the grid as a font is.

Their strokes are too short and too wide to have a useful centre line. Each shape is instead moved
by a fraction of a pixel to where it covers whole pixels best.
"""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import closing, dilate, window_maximum
from smalti.imaging.flood import pieces
from smalti.steps import Steps

_SIDES = 1.8, 10.0  # pixels along a glyph's longer side
_WIDEST = 3.0  # pixels across its strokes
_THINNEST = 0.56  # pixels: thinner strokes are drawn along their centre lines
_LEAST_DEPTH = 22  # L*
_PLAIN = 8.0  # L* by which the ground around a glyph may vary
_COVERED = 0.5
_TOUCH = 0.35  # the price of a pixel that touches another glyph, in wrongly covered pixels
_DRIFT = 0.6  # the same, for moving by a whole pixel


@dataclass(frozen=True, eq=False)
class Glyphs:
    """What to draw, and the samples that it stands for."""

    ink: Floats  # (3, height, width)
    pixels: Mask
    samples: Mask
    erased: Floats  # all samples, with the ground in place of the glyphs


def find_glyphs(lab: Floats, solid: Mask, rate: int) -> Steps[Glyphs]:
    """The glyphs that stand on a plain opaque ground."""
    shape = len(solid) // rate, solid.shape[1] // rate
    found = Glyphs(
        np.zeros((3, *shape), np.float32), np.zeros(shape, bool), np.zeros_like(solid), lab.copy()
    )
    if not solid.any():
        return found
    for signed in (lab[0], -lab[0]):
        levels = np.where(solid, signed, -120).astype(np.int16)
        depth = closing(levels, round(_WIDEST * rate / 2)) - levels
        mask = (depth >= _LEAST_DEPTH) & (5 * depth > 3 * window_maximum(depth, 2))
        numbers = yield from pieces(mask)
        for number, box in _small_boxes(numbers, rate):
            own = numbers[box] == number
            near = dilate(own, 2)
            around = near & ~dilate(mask[box])
            if not around.any() or not solid[box][near].all() or found.samples[box][own].any():
                continue
            darkest, lightest = np.quantile(levels[box][around], (0.1, 0.9))
            if lightest - darkest > _PLAIN or darkest < np.median(levels[box][own]) + _LEAST_DEPTH:
                continue
            edge = np.count_nonzero(np.diff(own, axis=0)) + np.count_nonzero(np.diff(own, axis=1))
            if (width := 2 * own.sum() / (rate * edge)) < _THINNEST:
                continue
            deep = own & (depth[box] >= np.median(depth[box][own]))
            fringed = dilate(own)
            cover = (depth[box] * fringed / np.median(depth[box][deep])).clip(0, 1)
            cells = tuple(slice(each.start // rate, each.stop // rate) for each in box)
            pixels = _hinted(cover / min(1, 1.25 * width), dilate(found.pixels[cells]), rate)
            found.ink[:, *cells][:, pixels] = np.median(lab[:, *box][:, deep], axis=1)[:, None]
            found.pixels[cells] |= pixels
            found.samples[box] |= fringed
            ground = np.median(lab[:, *box][:, around], axis=1)
            found.erased[:, *box][:, fringed] = ground[:, None]
        yield
    return found


def _small_boxes(numbers: Ints, rate: int) -> list[tuple[int, tuple[slice, slice]]]:
    """Each small piece from left to right, with a box of whole pixels and a margin of one."""
    places = np.nonzero(numbers)
    names, own = np.unique(numbers[places], return_inverse=True)
    lows, highs = np.full((2, len(names)), numbers.size), np.zeros((2, len(names)), np.intp)
    for low, high, along in zip(lows, highs, places, strict=True):
        np.minimum.at(low, own, along)
        np.maximum.at(high, own, along)
    sides = (highs - lows + 1).max(axis=0) / rate
    starts, stops = (lows // rate - 1) * rate, (highs // rate + 2) * rate
    fits = (starts >= 0).all(axis=0) & (stops <= np.reshape(numbers.shape, (2, 1))).all(axis=0)
    chosen = np.flatnonzero(fits & (sides >= _SIDES[0]) & (sides <= _SIDES[1]))
    return [
        (
            int(names[each]),
            np.s_[starts[0, each] : stops[0, each], starts[1, each] : stops[1, each]],
        )
        for each in chosen[np.argsort(lows[1, chosen], kind="stable")]
    ]


def _hinted(cover: Floats, taken: Mask, rate: int) -> Mask:
    """The pixels of a glyph, given how much of each sample it covers."""
    before = rate // 2
    sums = np.pad(cover, (before + 1, rate - before - 1)).cumsum(axis=0).cumsum(axis=1)
    means = (
        sums[rate:, rate:] + sums[:-rate, :-rate] - sums[rate:, :-rate] - sums[:-rate, rate:]
    ) / rate**2
    tries = means.reshape(len(taken), rate, -1, rate).transpose(1, 3, 0, 2)
    drawn, moves = tries > _COVERED, ((np.arange(rate) - before) / rate) ** 2
    prices = (abs(tries.clip(0, 1) - drawn) + _TOUCH * (drawn & taken)).sum(axis=(2, 3))
    prices += _DRIFT * (4 * moves[:, None] + moves)  # letters should keep to their line
    return np.asarray(drawn[np.unravel_index(prices.argmin(), prices.shape)])
