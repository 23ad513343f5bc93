"""The named edits of an animation. Those of the palette are pixel art's, made on the key."""

from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import Any, cast

import numpy as np

from smalti.animation.frames import EVERY_FRAME
from smalti.errors import SmaltiError
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance.pins import Pins
from smalti.pixel.steering import editing
from smalti.steps import Steps
from smalti.studio.style import Context
from smalti.studio.styles.animation.jobs import Jobs, decoded_frames
from smalti.studio.styles.animation.recovery import EVERY_FRAME_READER
from smalti.studio.styles.animation.state import AnimationState, as_still
from smalti.studio.styles.pixel import edits as still

FPS_RANGE = 0.1, 50.0  # GIF plays no faster


def with_fps(state: AnimationState, fps: Any) -> AnimationState:
    """Time the frames evenly, or as the source does with None."""
    low, high = FPS_RANGE
    if fps is not None and not (isinstance(fps, Real) and low <= float(fps) <= high):
        raise SmaltiError(f"fps must be a number from {low:g} to {high:g}, not {fps!r:.40}.")
    return state if fps == state.fps else replace(state, fps=None if fps is None else float(fps))


def _on_key(name: str) -> Callable[..., AnimationState]:
    def apply(context: Context[AnimationState], **arguments: Any) -> AnimationState:
        key = context.state.result
        before = replace(context.state, art=replace(key, tracked=tuple(range(len(key.entries)))))
        after = cast(AnimationState, still.EDITS[name](replace(context, state=before), **arguments))
        if after is before:
            return context.state
        frames = after.frames.renumbered(after.result.tracked)
        return replace(after, art=replace(after.result, tracked=()), frames=frames)

    return apply


def _frame_art(state: AnimationState, number: int) -> Artwork:
    indices = state.indices(number)
    blank = Artwork.blank(state.frames.packed[number].grid, state.result.entries)
    return replace(blank, labels=indices, indices=indices)


def _pin(
    context: Context[AnimationState],
    cells: Any,
    places: list[int],
    frame: int,
    every_frame: bool = False,
) -> AnimationState:
    """Pin cells of this frame. With `every_frame`, the pins hold in the others too."""
    state = context.state
    art, owner = _frame_art(state, frame), EVERY_FRAME if every_frame else frame
    # Pixel art's own edit checks the cells and the places.
    trial = still.EDITS["pin"](
        replace(context, state=replace(state, art=art)), cells, places or [-1]
    )
    if trial.art is art or not (places or state.result.pins.maps):
        return state
    choice = trial.art.pins.choices[1] if places else ()
    frames, pins = state.frames.painted(
        state.result.pins, owner, art.grid, trial.art.edited, choice
    )
    return replace(state, art=replace(state.result, pins=pins), frames=frames)


def _fill(
    context: Context[AnimationState],
    x: int,
    y: int,
    places: list[int],
    frame: int,
    every_frame: bool = False,
) -> AnimationState:
    art = _frame_art(context.state, frame)
    if not (0 <= x < art.grid.width and 0 <= y < art.grid.height):
        raise SmaltiError("That pixel lies outside the picture. Click on the picture.")
    return _pin(context, editing.connected(art, x, y), places, frame, every_frame)


def _free_pins(context: Context[AnimationState]) -> AnimationState:
    state = context.state
    return (
        replace(state, art=replace(state.result, pins=Pins())) if state.result.pins.maps else state
    )


def _take_color(
    context: Context[AnimationState], place: int, x: float, y: float, frame: int
) -> Steps[AnimationState]:
    """Set a colour to the source's at (x, y) of this frame."""
    number = range(len(context.document.source.frames)).index(frame)
    found = yield from decoded_frames(
        context.document, range(number, number + 1), lambda each: each
    )
    job = yield from Jobs(as_still(context)).job(number, found[0])
    if (recovery := context.state.recovery) is not None:
        document, colors = context.document, context.state.options.colors
        cells = yield from EVERY_FRAME_READER.cells(recovery, document, context.cache, colors)
        job = replace(job, picture=cells[number], grid=recovery.grid(document.framing))
    samples = yield from job.sample()
    row, column = (
        int(np.clip(at * n, 0, n - 1)) for at, n in zip((y, x), samples.opaque.shape, strict=True)
    )
    if not samples.opaque[row, column]:
        raise SmaltiError("That part of the picture is transparent. Click on a coloured part.")
    color = samples.to_rgb(samples.means[:, row, column])
    return _on_key("set_color")(context, place=place, color=color, locked=True)


_OF_THE_PALETTE = "lock set_color recolor add_color mix_color delete_color merge_colors sort_colors"

EDITS: dict[str, Callable[..., Any]] = {
    **{name: _on_key(name) for name in _OF_THE_PALETTE.split()},
    "use_palette": still.EDITS["use_palette"],
    "take_color": _take_color,
    "pin": _pin,
    "fill": _fill,
    "free_pins": _free_pins,
    "fps": lambda context, fps: with_fps(context.state, fps),
}
