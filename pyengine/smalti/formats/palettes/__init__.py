"""Palettes in and out. A file is told by its content; its name only breaks a tie."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.files import check_length, shown_name
from smalti.formats.format import Format
from smalti.formats.palettes import (
    aco,
    act,
    ase,
    aseprite,
    css,
    csv_table,
    gpl,
    hex_list,
    jasc,
    json_list,
    paint_net,
    png_strip,
    riff,
)
from smalti.formats.palettes.source import PaletteFile, Unreadable, tidy
from smalti.formats.pictures.kinds import PICTURE_EXTENSIONS, identify
from smalti.imaging.palette import Palette

__all__ = [
    "PALETTE_FORMATS",
    "Format",
    "is_palette",
    "palette_format_for",
    "read_palette",
    "write_palette",
]

_Writer: TypeAlias = Callable[[Palette], bytes]
_BINARY = "application/octet-stream"

PALETTE_FORMATS: dict[str, Format[_Writer]] = {
    "gpl": Format("GIMP, Aseprite, Krita (GPL)", "gpl", "application/x-gimp-palette", gpl.write),
    "hex": Format("Hex codes (HEX)", "hex", "text/plain", hex_list.write),
    "png": Format("Strip of swatches (PNG)", "png", "image/png", png_strip.write),
    "pal": Format("JASC (PAL)", "pal", "text/plain", jasc.write),
    "riff": Format("Microsoft RIFF (PAL)", "pal", _BINARY, riff.write),
    "txt": Format("Paint.NET (TXT)", "txt", "text/plain", paint_net.write),
    "act": Format("Adobe colour table (ACT)", "act", _BINARY, act.write),
    "aco": Format("Photoshop swatches (ACO)", "aco", _BINARY, aco.write),
    "ase": Format("Adobe swatch exchange (ASE)", "ase", _BINARY, ase.write),
    "json": Format("JSON", "json", "application/json", json_list.write),
    "csv": Format("Spreadsheet (CSV)", "csv", "text/csv", csv_table.write),
    "css": Format("CSS variables", "css", "text/css", css.write),
}
# Each returns None for a file that is not its own. The surest signatures come first.
_READERS: tuple[Callable[[PaletteFile], Palette | None], ...] = (
    aseprite.read,
    png_strip.read,
    ase.read,
    riff.read,
    gpl.read,
    jasc.read,
    aco.read,
    act.read,
    json_list.read,
    css.read,
    paint_net.read,
    csv_table.read,
    hex_list.read,
)
_EXTENSIONS = {each.extension for each in PALETTE_FORMATS.values()} - {"png"}


def read_palette(data: bytes, name: str = "") -> Palette:
    """Read a palette file, or pasted text if there is no `name`. Colours keep their order."""
    check_length(len(data), limits.PALETTE_BYTES, name)
    subject = shown_name(name, "The palette")
    if not data:
        raise SmaltiError(f"{subject} is empty. Add a colour, such as ff8800.")
    source = PaletteFile(data, name)
    try:
        found = next((palette for read in _READERS if (palette := read(source)) is not None), None)
        if found is None:
            raise Unreadable(
                "this is not a palette that Smalti can read. "
                "Use GPL, PAL, HEX, TXT, ACT, ACO, ASE, JSON, CSV or a PNG of swatches."
            )
        return tidy(found, source.stem)
    except Unreadable as error:
        raise SmaltiError(f"{subject}: {error}") from None


def is_palette(data: bytes, name: str = "") -> bool:
    """Whether a dropped file is meant as a palette, be it a damaged one, and not as a picture."""
    if identify(data, name):
        return len(data) <= limits.PALETTE_BYTES and png_strip.is_obvious(data)
    if _extension(name) in _EXTENSIONS:
        return True
    if _extension(name) not in PICTURE_EXTENSIONS:
        with suppress(SmaltiError):
            return bool(read_palette(data, name))
    return False


def write_palette(palette: Palette, format: str) -> bytes:
    """Encode a palette in one of `PALETTE_FORMATS`."""
    if format not in PALETTE_FORMATS:
        raise SmaltiError(
            f"There is no palette format {format!r:.40}. Use {', '.join(PALETTE_FORMATS)}."
        )
    try:
        return PALETTE_FORMATS[format].write(tidy(palette))
    except Unreadable as error:
        raise SmaltiError(f"Cannot save the palette: {error}") from None


def palette_format_for(filename: str | Path) -> str:
    """The format that a file of this name is written in. `.pal` is JASC."""
    extension = _extension(str(filename))
    if extension not in PALETTE_FORMATS:
        raise SmaltiError(
            f"{shown_name(str(filename))} does not name a palette format. "
            f"End it in .{', .'.join(PALETTE_FORMATS)}."
        )
    return extension


def _extension(name: str) -> str:
    return PaletteFile(b"", name).extension
