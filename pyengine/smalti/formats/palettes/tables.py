"""Tables as spreadsheets save them: their rows, and the row that heads the columns."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from smalti.formats.palettes.source import PaletteFile, Unreadable

Row: TypeAlias = tuple[int, list[str]]  # a line's number and its trimmed cells

DELIMITERS = ",;\t|"
SAMPLE_ROWS = 40  # enough to find the header and tell the layout
_MOST_CELLS = 64  # in a row
_LONGEST_ROW = 2000  # characters
_LONGEST_HEADING = 40
_COMMENT = re.compile(r'"?(#\s|//|sep=."?$)')


class Headings:
    """A row as headings. Only letters count, and a remark in brackets may be left out."""

    def __init__(self, cells: list[str]) -> None:
        texts = [cell[:_LONGEST_HEADING].lower() for cell in cells]
        self._places: dict[str, int] = {}
        for ignored in (r"[^a-z]", r"\(.*|[^a-z]"):
            for place, text in enumerate(texts):
                self._places.setdefault(re.sub(ignored, "", text), place)

    def find(self, words: Iterable[str]) -> int | None:
        """The place of the first of `words` that heads a column."""
        return next((self._places[word] for word in words if word in self._places), None)

    def find_all(self, words: tuple[str, ...]) -> tuple[int, ...]:
        """The place of each, or nothing unless all head a column."""
        places = tuple(self._places[word] for word in words if word in self._places)
        return places if len(places) == len(words) else ()


def content_lines(source: PaletteFile) -> Iterator[tuple[int, str]]:
    """The numbered lines, without comments, empty rows and the rule of a Markdown table."""
    return (each for each in source.lines if _has_content(each[1]))


def rows(
    source: PaletteFile, delimiter: str, is_entry: Callable[[list[str]], bool]
) -> Iterator[Row]:
    """`is_entry` knows a row of the table's body, which a stray quote must not swallow."""
    lines = iter(source.lines)
    for number, line in lines:
        if not _has_content(line):
            continue
        text = source.raw_lines[number - 1][:_LONGEST_ROW]  # leading tabs are empty cells
        cells = _split(text, delimiter)
        # A quoted cell may go on in the next lines.
        while cells[-1].endswith("\n") and text.count('"') % 2 and len(text) < _LONGEST_ROW:
            _, more = next(lines, (0, ""))
            if not more or (more.count('"') % 2 == 0 and is_entry(more.split(delimiter))):
                raise Unreadable(f"line {number} has an open quotation mark. Close or remove it.")
            text += " " + more[:_LONGEST_ROW]
            cells = _split(text, delimiter)
        if any(cells := [cell.strip() for cell in cells[:_MOST_CELLS]]):
            yield number, cells


def cells_of(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line."""
    return [cell.strip() for cell in _split(line, delimiter)]


def _has_content(line: str) -> bool:
    return bool(line.strip(' \t,;|-:"')) and not _COMMENT.match(line)


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True)) or [""]
