"""Tables with one colour a row, as spreadsheets and makers' charts have them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from smalti import limits
from smalti.formats.palettes.columns import (
    Columns,
    from_header,
    guess,
    has_several_a_row,
    is_like_color,
)
from smalti.formats.palettes.source import PaletteFile, Unreadable, bad_line, collect
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

_Row = tuple[int, list[str]]  # a line's number and its trimmed cells

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS = 40  # enough to tell the layout
_MOST_CELLS = 64  # in a row
_LONGEST_ROW = 2000  # characters
_COMMENT = re.compile(r"#\s|//")
# Spreadsheets run a cell that begins with one of these; an apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@]")


class _Layout(NamedTuple):
    delimiter: str
    columns: Columns
    has_header: bool
    first_line: int  # of the colours
    fitting_rows: int  # among the sample


def read(source: PaletteFile) -> Palette | None:
    layouts = [_layout(source, delimiter) for delimiter in _DELIMITERS]
    found = [layout for layout in layouts if layout]
    if not found:
        return None
    layout = max(found, key=lambda layout: (layout.has_header, layout.fitting_rows))
    body = (row for row in _rows(source, layout.delimiter) if row[0] >= layout.first_line)
    unrepeated = (row for row in body if from_header(row[1]) != layout.columns)  # joined tables
    rows = list(islice(unrepeated, limits.PALETTE_COLORS + 1))
    if not layout.has_header and has_several_a_row([cells for _, cells in rows]):
        return None
    return collect(_swatches(rows, layout.columns, layout.delimiter))


def _layout(source: PaletteFile, delimiter: str) -> _Layout | None:
    if delimiter not in source.text:
        return None
    rows = list(islice(_rows(source, delimiter), _SAMPLE_ROWS))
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


def _rows(source: PaletteFile, delimiter: str) -> Iterator[_Row]:
    lines = iter(source.lines)
    for number, line in lines:
        if _COMMENT.match(line) or not line.strip("|-: "):  # or the rule of a Markdown table
            continue
        text = source.raw_lines[number - 1][:_LONGEST_ROW]  # leading tabs are empty cells
        cells = _split(text, delimiter)
        # A quoted cell may go on in the next lines, but a stray quote must swallow no colour.
        while cells[-1].endswith("\n") and text.count('"') % 2 and len(text) < _LONGEST_ROW:
            _, more = next(lines, (0, ""))
            if not more or (more.count('"') % 2 == 0 and is_like_color(more.split(delimiter))):
                raise Unreadable(f"line {number} has an open quotation mark. Close or remove it.")
            text += " " + more[:_LONGEST_ROW]
            cells = _split(text, delimiter)
        if any(cells := [cell.strip() for cell in cells[:_MOST_CELLS]]):
            yield number, cells


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True)) or [""]


def _swatches(rows: list[_Row], columns: Columns, delimiter: str) -> Iterator[Swatch]:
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
