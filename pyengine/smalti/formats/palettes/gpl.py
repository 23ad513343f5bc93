"""GIMP palettes, with Aseprite's `Channels: RGBA`."""

import re
from collections.abc import Iterator

from smalti.formats.palettes.notation import parse_bytes
from smalti.formats.palettes.source import PaletteFile, bad_line, collect, join_lines, label
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch

_HEADER = re.compile(r"(#\s*palette name|name|columns|channels)\s*:(.*)", re.IGNORECASE)
_TITLE_BYTES = 90  # Pillow refuses a line of more than 100
_MOST_COLUMNS = 16


def read(source: PaletteFile) -> Palette | None:
    if not source.starts_with("GIMP Palette"):
        return None
    matches = (_HEADER.match(line) for _, line in source.lines)
    headers = {match[1].lower().split()[-1]: match[2].strip() for match in matches if match}
    channels = 4 if headers.get("channels", "").upper() == "RGBA" else 3
    return collect(_swatches(source, channels), headers.get("name", ""))


def _swatches(source: PaletteFile, channels: int) -> Iterator[Swatch]:
    for number, line in source.lines[1:]:
        if line.startswith(("#", ";", "//")) or _HEADER.match(line):
            continue
        fields = line.split(None, channels)
        rgb = parse_bytes(fields[:3])
        if rgb is None or not all(field.isdecimal() for field in fields[3:channels]):
            raise bad_line(number, line, "255 136 0" + " 255" * (channels - 3) + " Orange")
        name = "".join(fields[channels:])
        # GIMP and Lospec fill in these for a colour with no name.
        yield Swatch(rgb, "" if name in ("Untitled", to_hex(rgb)) else name)


def write(palette: Palette) -> bytes:
    title = palette.name.encode()[:_TITLE_BYTES].decode(errors="ignore") or "Smalti"
    lines = ["GIMP Palette", f"Name: {title}", f"Columns: {min(len(palette), _MOST_COLUMNS)}", "#"]
    for swatch in palette.swatches:
        red, green, blue = swatch.rgb
        lines.append(f"{red:3} {green:3} {blue:3}\t{label(swatch) or to_hex(swatch.rgb)}")
    return join_lines(lines)
