"""Finding which columns of a table hold the colour, the name and the code."""

import re
from dataclasses import dataclass, replace

from smalti.formats.palettes.notation import is_near_miss, parse, parse_bytes
from smalti.formats.palettes.tables import Headings
from smalti.imaging.color import Rgb

# Headings, in lower case and letters only; the likelier come first.
_HEX = ("hex", "hexcode", "hexcolor", "hexcolour", "hexvalue", "rgbhex", "html", "rgb", "rgbcode")
_NAME = ("name", "colorname", "colourname", "description", "label", "title", "nom", "nombre")
_CODE = ("code", "colorcode", "colourcode", "floss", "dmc", "number", "no", "ref", "sku", "id")
_VAGUE = ("color", "colour", "value")  # the colour, or its name if another column has the colour
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:[eE][+-]\d+)?")
_CHANNELS = (("r", "g", "b"), ("red", "green", "blue"))


@dataclass(frozen=True)
class Columns:
    """Places in a row."""

    hex: int | None = None
    channels: tuple[int, ...] = ()
    name: int | None = None
    code: int | None = None

    def color(self, cells: list[str]) -> Rgb | None:
        """The colour of one row. Three numbers go first: spreadsheets mangle bare hex codes."""
        numbers = [cells[place] for place in self.channels if place < len(cells)]
        code = cells[self.hex] if self.hex is not None and self.hex < len(cells) else ""
        if code.startswith("#") and (rgb := parse(code)):
            return rgb
        return parse_bytes(numbers) or parse(code) or parse_bytes(re.split(r"[\s,;]+", code))


def from_header(cells: list[str]) -> Columns | None:
    """The columns that a header row names."""
    if any("rgb(" in cell.lower() for cell in cells):  # a colour, cut at its commas
        return None
    headings = Headings(cells)
    find, named = headings.find, next(filter(None, map(headings.find_all, _CHANNELS)), ())
    columns = Columns(find(_HEX), named, find(_NAME), find(_CODE))
    if len(cells) < 2 or is_like_color(cells) or (columns.hex is None and not named):
        return None
    return replace(columns, name=find(_VAGUE)) if columns.name is None else columns


def is_like_color(cells: list[str]) -> bool:
    """Whether a row holds a colour, be it a faulty one, and so is no title."""
    words = [cell.strip() for cell in cells[:64]]
    return sum(bool(_NUMBER.fullmatch(word)) for word in words) >= 2 or any(
        parse(word) or is_near_miss(word) for word in words
    )


def guess(rows: list[list[str]]) -> Columns | None:
    """The columns of a table with no header that we know, from what most rows hold."""
    rows = [row for row in rows if is_like_color(row)]
    width = max(map(len, rows), default=0)
    table = [[row[place] if place < len(row) else "" for row in rows] for place in range(width)]
    half = len(rows) / 2
    coded = [place for place in range(width) if sum(bool(parse(x)) for x in table[place]) > half]
    numeric = [
        place
        for place in range(width)
        if sum(bool(parse_bytes([cell] * 3)) for cell in table[place]) >= half
    ]
    runs = [(p, p + 1, p + 2) for p in numeric if p + 1 in numeric and p + 2 in numeric]
    if len(runs) > 1 and _counts_up(table[runs[0][0]]):
        del runs[0]
    # A maker's number of six digits reads as a hex code too.
    if lettered := [place for place in coded if not all(map(str.isdigit, table[place]))]:
        coded = lettered
    elif runs:
        coded = []
    if width < 2 or not (coded or runs) or has_several_a_row(rows):
        return None
    columns = Columns(coded[0] if coded else None, runs[0] if runs else ())
    taken = [*coded, *columns.channels]
    texts = [place for place in range(width) if place not in taken and any(table[place])]
    # Charts put the code and the name before the colour, and remarks after it.
    texts = ([place for place in texts if place < min(taken)] or texts)[:2]
    if len(texts) == 2:
        name, code = sorted(texts, key=lambda place: (_digit_share(table[place]), -place))
        return replace(columns, name=name, code=code)
    if texts and all(map(str.isdigit, table[texts[0]])):  # a number, or alpha if it follows
        return replace(columns, code=texts[0] if texts[0] < min(taken) else None)
    return replace(columns, name=texts[0] if texts else None)


def has_several_a_row(rows: list[list[str]]) -> bool:
    """Whether this is a list of colours with commas between, which must not be read as a table."""
    for row in rows:
        words = [word for cell in row for word in re.split(r"[\s,;|]+", cell[:200])]
        is_all_codes = all(parse(word) for word in words if word)
        # Beside other words, "123456" is a maker's number and "Facade" a name.
        colors = [parse(w) for w in words if is_all_codes or not (w.isdigit() or w.isalpha())]
        if len(set(colors) - {None}) > 1 or (is_all_codes and len(colors) - colors.count(None) > 1):
            return True
        if len(row) >= 6 and all(map(str.isdigit, row)):
            return True
    return False


def _counts_up(cells: list[str]) -> bool:
    return len(cells) > 1 and any(
        cells == [str(start + step) for step in range(len(cells))] for start in (0, 1)
    )


def _digit_share(cells: list[str]) -> float:
    text = "".join(cell[:40] for cell in cells)
    return sum(map(str.isdigit, text)) / len(text)
