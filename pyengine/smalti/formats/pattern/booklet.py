"""The printed pattern: a cover, the legend, a page map, then the chart."""

from collections.abc import Collection

import numpy as np

from smalti.crafts.chart import Area, Chart
from smalti.crafts.options import MM_PER_INCH, PIECES
from smalti.crafts.sizing import boards_needed, finished_size
from smalti.formats.pattern.cells import CellPainter
from smalti.formats.pattern.layout import BODY_TOP, FOOTER, OVERLAP, Sheet, lay_out
from smalti.formats.pattern.legend import draw_table, tables_of
from smalti.formats.pattern.paper import GREY, MARGIN, WHITE, Book, Page
from smalti.formats.pattern.sheets import draw_sheet
from smalti.imaging.arrays import Ints
from smalti.steps import Steps

_FABRIC_MARGIN = 3 * MM_PER_INCH  # on each side, for the hoop and the frame
_PICTURE_SIDE = 800  # pixels at least, as some readers blur whatever they enlarge
_LOCATOR_SIDE = 50.0
_MOST_LOCATED = 100  # pages; more would blot out the locator, and are slow to draw on each


def write_booklet(chart: Chart) -> Steps[bytes]:
    """The PDF, a page at a step."""
    book = Book(chart.options.paper, chart.title)
    painter = CellPainter(chart)
    yield
    _add_pictures(book, chart)
    yield
    cell, sheets = lay_out(chart, book.width, book.height)
    legends = [(table, rows) for table in tables_of(chart) for rows in table.pages(book.height)]
    yield
    mapped = len(sheets) > 1
    numbered = dict(enumerate(sheets, 2 + len(legends) + mapped))
    areas = {number: sheet.area for number, sheet in numbered.items()}
    page_at = np.zeros(np.add(chart.image.indices.shape, 2), np.int32)  # with a border of none
    for number, area in areas.items():
        page_at[area.top + 1 :, area.left + 1 :][: area.height, : area.width] = number
    for number in range(1, max(numbered) + 1):
        page = Page(book)
        if number == 1:
            _draw_cover(page, chart, numbered)
        elif number <= 1 + len(legends):
            table, rows = legends[number - 2]
            _draw_heading(page, table.heading, table.note)
            draw_table(page, chart, painter, table, rows)
        elif number not in numbered:
            _draw_map(page, chart, areas)
        else:
            _draw_sheet_heading(page, chart, number, numbered[number], page_at)
            if mapped:
                _draw_locator(page, chart, areas[number], areas.values())
            draw_sheet(page, chart, painter, numbered[number], cell)
        foot = book.height - FOOTER + 14
        page.text(chart.title, MARGIN, foot, 8, room=book.width / 2, color=GREY)
        page.text(f"Page {number} of {max(numbered)}", book.width - MARGIN, foot, 8, align=1)
        book.add_page(page)
        yield
    return book.finish()


