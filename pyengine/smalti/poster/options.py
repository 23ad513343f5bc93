"""The settings of a poster."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from smalti.imaging.palette import Palette
from smalti.options import Options, option
from smalti.pixel.options import PixelOptions

METHODS = {"blend": "Blended colours", "superpixel": "Flat colours"}
MOST_COLORS = 15
MOST_INKS = 32  # of a fixed palette that is used whole
LONGEST_SIDE = 2048
_CUTTER_ISLAND = 1.0  # 3 mm on a sheet of 30 cm
_BLEND = {"method": ["blend"]}
_MIXING = {**_BLEND, "cutter": [False]}


def _as_in_pixel_art(name: str) -> Any:
    declared = PixelOptions.__dataclass_fields__[name]
    return field(default=declared.default, metadata=declared.metadata)


@dataclass(frozen=True)
class PosterOptions(Options):
    """The comments give each one's name in the PosterChild paper."""

    method: str = option(
        "blend",
        "Method",
        "Blended colours (PosterChild) mix in pairs. Flat colours (superpixels) suit printing.",
        choices=METHODS,
    )
    colors: int = option(  # palette size, p
        6, "Colours", "The most colours in the palette.", low=2, high=MOST_COLORS
    )
    blends: int = option(  # palette blends, d
        2, "Blends", "Steps between each pair of colours.", low=0, high=15, when=_MIXING
    )
    cutter: bool = option(
        False,
        "For a cutter or screen printing",
        "Flat colours only, no backing lines in the SVG, and no tiny islands.",
    )
    min_island: float = option(
        0.0,
        "Smallest island (%)",
        "No area is smaller than a square this wide, in per cent of the poster's longer side. "
        f"A cutter starts at {_CUTTER_ISLAND:g}.",
        low=0,
        high=10,
        step=0.1,
    )
    whole_palette: bool = _as_in_pixel_art("whole_palette")
    boldness: float = _as_in_pixel_art("boldness")
    clumping: float = option(  # region clumpiness, λ
        0.8,
        "Merge areas",
        "Higher gives fewer, larger areas.",
        low=0.01,
        high=5,
        step=0.01,
        group="Shapes",
        when=_BLEND,
    )
    superpixels: int = option(
        128,
        "Patches",
        "Patches along the longer side. Fewer give bolder shapes.",
        low=16,
        high=256,
        group="Shapes",
        when={"method": ["superpixel"]},
    )
    smoothness: int = option(  # boundary smoothness
        7, "Smooth edges", "Higher gives rounder outlines.", low=3, high=9, step=2, group="Shapes"
    )
    abstraction: float = option(  # detail abstraction, t
        0.4,
        "Simplify detail",
        "0 smooths nothing. 1 smooths even eyes and lettering.",
        low=0,
        high=1,
        step=0.05,
        group="Shapes",
    )
    focus: bool = option(
        True, "Favour faces", "Find faces, and spend colours and detail there.", group="Shapes"
    )
    size: int = option(
        768,
        "Working size",
        "Pixels along the longer side while shapes are found. Exports have the source's size.",
        low=64,
        high=LONGEST_SIDE,
        group="Shapes",
    )
    rare_colors: int = option(  # rare colour suppression, K
        30,
        "Keep rare colours",
        "Higher lets small vivid areas into the palette.",
        low=15,
        high=50,
        group="Colour",
        when=_BLEND,
    )
    fit_palette: bool = option(
        True,
        "Natural colours",
        "Fits the palette to the picture. Off, it is the paper's: bolder, and less true to skin.",
        group="Colour",
        when=_BLEND,
    )
    refine: bool = option(
        True,
        "Fine-tune each area",
        "Each area gets its own mix. Off, there are fewer shades to print or cut.",
        group="Colour",
        when=_MIXING,
    )

    @property
    def steps(self) -> int:
        """The blends that are in force."""
        return self.blends if self.method == "blend" and not self.cutter else 0

    def most_colors(self, fixed_palette: Palette | None) -> int:
        """The size that the poster's palette may have."""
        return MOST_INKS if fixed_palette is not None and self.whole_palette else self.colors

    def changed(self, values: Mapping[str, Any]) -> Self:
        """A cutter brings its smallest island along, unless the user has set one."""
        options = super().changed(values)
        usual = {False: 0.0, True: _CUTTER_ISLAND}
        if "min_island" in values or self.min_island != usual[self.cutter]:
            return options
        return replace(options, min_island=usual[options.cutter])

    def before_smoothing(self) -> Self:
        """These options, with those that only the last stage reads at their defaults."""
        usual = PosterOptions()
        last = "smoothness", "abstraction", "cutter", "min_island"
        return replace(self, **{name: getattr(usual, name) for name in last})
