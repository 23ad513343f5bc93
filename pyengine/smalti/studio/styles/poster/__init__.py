"""Posters as a style of the studio."""

from collections.abc import Collection, Mapping
from typing import Any

from smalti.formats.poster import POSTER_FORMATS
from smalti.formats.project import Archive
from smalti.imaging.arrays import Picture
from smalti.imaging.palette import Palette
from smalti.poster.options import PosterOptions
from smalti.steps import Steps, Updates
from smalti.studio.palette_order import palette_order
from smalti.studio.style import Context, File, Json, Message, Style
from smalti.studio.styles.poster import display, edits, exports, storage
from smalti.studio.styles.poster.state import PosterState, run
from smalti.studio.values import palette_json


class PosterStyle(Style[PosterState]):
    """See `Style` for what each method means."""

    name = "poster"
    label = "Poster"

    def __init__(self) -> None:
        self.edits = edits.EDITS
        self.queries = {
            "outlines": display.outlines,
            "palette_preview": display.palette_preview,
            "palette_order": palette_order,
        }

    def start(self) -> PosterState:
        return PosterState()

    def describe(self) -> Json:
        return {"options": PosterOptions.describe(), "formats": POSTER_FORMATS}

    def options(self, state: PosterState) -> PosterOptions:
        return state.options

    def with_options(self, state: PosterState, values: Mapping[str, Any]) -> PosterState:
        return edits.with_options(state, values)

    def settings(self, state: PosterState) -> Json:
        return {"fixedPalette": state.fixed_palette and palette_json(state.fixed_palette)}

    def uses_focus(self, state: PosterState) -> bool:
        return state.uses_focus

    def run(self, context: Context[PosterState], impatient: bool) -> Updates[PosterState]:
        return run(context, impatient)

    def has_result(self, state: PosterState) -> bool:
        return state.art is not None

    def show(self, context: Context[PosterState], overlays: Collection[str]) -> Message:
        return display.show(context)

    def picture(self, state: PosterState) -> Picture:
        return state.result.image.to_picture()

    def palette(self, state: PosterState) -> Palette:
        return state.result.palette

    def export(self, context: Context[PosterState], format: str, settings: Json) -> Steps[File]:
        return exports.export(context, format, settings)

    def pack(self, state: PosterState) -> Archive:
        return storage.pack(state)

    def unpack(self, archive: Archive) -> PosterState:
        return storage.unpack(archive)
