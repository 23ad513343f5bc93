"""An Aseprite document of one frame."""

from smalti.formats.art.raster import Raster
from smalti.formats.aseprite.writing import USUAL_DURATION, write_document
from smalti.imaging.indexed import IndexedImage
from smalti.steps import complete


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    raster = Raster.of(image, grid, needs_clear=grid)
    return complete(write_document(raster, image.palette, [(raster.cells, USUAL_DURATION)], scale))
