"""Pixel art within a machine's limits: its files, and what the page is told of it."""

import numpy as np

from smalti.errors import SmaltiError
from smalti.formats.files import export_name
from smalti.formats.screens import MACHINE_FORMATS, TILE_FORMATS, check_tile_format, tiled
from smalti.formats.zips import write_zip
from smalti.hardware.machines import TILE
from smalti.pixel.tiled.merged import broken_pins, tile_count
from smalti.studio.style import Context, File, Json
from smalti.studio.styles.pixel.state import PixelState


def tile_files(state: PixelState, format: str, stem: str, scale: int = 1) -> dict[str, bytes]:
    """The files of one of `TILE_FORMATS`, by what follows `stem` in their names.

    A machine's data has no scale.
    """
    art = state.result
    check_tile_format(format, state.options.machine)
    if not state.limits.are_met(art):
        raise SmaltiError("The picture is not within its limits yet. Let it finish, or iterate.")
    if format in MACHINE_FORMATS:
        assert art.screen is not None
        files = MACHINE_FORMATS[format].write(art.screen, art.image.palette)
        return {f".{extension}": data for extension, data in files.items()}
    text, picture = tiled.write(art.image, scale, f"{stem}-tiles.png")
    return {".tmx": text, "-tiles.png": picture}


def export(context: Context[PixelState], format: str, scale: int) -> File:
    """Several files come as a zip."""
    stem = export_name(context.document.source.name, "", "zip").removesuffix(".zip")
    files = tile_files(context.state, format, stem, scale)
    if len(files) == 1:
        return File(files[f".{format}"], format, "application/octet-stream")
    named = ((stem + ending, data) for ending, data in files.items())
    return File(write_zip(named), "zip", "application/zip", f"-{format}")


def formats(state: PixelState) -> dict[str, str]:
    """Those of `TILE_FORMATS` that can be written, with their labels."""
    return {
        name: label
        for name, label in TILE_FORMATS.items()
        if name not in MACHINE_FORMATS or state.options.machine in MACHINE_FORMATS[name].machines
    }


def shown(state: PixelState) -> Json | None:
    """The tiles against their limit, and the broken pins as (x, y). Drafts have no count."""
    art, limits = state.result, state.limits
    if not (limits.machine or limits.tiles):
        return None
    return {
        "side": TILE,
        "area": limits.machine.area if limits.machine else TILE,
        "count": None if state.stale else tile_count(art),
        "limit": limits.tiles,
        "brokenPins": [] if state.stale else np.argwhere(broken_pins(art))[:, ::-1].tolist(),
    }
