"""Making do with fewer tiles: those that lose least give up their pattern for another's.

A loss is weighed pixel by pixel, so faces and painted importance keep their own tiles. A pattern
that several tiles share is then redrawn to suit them all.
"""

import math

import numpy as np

from smalti.errors import SmaltiError
from smalti.hardware.machines import TILE
from smalti.hardware.tiles import cut, distinct, join
from smalti.imaging.arrays import Floats, Ints
from smalti.steps import Steps

_NEIGHBOURS = 10  # patterns that look alike, and are tried in earnest
_SHARE = 0.4  # of the excess goes in one round
_FEWEST = 6  # tiles go in one round
_POLISHES = 2
_PATCH = 4  # pixels a side. A patch that is off as a whole shows more than stray pixels do
_PATCH_WEIGHT = 2.0
_RIM_WEIGHT = 1.5  # a miss at the rim draws the grid of tiles
_BLOCK = 256  # tiles or patterns worked on between yields

# A tile's pixels, patch by patch, so that sums over a patch are sums along a leading axis.
_ORDER = cut(np.arange(TILE * TILE).reshape(TILE, TILE), _PATCH).ravel()
_RIM = np.pad(np.ones((TILE - 2, TILE - 2), np.float32), 1, constant_values=_RIM_WEIGHT)


def merge_tiles(
    codes: Ints, tables: Floats, attributes: Ints, wanted: Floats, weights: Floats, limit: int
) -> Steps[Ints]:
    """New `codes` (height, width) with at most `limit` different tiles.

    `tables` (count, codes, 3) gives the colours, and `attributes` gives
    each tile's table. `wanted` (3, height, width) is the picture to stay near. Tiles that
    reach past the picture are completed with the last code.
    """
    tiles = _Tiles(codes, tables, attributes, wanted, weights)
    if (least := len(np.unique(tiles.shapes))) > limit:
        raise SmaltiError(
            f"The picture's edge cuts through tiles, so it needs at least {least}. "
            f"Allow more tiles, or use sides that are multiples of {TILE}."
        )
    yield
    while (excess := len(tiles.patterns) - limit) > 0:
        yield from tiles.merge(min(excess, max(_FEWEST, math.ceil(_SHARE * excess))))
    for _ in range(_POLISHES):
        yield from tiles.reassign()
    laid = tiles.patterns[tiles.numbers][:, np.argsort(_ORDER)]
    return join(laid.reshape(-1, TILE, TILE), codes.shape).astype(codes.dtype)


