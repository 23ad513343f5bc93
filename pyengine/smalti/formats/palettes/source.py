"""What every palette reader shares: the file as text, its errors and its limits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PureWindowsPath

from smalti import limits
from smalti.formats.palettes.encoding import decode
from smalti.imaging.palette import Palette, Swatch

NAME_LENGTH = 255  # characters
_MOST_LINES = 16 * limits.PALETTE_COLORS  # indented JSON spends about ten on a colour
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_MOST_CONTROLS = 0.02  # of a text's characters; binary files have five times as many
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around text copied from Markdown
_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff]+")


class Unreadable(Exception):
    """What is wrong with a palette, in words that follow the file's name and a colon."""


@dataclass(frozen=True)
class PaletteFile:
    """A file that may be a palette. Pasted text has no name."""

    data: bytes
    name: str

    @property
    def extension(self) -> str:
        """In lower case, without the dot."""
        return self.name.rpartition(".")[2].lower() if "." in self.name else ""

    @property
    def stem(self) -> str:
        """The name without folders and extension."""
        return PureWindowsPath(self.name).stem  # it knows both kinds of slash

    @cached_property
    def text(self) -> str:
        """The content with plain line feeds, or "" if it is not text."""
        # DOS ends a text with Ctrl-Z, and joined files have marks in the middle.
        text = decode(self.data).rstrip("\0\x1a").replace("\ufeff", "").replace("\u200b", "")
        text, controls = _CONTROL.subn(" ", text)
        if controls > len(text) * _MOST_CONTROLS:
            return ""
        return _FENCE.sub("", re.sub(r"\r\n?|[\u2028\u2029]", "\n", text))

    @cached_property
    def raw_lines(self) -> list[str]:
        """Every line as it stands."""
        lines = self.text.split("\n", _MOST_LINES)
        if len(lines) > _MOST_LINES:
            raise Unreadable(
                f"it has more than {_MOST_LINES:,} lines. "
                f"Use a palette of at most {limits.PALETTE_COLORS:,} colours."
            )
        return lines

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """The lines that are not blank, trimmed, each with its number."""
        trimmed = map(str.strip, self.raw_lines)
        return [(number, line) for number, line in enumerate(trimmed, 1) if line]

    def starts_with(self, signature: str) -> bool:
        """Whether the first line begins so, whatever its case and spacing."""
        first = self.lines[0][1][:100] if self.lines else ""
        return " ".join(first.lower().split()).startswith(signature.lower())


def bad_line(number: int, line: str, example: str) -> Unreadable:
    """The error for a line that should have been a colour."""
    return Unreadable(
        f"line {number} ({line[:40]!r}) is not a colour. Write it like {example}, or remove it."
    )


def check_count(count: int) -> None:
    """Refuse more colours than the limit."""
    if count > limits.PALETTE_COLORS:
        raise Unreadable(f"it has more than {limits.PALETTE_COLORS:,} colours. Use fewer.")


def collect(swatches: Iterator[Swatch], name: str = "") -> Palette:
    """Gather swatches, stopping as soon as there are too many."""
    gathered = []
    for swatch in swatches:
        gathered.append(swatch)
        check_count(len(gathered))
    return Palette(tuple(gathered), name)


def tidy(palette: Palette, fallback_name: str = "") -> Palette:
    """Check the count, and make every name one trimmed line that any format can hold."""
    check_count(len(palette))
    if not palette.swatches:
        raise Unreadable("it has no colours. Add one, such as ff8800.")
    return Palette(
        tuple(Swatch(each.rgb, _clean(each.name), _clean(each.code)) for each in palette.swatches),
        _clean(palette.name) or _clean(fallback_name),
    )


def label(swatch: Swatch) -> str:
    """The name, for formats with no place for a code."""
    return swatch.name or swatch.code


def join_lines(lines: Sequence[str], ending: str = "\n") -> bytes:
    """A text file in UTF-8."""
    return "".join(line + ending for line in lines).encode()


def _clean(name: str) -> str:
    return _UNWRITABLE.sub(" ", name).strip()[:NAME_LENGTH].rstrip()
