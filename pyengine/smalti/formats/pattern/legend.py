"""The printed tables: the legend and, for a mosaic of several sizes of piece, its parts."""

from collections.abc import Sequence
from dataclasses import dataclass

from smalti.crafts.chart import Chart
from smalti.crafts.craft import key_of
from smalti.crafts.options import CAREFUL_CROSSES, PIECES, THRIFTY_CROSSES
from smalti.formats.pattern.cells import CellPainter
from smalti.formats.pattern.layout import BODY_TOP, FOOTER
from smalti.formats.pattern.paper import BLACK, GREY, MARGIN, PALE, Page

_ROW = 15.0
_COLUMN = 54.0
_OTHER_ROWS = 5  # the headings, the total and the notes


@dataclass(frozen=True)
class Table:
    """A row for each of `places` in the legend. A column ends with its total."""

    heading: str
    note: str
    places: Sequence[int]
    columns: dict[str, list[str]]

    def pages(self, height: float) -> list[range]:
        """The rows on each page."""
        rows, most = (
            range(len(self.places)),
            int((height - BODY_TOP - FOOTER) // _ROW) - _OTHER_ROWS,
        )
        return [rows[start : start + most] for start in rows[::most]]


def tables_of(chart: Chart) -> list[Table]:
    """The legend comes first."""
    options, counts = chart.options, chart.counts()
    columns = {options.words.cells.title(): _summed(counts)}
    if options.craft == "cross-stitch":
        fewest, most = (
            _summed([chart.skeins(count, crosses) or 0 for count in counts])
            for crosses in (THRIFTY_CROSSES, CAREFUL_CROSSES)
        )
        columns["Skeins"] = [a if a == b else f"{a}–{b}" for a, b in zip(fewest, most, strict=True)]
    if chart.stock and not options.joins_cells:
        have = (chart.stock.get(swatch.rgb) for swatch in chart.legend)
        columns["Have"] = [*("–" if each is None else f"{each:,}" for each in have), ""]
        columns["To buy"] = _summed(chart.to_buy)
    tables = [Table("Legend", chart.image.palette.name, range(len(counts)), columns)]
    if options.joins_cells:
        lots = chart.lots
        columns = {
            "Size": [*(lot.part.size for lot in lots), ""],
            "Part": [*(lot.part.bricklink for lot in lots), ""],
            "Pieces": _summed([lot.quantity for lot in lots]),
        }
        if chart.stock:
            columns["To buy"] = _summed([lot.to_buy for lot in lots])
        note = f"{PIECES[options.piece]}, by BrickLink’s part numbers."
        tables.append(Table("Parts", note, [lot.place for lot in lots], columns))
    return tables


def draw_table(page: Page, chart: Chart, painter: CellPainter, table: Table, rows: range) -> None:
    """Some of its rows. Chart readers on tablets look for the headings "Number" and "Name"."""
    right = page.book.width - MARGIN
    name_room = right - MARGIN - 156 - _COLUMN * len(table.columns)

    def write_row(y: float, code: str, name: str, values: list[str], bold: bool = False) -> None:
        page.text(code, MARGIN + 82, y, 10, room=68, bold=bold)
        page.text(name, MARGIN + 156, y, 10, room=name_room, bold=bold)
        for column, value in enumerate(values, 1 - len(values)):
            page.text(value, right + _COLUMN * column, y, 10, align=1, room=_COLUMN - 4, bold=bold)
        page.line((MARGIN, y + 4), (right, y + 4), width=0.4, color=BLACK if bold else PALE)

    y = BODY_TOP
    page.text("Symbol", MARGIN, y, 10, bold=True)
    write_row(y, "Number", "Name", list(table.columns), bold=True)
    for row in rows:
        y, swatch = y + _ROW, chart.legend[table.places[row]]
        painter.draw(page, [[table.places[row]]], (MARGIN + 6, y - 10), 13)
        page.box(MARGIN + 32, y - 9, 40, 11, swatch.rgb, edge=0.25)
        write_row(y, key_of(swatch), swatch.name, [each[row] for each in table.columns.values()])
    if rows.stop == len(table.places):
        write_row(y + _ROW, "Total", "", [each[-1] for each in table.columns.values()], bold=True)
        for line, note in enumerate(_notes(chart)):
            page.text(note, MARGIN, y + 34 + 10 * line, 8, room=right - MARGIN, color=GREY)


def _notes(chart: Chart) -> list[str]:
    skeins = (
        f"Skeins of 8 m are an estimate, from {CAREFUL_CROSSES:,} to {THRIFTY_CROSSES:,} crosses "
        "each in two strands on 14 count. Buy the larger number."
    )
    guide = "Printed colours are only a guide: buy by the number."
    return [*[skeins] * (chart.options.craft == "cross-stitch"), guide, chart.credit]


def _summed(numbers: list[int]) -> list[str]:
    return [f"{number:,}" for number in (*numbers, sum(numbers))]
