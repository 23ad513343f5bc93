"""A poster as the page draws it."""

import zlib
from dataclasses import replace

import numpy as np

from smalti.formats.poster import svg
from smalti.poster.artwork import PosterArt
from smalti.steps import Steps
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.poster.edits import use_palette
from smalti.studio.styles.poster.state import PosterState, run
from smalti.studio.values import swatch_json

_THUMBNAIL = {"size": 160, "superpixels": 48, "smoothness": 3, "clumping": 0.2}


def show(context: Context[PosterState]) -> Message:
    """`indices` name rows of the buffer `tones` (RGB). `weights` has each tone's share of each
    palette colour, from 0 to 255."""
    art = context.state.result
    weights = art.blends.weights(len(art.entries))
    palette = [
        {**swatch_json(entry.shown), "locked": entry.locked, "recolored": bool(entry.recolored)}
        for entry in art.entries
    ]
    header = {
        "width": art.indices.shape[1],
        "height": art.indices.shape[0],
        "palette": palette,
        "box": context.document.framing.uncropped().box_to_view(art.framing.crop),
        "caption": f"{len(palette)} colours"
        + (f" in {len(weights)} shades" if len(weights) > len(palette) else ""),
        "shapes": _fingerprint(art),
    }
    buffers = {
        "indices": art.indices.tobytes(),
        "tones": art.tones.tobytes(),
        "weights": np.rint(weights * 255).astype(np.uint8).tobytes(),
    }
    return Message(header, buffers)


def outlines(context: Context[PosterState]) -> Steps[Message]:
    """The path data of each tone. It is valid for every update with the same `shapes`."""
    if (art := context.state.art) is None:
        return Message({})
    paths = yield from svg.outlines(art.indices)
    return Message({"shapes": _fingerprint(art), "units": svg.UNITS, "paths": [*paths.items()]})


def palette_preview(context: Context[PosterState], palette: Json) -> Steps[Message]:
    """A thumbnail of the poster in a fixed palette."""
    state = use_palette(context, palette)
    state = replace(state, options=state.options.changed(_THUMBNAIL))
    for update in run(replace(context, state=state), impatient=False, kind="poster preview"):
        state = update.value if update else state
        yield
    picture = state.result.image.to_picture()
    size = {"width": picture.shape[1], "height": picture.shape[0], "palette": []}
    return Message(size, {"rgba": picture.tobytes()})


def _fingerprint(art: PosterArt) -> int:
    return zlib.crc32(art.indices.tobytes(), art.indices.shape[1])
