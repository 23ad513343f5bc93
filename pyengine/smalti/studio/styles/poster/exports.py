"""A poster as files, at the size of its source."""

from smalti.formats.poster import check_format, export_size, raster, svg
from smalti.steps import Steps
from smalti.studio.style import Context, File, Json
from smalti.studio.styles.poster.state import PosterState


def size_of(context: Context[PosterState], scale: object) -> tuple[int, int]:
    """The (width, height) of an export."""
    return export_size(
        *context.state.result.framing.view_size(*context.document.source.size), scale
    )


def export(context: Context[PosterState], format: str, settings: Json) -> Steps[File]:
    """`settings` may hold `scale`, `soft` (edges of pixels) and `backing` (for SVG's seams)."""
    check_format(format)
    art, size = context.state.result, size_of(context, settings.get("scale", 1))
    soft = settings.get("soft", False)
    if format == "svg":
        backing = settings.get("backing", True) and not context.state.options.cutter
        data = yield from svg.write(art.indices, art.tones, size, backing)
        return File(data, "svg", "image/svg+xml", "-poster")
    if format == "zip":
        weights = art.blends.weights(len(art.entries))
        data = yield from raster.write_layers(art.indices, weights, art.palette.colors, size, soft)
        return File(data, "zip", "application/zip", "-layers")
    data = yield from raster.write_png(art.indices, art.tones, size, soft)
    return File(data, "png", "image/png", "-poster")
