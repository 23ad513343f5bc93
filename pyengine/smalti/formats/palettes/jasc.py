"""Paint Shop Pro's JASC-PAL: a signature, a version, a count, then one colour a line."""

from collections.abc import Iterator

from smalti.formats.palettes.notation import parse_bytes
from smalti.formats.palettes.source import PaletteFile, Unreadable, bad_line, collect, join_lines
from smalti.imaging.palette import Palette, Swatch


def read(source: PaletteFile) -> Palette | None:
    if not source.starts_with("JASC-PAL"):
        return None
    lines = [each for each in source.lines[1:] if not each[1].startswith(("#", ";", "//"))]
    header: list[int] = []  # the version and the count
    while lines and len(header) < 2 and lines[0][1].isdecimal() and len(lines[0][1]) < 10:
        header.append(int(lines.pop(0)[1]))
    palette = collect(_swatches(lines))
    if len(header) == 2 and len(palette) < header[1]:
        raise Unreadable(
            f"it announces {header[1]} colours but holds {len(palette)}. "
            "Download it again, or correct the count on line 3."
        )
    return palette


def _swatches(lines: list[tuple[int, str]]) -> Iterator[Swatch]:
    for number, line in lines:
        rgb = parse_bytes(line.split(None, 3)[:3])  # Aseprite adds alpha
        if rgb is None:
            raise bad_line(number, line, "255 136 0")
        yield Swatch(rgb)


def write(palette: Palette) -> bytes:
    rows = [" ".join(map(str, swatch.rgb)) for swatch in palette.swatches]
    return join_lines(["JASC-PAL", "0100", str(len(rows)), *rows], "\r\n")
