"""A poster, with all that is needed to recolour it."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.framing import Framing
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from smalti.pixel.guidance import PaletteEntry
from smalti.poster.blends import Blends


@dataclass(frozen=True, eq=False)
class PosterArt:
    """Each pixel holds a tone, which is a mixture of palette entries. Recolouring moves none."""

    framing: Framing
    entries: tuple[PaletteEntry, ...]
    blends: Blends
    indices: Ints  # (height, width) int16: a tone, or TRANSPARENT

    @property
    def palette(self) -> Palette:
        """The palette as it is shown, with any recolouring."""
        return Palette(tuple(entry.shown for entry in self.entries))

    @property
    def tones(self) -> Bytes:
        """The sRGB colour (tones, 3) of each mixture."""
        return np.rint(self.blends.mix(self.palette.colors)).astype(np.uint8)

    @property
    def image(self) -> IndexedImage:
        """The poster at its working size."""
        return IndexedImage(self.indices, Palette.from_colors(self.tones))
