"""The pixels of a result, laid over its source."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.framing import Framing


@dataclass(frozen=True)
class Grid:
    """Where the output pixels lie on the source."""

    framing: Framing
    width: int
    height: int
    covers_source: ClassVar[bool] = True

    def cells_in(self, other: "Grid", rows: Ints, columns: Ints) -> tuple[Ints, Ints, Mask]:
        """For cells of this grid: the row and column of `other` under each centre, and whether
        that lies inside `other`."""
        point = self.framing.to_source((columns + 0.5) / self.width, (rows + 0.5) / self.height)
        x, y = other.framing.to_view(*point)
        inside = (x >= 0) & (x < 1) & (y >= 0) & (y < 1)
        x, y = np.where(inside, x, 0), np.where(inside, y, 0)
        return (y * other.height).astype(np.intp), (x * other.width).astype(np.intp), inside
