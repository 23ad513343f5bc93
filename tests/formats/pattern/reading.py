"""Reads a printed pattern with pypdf, from nothing but what is drawn on its pages."""

import io
import re
from dataclasses import dataclass, field

import numpy as np
import pypdf


@dataclass
class Page:
    """Positions are points from the top left. A stamp is (symbol, x, y, side), at its middle."""

    size: tuple
    text: str = ""
    stamps: list = field(default_factory=list)
    repeats: list = field(default_factory=list)  # the stamps in grey
    grounds: set = field(default_factory=set)  # the colours that cells are filled with
    outlines: list = field(default_factory=list)  # (left, top, width, height) in cells
    words: list = field(default_factory=list)  # (text, x, y)
    lines: list = field(default_factory=list)  # (width, x, y, to x, to y)
    frame: tuple = ()  # the bottom right corner of the grid
    arrows: list = field(default_factory=list)  # the tips of triangles

    @property
    def cells(self):
        """The chart's stamps, without those of the key below it."""
        key = min((y for text, _, y in self.words if text.startswith("On ")), default=np.inf)
        return [stamp for stamp in self.stamps if stamp[2] < key]

    @property
    def span(self):
        """The first column and row, from 0, if it is a page of the chart."""
        found = re.search(r"Columns (\d+)–\d+, rows (\d+)", self.text)
        return found and (int(found[1]) - 1, int(found[2]) - 1)

    @property
    def origin(self):
        """Where that cell begins: the page's own cells end at the frame's bottom right."""
        last = re.search(r"Columns \d+–(\d+), rows \d+–(\d+)", self.text).groups()
        own = np.array(last, int) - self.span
        return np.array(self.frame) - own * self.cells[0][3]

    def row_of(self, stamp):
        """The words on a stamp's line, from it to the right."""
        _, x, y, _ = stamp
        words = sorted((at, text) for text, at, base in self.words if abs(base - 3 - y) < 2)
        return [text for at, text in words if at > x]


def read_pattern(data):
    return [_read(page) for page in pypdf.PdfReader(io.BytesIO(data), strict=True).pages]


def legend_of(pages):
    """By stamp, the words of its row."""
    listing = [page for page in pages if page.text.startswith("Legend")]
    return {stamp[0]: page.row_of(stamp) for page in listing for stamp in page.stamps}


def followed(pages, shape):
    """The code in each cell, from the symbols and the legend alone. A repeat must agree."""
    legend, worked, repeated = legend_of(pages), np.full(shape, "", object), []
    for page in (page for page in pages if page.span):
        left, top = page.origin
        for stamps in (page.cells, page.repeats):
            for symbol, x, y, side in stamps:
                at = page.span[1] + int((y - top) // side), page.span[0] + int((x - left) // side)
                if stamps is page.repeats:
                    repeated.append((at, legend[symbol][0]))
                else:
                    assert worked[at] == ""
                    worked[at] = legend[symbol][0]
    assert all(worked[at] == code for at, code in repeated)
    return worked


def _read(source):
    page = Page((float(source.mediabox.width), float(source.mediabox.height)))
    height, fonts = page.size[1], source["/Resources"]["/Font"]
    matrix, saved, path, width, font = np.eye(3), [], [], 1, None
    characters = {name: _characters(each.get_object()) for name, each in fonts.items()}
    fill, symbol_at, boxes = None, None, []
    for operands, operator in source.get_contents().operations:
        match operator.decode():
            case "q":
                saved.append(matrix)
            case "Q":
                matrix = saved.pop()
            case "cm":
                matrix = np.c_[np.array(operands, float).reshape(3, 2), [0, 0, 1]] @ matrix
            case "rg":
                fill = tuple(round(255 * float(level)) for level in operands)
            case "re":
                x, y, across, down = map(int, operands)
                boxes.append((x, -y, across, -down))
            case "n":
                boxes = []
            case "Tm":
                size, _, _, _, x, y = map(float, operands)
                symbol_at = np.array([x + size / 2, y + size / 2, 1]) @ matrix
            case "w":
                width = float(operands[0])
            case "m" | "l":
                path.append((float(operands[0]), height - float(operands[1])))
            case "S" | "f":
                if len(path) == 2:
                    page.lines.append((width, *path[0], *path[1]))
                if len(path) == 3:
                    page.arrows.append(path[0])
                if len(path) == 5 and width > 1:
                    page.frame = path[2]
                if operator == b"S" and boxes:
                    page.outlines = boxes
                elif boxes:
                    page.grounds.add(fill)
                path, boxes = [], []
            case "Td":
                page.words.append(("", float(operands[0]), height - float(operands[1])))
            case "Tf":
                font = operands[0]
            case "Tj" if font == "/symbols":
                symbol = _decoded(operands[0].original_bytes, characters[font])
                stamp = symbol, symbol_at[0], height - symbol_at[1], matrix[0, 0]
                (page.repeats if 0 < fill[0] < 255 else page.stamps).append(stamp)
            case "Tj":
                text, x, y = page.words.pop()
                text += _decoded(operands[0].original_bytes, characters[font])
                page.words.append((text, x, y))
    page.text = "\n".join(text for text, _, _ in page.words)
    return page


def _characters(font):
    """By glyph, what the font says that it stands for. None if its codes are Unicode."""
    if "/ToUnicode" not in font:
        return None
    mapped = font["/ToUnicode"].get_data().partition(b"beginbfchar")[2]
    return {int(a, 16): chr(int(b, 16)) for a, b in re.findall(rb"<(\w+)> <(\w+)>", mapped)}


def _decoded(codes, characters):
    if characters is None:
        return codes.decode("utf-16-be")
    return "".join(characters[glyph] for glyph in np.frombuffer(codes, ">u2").tolist())
