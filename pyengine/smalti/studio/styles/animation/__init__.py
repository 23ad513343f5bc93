"""Animations and sets as a style of the studio. It stands in for pixel art, and is not offered."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, cast

from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.project import Archive
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Scope
from smalti.pixel.options import PixelOptions
from smalti.pixel.steering.editing import with_pending
from smalti.steps import Steps, Updates
from smalti.studio.palette_order import palette_order
from smalti.studio.style import Change, Context, File, Json, Message, Style
from smalti.studio.styles.animation import display, edits, exports, storage
from smalti.studio.styles.animation.recovery import EVERY_FRAME_READER
from smalti.studio.styles.animation.state import AnimationState, as_still, check_options, run
from smalti.studio.styles.pixel import edits as still
from smalti.studio.styles.pixel import recovery_edits
from smalti.studio.styles.pixel.state import CONVERTING, grid_of
from smalti.studio.values import palette_json


class AnimationStyle(Style[AnimationState]):
    """See `Style` for what each method means."""

    name = "animation"
    label = "Animation"

    def __init__(self) -> None:
        self.edits = {**edits.EDITS, **recovery_edits.edits_of(EVERY_FRAME_READER)}
        self.queries = {
            "preview": display.preview,
            "palette_preview": display.palette_preview,
            "palette_order": palette_order,
            "enlargement": partial(recovery_edits.enlargement, EVERY_FRAME_READER),
            "frames": display.packed,
            "sources": display.sources,
            "source_file": display.source_file,
        }

    def start(self) -> AnimationState:
        return AnimationState()

    def describe(self) -> Json:
        return {
            "options": [each for each in PixelOptions.describe() if each["group"] != "Hardware"],
            "formats": exports.FORMATS,
            "fpsRange": edits.FPS_RANGE,
            "sheetOptions": SheetOptions.describe(),
            "converting": CONVERTING,
            "standsFor": "pixel",
        }

    def options(self, state: AnimationState) -> PixelOptions:
        return state.options

    def with_options(self, state: AnimationState, values: Mapping[str, Any]) -> AnimationState:
        check_options(state.options.changed(values))
        return cast(AnimationState, still.with_options(state, values))

    def settings(self, state: AnimationState) -> Json:
        return {
            "fixedPalette": state.fixed_palette and palette_json(state.fixed_palette),
            "fps": state.fps,
            "recovering": recovery_edits.settings(state),
        }

    def framing(self, context: Context[AnimationState]) -> Framing:
        return grid_of(as_still(context)).framing

    def grid(self, state: AnimationState, frame: int) -> Grid | None:
        packed = state.frames.packed
        return packed[frame].grid if frame in range(len(packed)) else None

    def after(self, state: AnimationState, change: Change) -> AnimationState:
        if change == "dither":
            return cast(AnimationState, still.refinished(state))
        if change == "importance" and state.art is not None:
            return replace(state, art=with_pending(state.art, Scope.REHEAT))
        return replace(state, stale=True)

    def is_due(self, state: AnimationState, automatic: bool) -> bool:
        key = state.art
        return state.stale or bool(key and (key.refinish or (automatic and key.pending)))

    def run(self, context: Context[AnimationState], impatient: bool) -> Updates[AnimationState]:
        return run(context)

    def has_result(self, state: AnimationState) -> bool:
        return bool(state.frames.packed)

    def show(self, context: Context[AnimationState], overlays: Collection[str]) -> Message:
        return display.show(context)

    def picture(self, state: AnimationState) -> Picture:
        return IndexedImage(state.indices(0), self.palette(state)).to_picture()

    def palette(self, state: AnimationState) -> Palette:
        return state.result.image.palette

    def export(self, context: Context[AnimationState], format: str, settings: Json) -> Steps[File]:
        return exports.export(context, format, settings)

    def pack(self, state: AnimationState) -> Archive:
        return storage.pack(state)

    def unpack(self, archive: Archive) -> AnimationState:
        return storage.unpack(archive)
