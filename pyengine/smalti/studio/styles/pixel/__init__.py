"""Pixel art as a style of the studio."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from smalti.formats.art import ART_FORMATS, write_art
from smalti.formats.palettes.classics import CLASSICS
from smalti.formats.pattern import PATTERN_FORMATS
from smalti.formats.project import Archive
from smalti.formats.screens import TILE_FORMATS
from smalti.hardware.machines import MACHINES
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Scope
from smalti.pixel.options import PixelOptions
from smalti.pixel.presets import PRESETS
from smalti.pixel.steering.editing import with_pending
from smalti.pixel.tiled.defaults import machine_defaults
from smalti.steps import Steps, Updates
from smalti.studio.palette_order import palette_order
from smalti.studio.style import Change, Context, File, Json, Message, Style
from smalti.studio.styles.pixel import (
    craft,
    craft_colors,
    craft_making,
    display,
    edits,
    hardware,
    recovery_edits,
    storage,
)
from smalti.studio.styles.pixel.recovery import STILL_READER
from smalti.studio.styles.pixel.state import CONVERTING, PixelState, grid_of, run
from smalti.studio.values import palette_json


class PixelStyle(Style[PixelState]):
    """See `Style` for what each method means."""

    name = "pixel"
    label = "Pixel art"

    def __init__(self) -> None:
        self.edits = {**craft.EDITS, **craft_making.EDITS, **recovery_edits.EDITS}
        self.queries = {
            "preview": display.preview,
            "palette_preview": display.palette_preview,
            "palette_order": palette_order,
            **craft_colors.QUERIES,
            **craft_making.QUERIES,
            "enlargement": partial(recovery_edits.enlargement, STILL_READER),
        }

    def start(self) -> PixelState:
        return PixelState()

    def describe(self) -> Json:
        return {
            "options": PixelOptions.describe(),
            "formats": {key: each.label for key, each in ART_FORMATS.items()},
            "presets": PRESETS,
            "machineDefaults": {name: machine_defaults(name) for name in MACHINES},
            "converting": CONVERTING,
            "craft": craft.describe(),
            "classics": [
                {**palette_json(each.palette), "credit": each.credit} for each in CLASSICS.values()
            ],
        }

    def options(self, state: PixelState) -> PixelOptions:
        return state.options

    def with_options(self, state: PixelState, values: Mapping[str, Any]) -> PixelState:
        if state.craft.active and state.options.changed(values).is_limited:  # the later choice wins
            state = craft.with_craft(state, state.craft.with_options({"craft": "none"}))
        if state.craft.active:  # a range is chosen from, never used whole
            values = {**values, "whole_palette": False}
        return edits.with_options(state, values)

    def settings(self, state: PixelState) -> Json:
        return {
            "fixedPalette": state.fixed_palette and palette_json(state.fixed_palette),
            "recovering": recovery_edits.settings(state),
            "formats": hardware.formats(state),
            **craft.settings(state),
        }

    def framing(self, context: Context[PixelState]) -> Framing:
        return grid_of(context).framing

    def grid(self, state: PixelState, frame: int) -> Grid | None:
        return state.art.grid if state.art else None

    def uses_focus(self, state: PixelState) -> bool:
        return state.uses_focus

    def after(self, state: PixelState, change: Change) -> PixelState:
        if change == "dither":
            return edits.refinished(state)
        if change == "importance" and state.art is not None:
            return replace(state, art=with_pending(state.art, Scope.REHEAT))
        return replace(state, stale=True)

    def is_due(self, state: PixelState, automatic: bool) -> bool:
        return state.stale or state.result.refinish or (automatic and bool(state.result.pending))

    def run(self, context: Context[PixelState], impatient: bool) -> Updates[PixelState]:
        return run(context, impatient)

    def has_result(self, state: PixelState) -> bool:
        return state.art is not None

    def show(self, context: Context[PixelState], overlays: Collection[str]) -> Message:
        return display.show(context, overlays)

    def picture(self, state: PixelState) -> Picture:
        return state.result.image.to_picture()

    def palette(self, state: PixelState) -> Palette:
        return state.result.image.palette

    def export(self, context: Context[PixelState], format: str, settings: Json) -> Steps[File]:
        if format in PATTERN_FORMATS:
            return (yield from craft.export(context, format))
        art, scale = context.state.result, settings.get("scale", 1)
        yield
        if format in TILE_FORMATS:
            return hardware.export(context, format, scale)
        data = write_art(art.image, format, scale, settings.get("grid", False))
        suffix = f"-{art.grid.width}x{art.grid.height}" + (f"@{scale}x" if scale > 1 else "")
        return File(data, ART_FORMATS[format].extension, ART_FORMATS[format].media_type, suffix)

    def pack(self, state: PixelState) -> Archive:
        return storage.pack(state)

    def unpack(self, archive: Archive) -> PixelState:
        return storage.unpack(archive)
