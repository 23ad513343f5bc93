"""The settings of a poster."""

from dataclasses import dataclass, replace
from typing import Self

from smalti.options import Options, option

METHODS = {"blend": "Blended colours", "superpixel": "Flat colours"}
MOST_COLORS = 15
LONGEST_SIDE = 2048
_BLEND = {"method": ["blend"]}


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
        2, "Blends", "Steps between each pair of colours.", low=0, high=15, when=_BLEND
    )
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
        when=_BLEND,
    )

    def before_smoothing(self) -> Self:
        """These options, with those that only the last stage reads at their defaults."""
        usual = PosterOptions()
        return replace(self, smoothness=usual.smoothness, abstraction=usual.abstraction)
