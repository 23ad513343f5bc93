"""A machine's colours as a palette rule."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from smalti.errors import SmaltiError
from smalti.hardware.machines import GAME_BOY, Machine, to_15_bits
from smalti.imaging.color import Rgb
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.palette.closed import ClosedPalette
from smalti.pixel.palette.rules import PaletteRule, WholePalette

_OFFERED_COLORS = 40  # of 15 bits. With many more, neighbouring areas would seldom share one


@dataclass(frozen=True)
class MachineColors(ClosedPalette, WholePalette):
    """All of a machine's colours are on offer, and its sub-palettes take the best."""


@dataclass(frozen=True)
class FifteenBitColors(ClosedPalette):
    """Any colours of five bits a channel."""

    counted: ClassVar[bool] = False

    def allows(self, entry: PaletteEntry) -> bool:
        return all(self.nearest(rgb).rgb == rgb for rgb in entry.values)

    def size(self, held: int) -> int:
        return max(held, self.count)

    def nearest(self, rgb: Rgb, avoided: Iterable[Rgb] = ()) -> Swatch:
        return Palette.from_colors(to_15_bits(np.array([rgb], np.uint8))).swatches[0]


@dataclass(frozen=True)
class FourShades(WholePalette):
    """The Game Boy knows only how dark a pixel is, so its shades can look like anything."""

    def allows(self, entry: PaletteEntry) -> bool:
        return entry.swatch.rgb in self.swatches

    def edited(self, before: Artwork, art: Artwork) -> tuple[PaletteRule, Artwork]:
        if len(art.entries) != len(before.entries):
            raise SmaltiError("The Game Boy always has four shades. Change one of them instead.")
        old, new = ({entry.swatch for entry in each.entries} for each in (before, art))
        if old == new or len(new) != self.count:
            return self, art
        return replace(self, palette=Palette(tuple(entry.swatch for entry in art.entries))), art


def takes_palette(machine: Machine, palette: Palette | None) -> bool:
    """Whether the machine can work in a palette of the user's."""
    shades = {each.rgb for each in palette.swatches} if palette else ()
    return palette is None or (machine is GAME_BOY and len(shades) == machine.slots)


def machine_rule(machine: Machine, palette: Palette | None) -> PaletteRule:
    """The rule for a machine, in the user's palette if it takes one."""
    if machine is GAME_BOY:
        own = palette if takes_palette(machine, palette) else None
        return FourShades(machine.slots, own or machine.colors)
    if machine.colors is None:
        return FifteenBitColors(_OFFERED_COLORS)
    return MachineColors(len(machine.colors), machine.colors)
