"""PNG: indexed, or RGBA where 256 colours leave no entry for transparency or the grid."""

from smalti.formats.art.raster import Raster
from smalti.imaging.indexed import IndexedImage


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    raster = Raster.of(image, grid)
    return raster.encode(scale, "PNG", raster.is_indexed)
