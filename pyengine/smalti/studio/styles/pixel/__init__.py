"""Pixel art as a style of the studio."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from smalti.formats.art import ART_FORMATS, write_art
from smalti.formats.palettes.classics import CLASSICS
from smalti.formats.pattern import PATTERN_FORMATS
from smalti.formats.project import Archive
from smalti.frames import Frames, Steps
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Reach
from smalti.pixel.editing import calling_for
from smalti.pixel.options import PixelOptions
from smalti.pixel.presets import PRESETS
from smalti.studio.style import Bench, Change, File, Json, Message, Style
from smalti.studio.styles.pixel import craft, display, edits, recovery_edits, storage
from smalti.studio.styles.pixel.recovery import CONVERTING
from smalti.studio.styles.pixel.work import PixelWork, grid_of, run
from smalti.studio.values import palette_json


class PixelStyle(Style[PixelWork]):
    """See `Style` for what each method means."""

    name = "pixel"
    label = "Pixel art"

    def __init__(self) -> None:
        self.edits = {**craft.EDITS, **recovery_edits.EDITS}
        self.queries = {
            "preview": display.preview,
            "craft_range": craft.list_range,
            "enlargement": recovery_edits.enlargement,
        }

    def start(self) -> PixelWork:
        return PixelWork()

    def describe(self) -> Json:
        return {
            "options": PixelOptions.describe(),
            "formats": {key: each.label for key, each in ART_FORMATS.items()},
            "presets": PRESETS,
            "converting": CONVERTING,
            "craft": craft.describe(),
            "classics": [
                {**palette_json(each.palette), "credit": each.credit} for each in CLASSICS.values()
            ],
        }

    def options(self, work: PixelWork) -> PixelOptions:
        return work.options

    def with_options(self, work: PixelWork, values: Mapping[str, Any]) -> PixelWork:
        if work.craft.active:  # a range is chosen from, never used whole
            values = {**values, "whole_palette": False}
        return edits.with_options(work, values)

    def settings(self, work: PixelWork) -> Json:
        return {
            "stock": work.stock and palette_json(work.stock),
            "recovering": recovery_edits.settings(work),
            **craft.settings(work),
        }

    def framing(self, bench: Bench[PixelWork]) -> Framing:
        return grid_of(bench).framing

    def uses_focus(self, work: PixelWork) -> bool:
        return work.uses_focus

    def after(self, work: PixelWork, change: Change) -> PixelWork:
        if change == "dither":
            return edits.refinished(work)
        if change == "importance" and work.art is not None:
            return replace(work, art=calling_for(work.art, Reach.REHEAT))
        return replace(work, stale=True)

    def is_due(self, work: PixelWork, automatic: bool) -> bool:
        return work.stale or work.result.refinish or (automatic and bool(work.result.pending))

    def run(self, bench: Bench[PixelWork], impatient: bool) -> Frames[PixelWork]:
        return run(bench, impatient)

    def has_result(self, work: PixelWork) -> bool:
        return work.art is not None

    def show(self, bench: Bench[PixelWork], overlays: Collection[str]) -> Message:
        return display.show(bench, overlays)

    def picture(self, work: PixelWork) -> Picture:
        return work.result.image.to_picture()

    def palette(self, work: PixelWork) -> Palette:
        return work.result.image.palette

    def export(self, bench: Bench[PixelWork], format: str, settings: Json) -> Steps[File]:
        if format in PATTERN_FORMATS:
            return (yield from craft.export(bench, format))
        art, scale = bench.work.result, settings.get("scale", 1)
        yield
        data = write_art(art.image, format, scale, settings.get("grid", False))
        suffix = f"-{art.grid.width}x{art.grid.height}" + (f"@{scale}x" if scale > 1 else "")
        return File(data, ART_FORMATS[format].extension, ART_FORMATS[format].media_type, suffix)

    def pack(self, work: PixelWork) -> Archive:
        return storage.pack(work)

    def unpack(self, archive: Archive) -> PixelWork:
        return storage.unpack(archive)
