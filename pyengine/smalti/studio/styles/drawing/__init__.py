"""Drawings as a style of the studio."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from smalti.drawing.options import DrawingOptions
from smalti.drawing.tones import LEAST_GAP, checked_points
from smalti.formats.drawing import DRAWING_FORMATS
from smalti.formats.project import Archive
from smalti.imaging.arrays import Picture
from smalti.imaging.palette import Palette
from smalti.steps import Steps, Updates
from smalti.studio.style import Context, File, Json, Message, Style
from smalti.studio.styles.drawing import display, exports, running, storage
from smalti.studio.styles.drawing.state import STAGES, DrawingState


def _set_tones(context: Context[DrawingState], points: Any) -> DrawingState:
    """Set the three tone points, or make them automatic with None."""
    tones = None if points is None else checked_points(points)
    return (
        context.state
        if tones == context.state.tones
        else replace(context.state, tones=tones, stale=True)
    )


class DrawingStyle(Style[DrawingState]):
    """See `Style` for what each method means."""

    name = "drawing"
    label = "Drawing"

    def __init__(self) -> None:
        self.edits = {"tones": _set_tones}
        self.queries = {"view": display.view}

    def start(self) -> DrawingState:
        return DrawingState()

    def describe(self) -> Json:
        return {
            "options": DrawingOptions.describe(),
            "formats": DRAWING_FORMATS,
            "stages": STAGES,
            "toneGap": LEAST_GAP,
        }

    def options(self, state: DrawingState) -> DrawingOptions:
        return state.options

    def with_options(self, state: DrawingState, values: Mapping[str, Any]) -> DrawingState:
        options = state.options.changed(values)
        if options == state.options:
            return state
        only_colors = replace(state.options, ink=options.ink, paper=options.paper) == options
        return replace(state, options=options, stale=state.stale or not only_colors)

    def settings(self, state: DrawingState) -> Json:
        return {"tones": state.tones}

    def uses_focus(self, state: DrawingState) -> bool:
        return state.options.focus

    def is_due(self, state: DrawingState, automatic: bool) -> bool:
        return state.stale or state.picture is None

    def run(self, context: Context[DrawingState], impatient: bool) -> Updates[DrawingState]:
        return running.run(context, impatient)

    def has_result(self, state: DrawingState) -> bool:
        return state.picture is not None

    def show(self, context: Context[DrawingState], overlays: Collection[str]) -> Message:
        return display.show(context.state)

    def picture(self, state: DrawingState) -> Picture:
        return display.in_color(state, state.picture)

    def palette(self, state: DrawingState) -> Palette:
        return display.palette(state)

    def export(self, context: Context[DrawingState], format: str, settings: Json) -> Steps[File]:
        return exports.export(context, format, settings)

    def pack(self, state: DrawingState) -> Archive:
        return storage.pack(state)

    def unpack(self, archive: Archive) -> DrawingState:
        return storage.unpack(archive)
