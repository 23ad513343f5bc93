"""A picture as a machine holds it."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.hardware.machines import TILE, Machine
from smalti.imaging.arrays import Ints
from smalti.imaging.filters import enlarge


@dataclass(frozen=True, eq=False)
class Screen:
    """Two tiles with the same codes are one pattern, whatever their sub-palettes."""

    machine: Machine
    subpalettes: Ints  # (count, slots): places in the picture's palette
    attributes: Ints  # (rows, columns): each area's sub-palette
    codes: Ints  # (height, width): each pixel's slot

    @property
    def indices(self) -> Ints:
        """Each pixel's place in the picture's palette."""
        chosen = enlarge(self.attributes, self.machine.area)
        return np.asarray(self.subpalettes[chosen, self.codes], np.int16)

    @property
    def tile_attributes(self) -> Ints:
        """Each tile's sub-palette, (rows, columns)."""
        return enlarge(self.attributes, self.machine.area // TILE)

    def renumbered(self, places: Ints) -> "Screen":
        """Follow the picture's palette, given each old place's new one."""
        return replace(self, subpalettes=places[self.subpalettes])
