"""Which cells go on which page, and how large."""

import math
from dataclasses import dataclass

from smalti.crafts.chart import Area, Chart
from smalti.formats.pattern.paper import MARGIN, POINTS_PER_MM

BOLD_EVERY = 10  # cells
OVERLAP = 3  # rows and columns that a page repeats from those above it and to its left
BODY_TOP = 92.0  # points; below the heading
FOOTER = 40.0
AXIS = 19.0  # beside the grid, for its numbers and centre marks
KEY_ROW = 11.5
KEY_HEADING = 22.0
_MOST_NAMED = 48  # colours; the key of more has codes alone
_LEAST_CELL = 9.0  # 3.2 mm: a smaller symbol is hard to read
_MOST_CELL = 18.0


@dataclass(frozen=True)
class Sheet:
    """One page of the chart."""

    area: Area  # the cells that are worked from it
    board: Area  # what the axes count from; for a craft without boards, the whole chart
    board_number: int = 0

    @property
    def shown(self) -> Area:
        """Its area with the overlap. That stops at a board's edge, as the board itself does."""
        area, board = self.area, self.board
        left, top = min(OVERLAP, area.left - board.left), min(OVERLAP, area.top - board.top)
        return Area(area.left - left, area.top - top, area.width + left, area.height + top)


def key_columns(colors: int) -> int:
    """How many columns the key of so many colours has."""
    return 3 if colors <= _MOST_NAMED // 2 else 4 if colors <= _MOST_NAMED else 7


def lay_out(chart: Chart, width: float, height: float) -> tuple[float, list[Sheet]]:
    """The side of a cell in points, and the sheets. Bare parts of the chart get none."""
    options, whole = chart.options, chart.whole
    key_rows = max(math.ceil(n / key_columns(n)) for n in range(1, len(chart.legend) + 1))
    key = KEY_HEADING + KEY_ROW * key_rows
    room = width - 2 * (MARGIN + AXIS), height - BODY_TOP - FOOTER - 2 * AXIS - key
    sides = [min(side, options.board or side) for side in (whole.width, whole.height)]
    cell = options.pitch * POINTS_PER_MM if options.true_size else _LEAST_CELL
    spans = [_span(side, int(length / cell)) for side, length in zip(sides, room, strict=True)]
    if not options.true_size:
        shown = (min(side, span + OVERLAP) for side, span in zip(sides, spans, strict=True))
        cell = min(_MOST_CELL, *(length / n for length, n in zip(room, shown, strict=True)))
    boards = enumerate(chart.boards(), 1) if options.board else [(0, whole)]
    return cell, [
        Sheet(area, board, number)
        for number, board in boards
        for area in board.tiles(*spans)
        if any(chart.counts(area))
    ]


def _span(cells: int, most: int) -> int:
    """Cells on a page: all if they fit, or else whole tens, spread evenly over the pages."""
    if cells <= most:
        return cells
    step = BOLD_EVERY if most >= BOLD_EVERY + OVERLAP else 1
    pages = math.ceil(cells / max(1, (most - OVERLAP) // step * step))
    return math.ceil(cells / pages / step) * step
