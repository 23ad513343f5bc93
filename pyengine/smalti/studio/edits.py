"""The named edits of a document. Those that only one style has are with that style.

Points and boxes are fractions of the whole source, turned the way that the user sees it.
"""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.focus.crop import face_crop
from smalti.formats.pictures import read_picture
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.framing import Box, Framing
from smalti.imaging.layer import LAYER_SIDE, Layer, Stroke
from smalti.steps import Steps
from smalti.studio import frame_edits
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.goal_edits import choose_goal
from smalti.studio.style import Change, Json
from smalti.studio.styles import STYLES, style_of

_LAYER_CHANGES: dict[str, Change] = {
    "importance": "importance",
    "subject": "picture",
    "hints": "picture",
    "dither": "dither",
}


def apply_edit(
    document: Document, cache: DocumentCache, name: str, arguments: Json
) -> Steps[Document]:
    """The document after an edit, or the same one if nothing changed."""
    style, context = style_of(document, cache)
    if name in EDITS:
        outcome = EDITS[name](document, cache, **arguments)
    elif name in style.edits:
        outcome = style.edits[name](context, **arguments)
    else:
        raise SmaltiError(f"{style.label} has no such tool. Choose another style or tool.")
    if isinstance(outcome, Generator):
        outcome = yield from outcome
    return outcome if isinstance(outcome, Document) else document.with_state(outcome)


def with_mask(document: Document, mask: Floats) -> Document:
    """Replace the importance with a map of any size, from 0 to 1."""
    layer = Layer.empty(*document.source.size).filled(document.framing.unorient(mask))
    return _with_layer(document, "importance", layer)


def mask_from_picture(picture: Picture) -> Floats:
    """White is important. Black and transparent are not."""
    levels: Floats = picture[..., :3].mean(axis=2, dtype=np.float32) * picture[..., 3]
    return levels / 255**2


def _after(document: Document, change: Change) -> Document:
    states = {name: STYLES[name].after(state, change) for name, state in document.states.items()}
    return replace(document, states=states)


def _with_layer(document: Document, name: str, layer: Layer | None) -> Document:
    if layer == document.layers.get(name):
        return document
    layers = {other: each for other, each in {**document.layers, name: layer}.items() if each}
    return _after(replace(document, layers=layers), _LAYER_CHANGES[name])


def _framed(document: Document, framing: Framing) -> Document:
    if framing == document.framing:
        return document
    return _after(replace(document, framing=framing), "picture")


def _style(document: Document, _: DocumentCache, style: str) -> Document:
    if style in ("pixel", "animation"):  # the source decides which of the two
        style = "animation" if "pixel" not in document.states and document.source.moves else "pixel"
    if style == document.style:
        return document
    return replace(document, style=style, states={style: STYLES[style].start(), **document.states})


def _options(document: Document, _: DocumentCache, values: Json) -> Document:
    return document.with_state(STYLES[document.style].with_options(document.state, values))


def _adjust(document: Document, cache: DocumentCache, values: Json) -> Steps[Document]:
    adjusted = replace(document, adjustments=document.adjustments.changed(values))
    if adjusted.adjustments == document.adjustments:
        return document
    yield from cache.subject(adjusted)
    return _after(adjusted, "picture")


def _crop(document: Document, _: DocumentCache, box: Box) -> Document:
    return _framed(document, document.framing.uncropped().cropped(box))


def _crop_to_face(document: Document, cache: DocumentCache) -> Steps[Document]:
    upright = document.framing.uncropped()
    faces = yield from cache.faces(document, upright)
    width, height = upright.view_size(*document.source.size)
    return _framed(document, upright.cropped(face_crop(faces, (round(width), round(height)))))


def _turn(document: Document, _: DocumentCache, quarters: int) -> Document:
    return _framed(document, document.framing.turned(quarters))


def _flip(document: Document, _: DocumentCache, vertically: bool) -> Document:
    return _framed(document, document.framing.flipped(vertically))


def _stroke(
    document: Document, _: DocumentCache, layer: str, points: list[list[float]], **brush: Any
) -> Document:
    to_source = document.framing.uncropped().to_source
    path = tuple((*to_source(x, y), pressure) for x, y, pressure in points)
    below = document.layers.get(layer) or Layer.empty(*document.source.size)
    painted = below.painted(Stroke(path, **brush))
    return _with_layer(document, layer, None if painted.is_empty else painted)


def _box_subject(document: Document, _: DocumentCache, box: Box | None) -> Document:
    """Say where the subject is, which also removes the background, or take that back."""
    within = box and document.framing.uncropped().cropped(box).crop
    if within == document.subject_box:
        return document
    removing = replace(
        document.adjustments, remove_background=bool(box) or document.adjustments.remove_background
    )
    return _after(replace(document, subject_box=within, adjustments=removing), "picture")


def _clear_cut(document: Document, cache: DocumentCache) -> Document:
    for layer in ("subject", "hints"):
        document = _with_layer(document, layer, None)
    return _box_subject(document, cache, None)


def _mark_eyes(document: Document, _: DocumentCache, points: list[list[float]]) -> Document:
    """Replace all marks."""
    if len(points) > limits.EYE_MARKS:
        raise SmaltiError(f"A picture can have {limits.EYE_MARKS} eye marks. Remove some first.")
    if not all(0 <= x <= 1 and 0 <= y <= 1 for x, y in points):
        raise SmaltiError("An eye mark lies outside the picture. Put it on the picture.")
    eyes = tuple(document.framing.uncropped().to_source(x, y) for x, y in points)
    return document if eyes == document.eyes else _after(replace(document, eyes=eyes), "picture")


def _clear_layer(document: Document, _: DocumentCache, layer: str) -> Document:
    return _with_layer(document, layer, None)


def _import_mask(document: Document, _: DocumentCache, data: bytes, name: str) -> Document:
    picture = read_picture(data, name, max_pixels=(2 * LAYER_SIDE) ** 2).pixels
    return with_mask(document, mask_from_picture(picture))


EDITS: dict[str, Callable[..., Any]] = {
    "style": _style,
    "frame": frame_edits.choose_frame,
    "all_frames": frame_edits.all_frames,
    "sheet": frame_edits.cut,
    "options": _options,
    "adjust": _adjust,
    "goal": partial(choose_goal, apply_edit),
    "crop": _crop,
    "crop_to_face": _crop_to_face,
    "turn": _turn,
    "flip": _flip,
    "stroke": _stroke,
    "box_subject": _box_subject,
    "clear_cut": _clear_cut,
    "mark_eyes": _mark_eyes,
    "clear_layer": _clear_layer,
    "import_mask": _import_mask,
}
