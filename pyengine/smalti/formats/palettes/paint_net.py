"""Paint.NET's text palettes: one AARRGGBB a line, and comments after a semicolon."""

import re
from collections.abc import Iterator

from smalti.formats.palettes.notation import parse
from smalti.formats.palettes.source import PaletteFile, bad_line, collect, join_lines
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

_TITLE = re.compile(r";\s*palette name\s*:(.*)", re.IGNORECASE)  # as Lospec writes it


def read(source: PaletteFile) -> Palette | None:
    if not (source.starts_with("; paint.net") or source.starts_with(";paint.net")):
        return None
    titles = (match[1] for _, line in source.lines if (match := _TITLE.match(line)))
    return collect(_swatches(source), next(titles, ""))


def _swatches(source: PaletteFile) -> Iterator[Swatch]:
    for number, line in source.lines:
        if code := line.partition(";")[0]:
            rgb = parse(code.removeprefix("#"))
            if rgb is None:
                raise bad_line(number, line, "FFFF8800")
            yield Swatch(rgb)


def write(palette: Palette) -> bytes:
    lines = ["; Paint.NET Palette File"]
    if palette.name:
        lines.append(f"; Palette Name: {palette.name}")
    lines += ["FF" + to_hex(swatch.rgb).upper() for swatch in palette.swatches]
    return join_lines(lines, "\r\n")
