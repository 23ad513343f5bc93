"""Making a document or a palette from what the user dropped."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from smalti.formats.animation.archive import gather, is_archive
from smalti.formats.drawing import is_smv
from smalti.formats.palettes import is_palette, read_palette
from smalti.formats.pictures import from_array
from smalti.formats.project import is_project
from smalti.imaging.palette import Palette
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Source
from smalti.studio.edits import apply_edit
from smalti.studio.project import read_project
from smalti.studio.style import Json
from smalti.studio.styles import new_document, style_of
from smalti.studio.styles.animation.state import as_animation
from smalti.studio.styles.drawing.storage import open_smv
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import palette_json


def open_document(request: Json, buffers: Mapping[str, bytes]) -> Steps[Document]:
    """Open a project, an autosave, a drawing, a picture file, or pixels that the browser decoded.

    With `names`, the numbered buffers are the pictures of a set or, with `durations`, of a video.
    A picture starts with the `edits` of the request, which carry the user's settings over.
    """
    name, edits = request["name"], request.get("edits", [])
    if "names" in request:
        source, palettes = _gathered(request, buffers)
        edits = [*edits, *({"name": "use_palette", "arguments": {"palette": p}} for p in palettes)]
    elif "pixels" in buffers:
        pixels = np.frombuffer(buffers["pixels"], np.uint8).reshape(request["height"], -1, 4)
        source = Source(name, from_array(pixels))
    elif is_project(data := buffers["data"], name) or "source" in buffers:
        return read_project(data, name, buffers.get("source"))
    elif is_smv(data, name):
        return (yield from open_smv(data, name))
    else:
        source = Source.read(data, name)
    document = new_document(source)
    for edit in edits:
        document = yield from apply_edit(document, DocumentCache(), edit["name"], edit["arguments"])
    return _animated(document)


def _gathered(request: Json, buffers: Mapping[str, bytes]) -> tuple[Source, list[Json]]:
    """Several files as one source. A strip of swatches among pictures is meant as their palette."""
    files = [(name, buffers[str(place)]) for place, name in enumerate(request["names"])]
    durations, palettes = request.get("durations"), []
    strips = [] if durations else [file for file in files if is_palette(file[1], file[0])]
    if len(strips) == 1:
        files.remove(strips[0])
        palettes.append(palette_json(read_palette(strips[0][1], strips[0][0])))
        if len(files) == 1:
            return Source.read(files[0][1], files[0][0]), palettes
    return Source.read(gather(files, durations), request["name"]), palettes


def _animated(document: Document) -> Document:
    """Pixel art of several frames is an animation, unless a pattern or a screen is being made."""
    state, source = document.state, document.source
    if not source.decoded.animated:
        return document
    if not isinstance(state, PixelState):
        return replace(document, states={document.style: state})  # no still pixel art to return to
    single = state.craft.active or state.options.is_limited
    if (single and not is_archive(source.data, source.name)) or not source.moves:
        return document
    states = {"animation": as_animation(state)}
    return replace(document, style="animation", states=states)


def palette_of_picture(data: bytes, name: str, colors: int) -> Steps[Palette]:
    """The colours that pixel art of another picture would have."""
    cache, values = DocumentCache(), {"colors": colors, "saturation": 1.0, "focus": False}
    document = new_document(Source.read(data, name))
    document = yield from apply_edit(document, cache, "options", {"values": values})
    style, context = style_of(document, cache)
    for update in style.run(context, impatient=False):
        if update is not None:
            state = update.value
        yield
    return Palette(style.palette(state).swatches, name.rpartition(".")[0] or name)
