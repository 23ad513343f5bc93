"""Palettes as values."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Bytes
from smalti.imaging.color import Rgb


@dataclass(frozen=True)
class Swatch:
    """One sRGB colour. `code` is a maker's number, such as a thread's."""

    rgb: Rgb
    name: str = ""
    code: str = ""


@dataclass(frozen=True)
class Palette:
    """Colours in order. It may hold the same colour twice, as files do."""

    swatches: tuple[Swatch, ...]
    name: str = ""

    @classmethod
    def from_colors(cls, colors: Bytes, name: str = "") -> "Palette":
        """Make a palette of unnamed sRGB colours (count, 3)."""
        return cls(tuple(Swatch((red, green, blue)) for red, green, blue in colors.tolist()), name)

    @property
    def colors(self) -> Bytes:
        """The sRGB values, (count, 3)."""
        return np.array([swatch.rgb for swatch in self.swatches], np.uint8).reshape(-1, 3)

    def __len__(self) -> int:
        return len(self.swatches)
