"""Tables with one colour a row, as spreadsheets and makers' charts have them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from smalti import limits
from smalti.formats.palettes.columns import Columns, from_header, guess, is_like_color
from smalti.formats.palettes.source import Source, Unreadable, bad_line, collect
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

_Row = tuple[int, list[str]]  # a line's number and its trimmed cells

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS = 40  # enough to tell the layout
_MOST_CELLS = 64  # in a row
_COMMENT = re.compile(r"#\s|//")
# Spreadsheets run a cell that begins with one of these; an apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@]")


def read(source: Source) -> Palette | None:
    layouts = [_layout(source, delimiter) for delimiter in _DELIMITERS]
    found = [layout for layout in layouts if layout]
    if not found:
        return None
    _, delimiter, columns, first_line = max(found, key=lambda layout: layout[0])
    rows = (row for row in _rows(source, delimiter) if row[0] >= first_line)
    try:
        return collect(_swatches(rows, columns, delimiter))
    except csv.Error:
        raise Unreadable("a quotation mark is never closed. Close or remove it.") from None


def _layout(source: Source, delimiter: str) -> tuple[int, str, Columns, int] | None:
    """How many rows fit, the delimiter, the columns, and the line on which the colours start."""
    try:
        rows = list(islice(_rows(source, delimiter), _SAMPLE_ROWS))
    except csv.Error:
        return None
    for place, (number, cells) in enumerate(rows):
        if columns := from_header(cells):
            fitting = sum(columns.color(row) is not None for _, row in rows[place + 1 :])
            return _SAMPLE_ROWS + fitting, delimiter, columns, number + 1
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
    return sum(columns.color(row) is not None for _, row in rows), delimiter, columns, first_line


def _rows(source: Source, delimiter: str) -> Iterator[_Row]:
    lines = source.text.split("\n")
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    end = 0
    for row in reader:
        start, end = end + 1, reader.line_num
        cells = [cell.strip() for cell in row[: limits.PALETTE_COLORS + 1]]
        if sum(is_like_color(line.split(delimiter)) for line in lines[start:end][:3]) > 1:
            raise csv.Error  # an open quotation mark has swallowed the next rows
        if any(cells) and not _COMMENT.match(cells[0]):
            yield start, cells[:_MOST_CELLS]


def _swatches(rows: Iterator[_Row], columns: Columns, delimiter: str) -> Iterator[Swatch]:
    for number, cells in rows:
        rgb = columns.color(cells)
        if rgb is None and from_header(cells) == columns:  # repeated, as in joined tables
            continue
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


def write(palette: Palette) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(["hex", "name", "code", "r", "g", "b"])
    for swatch in palette.swatches:
        texts = ["#" + to_hex(swatch.rgb), escape(swatch.name), escape(swatch.code)]
        # Where the delimiter is a semicolon, unquoted text could start a cell in its middle.
        quoting = csv.QUOTE_NONNUMERIC if ";" in "".join(texts) else csv.QUOTE_MINIMAL
        csv.writer(file, quoting=quoting).writerow([*texts, *swatch.rgb])
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark
