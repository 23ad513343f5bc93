"""The parts that a brick mosaic is built of, and their numbers in other catalogues."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from smalti.crafts.ranges import load_range
from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.palette import Swatch


@dataclass(frozen=True)
class Part:
    """Its sides are in studs. The numbers are BrickLink's and LDraw's."""

    short: int
    long: int
    bricklink: str
    ldraw: str

    @property
    def size(self) -> str:
        """As builders say it."""
        return f"{self.short} × {self.long}"


class Piece(NamedTuple):
    """A part on the chart. `place` is its colour's, in the legend."""

    left: int
    top: int
    width: int
    height: int
    place: int
    part: Part


class ColorNumbers(NamedTuple):
    """One colour in other catalogues."""

    bricklink: int
    ldraw: int


def _same(short: int, long: int, number: str) -> Part:
    return Part(short, long, number, number)


PARTS = {  # by kind of piece, the largest first
    "plate": (
        _same(2, 4, "3020"), _same(2, 3, "3021"), _same(2, 2, "3022"), _same(1, 4, "3710"),
        _same(1, 3, "3623"), _same(1, 2, "3023"), _same(1, 1, "3024"),
    ),
    "tile": (
        _same(2, 4, "87079"), Part(2, 2, "3068", "3068b"), _same(1, 4, "2431"),
        Part(1, 2, "3069", "3069b"), Part(1, 1, "3070", "3070b"),
    ),
    "round-plate": (Part(1, 1, "4073", "6141"),),
    "round-tile": (_same(1, 1, "98138"),),
}  # fmt: skip
LONGEST_SIDE = 4  # studs
_NUMBERS = {  # by LEGO's number: BrickLink's and LDraw's
    1: (1, 15), 5: (2, 19), 18: (28, 92), 21: (5, 4), 23: (7, 1), 24: (3, 14), 26: (11, 0),
    28: (6, 2), 37: (36, 10), 38: (68, 484), 102: (42, 73), 106: (4, 25), 107: (39, 3),
    119: (34, 27), 124: (71, 26), 135: (55, 379), 138: (69, 28), 140: (63, 272), 141: (80, 288),
    151: (48, 378), 154: (59, 320), 191: (110, 191), 192: (88, 70), 194: (86, 71), 199: (85, 72),
    212: (105, 212), 221: (47, 5), 222: (104, 29), 226: (103, 226), 268: (89, 85), 283: (90, 78),
    308: (120, 308), 312: (150, 84), 321: (153, 321), 322: (156, 322), 323: (152, 323),
    324: (157, 30), 325: (154, 31), 326: (158, 326), 330: (155, 330), 353: (220, 353),
}  # fmt: skip
# LEGO's numbers of the colours in which some of the larger plates were never made.
_SCARCE = {"18", "141", "283", "325", "326", "353"}
_SCARCE_STUDS = 2


def color_numbers(swatch: Swatch) -> ColorNumbers | None:
    """None unless the colour has the value of one of LEGO's, or its number and name."""
    for each in load_range("lego").swatches:
        if each.rgb == swatch.rgb or (each.code, each.name) == (swatch.code, swatch.name):
            return ColorNumbers(*_NUMBERS[int(each.code)])
    return None


def most_studs(swatch: Swatch) -> int:
    """The area of the largest part that is common in this colour."""
    return _SCARCE_STUDS if swatch.code in _SCARCE else 2 * LONGEST_SIDE


def cover(cells: Ints, parts: tuple[Part, ...], most: list[int], board: int) -> list[Piece]:
    """Cover a chart with the largest parts first, in reading order. None crosses a board's edge.

    `most` is the largest area for each place of the legend.
    """
    free, pieces = cells >= 0, []
    allowed = np.array([*most, 0])[cells]
    for part in parts:
        for width, height in dict.fromkeys([(part.long, part.short), (part.short, part.long)]):
            fits = _fitting(np.where(free & (allowed >= width * height), cells, -1), width, height)
            rows, columns = np.nonzero(fits)
            inside = (rows % board + height <= board) & (columns % board + width <= board)
            for top, left in zip(rows[inside].tolist(), columns[inside].tolist(), strict=True):
                if width * height > 1:
                    under = free[top : top + height, left : left + width]
                    if not (under[0, 0] and under.all()):
                        continue
                    under[...] = False
                pieces.append(Piece(left, top, width, height, int(cells[top, left]), part))
    return sorted(pieces, key=lambda piece: (piece.top, piece.left))


def _fitting(cells: Ints, width: int, height: int) -> Mask:
    """The top left corners of the rectangles that have one colour."""
    padded = np.pad(cells, ((0, height), (0, width)), constant_values=-1)
    fits = cells >= 0
    for y, x in np.ndindex(height, width):
        fits &= padded[y : y + cells.shape[0], x : x + cells.shape[1]] == cells
    return fits
