"""Pixel art as tiles: each machine's own data, and a map for Tiled."""

from collections.abc import Callable
from dataclasses import dataclass

from smalti.errors import SmaltiError
from smalti.formats.screens import game_boy, nes, spectrum, tiled
from smalti.hardware.machines import GAME_BOY, GAME_BOY_COLOR, NES, ZX_SPECTRUM, Machine
from smalti.hardware.screen import Screen
from smalti.imaging.palette import Palette

__all__ = ["MACHINE_FORMATS", "TILE_FORMATS", "check_tile_format", "tiled"]


@dataclass(frozen=True)
class MachineFormat:
    """`write` gives the files by their extensions. The format is named after the first."""

    label: str
    machines: tuple[Machine, ...]
    write: Callable[[Screen, Palette], dict[str, bytes]]


MACHINE_FORMATS = {
    "2bpp": MachineFormat("Game Boy tiles and map", (GAME_BOY, GAME_BOY_COLOR), game_boy.write),
    "chr": MachineFormat("NES CHR, nametable and palette", (NES,), nes.write),
    "scr": MachineFormat("Spectrum screen (SCR)", (ZX_SPECTRUM,), spectrum.write),
}
TILE_FORMATS = {name: each.label for name, each in MACHINE_FORMATS.items()} | {
    "tmx": "Tiled map and tileset"
}


def check_tile_format(format: str, machine: Machine | None) -> None:
    """Refuse the data of a machine that the art is not made for."""
    if format in MACHINE_FORMATS and machine not in (able := MACHINE_FORMATS[format].machines):
        names = " or ".join(each.name for each in able)
        raise SmaltiError(f"A .{format} file is a machine's own. Set hardware to {names}.")
