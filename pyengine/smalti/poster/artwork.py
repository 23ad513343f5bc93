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
    """Pixels name tones, and tones are mixtures of inks. So a new ink moves no pixel."""

    framing: Framing
    entries: tuple[PaletteEntry, ...]
    blends: Blends
    indices: Ints  # (height, width) int16: a tone, or TRANSPARENT

    @property
    def palette(self) -> Palette:
        """The inks as the user sees them."""
        return Palette(tuple(entry.shown for entry in self.entries))

    @property
    def tones(self) -> Bytes:
        """The sRGB colours (tones, 3) that they mix to."""
        return np.rint(self.blends.mix(self.palette.colors)).astype(np.uint8)

    @property
    def image(self) -> IndexedImage:
        """The poster at its working size."""
        return IndexedImage(self.indices, Palette.from_colors(self.tones))
