"""GIF, whose colour table holds at most 256 entries."""

from dataclasses import replace

import numpy as np

from smalti.errors import SmaltiError
from smalti.formats.art.raster import GRID_COLOR, Raster
from smalti.imaging.indexed import IndexedImage


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    raster = Raster.of(image, grid)
    if grid and not raster.is_indexed:  # draw the grid in the nearest colour that is there
        raster = Raster.of(image, grid=False)
        distances = np.square(raster.table - np.array([*GRID_COLOR, 255])).sum(axis=1)
        raster = replace(raster, line=int(distances.argmin()))
    if not raster.is_indexed:
        raise SmaltiError(
            "GIF holds at most 255 colours beside transparency. Use fewer colours, or save as PNG."
        )
    # Optimising would drop and renumber entries of the palette.
    return raster.encode(scale, "GIF", indexed=True, optimize=False, interlace=False)
