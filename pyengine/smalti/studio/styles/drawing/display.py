"""A drawing as the page draws it."""

import numpy as np

from smalti.drawing.artwork import color_ramp, tone_colors
from smalti.drawing.convert import fields_of
from smalti.drawing.painting import paint
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Bytes, Picture
from smalti.imaging.framing import WHOLE, Box
from smalti.imaging.palette import Palette, Swatch
from smalti.steps import Steps
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.drawing.running import draft_after, finished
from smalti.studio.styles.drawing.state import STAGES, DrawingState
from smalti.studio.values import swatch_json

_TONE_NAMES = "Ink", "Middle tone", "Paper"


def palette(state: DrawingState) -> Palette:
    """The three tones."""
    named = zip(tone_colors(*state.colors).tolist(), _TONE_NAMES, strict=True)
    return Palette(tuple(Swatch(tuple(rgb), name) for rgb, name in named))


def in_color(state: DrawingState, shades: Bytes | None) -> Picture:
    """Shades (height, width) in the drawing's ink and paper."""
    assert shades is not None
    table = np.full((256, 4), 255, np.uint8)
    table[:, :3] = color_ramp(*state.colors)
    return table.view(np.uint32).take(shades).view(np.uint8).reshape(*shades.shape, 4)


def show(state: DrawingState) -> Message:
    """Besides the picture: its `stage`, the file's `bytes`, the `tones` and their `histogram`."""
    header: Json = {
        "palette": [swatch_json(swatch) for swatch in palette(state).swatches],
        "stage": state.stage,
        "caption": STAGES[state.stage],
    }
    if levels := state.levels:
        header |= {"tones": levels.points, "histogram": levels.histogram}
    if traced := state.traced:
        caption = f"{traced.length / 1000:.2f} kB · {len(traced.shapes.left):,} curves"
        header |= {"bytes": traced.length, "size": traced.size, "caption": caption}
    return _message(state, state.picture, header)


def view(
    context: Context[DrawingState], stage: str, box: Box, size: tuple[int, int]
) -> Steps[Message]:
    """A stage's picture. Curves are drawn for `box` at `size`; the other stages come whole."""
    if stage not in STAGES:
        raise SmaltiError(f"There is no stage {stage!r:.40}. Use {', '.join(STAGES)}.")
    if stage in ("shapes", "drawing"):
        shapes = (yield from finished(context)).drawing.shapes
        fields = (yield from fields_of(shapes, context.cache)) if stage == "drawing" else None
        return _message(context.state, (yield from paint(shapes, fields, size, box)), {"box": box})
    return _message(context.state, (yield from draft_after(context, stage)).picture, {"box": WHOLE})


def _message(state: DrawingState, shades: Bytes | None, header: Json) -> Message:
    picture = in_color(state, shades)
    size = {"width": picture.shape[1], "height": picture.shape[0]}
    return Message({**header, **size}, {"rgba": picture.tobytes()})
