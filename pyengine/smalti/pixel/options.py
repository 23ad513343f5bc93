"""The settings of pixel art."""

from dataclasses import dataclass, fields
from typing import Any

from smalti import limits
from smalti.hardware.machines import MACHINES, TILE, Machine
from smalti.imaging.color import Rgb
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit
from smalti.options import option
from smalti.pixel.finish.options import FinishOptions
from smalti.pixel.job import Settings
from smalti.pixel.methods import METHODS
from smalti.pixel.methods.method import Method
from smalti.pixel.palette.rules import PaletteRule, WholePalette
from smalti.pixel.sampling.samples import USUAL_BOLDNESS, SamplingOptions

_LEAST_WITH_RIM = 4  # pixels
_SIDE = {"low": 1, "high": limits.ART_SIDE}
_FREE = {"hardware": ["none"]}  # a machine decides these options
_BEYOND_PAPER = {
    "method": [name for name, each in METHODS.items() if each.enhanced],
    "plain": [False],
}


@dataclass(frozen=True)
class PixelOptions(FinishOptions):
    """Everything that decides the result, apart from the picture and the user's guidance."""

    size: int = option(
        64, "Size", "Pixels along the longer side.", **_SIDE, when={"exact": [False], **_FREE}
    )
    width: int = option(64, "Width", "Pixels across.", **_SIDE, when={"exact": [True], **_FREE})
    height: int = option(64, "Height", "Pixels down.", **_SIDE, when={"exact": [True], **_FREE})
    exact: bool = option(
        False, "Exact width and height", "Crops or pads the picture to fit.", when=_FREE
    )
    fit: str = option(
        "crop",
        "Fit",
        "How a picture of another shape fills an exact size.",
        choices={"crop": "Crop", "pad": "Pad"},
        when={"exact": [True], "trim": [False]},
    )
    trim: bool = option(False, "Trim to the subject", "Leaves room for its outline.")
    colors: int = option(
        16, "Colours", "The most colours to use.", low=2, high=limits.ART_COLORS, when=_FREE
    )
    whole_palette: bool = option(
        True,
        "Use all its colours",
        "Off, the best colours of the palette are chosen.",
        group="Palette",
    )
    boldness: float = option(
        USUAL_BOLDNESS,
        "Faithful to bold",
        "0 takes the nearest colour. Higher keeps hues, edges and shading, as an artist would.",
        low=0,
        high=1,
        step=0.1,
        ends=("Faithful", "Bold"),
        group="Palette",
    )
    match_tones: bool = option(
        False,
        "Match tones",
        "Stretch the picture's tones over a palette that is far from it.",
        group="Palette",
    )
    hardware: str = option(
        "none",
        "Machine",
        "Fill its screen, within its colours and tiles.",
        choices={"none": "None"} | {name: each.label for name, each in MACHINES.items()},
        group="Hardware",
    )
    max_tiles: int = option(
        0,
        "Most tiles",
        "Merges the 8×8 tiles that matter least. 0 is no limit but the machine's.",
        low=0,
        high=(limits.ART_SIDE // TILE) ** 2,
        group="Hardware",
    )
    method: str = option(
        next(iter(METHODS)),
        "Method",
        "How pixels and colours are chosen.",
        choices={name: each.label for name, each in METHODS.items()},
        group="Look",
    )
    saturation: float = option(
        1.1, "Saturation", "1 keeps the picture's own.", low=0, high=2, step=0.05, group="Look"
    )
    detail: float = option(
        1.0,
        "Keep detail",
        "How hard to hold on to thin lines and small features.",
        low=0,
        high=2,
        step=0.1,
        group="Look",
        when=_BEYOND_PAPER,
    )
    smoothing: float = option(
        1.0,
        "Smooth areas",
        "Higher calms gradients and texture. 0 suits sprites and logos.",
        low=0,
        high=2,
        step=0.1,
        group="Look",
        when=_BEYOND_PAPER,
    )
    lines: str = option(
        "auto",
        "Redraw lines",
        "Draws strokes one pixel wide, and keeps flat colours flat.",
        choices={"auto": "In drawings", "on": "Always", "off": "Never"},
        group="Look",
        when=_BEYOND_PAPER,
    )
    focus: bool = option(
        True,
        "Favour faces and subject",
        "Find what matters, and spend colours and detail there.",
        group="Look",
        when=_BEYOND_PAPER,
    )
    plain: bool = option(
        False, "Plain method", "Turn off everything that the paper does not do.", group="Look"
    )

    @property
    def enhanced(self) -> bool:
        """Whether detail, smoothing and focus apply."""
        return METHODS[self.method].enhanced and not self.plain

    @property
    def machine(self) -> Machine | None:
        """The machine whose screen is to be filled."""
        return MACHINES.get(self.hardware)

    @property
    def is_limited(self) -> bool:
        """Whether there is a machine or a limit on tiles."""
        return bool(self.machine or self.max_tiles)

    @property
    def tile_limit(self) -> int:
        """The most tiles that a result may have. 0 is no limit."""
        return self.machine.tile_limit(self.max_tiles) if self.machine else self.max_tiles

    def rule(self, palette: Palette | None, extra: frozenset[Rgb] = frozenset()) -> PaletteRule:
        """The rule that these options make of a fixed palette, or of none."""
        kind = WholePalette if palette is not None and self.whole_palette else PaletteRule
        return kind(self.colors, palette, extra)

    def settings(self, rule: PaletteRule, method: Method | None = None) -> Settings:
        """Share the options out among the stages. `method` overrules the chosen one."""
        method = method or METHODS[self.method]
        sampling = self._values_for(SamplingOptions)
        sampling["fixed_palette"] = rule.palette
        sampling["most_colors"] = rule.count if rule.palette and rule.counted else None
        if method.exact:
            sampling |= {"saturation": 1.0, "enhanced": False, "plain": True}
        if sampling["plain"]:
            sampling["boldness"] = 0.0
        finish = FinishOptions(**self._values_for(FinishOptions))
        return Settings(SamplingOptions(**sampling), rule, method, finish)

    def _values_for(self, stage: Any) -> dict[str, Any]:
        names = (each.name for each in fields(stage))
        return {name: getattr(self, name) for name in names if hasattr(self, name)}

    def grid(self, framing: Framing, source_width: int, source_height: int) -> Grid:
        """Where the output pixels lie on a source of this size.

        With `trim`, the framing is the subject's own, and gets a clear pixel on every side.
        """
        across, down = framing.view_size(source_width, source_height)
        fixed = self.machine.size if self.machine else self.exact and (self.width, self.height)
        rim = 2 * (self.trim and min(fixed or [self.size]) > _LEAST_WITH_RIM)
        width, height = fixed or (side + rim for side in fit(across, down, self.size - rim))
        if fixed and self.fit == "crop" and not self.trim:
            framing = framing.cropped_to_aspect(width / height, source_width, source_height)
        elif fixed or rim:
            # The picture covers whole pixels, so that none at its edges is half empty.
            scale = min((width - rim) / across, (height - rim) / down)
            columns, rows = (max(1, round(side * scale)) for side in (across, down))
            left, top = (width - columns) // 2, (height - rows) // 2
            framing = framing.widened(
                (-left / columns, -top / rows, (width - left) / columns, (height - top) / rows)
            )
        return Grid(framing, width, height)
