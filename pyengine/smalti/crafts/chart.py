"""A finished picture as a chart and its legend. Every count is taken from the chart."""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from smalti.crafts.bricks import LONGEST_SIDE, PARTS, Part, Piece, cover, most_studs
from smalti.crafts.craft import by_color, key_of
from smalti.crafts.options import CAREFUL_CROSSES, CraftOptions
from smalti.crafts.ranges import credit_of
from smalti.crafts.symbols import symbols_for
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Ints
from smalti.imaging.color import Rgb
from smalti.imaging.indexed import TRANSPARENT, IndexedImage
from smalti.imaging.palette import Palette, Swatch

_OUTSIDE = "Not in the range"


@dataclass(frozen=True)
class Area:
    """A rectangle of cells."""

    left: int
    top: int
    width: int
    height: int

    def tiles(self, width: int, height: int) -> list["Area"]:
        """Cut it into pieces no larger than this, row by row."""
        right, bottom = self.left + self.width, self.top + self.height
        return [
            Area(left, top, min(width, right - left), min(height, bottom - top))
            for top in range(self.top, bottom, height)
            for left in range(self.left, right, width)
        ]


class Lot(NamedTuple):
    """So many of one part in one colour. `place` is the colour's, in the legend."""

    place: int
    part: Part
    quantity: int
    to_buy: int


@dataclass(frozen=True, eq=False)
class Chart:
    """The palette of `image` is the legend: each colour once, in use, in the order of codes."""

    image: IndexedImage
    options: CraftOptions
    title: str
    range: Palette  # all of it, which decides the symbols
    stock: Mapping[Rgb, int]  # the skeins or pieces at hand

    @classmethod
    def of(
        cls,
        image: IndexedImage,
        owned: Palette,
        options: CraftOptions,
        title: str = "",
        *,
        range: Palette | None = None,
        stock: Mapping[Rgb, int] | None = None,
    ) -> "Chart":
        """Names come from `owned` by value, so none is ever given to another colour."""
        named = by_color(owned)
        swatches = [
            named.get(each.rgb, Swatch(each.rgb, _OUTSIDE)) for each in image.palette.swatches
        ]
        used = np.flatnonzero(np.bincount(image.indices.ravel() + 1)[1:]).tolist()
        if not used:
            raise SmaltiError("The picture is all transparent. Give a pattern some colour.")
        legend = sorted({swatches[place] for place in used}, key=_code_order)
        table = np.full(len(swatches) + 1, TRANSPARENT, np.int16)
        table[used] = [legend.index(swatches[place]) for place in used]
        charted = IndexedImage(table[image.indices], Palette(tuple(legend), owned.name))
        return cls(charted, options, title, range or owned, stock or {})

    @property
    def legend(self) -> tuple[Swatch, ...]:
        """The colours, as `cells` numbers them."""
        return self.image.palette.swatches

    @cached_property
    def symbols(self) -> list[str]:
        """Each colour's character in the symbol font."""
        return symbols_for(self.image.palette, self.range)

    @property
    def whole(self) -> Area:
        """Every cell."""
        height, width = self.image.indices.shape
        return Area(0, 0, width, height)

    @property
    def credit(self) -> str:
        """Where the colour values come from."""
        return credit_of(self.options.range)

    def cells(self, area: Area) -> Ints:
        """(height, width): a place in the legend, or TRANSPARENT where nothing goes."""
        rows = self.image.indices[area.top : area.top + area.height]
        return rows[:, area.left : area.left + area.width]

    def counts(self, area: Area | None = None) -> list[int]:
        """How many cells of each colour lie in an area, or in all."""
        places = self.cells(area or self.whole).ravel() + 1
        return [int(count) for count in np.bincount(places, minlength=len(self.legend) + 1)[1:]]

    def boards(self) -> list[Area]:
        """The boards that hold anything, row by row."""
        side = self.options.board
        tiles = self.whole.tiles(side, side) if side else []
        return [tile for tile in tiles if any(self.counts(tile))]

    def skeins(self, stitches: int, crosses: int = CAREFUL_CROSSES) -> int | None:
        """How many a colour takes at so many `crosses` each. None for a craft without thread."""
        if self.options.craft != "cross-stitch":
            return None
        return math.ceil(round(stitches / self.options.cells_per_supply(crosses), 9))

    @cached_property
    def to_buy(self) -> list[int]:
        """For each colour the skeins, or the cells' worth of pieces, that are not at hand."""
        return [
            max(0, (self.skeins(count) or count) - self.stock.get(swatch.rgb, 0))
            for swatch, count in zip(self.legend, self.counts(), strict=True)
        ]

    @property
    def missing(self) -> int:
        """The skeins or pieces by which the pattern passes the quantities at hand."""
        counted = zip(self.legend, self.to_buy, strict=True)
        return sum(lacking for swatch, lacking in counted if swatch.rgb in self.stock)

    @property
    def shortage(self) -> str:
        """That in words, or "" if nothing is missing."""
        if not (missing := self.missing):
            return ""
        unit = "skein" if self.options.craft == "cross-stitch" else "piece"
        return (
            f"{missing:,} {unit}{' is' if missing == 1 else 's are'} missing. The shopping list "
            "says what to buy. A smaller size or more colours may do without."
        )

    @cached_property
    def pieces(self) -> list[Piece]:
        """The parts of a brick mosaic. A colour with a quantity stays 1 × 1, as that is counted."""
        most = [
            most_studs(swatch) if self.options.joins_cells and swatch.rgb not in self.stock else 1
            for swatch in self.legend
        ]
        return cover(self.image.indices, PARTS[self.options.piece], most, self.options.board)

    def pieces_in(self, area: Area) -> list[Piece]:
        """Those that reach into an area."""
        first, last = (
            bisect_left(self.pieces, top, key=lambda piece: piece.top)
            for top in (area.top - LONGEST_SIDE + 1, area.top + area.height)
        )
        return [
            piece
            for piece in self.pieces[first:last]
            if area.left - piece.width < piece.left < area.left + area.width
            and piece.top + piece.height > area.top
        ]

    @cached_property
    def lots(self) -> list[Lot]:
        """The pieces by colour and part, the smallest part first."""
        parts = PARTS[self.options.piece][::-1]
        if self.options.joins_cells:
            counts = Counter((piece.place, piece.part) for piece in self.pieces)
        else:
            counts = Counter({(place, parts[0]): n for place, n in enumerate(self.counts())})
        return [
            Lot(place, part, quantity, max(0, quantity - self.stock.get(swatch.rgb, 0)))
            for place, swatch in enumerate(self.legend)
            for part in parts
            if (quantity := counts[place, part])
        ]


def _code_order(swatch: Swatch) -> tuple[list[str], tuple[int, ...]]:
    """310 comes before 3021."""
    parts = re.split(r"(\d+)", key_of(swatch))
    return [part.zfill(12) if part.isdigit() else part for part in parts], swatch.rgb
