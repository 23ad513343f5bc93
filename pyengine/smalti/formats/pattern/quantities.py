"""How many of each colour someone has: a table, or a typed list such as "310: 2, 321: 1"."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from smalti import limits
from smalti.crafts.codes import CodeBook
from smalti.crafts.craft import MOST_QUANTITY
from smalti.errors import SmaltiError
from smalti.formats.files import check_length, shown_name
from smalti.formats.palettes import tables
from smalti.formats.palettes.source import PaletteFile, Unreadable

Quantities: TypeAlias = dict[str, int | None]  # by key. None is as many as it takes

# Headings, in lower case and letters only; the likelier come first.
_COLOR = (
    "code", "colorcode", "colourcode", "number", "no", "dmc", "floss", "id", "colorid", "colourid",
    "color", "colour", "name", "colorname", "colourname",
)  # fmt: skip
_QUANTITY = (
    "have", "owned", "stock", "instock", "quantity", "qty", "count", "amount", "skeins", "pieces",
    "pcs", "beads", "plates", "tiles", "bricks", "drills",
)  # fmt: skip
_PART = ("part", "itemid", "partnum", "blitemno")
_SEPARATORS = "\t;,|"  # in a line with no headings. A comma may also lie within a number
_LONGEST_LINE = 50_000  # characters: a typed list of a whole range fits
_SIGN = r"[:=×]|(?<=[\d\s])[x*](?=\s*\d)"
_NEXT_ENTRY = re.compile(r";|,(?!\d{3}\s*(?:[,;]|$))")  # not the comma of 1,200
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,.'’\s]\d{3})+")
_SPREADSHEET_MARKS = re.compile(r"^'|(?<=\d)\.0$")  # on a code kept as text, or made a number
_EXPONENT = re.compile(r"\d\.\d{1,9}[eE]\+?0?[0-6]")
_WHOLE = re.compile(r"(\d{1,9})(?:[.,]0{1,2})?")


class _Entry(NamedTuple):
    line: int
    code: str
    quantity: str


def read_quantities(data: bytes, name: str, book: CodeBook) -> Quantities:
    """A colour that is listed twice gets the sum."""
    check_length(len(data), limits.PALETTE_BYTES, name)
    found: Quantities = {}
    try:
        source = PaletteFile(data, name)
        for line, code, text in _entries(source, book):
            if not code:
                raise Unreadable(f"line {line} has no colour. Write its code, or remove the line.")
            try:
                key, quantity = book.key(_SPREADSHEET_MARKS.sub("", code)), _quantity(text)
            except SmaltiError as error:
                place = f"line {line}: " if len(source.raw_lines) > 1 else ""
                raise Unreadable(f"{place}{error}") from None
            before = found.get(key, 0)
            found[key] = None if quantity is None or before is None else before + quantity
        if not found:
            raise Unreadable("no colour is listed. Write a code and a quantity on each line.")
    except Unreadable as error:
        raise SmaltiError(f"{shown_name(name, 'Quantities')}: {error}") from None
    return found


def _entries(source: PaletteFile, book: CodeBook) -> Iterator[_Entry]:
    lines = list(tables.content_lines(source))
    if any(len(line) > _LONGEST_LINE for _, line in lines):
        raise Unreadable("a line is too long. Write a code and a quantity on each line.")
    for delimiter in filter(source.text.__contains__, tables.DELIMITERS):
        rows = tables.rows(source, delimiter, _has_number)
        for _, cells in islice(rows, tables.SAMPLE_ROWS):
            if columns := _columns(cells):
                return _table(rows, columns)
    return (entry for number, line in lines for entry in _listed(number, line, book))


def _has_number(cells: list[str]) -> bool:
    return any(_WHOLE.fullmatch(cell.strip()) for cell in cells)


def _columns(cells: list[str]) -> tuple[int, int] | None:
    """The places of the colour and the quantity, if these are headings."""
    find = tables.Headings(cells).find
    color, quantity = find(_COLOR), find(_QUANTITY)
    if color is None or quantity is None:
        return None
    if find(["code"]) is None and find(_PART) is not None:
        raise Unreadable(
            "this is a list of parts, whose colour numbers are not the maker's own. "
            "Keep the 1 × 1 pieces, in two columns: code and quantity."
        )
    return color, quantity


def _table(rows: Iterator[tables.Row], columns: tuple[int, int]) -> Iterator[_Entry]:
    for number, cells in rows:
        if _columns(cells) or next(filter(None, cells), "").lower().startswith("total"):
            continue
        code, quantity = (cells[place] if place < len(cells) else "" for place in columns)
        yield _Entry(number, code, quantity)


def _listed(number: int, line: str, book: CodeBook) -> Iterator[_Entry]:
    """A line with no headings above it."""
    if re.search(_SIGN, line, re.IGNORECASE):
        for entry in filter(str.strip, _NEXT_ENTRY.split(line)):
            code, *quantity = re.split(_SIGN, entry, maxsplit=1, flags=re.IGNORECASE)
            yield _Entry(number, code.strip(), "".join(quantity).strip())
        return
    delimiter = next((each for each in _SEPARATORS if each in line), None)
    if delimiter:
        cells = [cell for cell in tables.cells_of(line, delimiter) if cell]
    else:
        cells = [line] if book.matches(line) else line.rsplit(maxsplit=1)
    if any(_WHOLE.fullmatch(cell) for cell in cells[1:-1]):
        raise Unreadable(
            f"line {number} has several numbers. Head the columns code and quantity, "
            "or write it like 310: 2, 321: 1."
        )
    yield _Entry(number, cells[0], cells[-1] if len(cells) > 1 else "")


def _quantity(text: str) -> int | None:
    if not text:
        return None
    digits = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text
    if _EXPONENT.fullmatch(text):
        digits = f"{float(text):.2f}"
    if not (whole := _WHOLE.fullmatch(digits)) or int(whole[1]) > MOST_QUANTITY:
        raise SmaltiError(f"{text!r:.20} is no quantity. Write a whole number, such as 250.")
    return int(whole[1])
