"""The fonts of the PDF. Symbols and most scripts are embedded, as TrueType.

A font for East Asia would be a hundred times the size, so that text is set in Adobe's standard
fonts, which PDF readers bring themselves.
"""

import hashlib
import unicodedata
from collections.abc import Collection
from itertools import groupby
from typing import Any, Protocol

from smalti.formats.pattern.right_to_left import as_drawn
from smalti.formats.pattern.truetype import typeface

SYMBOLS, TEXT = "symbols", "text"
_FULL_WIDTH = 1000
_UNPRINTABLE = "?"
# By name: the codec that tells which characters it has, its font, its map and its collection.
_EAST_ASIAN = {
    "Chinese": ("gbk", "STSong-Light", "UniGB-UCS2-H", "GB1"),
    "Japanese": ("shift_jis", "HeiseiKakuGo-W5", "UniJIS-UCS2-H", "Japan1"),
    "Korean": ("euc_kr", "HYGoThic-Medium", "UniKS-UCS2-H", "Korea1"),
}
_DESCRIPTOR = {"Type": "/FontDescriptor", "ItalicAngle": 0, "Flags": 4, "StemV": 80}
_EAST_ASIAN_METRICS = {"FontBBox": [0, -200, 1000, 900], "Ascent": 880, "Descent": -120}
_MOST_MAPPED = 100  # characters in one block of a CMap
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class Refer(Protocol):
    """Makes an object of a dictionary, or a stream if there is data, and gives its reference."""

    def __call__(self, entries: dict[str, Any], data: bytes | None = None) -> object: ...


def _font_for(character: str) -> str | None:
    if character in typeface(TEXT).glyphs:
        return TEXT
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
    for character in as_drawn(" ".join(unicodedata.normalize("NFC", text).split())):
        plain = unicodedata.normalize("NFKD", character)[0]
        if _font_for(character):
            kept.append(character)
        elif unicodedata.category(character) not in ("Mn", "Me", "Cf", "Cc", "Sk", "So"):
            kept.append(plain if _font_for(plain) else _UNPRINTABLE)
    return " ".join("".join(kept).split()) or _UNPRINTABLE * bool(text.strip())


def width_of(text: str, size: float) -> float:
    """The length of printable text, in the unit of `size`."""
    font = typeface(TEXT)
    return sum(font.width(c) if c in font.glyphs else _FULL_WIDTH for c in text) * size / 1000


def runs(text: str) -> list[tuple[str, str]]:
    """Printable text as the names of fonts, each with the characters to show in it."""
    return [(str(font), "".join(characters)) for font, characters in groupby(text, _font_for)]


def encoded(font: str, characters: str) -> str:
    """A PDF string that shows these characters in a font."""
    if font in _EAST_ASIAN:
        return f"<{characters.encode('utf-16-be').hex()}>"
    return f"<{''.join(f'{typeface(font).glyphs[each]:04x}' for each in characters)}>"


def describe_font(name: str, characters: Collection[str], refer: Refer) -> dict[str, Any]:
    """The PDF dictionary of a font in which these characters are shown."""
    if name not in _EAST_ASIAN:
        return _embedded(name, sorted(characters), refer)
    _, base, encoding, ordering = _EAST_ASIAN[name]
    descriptor = {**_DESCRIPTOR, "FontName": f"/{base}", "CapHeight": 880, **_EAST_ASIAN_METRICS}
    glyphs = _glyph_font("/CIDFontType0", f"/{base}", ordering, 2, refer(descriptor))
    return _composite_font(f"/{base}-{encoding}", f"/{encoding}", refer(glyphs))


def _embedded(name: str, characters: list[str], refer: Refer) -> dict[str, Any]:
    font = typeface(name)
    data = font.subset(characters)
    tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(data).digest()[:6])
    base = f"/{tag}+Smalti{name.title()}"  # the standard has six letters mark a subset
    metrics = {"Ascent": font.ascent, "Descent": font.descent, "CapHeight": font.ascent}
    descriptor = {**_DESCRIPTOR, "FontName": base, "FontBBox": font.box, **metrics}
    descriptor["FontFile2"] = refer({"Length1": len(data)}, data)
    glyphs = _glyph_font("/CIDFontType2", base, "Identity", 0, refer(descriptor))
    glyphs["CIDToGIDMap"] = "/Identity"
    glyphs["W"] = [each for c in characters for each in (font.glyphs[c], [font.width(c)])]
    pairs = [f"{encoded(name, each)} <{ord(each):04x}>" for each in characters]
    blocks = (pairs[at : at + _MOST_MAPPED] for at in range(0, len(pairs), _MOST_MAPPED))
    mapped = "\n".join("\n".join([f"{len(b)} beginbfchar", *b, "endbfchar"]) for b in blocks)
    to_unicode = refer({}, _TO_UNICODE.format(mapped).encode())
    return {**_composite_font(base, "/Identity-H", refer(glyphs)), "ToUnicode": to_unicode}


def _glyph_font(
    kind: str, base: str, ordering: str, supplement: int, descriptor: object
) -> dict[str, Any]:
    system = {"Registry": "(Adobe)", "Ordering": f"({ordering})", "Supplement": supplement}
    font = {"Type": "/Font", "Subtype": kind, "BaseFont": base}
    return {**font, "CIDSystemInfo": system, "FontDescriptor": descriptor}


def _composite_font(base: str, encoding: str, glyphs: object) -> dict[str, Any]:
    font = {"Type": "/Font", "Subtype": "/Type0", "BaseFont": base}
    return {**font, "Encoding": encoding, "DescendantFonts": [glyphs]}
