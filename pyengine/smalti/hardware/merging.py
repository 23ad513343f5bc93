"""Making do with fewer tiles: those that lose least give up their pattern for another's.

A loss is weighed pixel by pixel, so faces and painted importance keep their own tiles. A pattern
that several tiles share is then redrawn to suit them all.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from smalti.errors import SmaltiError
from smalti.hardware.machines import TILE
from smalti.hardware.tiles import cut, distinct, join
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps

_NEIGHBOURS = 7  # patterns that look alike, and are tried in earnest
_SHARE = 0.45  # of the excess goes in one round
_FEWEST = 12  # tiles go in one round
_SPARE = 40  # more patterns are tried than twice those that go
_BLOCK = 256  # patterns compared between yields
_LOSSES_PER_STEP = 4096
_FALSE_EDGE = 0.15  # the weight of a step in lightness that the picture does not have
_FALSE_BORDER = 1.0  # and of one along a tile's border, where it draws the grid
_PATCH = 4  # pixels a side, over which a dither makes its shade
_PATCH_WEIGHT = 6.0


@dataclass(frozen=True, eq=False)
class Wanted:
    """The picture to stay near."""

    colors: Floats  # (3, height, width), lightness first
    weights: Floats  # (height, width)
    dithered: bool


def merge_tiles(
    codes: Ints, tables: Floats, attributes: Ints, wanted: Wanted, limit: int
) -> Steps[Ints]:
    """New `codes` (height, width) with at most `limit` different tiles.

    `tables` (count, codes, 3) gives the colours, and `attributes` (rows, columns) each tile's
    table. Tiles that reach past the picture are completed with the last code.
    """
    tiles = _Tiles(codes, tables, attributes, wanted)
    if (least := len(np.unique(tiles.shapes))) > limit:
        raise SmaltiError(
            f"The picture's edge cuts through tiles, so it needs at least {least}. "
            f"Allow more tiles, or use sides that are multiples of {TILE}."
        )
    yield
    while (excess := tiles.count - limit) > 0:
        yield from tiles.merge(min(excess, max(_FEWEST, math.ceil(_SHARE * excess))))
    # Neighbours take turns, as each chooses to fit the other.
    black = np.indices(attributes.shape).sum(axis=0).ravel() % 2 == 0
    for squares in (black, ~black):
        yield from tiles.reassign(np.flatnonzero(squares))
    laid = np.moveaxis(tiles.patterns[..., tiles.numbers], -1, 0)
    return join(laid, codes.shape).astype(codes.dtype)


class _Tiles:
    """Tiles and the patterns that they show. Arrays are (row, column, tile), for fast sums."""

    def __init__(self, codes: Ints, tables: Floats, attributes: Ints, wanted: Wanted) -> None:
        def listed(tiles: Floats) -> Floats:
            return np.ascontiguousarray(np.moveaxis(tiles, 0, -1), np.float32)

        self._codes, self._grid, self._dithered = tables.shape[1], attributes.shape, wanted.dithered
        self._colors = np.ascontiguousarray(tables.reshape(-1, 3).T, np.float32)
        self._offsets = attributes.ravel().astype(np.intp) * self._codes
        self._wanted = [listed(cut(wanted.colors[n], fill=tables[0, -1, n])) for n in range(3)]
        self._weights = listed(cut(wanted.weights, fill=1))
        self._typical_weights = np.median(self._weights, axis=(0, 1))  # a pin does not count
        self._typical_colors = tables[attributes.ravel()].mean(axis=0).astype(np.float32)
        # Beyond the picture's edge a tile stays clear, so it can only share with its like.
        self.shapes = distinct(cut(np.zeros(codes.shape, np.int8)))[1]
        own = cut(codes, fill=self._codes - 1).reshape(-1, TILE * TILE)
        patterns, self.numbers = distinct(np.column_stack([own, self.shapes]))
        self.patterns = np.ascontiguousarray(patterns[:, :-1].T).reshape(TILE, TILE, -1)
        self._own = self.patterns.take(self.numbers, axis=2)
        self._beyond = self._misses_beyond()

    @property
    def count(self) -> int:
        """How many patterns there are."""
        return int(self.patterns.shape[2])

    def merge(self, count: int) -> Steps[None]:
        """Give up at most `count` patterns, and at least one."""
        alike, gaps = yield from self._alike()
        # A rough loss says which patterns are worth a close look.
        rough = gaps * np.bincount(self.numbers, self._weights.mean(axis=(0, 1)))
        tried = np.zeros(self.count, bool)
        tried[np.argsort(rough, kind="stable")[: 2 * count + _SPARE]] = True
        tiles = np.flatnonzero(tried[self.numbers])
        losses = yield from self._losses(alike, tiles)
        totals = np.array([np.bincount(self.numbers[tiles], each, self.count) for each in losses])
        extra = np.where(tried, totals[1:] - totals[0], np.inf)
        heirs = alike[np.arange(self.count), 1 + extra.argmin(axis=0)].tolist()
        moves, touched, cheapest = np.arange(self.count), set[int](), extra.min(axis=0)
        for number in np.argsort(cheapest, kind="stable")[:count].tolist():
            heir = heirs[number]
            if np.isfinite(cheapest[number]) and number not in touched and moves[heir] == heir:
                moves[number] = heir
                touched.add(heir)
        yield from self._renumber(moves[self.numbers])

    def reassign(self, tiles: Ints) -> Steps[None]:
        """Let each of these tiles take a pattern that suits it better, if it has lost its own."""
        tiles = tiles[self._is_changed(tiles)]
        if not len(tiles):
            return
        (alike, _), numbers = (yield from self._alike()), self.numbers.copy()
        best = (yield from self._losses(alike, tiles)).argmin(axis=0)
        numbers[tiles] = alike[numbers[tiles], best]
        yield from self._renumber(numbers)

    def _is_changed(self, tiles: Ints) -> Mask:
        shown = self.patterns.take(self.numbers[tiles], axis=2)
        return np.asarray((shown != self._own.take(tiles, axis=2)).any(axis=(0, 1)))

    def _pattern_shapes(self) -> Ints:
        shapes = np.zeros(self.count, np.intp)
        shapes[self.numbers] = self.shapes
        return shapes

    def _alike(self) -> Steps[tuple[Ints, Floats]]:
        """For each pattern, itself and then some that look like it; and how near the nearest is."""
        lightness, *chroma = (each[self.patterns] for each in self._typical_colors.T)
        parts = [_sums(lightness, 2), *(_sums(each, 4) / 2 for each in chroma)]
        features = np.ascontiguousarray(np.concatenate(parts).T)
        lengths, shapes = (features * features).sum(axis=1), self._pattern_shapes()
        found, nearest, most = [], [], min(_NEIGHBOURS, self.count - 1)
        for start in range(0, self.count, _BLOCK):
            part = np.arange(start, min(self.count, start + _BLOCK))
            gaps = lengths - 2 * features[part] @ features.T
            if shapes.any():
                gaps[shapes[part, None] != shapes] = np.finfo(np.float32).max
            gaps[part - start, part] = np.inf
            others = np.argpartition(gaps, most, axis=1)[:, :most]
            found.append(np.column_stack([part, others]))
            least = np.take_along_axis(gaps, others, 1).min(axis=1, initial=np.inf)
            nearest.append(least.astype(np.float64) + lengths[part])
            yield
        return np.concatenate(found), np.concatenate(nearest)

    def _losses(self, alike: Ints, tiles: Ints) -> Steps[Floats]:
        """What these tiles lose with each pattern that is like their own, (patterns, tiles)."""
        shapes, loss, losses = self._pattern_shapes(), self._loss_of(tiles), []
        for done, offer in enumerate(alike[self.numbers[tiles]].T, 1):
            fits = shapes[offer] == self.shapes[tiles]
            losses.append(np.where(fits, loss(self.patterns.take(offer, axis=2)), np.inf))
            if done * len(tiles) % _LOSSES_PER_STEP < len(tiles):
                yield
        return np.array(losses)

    def _loss_of(self, tiles: Ints) -> Callable[[Ints], Floats]:
        """A function that takes a pattern for each of these tiles."""
        *wanted, weights, beyond = (
            each.take(tiles, axis=2) for each in (*self._wanted, self._weights, self._beyond)
        )
        offsets, typical = self._offsets[tiles], self._typical_weights[tiles]

        def loss(patterns: Ints) -> Floats:
            places = patterns + offsets
            light, a, b = (
                own.take(places) - aim for own, aim in zip(self._colors, wanted, strict=True)
            )
            total: Floats = ((light * light + a * a + b * b) * weights).sum(axis=(0, 1))
            if self._dithered:
                patches = sum(_sums(each, _PATCH) ** 2 for each in (light, a, b))
                shade = np.sum(patches, axis=0) * (_PATCH_WEIGHT / _PATCH**2)
                return np.asarray(total + typical * shade)
            inner = _squares(np.diff(light, axis=0)) + _squares(np.diff(light, axis=1))
            outer = _squares(_rims(light) - beyond)
            return np.asarray(total + typical * (_FALSE_EDGE * inner + _FALSE_BORDER * outer))

        return loss

    def _misses_beyond(self) -> Floats:
        """The neighbours' misses in lightness along each tile's four sides, like `_rims`."""
        shown = self._colors[0][self.patterns[..., self.numbers] + self._offsets]
        top, bottom, left, right = _rims(shown - self._wanted[0]).reshape(4, TILE, *self._grid)
        beyond = np.stack([top, bottom, left, right])
        beyond[0, :, 1:], beyond[1, :, :-1] = bottom[:, :-1], top[:, 1:]
        beyond[2, ..., 1:], beyond[3, ..., :-1] = right[..., :-1], left[..., 1:]
        return beyond.reshape(4, TILE, -1)

    def _renumber(self, numbers: Ints) -> Steps[None]:
        """Take the tiles' new patterns, redraw those that gained a tile, and drop the unused."""
        grown = np.unique(numbers[numbers != self.numbers])
        if len(grown):
            tiles = np.flatnonzero(np.isin(numbers, grown))
            tiles = tiles[np.argsort(numbers[tiles], kind="stable")]
            members, loss = np.searchsorted(grown, numbers[tiles]), self._loss_of(tiles)
            redrawn = yield from self._redrawn(tiles, members)
            old, new = (
                np.bincount(members, loss(each.take(members, axis=2)))
                for each in (self.patterns[..., grown], redrawn)
            )
            self.patterns[..., grown[new < old]] = redrawn[..., new < old]
        used, self.numbers = np.unique(numbers, return_inverse=True)
        self.patterns = self.patterns.take(used, axis=2)
        self._beyond = self._misses_beyond()

    def _redrawn(self, tiles: Ints, members: Ints) -> Steps[Ints]:
        """For each group of tiles, the best code for each pixel. `members` is sorted."""
        starts = np.flatnonzero(np.diff(members, prepend=-1))
        *wanted, weights = (each.take(tiles, axis=2) for each in (*self._wanted, self._weights))
        best = np.zeros((TILE, TILE, len(starts)), self.patterns.dtype)
        least = np.full(best.shape, np.inf, np.float32)
        for code in range(self._codes):
            shown = self._colors[:, self._offsets[tiles] + code]
            misses = sum((shown[n] - wanted[n]) ** 2 for n in range(3))
            costs = np.add.reduceat(misses * weights, starts, axis=2)
            best[costs < least] = code
            least = np.minimum(costs, least)
            if code % 8 == 7:
                yield
        return best


def _rims(tiles: Floats) -> Floats:
    """The top, bottom, left and right pixels, (4, pixels, tiles)."""
    return np.stack([tiles[0], tiles[-1], tiles[:, 0], tiles[:, -1]])


def _squares(tiles: Floats) -> Floats:
    return np.asarray((tiles * tiles).sum(axis=(0, 1)))


def _sums(tiles: Floats, side: int) -> Floats:
    """Over squares of this side, (squares, tiles)."""
    across = TILE // side
    return np.asarray(tiles.reshape(across, side, across, side, -1).sum(axis=(1, 3))).reshape(
        across**2, -1
    )
