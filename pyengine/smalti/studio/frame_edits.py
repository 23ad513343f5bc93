"""The edits that choose among the source's frames, and what the page is told of them."""

from dataclasses import asdict, replace

from smalti.animation.sheet_finding import propose_grid
from smalti.animation.sheet_grid import SheetGrid
from smalti.pixel.guidance.pins import Pins
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Source, State
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles import STYLES
from smalti.studio.styles.animation.state import AnimationState, as_animation
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import palette_json


def choose_frame(document: Document, _: DocumentCache, number: int) -> Document:
    """Make the still styles from another frame."""
    if number == (document.source.frame or 0):
        return document
    states = {
        name: state if name == "animation" else STYLES[name].after(state, "picture")
        for name, state in document.states.items()
    }
    return replace(document, source=document.source.at(number), states=states)


def all_frames(document: Document, _: DocumentCache) -> Document:
    """Go from pixel art of one frame to the animation."""
    if not isinstance(document.state, PixelState) or not document.source.moves:
        return document
    others = {name: state for name, state in document.states.items() if name != "pixel"}
    states = {**others, "animation": as_animation(document.state)}
    return replace(document, style="animation", states=states)


def cut(document: Document, _: DocumentCache, grid: Json | None) -> Document:
    """Treat the source as a sprite sheet, or with None as one picture again.

    Colours and options stay. What was painted or cropped lay on another picture, and goes.
    """
    source = document.source.cut(None if grid is None else SheetGrid().changed(grid))
    if source is document.source:
        return document
    before = document.state if isinstance(document.state, PixelState) else PixelState()
    art = before.art and replace(before.art, pins=Pins(), edited=None)
    still = PixelState(before.options, before.fixed_palette, art, extra_colors=before.extra_colors)
    if source.sheet is not None:  # a frame is not to be enlarged
        still = still.with_options({"size": min(still.options.size, max(source.size))})
    state: State = as_animation(still) if source.moves else still
    style = "animation" if isinstance(state, AnimationState) else "pixel"
    return Document(
        source, style, {style: state}, adjustments=document.adjustments, goal=document.goal
    )


def sheet_proposal(context: Context[State]) -> Steps[Message]:
    """`grid` is that of the sprite sheet that the picture looks like, if it does."""
    source = context.document.source
    yield
    whole = not source.decoded.animated and source.picture.shape[1::-1] == source.size
    grid = propose_grid(source.picture) if whole else None
    return Message({"grid": grid and asdict(grid)})


def describe_frames(source: Source) -> Json:
    """For the page. `count` is null if only the first of several frames can be read."""
    return {
        "count": source.frame_count,
        "chosen": source.frame or 0,
        "sheet": source.sheet and asdict(source.sheet),
        "notice": source.notice,
        "palette": source.decoded.palette and palette_json(source.decoded.palette),
    }
