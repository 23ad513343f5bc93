"""A palette that nothing extends."""

from dataclasses import dataclass, replace

from smalti.imaging.color import Rgb
from smalti.imaging.palette import Swatch
from smalti.pixel.artwork import FIRST_DISPLACED, Artwork, Displaced
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.palette.rules import PaletteRule


@dataclass(frozen=True)
class ClosedPalette(PaletteRule):
    """The colours that can be bought, or that a machine can show."""

    def edited(self, before: Artwork, art: Artwork) -> tuple[PaletteRule, Artwork]:
        """Recolouring picks a colour of the palette. Any other new colour is displaced."""
        taken = {rgb for entry in art.entries for rgb in entry.values}
        entries = tuple(
            replace(entry, recolored=entry.recolored and self._spare(entry.recolored, taken).rgb)
            for entry in art.entries
        )
        return self, self.imposed(replace(art, entries=entries))

    def imposed(self, art: Artwork) -> Artwork:
        """Move each colour into the palette at once, so that the result can always be used."""
        taken = {rgb for entry in art.entries for rgb in entry.values}
        entries, displaced = list(art.entries), list(art.displaced)
        numbers = (*range(len(entries)), *(FIRST_DISPLACED + n for n in range(len(displaced))))
        moves = dict(zip(numbers, numbers, strict=True))
        guided = art.guided
        for place, entry in enumerate(art.entries):
            if self.allows(entry):
                entries[place] = replace(
                    entry, swatch=self.swatches.get(entry.swatch.rgb, entry.swatch)
                )
                continue
            entries[place] = PaletteEntry(self._spare(entry.shown.rgb, taken))
            if place in guided:
                moves[place] = FIRST_DISPLACED + len(displaced)
                displaced.append(Displaced(entry, place))
        if tuple(entries) == art.entries:
            return art
        pins = art.pins.following(moves)
        return replace(art, entries=tuple(entries), pins=pins, displaced=tuple(displaced))

    def _spare(self, rgb: Rgb, taken: set[Rgb]) -> Swatch:
        """A colour in use is passed over, or dragging one swatch would swallow the rest."""
        swatch = self.swatches.get(rgb) or self.nearest(rgb, taken)
        taken.add(swatch.rgb)
        return swatch
