"""Which cells of a pattern are made."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.grid import Grid
from smalti.pixel.artwork import Artwork

NOT_MADE = -1


@dataclass(frozen=True, eq=False)
class Progress:
    """By grid, the colour that each cell was made in, as 0xRRGGBB, or NOT_MADE.

    So a cell whose colour is changed counts as open, and trying another size loses nothing.
    """

    made: Mapping[Grid, Ints] = field(default_factory=dict)

    def done(self, art: Artwork) -> Mask:
        """The cells that were made in the colour that they have now."""
        done: Mask = (self._on(art) == _colors(art)) & (art.indices >= 0)
        return done

    def ticked(self, art: Artwork, cells: Mask, done: bool) -> "Progress":
        """Tick cells off, or open them again."""
        made = np.where(cells, _colors(art) if done else NOT_MADE, self._on(art)).astype(np.int32)
        others = {grid: each for grid, each in self.made.items() if grid != art.grid}
        return Progress({**others, art.grid: made} if (made != NOT_MADE).any() else others)

    def _on(self, art: Artwork) -> Ints:
        return self.made.get(art.grid, np.full(art.indices.shape, NOT_MADE))


def _colors(art: Artwork) -> Ints:
    values = [int.from_bytes(bytes(entry.shown.rgb)) for entry in art.entries]
    return np.array([*values, NOT_MADE], np.int32)[art.indices]
