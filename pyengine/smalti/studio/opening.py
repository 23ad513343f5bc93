"""Making a document or a palette from what the user dropped."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from smalti.formats.animation.archive import gather, is_archive
from smalti.formats.drawing import is_smv
from smalti.formats.pictures import from_array
from smalti.formats.project import is_project
from smalti.frames import Steps
from smalti.imaging.palette import Palette
from smalti.studio.document import Document, Source
from smalti.studio.edits import apply_edit
from smalti.studio.materials import Materials
from smalti.studio.project import read_project
from smalti.studio.style import Json
from smalti.studio.styles import at_work, new_document
from smalti.studio.styles.animation.work import AnimationWork
from smalti.studio.styles.pixel.work import PixelWork


def open_document(request: Json, buffers: Mapping[str, bytes]) -> Steps[Document]:
    """Open a project, an autosave, a drawing, a picture file, or pixels that the browser decoded.

    With `names`, the numbered buffers are the pictures of a set or, with `durations`, of a video.
    A picture starts with the `edits` of the request, which carry the user's settings over.
    """
    name = request["name"]
    if "names" in request:
        files = [(each, buffers[str(place)]) for place, each in enumerate(request["names"])]
        source = Source.read(gather(files, request.get("durations")), name)
    elif "pixels" in buffers:
        pixels = np.frombuffer(buffers["pixels"], np.uint8).reshape(request["height"], -1, 4)
        source = Source(name, from_array(pixels))
    elif is_project(data := buffers["data"], name) or "source" in buffers:
        return read_project(data, name, buffers.get("source"))
    elif is_smv(data, name):
        from smalti.studio.styles.drawing.storage import open_smv  # the page starts without it

        return (yield from open_smv(data, name))
    else:
        source = Source.read(data, name)
    document = new_document(source)
    for edit in request.get("edits", []):
        document = yield from apply_edit(document, Materials(), edit["name"], edit["arguments"])
    return _animated(document)


def _animated(document: Document) -> Document:
    """Pixel art of several frames is an animation, unless a pattern is being made of the first."""
    work, source = document.work, document.source
    if not source.decoded.animated:
        return document
    if not isinstance(work, PixelWork):
        return replace(document, works={document.style: work})  # no still pixel art to return to
    if (work.craft.active and not is_archive(source.data, source.name)) or not source.moves:
        return document
    works = {"animation": AnimationWork(work.options, work.stock)}
    return replace(document, style="animation", works=works)


def palette_of_picture(data: bytes, name: str, colors: int) -> Steps[Palette]:
    """The colours that pixel art of another picture would have."""
    materials, values = Materials(), {"colors": colors, "saturation": 1.0, "focus": False}
    document = new_document(Source.read(data, name))
    document = yield from apply_edit(document, materials, "options", {"values": values})
    style, bench = at_work(document, materials)
    for frame in style.run(bench, impatient=False):
        if frame is not None:
            work = frame.value
        yield
    return Palette(style.palette(work).swatches, name.rpartition(".")[0] or name)
