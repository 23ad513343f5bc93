"""Which cells go on which page, and how large."""

import math
from dataclasses import dataclass

from smalti.crafts.chart import Area, Chart
from smalti.formats.pattern.paper import MARGIN, POINTS_PER_MM

BOLD_EVERY = 10  # cells
BODY_TOP = 92.0  # points; below the heading
FOOTER = 40.0
AXIS = 19.0  # beside the grid, for its numbers and centre marks
KEY_COLUMNS = 3
KEY_ROW = 13.0
KEY_HEADING = 30.0
_LEAST_CELL = 9.0  # 3.2 mm: a smaller symbol is hard to read
_MOST_CELL = 18.0


@dataclass(frozen=True)
class Sheet:
    """One page of the chart. `key` is places in the legend, whose counts on the board it lists."""

    area: Area | None  # None on a page that only goes on with the key
    board: Area  # what the axes count from; for cross-stitch, the whole chart
    board_number: int = 0
    key: tuple[int, ...] = ()


def lay_out(chart: Chart, width: float, height: float) -> tuple[float, list[Sheet]]:
    """The side of a cell in points, and the sheets. Bare parts of the chart get none."""
    options, whole = chart.options, chart.whole
    room = width - 2 * (MARGIN + AXIS), height - BODY_TOP - FOOTER - 2 * AXIS
    spans = [min(side, options.board or side) for side in (whole.width, whole.height)]
    if options.craft == "beads":
        cell = options.pitch * POINTS_PER_MM
        across, down = (
            _span(span, length / cell) for span, length in zip(spans, room, strict=True)
        )
    else:
        across, down = (
            _span(span, length / _LEAST_CELL) for span, length in zip(spans, room, strict=True)
        )
        cell = min(_MOST_CELL, room[0] / across, room[1] / down)

    def filled(board: Area) -> list[Area]:
        return [area for area in board.tiles(across, down) if any(chart.counts(area))]

    if not options.board:
        return cell, [Sheet(area, whole) for area in filled(whole)]
    sheets = []
    for number, board in enumerate(chart.boards(), 1):
        *areas, last = filled(board)
        key = tuple(place for place, count in enumerate(chart.counts(board)) if count)
        below, alone = _key_room(room[1] - last.height * cell), _key_room(room[1])
        sheets += [Sheet(area, board, number) for area in areas]
        sheets.append(Sheet(last, board, number, key[:below]))
        for start in range(below, len(key), alone):
            sheets.append(Sheet(None, board, number, key[start : start + alone]))
    return cell, sheets


def _span(cells: int, most: float) -> int:
    """Cells on a page: all if they fit, or else whole tens, spread evenly over the pages."""
    if cells <= most:
        return cells
    pages = math.ceil(cells / (most // BOLD_EVERY * BOLD_EVERY))
    return math.ceil(cells / pages / BOLD_EVERY) * BOLD_EVERY


def _key_room(height: float) -> int:
    return max(0, int((height - KEY_HEADING) // KEY_ROW)) * KEY_COLUMNS