def _add_pictures(book: Book, chart: Chart) -> None:
    table = np.concatenate([chart.image.palette.colors, np.array([WHITE], np.uint8)])
    rgb = table[chart.image.indices]
    scale = -(-_PICTURE_SIDE // max(rgb.shape[:2]))
    for name, pixels in (("Picture", rgb), ("Faded", 255 - (255 - rgb) // 2)):
        book.add_picture(name, pixels.repeat(scale, axis=0).repeat(scale, axis=1))


def _place_picture(
    page: Page, chart: Chart, name: str, top: float, height: float
) -> tuple[float, float]:
    """Returns its left edge, and the points to a cell."""
    whole = chart.whole
    cell = min((page.book.width - 2 * MARGIN) / whole.width, height / whole.height)
    left = (page.book.width - whole.width * cell) / 2
    page.picture(name, left, top, whole.width * cell, whole.height * cell)
    page.box(left, top, whole.width * cell, whole.height * cell, edge=0.25)
    return left, cell


def _draw_heading(page: Page, heading: str, note: str) -> None:
    room = page.book.width - 2 * MARGIN - _LOCATOR_SIDE
    page.text(heading, MARGIN, MARGIN + 13, 16, room=room, bold=True)
    page.text(note, MARGIN, MARGIN + 29, 8.5, room=room, color=GREY)


def _draw_cover(page: Page, chart: Chart, sheets: dict[int, Sheet]) -> None:
    options, book, words = chart.options, page.book, chart.options.words
    middle, room = book.width / 2, book.width - 2 * MARGIN
    page.text(chart.title or "Pattern", middle, 72, 26, align=0.5, room=room, bold=True)
    page.text(f"{words.label} pattern", middle, 94, 12, align=0.5, color=GREY)
    _, cell = _place_picture(page, chart, "Picture", 116, book.height - 360)
    width, height = chart.whole.width, chart.whole.height
    facts = {
        "Size": f"{width} wide × {height} high, {sum(chart.counts()):,} {words.cells} in all",
        "Finished size": finished_size(width, height, options),
        "Colours": f"{len(chart.legend)}, from {chart.image.palette.name or 'your own chart'}",
    }
    if options.board:
        facts[f"{words.board.title()}s"] = (
            f"{boards_needed(width, height, options)} of {options.board} × {options.board}, "
            f"spaced at {options.pitch:g} mm"
        )
    if options.craft == "bricks":
        sizes = f"{len(chart.pieces):,} in all, up to 2 × 4" if options.joins_cells else "1 × 1"
        facts["Pieces"] = f"{PIECES[options.piece]}, {sizes}"
    elif options.craft == "diamonds":
        facts["Drills"] = f"{options.pitch:g} mm. Printed at 100%, the chart is true to size."
    elif options.craft == "cross-stitch":
        spare = 2 * _FABRIC_MARGIN / options.pitch
        facts["Fabric"] = f"{options.fabric_count} stitches to the inch"
        facts["Cut it to"] = finished_size(width + spare, height + spare, options)
        facts["Stitch"] = f"Full crosses, with {options.strands} of the thread’s 6 strands"
    facts["Chart"] = f"From page {min(sheets)}. Arrows mark the centre. Empty cells stay bare."
    if any(sheet.shown != sheet.area for sheet in sheets.values()):
        facts["Overlap"] = (
            f"{OVERLAP} shaded rows and columns repeat the page before. Work them once."
        )
    if chart.missing:
        facts["Your stock"] = chart.shortage.partition(".")[0] + "."
    for row, (label, fact) in enumerate(facts.items()):
        y = 150 + height * cell + 19 * row
        page.text(label, middle - 110, y, 11, align=1, color=GREY)
        page.text(fact, middle - 98, y, 11, room=room / 2 + 98)


def _draw_map(page: Page, chart: Chart, areas: dict[int, Area]) -> None:
    _draw_heading(page, "Page map", "The page that holds each part of the chart.")
    left, cell = _place_picture(page, chart, "Faded", BODY_TOP, page.book.height - 160)
    for number, area in areas.items():
        x, y, width, height = _scaled(area, left, BODY_TOP, cell)
        page.box(x, y, width, height, edge=0.9)
        size = max(4, min(16, width / 2.4, height / 1.6))
        x, y = x + width / 2, y + height / 2
        page.box(x - size, y - 0.65 * size, 2 * size, 1.3 * size, WHITE)
        page.text(str(number), x, y + 0.36 * size, size, align=0.5, bold=True)


def _draw_sheet_heading(page: Page, chart: Chart, number: int, sheet: Sheet, page_at: Ints) -> None:
    area, board = sheet.area, chart.options.words.board
    note = (
        f"Columns {area.left + 1}–{area.left + area.width}, "
        f"rows {area.top + 1}–{area.top + area.height}."
    )
    neighbors = {
        "Left": (area.left - 1, area.top),
        "Right": (area.left + area.width, area.top),
        "Above": (area.left, area.top - 1),
        "Below": (area.left, area.top + area.height),
    }
    for side, (x, y) in neighbors.items():
        if other := page_at[y + 1, x + 1]:
            note += f" {side}: page {other}."
    note += " Shaded cells are repeats." * (sheet.shown != area)
    heading = f"{board.title()} {sheet.board_number}" if board else f"Chart, page {number}"
    _draw_heading(page, heading, note)


def _draw_locator(page: Page, chart: Chart, here: Area, areas: Collection[Area]) -> None:
    cell = _LOCATOR_SIDE / max(chart.whole.width, chart.whole.height)
    left = page.book.width - MARGIN - chart.whole.width * cell
    page.box(*_scaled(here, left, MARGIN, cell), GREY)
    for area in areas if len(areas) <= _MOST_LOCATED else [chart.whole]:
        page.box(*_scaled(area, left, MARGIN, cell), edge=0.3)


def _scaled(area: Area, left: float, top: float, cell: float) -> tuple[float, float, float, float]:
    return left + area.left * cell, top + area.top * cell, area.width * cell, area.height * cell
