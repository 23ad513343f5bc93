"""Text in the fonts that PDF readers bring themselves, so that none is downloaded or embedded.

Helvetica serves for Latin, Greek and Cyrillic. Each line of `widths.txt` is a code point and the
advances from there on, in thousandths of the size. Adobe's standard fonts serve for East Asia.
"""

import unicodedata
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

_FULL_WIDTH = 1000
_UNPRINTABLE = "?"
_WESTERN = "F0"
# By name: the codec that tells which characters it has, its font, its map and its collection.
_EAST_ASIAN = {
    "Chinese": ("gbk", "STSong-Light", "UniGB-UCS2-H", "GB1"),
    "Japanese": ("shift_jis", "HeiseiKakuGo-W5", "UniJIS-UCS2-H", "Japan1"),
    "Korean": ("euc_kr", "HYGoThic-Medium", "UniKS-UCS2-H", "Korea1"),
}


@cache
def _widths() -> dict[int, int]:
    lines = (Path(__file__).parent / "widths.txt").read_text(encoding="ascii").splitlines()
    return {
        point: int(width)
        for first, *widths in map(str.split, lines)
        for point, width in enumerate(widths, int(first, 16))
    }


def _font_for(character: str) -> str | None:
    """Helvetica is one font for Western text, which every reader has, and one for each other block
    of 256 code points."""
    if ord(character) in _widths():
        return _WESTERN if character.encode("cp1252", "ignore") else f"F{ord(character) >> 8}"
    if unicodedata.east_asian_width(character) in "WF":
        for name, (codec, *_) in _EAST_ASIAN.items():
            if character.encode(codec, "ignore"):
                return name
    return None


def printable(text: str) -> str:
    """One line. A letter that no font has loses its accents, or else becomes a question mark.

    Emoji are left out.
    """
    kept = []
    for character in " ".join(unicodedata.normalize("NFC", text).split()):
        plain = unicodedata.normalize("NFKD", character)[0]
        if _font_for(character):
            kept.append(character)
        elif unicodedata.category(character) not in ("Mn", "Me", "Cf", "Cc", "Sk", "So"):
            kept.append(plain if _font_for(plain) else _UNPRINTABLE)
    return " ".join("".join(kept).split()) or _UNPRINTABLE * bool(text.strip())


def width_of(text: str, size: float) -> float:
    """The length of printable text, in the unit of `size`."""
    return sum(_widths().get(ord(each), _FULL_WIDTH) for each in text) * size / 1000


def runs(text: str) -> list[tuple[str, bytes]]:
    """Printable text as the names of fonts, each with the codes to show in it."""
    found = []
    for font, characters in groupby(text, _font_for):
        codes = "".join(characters).encode("cp1252" if font == _WESTERN else "utf-16-be")
        found.append((str(font), codes if font in (_WESTERN, *_EAST_ASIAN) else codes[1::2]))
    return found


def describe_font(name: str) -> dict[str, Any]:
    """The PDF dictionary of a font that `runs` named."""
    if name in _EAST_ASIAN:
        _, base, encoding, ordering = _EAST_ASIAN[name]
        descriptor = {"Type": "/FontDescriptor", "FontName": f"/{base}", "Flags": 4, "StemV": 80}
        descriptor |= {"FontBBox": [0, -200, 1000, 900], "ItalicAngle": 0, "CapHeight": 880}
        glyphs = {
            "Type": "/Font",
            "Subtype": "/CIDFontType0",
            "BaseFont": f"/{base}",
            "CIDSystemInfo": {"Registry": "(Adobe)", "Ordering": f"({ordering})", "Supplement": 2},
            "FontDescriptor": {**descriptor, "Ascent": 880, "Descent": -120},
        }
        font = {"Type": "/Font", "Subtype": "/Type0", "BaseFont": f"/{base}"}
        return {**font, "Encoding": f"/{encoding}", "DescendantFonts": [glyphs]}
    first = int(name.removeprefix("F")) << 8
    western = map(ord, bytes(range(256)).decode("cp1252", "replace"))
    points = list(range(first, first + 256) if first else western)
    renamed = {"Differences": [0, *(f"/uni{point:04X}" for point in points)]}
    return {
        "Type": "/Font",
        "Subtype": "/Type1",
        "BaseFont": "/Helvetica",
        "Encoding": renamed if first else "/WinAnsiEncoding",
        "FirstChar": 0,
        "LastChar": 255,
        "Widths": [_widths().get(point, 0) for point in points],
    }
