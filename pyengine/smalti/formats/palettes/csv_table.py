"""Tables with one colour a row, as spreadsheets and makers' charts have them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from smalti import limits
from smalti.formats.palettes import tables
from smalti.formats.palettes.columns import (
    Columns,
    from_header,
    guess,
    has_several_a_row,
    is_like_color,
)
from smalti.formats.palettes.source import PaletteFile, bad_line, collect
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

# Spreadsheets run a cell that begins with one of these; an apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@]")


class _Layout(NamedTuple):
    delimiter: str
    columns: Columns
    has_header: bool
    first_line: int  # of the colours
    fitting_rows: int  # among the sample


def read(source: PaletteFile) -> Palette | None:
    layouts = [_layout(source, delimiter) for delimiter in tables.DELIMITERS]
    found = [layout for layout in layouts if layout]
    if not found:
        return None
    layout = max(found, key=lambda layout: (layout.has_header, layout.fitting_rows))
    every_row = tables.rows(source, layout.delimiter, is_like_color)
    body = (row for row in every_row if row[0] >= layout.first_line)
    unrepeated = (row for row in body if from_header(row[1]) != layout.columns)  # joined tables
    rows = list(islice(unrepeated, limits.PALETTE_COLORS + 1))
    if not layout.has_header and has_several_a_row([cells for _, cells in rows]):
        return None
    return collect(_swatches(rows, layout.columns, layout.delimiter))


def _layout(source: PaletteFile, delimiter: str) -> _Layout | None:
    if delimiter not in source.text:
        return None
    rows = list(islice(tables.rows(source, delimiter, is_like_color), tables.SAMPLE_ROWS))
    for place, (number, cells) in enumerate(rows):
        if columns := from_header(cells):
            fitting = sum(columns.color(row) is not None for _, row in rows[place + 1 :])
            return _Layout(delimiter, columns, True, number + 1, fitting)
        if is_like_color(cells):
            break
    # Loose text has commas too: with no header, only a file or copied cells are a table.
    if not (source.name or delimiter == "\t" or len(rows) > 1):
        return None
    columns = guess([cells for _, cells in rows])
    if columns is None:
        return None
    first_line = next(
        number for number, cells in rows if columns.color(cells) or is_like_color(cells)
    )
    fitting = sum(columns.color(row) is not None for _, row in rows)
    return _Layout(delimiter, columns, False, first_line, fitting)


def _swatches(rows: list[tables.Row], columns: Columns, delimiter: str) -> Iterator[Swatch]:
    for number, cells in rows:
        rgb = columns.color(cells)
        if rgb is None:
            raise bad_line(number, delimiter.join(cells), "the other rows")
        name, code = (_unescape(cells, column) for column in (columns.name, columns.code))
        yield Swatch(rgb, name, code)


def _unescape(cells: list[str], column: int | None) -> str:
    text = cells[column] if column is not None and column < len(cells) else ""
    return text.removeprefix("'") if _FORMULA.match(text) else text


def escape(text: str) -> str:
    """Users' text as a cell that no spreadsheet takes for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def encode(table: str) -> bytes:
    """UTF-8, with the mark that Excel needs for anything but ASCII."""
    return table.encode("ascii" if table.isascii() else "utf-8-sig", "replace")


def write(palette: Palette) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file)
    quoting_writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["hex", "name", "code", "r", "g", "b"])
    for swatch in palette.swatches:
        texts = ["#" + to_hex(swatch.rgb), escape(swatch.name), escape(swatch.code)]
        # Where the delimiter is a semicolon, unquoted text could start a cell in its middle.
        (quoting_writer if ";" in "".join(texts) else writer).writerow([*texts, *swatch.rgb])
    return encode(file.getvalue())
