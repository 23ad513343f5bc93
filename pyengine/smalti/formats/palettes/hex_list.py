"""Hex codes, one a line or loose in pasted text. Lines of three numbers count too."""

import re
from collections.abc import Iterator
from itertools import islice

from smalti import limits
from smalti.formats.palettes.css_color import FUNCTION
from smalti.formats.palettes.notation import is_near_miss, parse, parse_bytes
from smalti.formats.palettes.source import (
    PaletteFile,
    Unreadable,
    bad_line,
    check_count,
    collect,
    join_lines,
)
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

_WORD = re.compile(FUNCTION + r"|[#$]?\w+", re.IGNORECASE)
_COMMENT = re.compile(r";|//|#(?!\w)")
_NUMBERS = re.compile(r"[(\[]?(\d{1,3})[\s,;]+(\d{1,3})[\s,;]+(\d{1,3})(?![\w.])[)\]]?(.*)")
_TRIPLE = re.compile(r"\b\d{1,3}(?:[\s,;]{1,9}\d{1,3}){2}\b")  # never part of a title
_LINK = re.compile(r"https?://\S+")
_COOLORS = re.compile(r"https?://coolors\.co/")  # its links spell out the palette
_AROUND_NAMES = " \t,;:=|\"'-–*/`"
_MOST_WORDS = 16 * limits.PALETTE_COLORS
_EXAMPLE = "#ff8800"


def read(source: PaletteFile) -> Palette | None:
    if not source.lines or source.starts_with("<"):  # markup is full of stray codes
        return None
    if next(islice(_WORD.finditer(source.text), _MOST_WORDS, None), None):
        raise Unreadable(
            f"it is too long for a list of {limits.PALETTE_COLORS:,} colours. Shorten it."
        )
    return collect(_swatches(source))


def _swatches(source: PaletteFile) -> Iterator[Swatch]:
    lines = [
        (number, _LINK.sub("", _COOLORS.sub("", line)).strip())
        for number, line in source.lines
        if not _COMMENT.match(line)
    ]
    lines = _put_alpha_last(lines)
    for place, (number, line) in enumerate(lines):
        words = [match[0] for match in _WORD.finditer(line)]
        swatches = _from_codes(line, words) or _from_numbers(line)
        if not words:
            continue
        if _has_mistake(words, len(swatches)) or (not swatches and _TRIPLE.search(line)):
            raise bad_line(number, line, _EXAMPLE)
        is_heading = (place == 0 and not line[0].isdigit()) or line[0] == "#" or line[-1] == ":"
        is_chat = not source.name and len(words) > 1 and not line[0].isdigit()
        if not (swatches or is_heading or is_chat):
            raise bad_line(number, line, _EXAMPLE)
        yield from swatches


def _put_alpha_last(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Mark bare codes as RRGGBBAA where all end in ff and not all begin so."""
    if all(re.fullmatch(r"[0-9a-fA-F]{6}[fF]{2}", line) for _, line in lines) and any(
        line[:2].lower() != "ff" for _, line in lines
    ):
        return [(number, "#" + line) for number, line in lines]
    return lines


def _from_codes(line: str, words: list[str]) -> list[Swatch]:
    codes = []
    for word in words:
        if rgb := parse(word):
            codes.append((word, rgb))
            check_count(len(codes))
    if len(codes) < len(words) or any(word.isalpha() and word.istitle() for word in words):
        # Among other words, "facade", "123456" and "#310" may be names and numbers.
        marked = [code for code in codes if not code[0].isalnum() and len(code[0]) > 5]
        if marked:
            codes = [
                code
                for code in codes
                if not (
                    code[0].isalpha() or code[0].isdigit() or re.fullmatch(r"#\d{3,4}", code[0])
                )
                or re.fullmatch(r"#(\d)\1\1", code[0])
            ]
    if len(codes) != 1:
        return [Swatch(rgb) for _, rgb in codes]
    word, rgb = codes[0]
    before, _, after = line.partition(word)
    if before.endswith("(") and after.startswith(")"):
        before, after = before[:-1], after[1:]
    before = re.sub(r"^\d+[.)]\s", "", before)  # a numbered list
    name = " ".join(part.strip(_AROUND_NAMES) for part in (before, after))
    return [Swatch(rgb, name if any(map(str.isalnum, name)) else "")]


def _from_numbers(line: str) -> list[Swatch]:
    match = _NUMBERS.fullmatch(line)
    rgb = parse_bytes(list(match.groups()[:3])) if match else None
    if not (match and rgb) or len(re.findall(r"\b\d+\b", match[4][:100])) > 2:  # more colours?
        return []
    name = match[4].strip(_AROUND_NAMES)
    return [Swatch(rgb, "" if name.isdigit() else name)]  # a fourth number is alpha


def _has_mistake(words: list[str], colors: int) -> bool:
    """Whether a word was meant as a colour and is none."""
    for word in words:
        if parse(word) is None:
            # Beside one colour, "#12" or "80015" may be a part of its name.
            may_be_name = colors == 1 and (len(word) < 4 if word[0] == "#" else len(word) != 6)
            if "(" in word or (is_near_miss(word) and not may_be_name):
                return True
    return False


def write(palette: Palette) -> bytes:
    return join_lines([to_hex(swatch.rgb) for swatch in palette.swatches])
