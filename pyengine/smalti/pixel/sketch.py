"""A first impression, for a conversion whose own first frames are slow to come."""

from dataclasses import replace

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Picture
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit, resize
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance import PaletteEntry

_MOST_COLORS = 32
_MOST_SIDE = 256


def sketch(picture: Picture, grid: Grid, colors: int) -> Artwork:
    """The picture shrunk and quantized by Pillow. It knows nothing of pins or locks."""
    size = grid.width, grid.height
    small = Image.fromarray(resize(picture, *fit(*size, min(_MOST_SIDE, max(size)))))
    quantized = small.convert("RGB").quantize(min(colors, _MOST_COLORS), Image.Quantize.FASTOCTREE)
    indices = np.asarray(quantized.resize(size, Image.Resampling.NEAREST)).astype(np.int16)
    table = np.array(quantized.getpalette(), np.uint8).reshape(-1, 3)[: indices.max() + 1]
    opacity = np.asarray(small.getchannel("A").resize(size, Image.Resampling.NEAREST))
    indices[opacity < 128] = TRANSPARENT
    entries = tuple(map(PaletteEntry, Palette.from_colors(table).swatches))
    return replace(Artwork.blank(grid, entries), labels=indices, indices=indices)
