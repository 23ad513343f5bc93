"""The chart's own pages."""

import math

from smalti.crafts.chart import Area, Chart
from smalti.crafts.craft import key_of
from smalti.formats.pattern.cells import SHADE, CellPainter
from smalti.formats.pattern.layout import (
    AXIS,
    BODY_TOP,
    BOLD_EVERY,
    KEY_HEADING,
    KEY_ROW,
    Sheet,
    key_columns,
)
from smalti.formats.pattern.paper import BLACK, GREY, MARGIN, POINTS_PER_MM, WHITE, Page, paint
from smalti.imaging.color import Rgb

_CENTER: Rgb = (200, 0, 0)
_RULER_MM = 50
_LEAST_NAME = 100.0  # points: a narrower column of the key has no room for names


def draw_sheet(page: Page, chart: Chart, painter: CellPainter, sheet: Sheet, cell: float) -> None:
    """A part of the chart with `cell` points to a cell, and the key of its colours."""
    shown = sheet.shown
    width, height = shown.width * cell, shown.height * cell
    left, top = corner = (page.book.width - width) / 2, BODY_TOP + AXIS
    columns, rows = sheet.area.left - shown.left, sheet.area.top - shown.top
    if columns:
        page.box(left, top, columns * cell, height, SHADE)
    if rows:
        page.box(left, top, width, rows * cell, SHADE)
    painter.draw(page, chart.cells(shown).tolist(), corner, cell, (columns, rows))
    if chart.options.joins_cells:
        _draw_pieces(page, chart, shown, corner, cell)
    for across in (True, False):
        _draw_axis(page, chart, shown, sheet.board, corner, cell, across)
    page.box(left, top, width, height, edge=1.1)
    if chart.options.true_size:
        _draw_ruler(page)
    _draw_key(page, chart, painter, sheet, top + height + AXIS)


def _draw_pieces(
    page: Page, chart: Chart, area: Area, corner: tuple[float, float], cell: float
) -> None:
    """Each piece's outline, black on white, so that it shows on any colour."""
    outlines = " ".join(
        f"{left - area.left} {area.top - top} {width} {-height} re"
        for left, top, width, height, *_ in chart.pieces_in(area)
    )
    clip = f"0 0 {area.width} {-area.height} re W n"
    strokes = f"{paint(WHITE)}0.16 w {outlines} S {paint(BLACK)}0.07 w {outlines} S"
    page.scaled([clip, strokes], *corner, cell)


def _draw_axis(
    page: Page,
    chart: Chart,
    area: Area,
    board: Area,
    corner: tuple[float, float],
    cell: float,
    across: bool,
) -> None:
    """The lines, numbers and centre marks that are met going across the page, or going down."""
    first, count, origin, total, depth = (
        (area.left, area.width, board.left, chart.whole.width, area.height * cell)
        if across
        else (area.top, area.height, board.top, chart.whole.height, area.width * cell)
    )

    def at(cells: float, inward: float) -> tuple[float, float]:
        x, y = ((cells - first) * cell, inward)[:: 1 if across else -1]
        return corner[0] + x, corner[1] + y

    for line in range(first, first + count + 1):
        number = line - origin
        bold = number % BOLD_EVERY == 0
        if not chart.options.joins_cells and (bold or chart.options.craft != "beads"):
            weight, color = (1.1, BLACK) if bold else (0.25, GREY)
            page.line(at(line, 0), at(line, depth), width=weight, color=color)
        # Stitchers number the lines. On a board one counts the pegs themselves.
        if chart.options.board:
            middle, shown = line - 0.5, line > first and (number % 5 == 0 or number == 1)
        else:
            middle, shown = line, bold and number > 0
        if shown and across:
            page.text(str(number), *at(middle, -4), 7.5, align=0.5)
            page.text(str(number), *at(middle, depth + 9.5), 7.5, align=0.5)
        elif shown:
            baseline = middle + 2.7 / cell
            page.text(str(number), *at(baseline, -3), 7.5, align=1)
            page.text(str(number), *at(baseline, depth + 3), 7.5)

    center, wing = total / 2, 4 / cell
    if first <= center <= first + count:
        if total % 2 == 0 and not chart.options.joins_cells:  # or it would cut through cells
            page.line(at(center, 0), at(center, depth), width=1.1, color=_CENTER, dash=3)
        gap = 11.5 if across else 16.5
        for tip, base in ((-gap, -gap - 7), (depth + gap, depth + gap + 7)):
            corners = at(center, tip), at(center - wing, base), at(center + wing, base)
            page.polygon(*corners, color=_CENTER)


def _draw_ruler(page: Page) -> None:
    """For checking that the printer kept the size."""
    y, length = BODY_TOP - 10, _RULER_MM * POINTS_PER_MM
    page.line((MARGIN, y), (MARGIN + length, y), width=0.5)
    for mark in range(0, _RULER_MM + 1, 10):
        x = MARGIN + mark * POINTS_PER_MM
        page.line((x, y), (x, y - 4), width=0.5)
    note = f"True size: printed at 100%, this line is {_RULER_MM} mm long."
    page.text(note, MARGIN + length + 8, y, 8, color=GREY)


def _draw_key(page: Page, chart: Chart, painter: CellPainter, sheet: Sheet, top: float) -> None:
    """The counts leave out the overlap, so those of all pages add up to the legend's."""
    counts, words = chart.counts(sheet.area), chart.options.words
    where = (
        f"{words.board} {sheet.board_number}"
        if words.board and sheet.area == sheet.board
        else "this page"
    )
    heading = f"On {where}: {sum(counts):,} {words.cell if sum(counts) == 1 else words.cells}"
    page.text(heading, MARGIN, top + KEY_HEADING - 6, 9, bold=True)
    places = [place for place, count in enumerate(counts) if count]
    columns = key_columns(len(places))
    rows, width = math.ceil(len(places) / columns), (page.book.width - 2 * MARGIN) / columns
    for number, place in enumerate(places):
        x, y = MARGIN + number // rows * width, top + KEY_HEADING + number % rows * KEY_ROW
        swatch, count_room = chart.legend[place], 30 if width >= _LEAST_NAME else 22
        named = width >= _LEAST_NAME and swatch.name != swatch.code
        label = f"{key_of(swatch)} {swatch.name * named}"
        painter.draw(page, [[place]], (x, y), KEY_ROW - 1)
        x += KEY_ROW + count_room
        page.text(f"{counts[place]:,} ×", x, y + 8, 7.5, align=1, room=count_room + 1, color=GREY)
        page.text(label, x + 2, y + 8, 7.5, room=width - KEY_ROW - count_room - 5)
