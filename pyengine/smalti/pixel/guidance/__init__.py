"""What the user has fixed, in their own colours. No change of settings rewrites it.

Painted importance is guidance too. All styles share it, so it is a layer of the document.
"""

from dataclasses import dataclass, field

from smalti.imaging.color import Rgb
from smalti.imaging.palette import Swatch
from smalti.pixel.guidance.pins import Pins


@dataclass(frozen=True)
class PaletteEntry:
    """One place in a palette."""

    swatch: Swatch  # the colour that the optimiser works with
    locked: bool = False
    recolored: Rgb | None = None  # shown and exported instead, after "Recolour"

    @property
    def shown(self) -> Swatch:
        """The colour that the user sees."""
        return self.swatch if self.recolored is None else Swatch(self.recolored)

    @property
    def values(self) -> set[Rgb]:
        """Its own colour, and the one that it is shown in."""
        return {self.swatch.rgb, self.shown.rgb}


@dataclass(frozen=True, eq=False)
class Guidance:
    """The colours that are locked, recoloured or pinned. The pins name places in `colors`."""

    colors: tuple[PaletteEntry, ...] = ()
    pins: Pins = field(default_factory=Pins)

    @property
    def values(self) -> frozenset[Rgb]:
        """Every colour that it names."""
        return frozenset(rgb for entry in self.colors for rgb in entry.values)
