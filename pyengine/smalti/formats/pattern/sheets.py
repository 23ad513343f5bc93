"""The chart's own pages."""

import math

from smalti.crafts.chart import Area, Chart
from smalti.crafts.craft import key_of
from smalti.formats.pattern.layout import (
    AXIS,
    BODY_TOP,
    BOLD_EVERY,
    KEY_COLUMNS,
    KEY_HEADING,
    KEY_ROW,
    Sheet,
)
from smalti.formats.pattern.paper import (
    BLACK,
    GREY,
    MARGIN,
    POINTS_PER_MM,
    WHITE,
    Book,
    Page,
    paint,
)
from smalti.formats.pattern.symbols import circle, symbols_for
from smalti.imaging.color import Rgb, rgb_to_lab

_CENTER: Rgb = (200, 0, 0)
_TINT = 0.5  # of a thread's colour behind its symbol, so that black shows even on black
_DARK = 50  # L* below which a symbol on full colour is white
_RULER_MM = 50


def add_stamps(book: Book, chart: Chart) -> None:
    """Define each colour's cell, as C and its place in the legend."""
    legend, craft = chart.image.palette, chart.options.craft
    lightness = rgb_to_lab(legend.colors)[:, 0]
    for place, symbol in enumerate(symbols_for(legend)):
        ground, ink = legend.swatches[place].rgb, WHITE if lightness[place] < _DARK else BLACK
        if chart.options.black_and_white:
            ground, ink = WHITE, BLACK
        elif craft == "cross-stitch":
            red, green, blue = (round(255 - _TINT * (255 - level)) for level in ground)
            ground, ink = (red, green, blue), BLACK
        shape = "-5 -5 10 10 re f"
        if craft == "beads":
            scale = 0.75 if chart.options.black_and_white else 0.58  # so that the colour shows
            shape = f"0.3 G 0.2 w {circle(4.7)}B {scale} 0 0 {scale} 0 0 cm"
        book.add_stamp(f"C{place}", f"{paint(ground)}{shape} {paint(ink)}{symbol}")


def draw_sheet(page: Page, chart: Chart, sheet: Sheet, cell: float) -> None:
    """A part of the chart with `cell` points to a cell, and the counts of its board."""
    top = BODY_TOP
    if area := sheet.area:
        left = (page.book.width - area.width * cell) / 2
        rows = chart.cells(area).tolist()
        names = [[f"C{place}" if place >= 0 else "" for place in row] for row in rows]
        page.stamps(names, left, top + AXIS, cell)
        for across in (True, False):
            _draw_axis(page, chart, area, sheet.board, (left, top + AXIS), cell, across)
        page.box(left, top + AXIS, area.width * cell, area.height * cell, edge=1.1)
        top += area.height * cell + 2 * AXIS
        if chart.options.craft == "beads":
            _draw_ruler(page)
    if sheet.key:
        _draw_key(page, chart, sheet, top)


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
        if bold or chart.options.craft != "beads":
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
        if total % 2 == 0:  # otherwise it would strike through the symbols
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


def _draw_key(page: Page, chart: Chart, sheet: Sheet, top: float) -> None:
    counts, words = chart.counts(sheet.board), chart.options.words
    heading = f"On {words.board} {sheet.board_number}: {sum(counts):,} {words.cells}"
    page.text(heading, MARGIN, top + KEY_HEADING - 10, 10, bold=True)
    rows = math.ceil(len(sheet.key) / KEY_COLUMNS)
    width = (page.book.width - 2 * MARGIN) / KEY_COLUMNS
    for number, place in enumerate(sheet.key):
        x, y = MARGIN + number // rows * width, top + KEY_HEADING + number % rows * KEY_ROW
        swatch = chart.legend[place]
        page.stamps([[f"C{place}"]], x, y, KEY_ROW - 1)
        page.text(f"{counts[place]:,} ×", x + 43, y + 9, 8, align=1, bold=True)
        page.text(f"{key_of(swatch)} {swatch.name}", x + 47, y + 9, 8, room=width - 52)
