"""A craft's part of the document: its options, and the colours that are at hand."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from smalti.crafts.options import CraftOptions
from smalti.crafts.ranges import OWN, RANGES, load_range, ranges_of
from smalti.errors import SmaltiError
from smalti.imaging.color import Rgb, to_hex
from smalti.imaging.palette import Palette, Swatch

MOST_QUANTITY = 9_999_999


def key_of(swatch: Swatch) -> str:
    """What a colour goes by within its range."""
    return swatch.code or to_hex(swatch.rgb)


def by_color(palette: Palette) -> dict[Rgb, Swatch]:
    """Each colour's swatch. Of two with one value, the first counts."""
    return {swatch.rgb: swatch for swatch in reversed(palette.swatches)}


@dataclass(frozen=True)
class Craft:
    """It is kept while no craft is chosen, so that nobody unticks their colours twice."""

    options: CraftOptions = field(default_factory=CraftOptions)
    chart: Palette | None = None  # the user's own
    missing: Mapping[str, frozenset[str]] = field(default_factory=dict)  # keys, by range
    # By range and key: how many skeins or pieces are at hand. A colour with none has no limit.
    quantities: Mapping[str, Mapping[str, int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        craft, chosen = self.options.craft, self.options.range
        if not self.active:
            return
        if chosen == OWN and self.chart is None:
            raise SmaltiError("You have no chart of your own yet. Open one first.")
        if chosen not in (OWN, *ranges_of(craft)):
            raise SmaltiError(
                f"{chosen} is no range for {craft}. Use {', '.join(ranges_of(craft))} or a chart."
            )
        if self.options.unit == "boards" and not self.options.board:
            words = self.options.words
            raise SmaltiError(
                f"{words.label} has no boards. Give the size in {words.cells}, cm or in."
            )
        if not self.owned.swatches:
            raise SmaltiError("No colour of the range is left. Keep at least one.")

    @property
    def active(self) -> bool:
        """Whether a craft is chosen."""
        return self.options.craft != "none"

    @property
    def keeps_sprites(self) -> bool:
        """Whether pixel art is to be charted as it was drawn."""
        return self.active and self.options.as_drawn

    @property
    def range(self) -> Palette:
        """Every colour of the chosen range."""
        if self.options.range != OWN:
            return load_range(self.options.range)
        assert self.chart is not None
        return self.chart

    @property
    def owned(self) -> Palette:
        """The colours that the picture may use."""
        missing = self.missing.get(self.options.range, frozenset())
        kept = tuple(each for each in self.range.swatches if key_of(each) not in missing)
        return replace(self.range, swatches=kept)

    @property
    def stock(self) -> dict[Rgb, int]:
        """The quantities of the owned colours that have one."""
        if not self.active or not (counted := self.quantities.get(self.options.range)):
            return {}
        keys = {rgb: key_of(swatch) for rgb, swatch in by_color(self.owned).items()}
        return {rgb: counted[key] for rgb, key in keys.items() if key in counted}

    @property
    def limits(self) -> dict[Rgb, int]:
        """The most cells that each of those can fill."""
        cells = self.options.cells_per_supply()
        return {rgb: int(round(quantity * cells, 6)) for rgb, quantity in self.stock.items()}

    def with_options(self, values: Mapping[str, Any]) -> "Craft":
        """Another craft brings its range, and a range its sizes, unless they are named too."""
        options = self.options.changed(values)
        if options.craft not in ("none", self.options.craft):
            fitting = ranges_of(options.craft)
            resumed = not self.active and options.range == OWN
            if "range" not in values and options.range not in fitting and not resumed:
                options = replace(options, range=fitting[0])
            if "unit" not in values and options.unit == "boards" and not options.board:
                options = replace(options, unit="cells")
        old, new = (RANGES.get(each.range) for each in (self.options, options))
        if new and (old is None or old.sizes != new.sizes):
            # On the way back from another craft, the sizes that the user measured stay.
            present = {name: getattr(self.options, name) for name in new.sizes}
            measured = all(present != each.sizes for each in RANGES.values())
            if not measured or (old and old.craft == new.craft):
                options = options.changed({n: values.get(n, size) for n, size in new.sizes.items()})
        return replace(self, options=options)

    def with_chart(self, chart: Palette) -> "Craft":
        """Work in the user's own chart, all of it."""
        missing = {name: keys for name, keys in self.missing.items() if name != OWN}
        quantities = {name: each for name, each in self.quantities.items() if name != OWN}
        return Craft(replace(self.options, range=OWN), chart, missing, quantities)

    def with_quantities(self, quantities: Mapping[str, int]) -> "Craft":
        """Have so many of these colours of the chosen range, and any number of the rest."""
        for key, quantity in quantities.items():
            if type(quantity) is not int or not 0 <= quantity <= MOST_QUANTITY:
                raise SmaltiError(
                    f"The quantity of {key:.40} must be a whole number from 0 to "
                    f"{MOST_QUANTITY:,}, not {quantity!r:.20}."
                )
        return replace(self, quantities={**self.quantities, self.options.range: dict(quantities)})

    def without(self, keys: Collection[str]) -> "Craft":
        """Own all of the chosen range but these."""
        return replace(self, missing={**self.missing, self.options.range: frozenset(keys)})