class _Tiles:
    """Tiles and the patterns that they show. Pictures are (pixels, tiles)."""

    def __init__(
        self, codes: Ints, tables: Floats, attributes: Ints, wanted: Floats, weights: Floats
    ) -> None:
        def listed(tiles: Floats) -> Floats:
            return np.ascontiguousarray(tiles.reshape(-1, TILE * TILE)[:, _ORDER].T, np.float32)

        self._codes = tables.shape[1]
        self._colors = np.ascontiguousarray(tables.reshape(-1, 3).T, np.float32)
        self._offsets = attributes.ravel().astype(np.intp) * self._codes
        self._wanted = [listed(cut(wanted[n], fill=tables[0, -1, n])) for n in range(3)]
        self._roots = np.sqrt(listed(cut(weights, fill=1) * _RIM))
        self._typical = tables[attributes.ravel()].mean(axis=0).astype(np.float32)
        # Beyond the picture's edge a tile stays clear, so it can only share with its like.
        self.shapes = distinct(cut(np.zeros(codes.shape, np.int8)))[1]
        own = np.column_stack(
            [cut(codes, fill=self._codes - 1).reshape(-1, TILE * TILE)[:, _ORDER], self.shapes]
        )
        patterns, self.numbers = distinct(own)
        self.patterns = patterns[:, :-1]

    def merge(self, count: int) -> Steps[None]:
        """Give up at most `count` patterns, and at least one."""
        alike = yield from self._alike()
        losses = yield from self._losses(alike[self.numbers])
        totals = np.array([np.bincount(self.numbers, each) for each in losses])
        extra = totals[1:] - totals[0]
        heirs = alike[np.arange(len(alike)), 1 + extra.argmin(axis=0)].tolist()
        moves, touched = np.arange(len(alike)), set[int]()
        cheapest = extra.min(axis=0)
        for number in np.argsort(cheapest, kind="stable")[:count].tolist():
            heir = heirs[number]
            if np.isfinite(cheapest[number]) and number not in touched and moves[heir] == heir:
                moves[number] = heir
                touched.add(heir)
        yield from self._renumber(moves[self.numbers])

    def reassign(self) -> Steps[None]:
        """Let each tile take a pattern that suits it better than its own."""
        offers = (yield from self._alike())[self.numbers]
        best = (yield from self._losses(offers)).argmin(axis=0)
        yield from self._renumber(offers[np.arange(len(best)), best])

    def _alike(self) -> Steps[Ints]:
        """For each pattern, itself and then some that look like it."""
        count = len(self.patterns)
        looks = self._typical[self.patterns].reshape(count, -1, _PATCH, 3)
        chroma = looks[..., 1:].reshape(count, -1, _PATCH**2, 2).sum(axis=2) / 2
        lightness = looks[..., 0].reshape(count, -1, 2, 2, 2).sum(axis=(2, 4))
        features = np.hstack([lightness.reshape(count, -1), chroma.reshape(count, -1)])
        lengths, shapes = (features * features).sum(axis=1), np.zeros(count, np.intp)
        shapes[self.numbers] = self.shapes
        found, most = [], min(_NEIGHBOURS, count - 1)
        for start in range(0, count, _BLOCK):
            part = np.arange(start, min(count, start + _BLOCK))
            gaps = lengths - 2 * features[part] @ features.T
            if shapes.any():
                gaps[shapes[part, None] != shapes] = np.finfo(np.float32).max
            gaps[part - start, part] = np.inf
            found.append(np.column_stack([part, np.argpartition(gaps, most, axis=1)[:, :most]]))
            yield
        return np.concatenate(found)

    def _losses(self, offers: Ints) -> Steps[Floats]:
        """What each tile loses with each of its offers (tiles, count), as (count, tiles)."""
        shapes = np.zeros(len(self.patterns), np.intp)
        shapes[self.numbers] = self.shapes
        losses = []
        for number, offer in enumerate(offers.T, 1):
            loss = self._loss(self.patterns[offer], slice(None))
            losses.append(np.where(shapes[offer] == self.shapes, loss, np.inf))
            if number * len(offer) % (16 * _BLOCK) < len(offer):
                yield
        return np.array(losses)

    def _loss(self, patterns: Ints, tiles: Ints | slice) -> Floats:
        places = np.ascontiguousarray(patterns.T) + self._offsets[tiles]
        total = np.zeros(len(patterns), np.float32)
        for colors, wanted in zip(self._colors, self._wanted, strict=True):
            misses = (colors[places] - wanted[:, tiles]) * self._roots[:, tiles]
            patches = misses.reshape(-1, _PATCH**2, len(patterns)).sum(axis=1)
            total += (misses * misses).sum(axis=0)
            total += (patches * patches).sum(axis=0) * np.float32(_PATCH_WEIGHT / _PATCH**2)
        return total

    def _renumber(self, numbers: Ints) -> Steps[None]:
        """Take the tiles' new patterns, redraw those that gained a tile, and drop the unused."""
        grown = np.unique(numbers[numbers != self.numbers])
        if len(grown):
            tiles = np.flatnonzero(np.isin(numbers, grown))
            tiles = tiles[np.argsort(numbers[tiles], kind="stable")]
            members = np.searchsorted(grown, numbers[tiles])
            redrawn = yield from self._redrawn(tiles, members)
            old, new = (
                np.bincount(members, self._loss(each[members], tiles))
                for each in (self.patterns[grown], redrawn)
            )
            self.patterns[grown[new < old]] = redrawn[new < old]
        used, self.numbers = np.unique(numbers, return_inverse=True)
        self.patterns = self.patterns[used]

    def _redrawn(self, tiles: Ints, members: Ints) -> Steps[Ints]:
        """For each group of tiles, the best code for each pixel. `members` is sorted."""
        starts = np.flatnonzero(np.diff(members, prepend=-1))
        wanted, weights = [each[:, tiles] for each in self._wanted], self._roots[:, tiles] ** 2
        best = np.zeros((TILE * TILE, len(starts)), self.patterns.dtype)
        least = np.full(best.shape, np.inf, np.float32)
        for code in range(self._codes):
            shown = self._colors[:, self._offsets[tiles] + code]
            misses = sum((shown[n] - wanted[n]) ** 2 for n in range(3))
            costs = np.add.reduceat(misses * weights, starts, axis=1)
            best[costs < least] = code
            least = np.minimum(costs, least)
            if code % 8 == 7:
                yield
        return best.T
