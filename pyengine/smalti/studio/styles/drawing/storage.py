"""A drawing in a project file (`docs/project-format.md`), and a document from an .smv file."""

from dataclasses import asdict, replace

from smalti.drawing.artwork import Traced
from smalti.drawing.options import DrawingOptions
from smalti.drawing.painting import paint
from smalti.drawing.shading import shade
from smalti.drawing.tones import HISTOGRAM_BINS, Levels, checked_points
from smalti.formats.drawing.smv import read_smv, write_smv
from smalti.formats.pictures import from_array
from smalti.formats.project import Archive
from smalti.imaging.color import to_hex
from smalti.steps import Steps, complete
from smalti.studio.document import Document, Source
from smalti.studio.style import Json
from smalti.studio.styles.drawing.state import DrawingState
from smalti.studio.values import options_from, typed


def pack(state: DrawingState) -> Archive:
    """The options and tones, and the result as an .smv file."""
    manifest = {
        "options": asdict(state.options),
        "stale": state.stale,
        "tones": state.tones,
        "levels": state.levels and asdict(state.levels),
    }
    parts = {"drawing.smv": complete(write_smv(state.drawing))} if state.traced else {}
    return Archive(manifest, parts)


def unpack(archive: Archive) -> DrawingState:
    """Undo `pack`. The next run draws the picture from the curves."""
    stored, traced = archive.manifest, None
    if (data := archive.parts.get("drawing.smv")) is not None:
        drawing = complete(read_smv(data))
        traced = Traced(drawing.shapes, drawing.size, len(data))
    return DrawingState(
        options_from(DrawingOptions(), stored["options"]),
        None if stored["tones"] is None else checked_points(stored["tones"]),
        None if stored["levels"] is None else _levels(stored["levels"]),
        traced,
        stale=typed(stored["stale"], bool) or traced is None,
    )


def _levels(stored: Json) -> Levels:
    histogram = tuple(float(share) for share in stored["histogram"])
    if len(histogram) != HISTOGRAM_BINS or not all(0 <= share <= 1 for share in histogram):
        raise ValueError("not a histogram")
    return Levels(checked_points(stored["points"]), histogram)


def open_smv(data: bytes, name: str) -> Steps[Document]:
    """The file holds no photo, so the drawing in grey stands in for its source."""
    drawing = yield from read_smv(data, name)
    shapes = drawing.shapes
    picture = yield from paint(shapes, (yield from shade(shapes)), (shapes.width, shapes.height))
    state = DrawingState(
        DrawingOptions(ink=to_hex(drawing.ink), paper=to_hex(drawing.paper)),
        traced=Traced(shapes, drawing.size, len(data)),
        picture=picture,
        stage="drawing",
        stale=False,
    )
    source = Source(name, replace(from_array(picture), full_size=drawing.size))
    return Document(source, "drawing", {"drawing": state})
