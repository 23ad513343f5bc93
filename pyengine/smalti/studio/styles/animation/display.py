"""An animation as the page draws it."""

from dataclasses import asdict
from typing import Any

from smalti.animation.kinds import kind_of
from smalti.formats.pictures import Decoded
from smalti.imaging.resample import fit, resize
from smalti.steps import Steps
from smalti.studio.cache import toned
from smalti.studio.document import Source
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.animation.jobs import decoded_frames
from smalti.studio.styles.animation.state import AnimationState, as_still, timing_of
from smalti.studio.styles.pixel import display as still
from smalti.studio.styles.pixel import recovery_edits


def show(context: Context[AnimationState]) -> Message:
    """One frame and what all have in common. The newest lets the strip grow during a run."""
    state, timing = context.state, context.document.source.frames.timing
    last = len(state.frames.packed) - 1
    frame = _frame_message(context, min(context.cache.shown_frame, last))
    newest = _frame_message(context, last)
    palette = [
        {name: value for name, value in entry.items() if name != "count"}
        for entry in still.show_artwork(state.result).header["palette"]
    ]
    header = {
        **frame.header,
        "palette": palette,
        "choices": state.result.shown_pins.choices,
        "pending": bool(state.result.pending) or state.stopped,
        "lattice": recovery_edits.shown(as_still(context)),
        "newest": newest.header,
        "converted": len(state.frames.packed),
        "total": len(timing.durations),
    }
    return Message(header, {**frame.buffers, "newest": newest.buffers["indices"]})


def _frame_message(context: Context[AnimationState], number: int) -> Message:
    state, grid = context.state, context.state.frames.packed[number].grid
    box = context.document.framing.uncropped().box_to_view(grid.framing.crop)
    buffers = {"indices": state.indices(number).tobytes()}
    if state.result.pins.maps and (pins := state.frames.pins_on(state.result, number)).pinned.any():
        buffers["pins"] = pins.marks.tobytes()
    size = {"width": grid.width, "height": grid.height}
    return Message({"number": number, **size, "box": box, "grid": asdict(grid)}, buffers)


def packed(context: Context[AnimationState]) -> Steps[Message]:
    """Every converted frame, for playing. Their buffers' names end in their numbers."""
    timing, listed = timing_of(context), []
    buffers: dict[str, bytes] = {}
    for number, (duration, label) in enumerate(zip(timing.durations, timing.labels, strict=True)):
        frame = _frame_message(context, number)
        listed.append({**frame.header, "duration": duration, "label": label})
        buffers |= {f"{name}{number}": data for name, data in frame.buffers.items()}
        yield
    return Message({"frames": listed}, buffers)


def sources(context: Context[AnimationState], start: int, stop: int, side: int) -> Steps[Message]:
    """Frames of the source as the user sees them, no longer than `side`."""
    document = context.document

    def shrink(decoded: Decoded) -> tuple[dict[str, Any], bytes]:
        height, width = decoded.pixels.shape[:2]
        small = resize(decoded.pixels, *fit(width, height, min(side, max(width, height))))
        picture = document.framing.orient(toned(document, small))
        size = document.framing.uncropped().view_size(*decoded.full_size)
        return {"width": picture.shape[1], "size": size}, picture.tobytes()

    found = yield from decoded_frames(document, range(start, stop), shrink)
    buffers = {f"rgba{number}": data for number, (_, data) in enumerate(found)}
    return Message({"sources": [header for header, _ in found]}, buffers)


def source_file(context: Context[AnimationState], number: int) -> Steps[Message]:
    """One frame of the source as a PNG, to open as a still picture."""
    numbers = range(number, number + 1)
    found = yield from decoded_frames(context.document, numbers, lambda each: Source("", each).data)
    return Message({}, {"data": found[0]})


def preview(context: Context[AnimationState], options: dict[str, Any]) -> Steps[Message]:
    """What the first frame would become with other options."""
    return still.preview(as_still(context), options | _still_options(context))


def palette_preview(context: Context[AnimationState], palette: Json) -> Steps[Message]:
    """A thumbnail of the first frame in a fixed palette."""
    return still.palette_preview(as_still(context), palette, _still_options(context))


def _still_options(context: Context[AnimationState]) -> Json:
    return {} if kind_of(context.document.source.frames.timing).finds_faces else {"focus": False}
