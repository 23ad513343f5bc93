"""A picture as palette indices."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Ints, Picture
from smalti.imaging.palette import Palette

TRANSPARENT = -1


@dataclass(frozen=True, eq=False)
class IndexedImage:
    """`indices` is (height, width) int16: a place in `palette`, or `TRANSPARENT`."""

    indices: Ints
    palette: Palette

    def to_picture(self) -> Picture:
        """The colours themselves. Transparent pixels are all zero."""
        table = np.zeros((len(self.palette) + 1, 4), np.uint8)  # index -1 finds the last row
        table[:-1, :3] = self.palette.colors
        table[:-1, 3] = 255
        return table[self.indices]
