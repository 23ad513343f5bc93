"""Animations and sets as a style of the studio. It stands in for pixel art, and is not offered."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, cast

from smalti.formats.project import Archive
from smalti.frames import Frames, Steps
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Reach
from smalti.pixel.editing import calling_for
from smalti.pixel.options import PixelOptions
from smalti.studio.style import Bench, Change, File, Json, Message, Style
from smalti.studio.styles.animation import display, edits, exports, storage
from smalti.studio.styles.animation.work import AnimationWork, as_still, run
from smalti.studio.styles.pixel import edits as still
from smalti.studio.styles.pixel.work import grid_of
from smalti.studio.values import palette_json


class AnimationStyle(Style[AnimationWork]):
    """See `Style` for what each method means."""

    name = "animation"
    label = "Animation"

    def __init__(self) -> None:
        self.edits = edits.EDITS
        self.queries = {
            "preview": display.preview,
            "cels": display.cels,
            "sources": display.sources,
            "source_file": display.source_file,
        }

    def start(self) -> AnimationWork:
        return AnimationWork()

    def describe(self) -> Json:
        return {
            "options": PixelOptions.describe(),
            "formats": exports.FORMATS,
            "fpsRange": edits.FPS_RANGE,
            "standsFor": "pixel",
        }

    def options(self, work: AnimationWork) -> PixelOptions:
        return work.options

    def with_options(self, work: AnimationWork, values: Mapping[str, Any]) -> AnimationWork:
        return cast(AnimationWork, still.with_options(work, values))

    def settings(self, work: AnimationWork) -> Json:
        return {"stock": work.stock and palette_json(work.stock), "fps": work.fps}

    def framing(self, bench: Bench[AnimationWork]) -> Framing:
        return grid_of(as_still(bench)).framing

    def after(self, work: AnimationWork, change: Change) -> AnimationWork:
        if change == "dither":
            return cast(AnimationWork, still.refinished(work))
        if change == "importance" and work.art is not None:
            return replace(work, art=calling_for(work.art, Reach.REHEAT))
        return replace(work, stale=True)

    def is_due(self, work: AnimationWork, automatic: bool) -> bool:
        key = work.art
        return work.stale or bool(key and (key.refinish or (automatic and key.pending)))

    def run(self, bench: Bench[AnimationWork], impatient: bool) -> Frames[AnimationWork]:
        return run(bench)

    def has_result(self, work: AnimationWork) -> bool:
        return bool(work.reel.cels)

    def show(self, bench: Bench[AnimationWork], overlays: Collection[str]) -> Message:
        return display.show(bench)

    def picture(self, work: AnimationWork) -> Picture:
        return IndexedImage(work.indices(0), self.palette(work)).to_picture()

    def palette(self, work: AnimationWork) -> Palette:
        return work.result.image.palette

    def export(self, bench: Bench[AnimationWork], format: str, settings: Json) -> Steps[File]:
        return exports.export(bench, format, settings)

    def pack(self, work: AnimationWork) -> Archive:
        return storage.pack(work)

    def unpack(self, archive: Archive) -> AnimationWork:
        return storage.unpack(archive)
