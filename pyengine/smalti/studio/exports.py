"""Everything that can be saved from a document."""

import numpy as np
from PIL import Image

from smalti.errors import SmaltiError
from smalti.formats.palettes import PALETTE_FORMATS, write_palette
from smalti.formats.project import MEDIA_TYPE
from smalti.formats.saving import save_image
from smalti.imaging.layer import LAYER_SIDE
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit, resize
from smalti.steps import Steps
from smalti.studio.cache import ORDINARY, DocumentCache
from smalti.studio.document import Document
from smalti.studio.project import write_project
from smalti.studio.style import File, Json
from smalti.studio.styles import style_of

THUMBNAIL_SIDE = 128


def export(document: Document, cache: DocumentCache, format: str, settings: Json) -> Steps[File]:
    """`format` is one of the style's, "smalti", "mask", or "palette:" and a palette format."""
    style, context = style_of(document, cache)
    if format == "smalti":
        return File(write_project(document), "smalti", MEDIA_TYPE)
    if format == "mask":
        return File((yield from _mask(document, cache)), "png", "image/png", "-importance")
    if not style.has_result(context.state):
        raise SmaltiError("There is no result yet. Convert the picture first.")
    if format.startswith("palette:"):
        key = format.removeprefix("palette:")
        name = document.source.name.rpartition(".")[0] or document.source.name
        data = write_palette(Palette(style.palette(context.state).swatches, name), key)
        return File(
            data, PALETTE_FORMATS[key].extension, PALETTE_FORMATS[key].media_type, "-palette"
        )
    return (yield from style.export(context, format, settings))


def thumbnail(document: Document, cache: DocumentCache) -> bytes:
    """A small PNG of the result, or of the source while there is none."""
    style, context = style_of(document, cache)
    picture = (
        style.picture(context.state) if style.has_result(context.state) else document.source.picture
    )
    height, width = picture.shape[:2]
    if max(width, height) > THUMBNAIL_SIDE:
        picture = resize(picture, *fit(width, height, THUMBNAIL_SIDE))
    return _png(Image.fromarray(picture))


def _mask(document: Document, cache: DocumentCache) -> Steps[bytes]:
    style, context = style_of(document, cache)
    levels = yield from cache.importance(document, style.uses_focus(context.state))
    upright = document.framing.uncropped()
    size = fit(*upright.view_size(*document.source.size), LAYER_SIDE)
    levels = upright.view_of_map(np.full((1, 1), ORDINARY) if levels is None else levels, *size)
    return _png(Image.fromarray(np.rint(levels * 255).astype(np.uint8)))


def _png(image: Image.Image) -> bytes:
    return save_image(image, compress_level=1)
