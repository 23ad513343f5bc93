"""A drawing as files."""

from smalti.drawing.convert import fields_of
from smalti.drawing.painting import paint
from smalti.formats.drawing import check_format, export_size, raster, smv, svg
from smalti.imaging.arrays import Bytes
from smalti.steps import Steps
from smalti.studio.style import Context, File, Json
from smalti.studio.styles.drawing.running import finished
from smalti.studio.styles.drawing.state import DrawingState


def shades_at(context: Context[DrawingState], scale: object) -> Steps[Bytes]:
    """The drawing (height, width) at this scale, from 0 for ink to 255 for paper."""
    drawing = (yield from finished(context)).drawing
    size = export_size(*drawing.size, scale)
    fields = yield from fields_of(drawing.shapes, context.cache)
    return (yield from paint(drawing.shapes, fields, size))


def export(context: Context[DrawingState], format: str, settings: Json) -> Steps[File]:
    """`settings` may hold `scale`, which an .smv file has no use for."""
    check_format(format)
    drawing, scale = (yield from finished(context)).drawing, settings.get("scale", 1)
    if format == "smv":
        return File((yield from smv.write_smv(drawing)), "smv", smv.MEDIA_TYPE)
    if format == "png":
        data = raster.write_png((yield from shades_at(context, scale)), drawing.ink, drawing.paper)
        return File(data, "png", "image/png", "-drawing")
    size = export_size(*drawing.size, scale)
    if format == "svg":
        return File((yield from svg.write_flat(drawing, size)), "svg", "image/svg+xml", "-drawing")
    fields = yield from fields_of(drawing.shapes, context.cache)
    data = yield from svg.write_soft(drawing, fields, size)
    return File(data, "svg", "image/svg+xml", "-drawing-soft")
