"""The options of a drawing."""

from dataclasses import dataclass

from smalti.errors import SmaltiError
from smalti.imaging.color import parse_color, to_hex
from smalti.options import Options, option

LEAST_BUDGET = 0.2  # kB: a header, the frame and a few shapes
_SHARE = {"low": 0, "high": 1, "step": 0.05}


@dataclass(frozen=True)
class DrawingOptions(Options):
    """The paper's symbol stands beside the option that sets it."""

    detail: float = option(  # the blur, and how far curves and regions are simplified
        0.5, "Detail", "Higher keeps smaller shapes, in a larger file.", **_SHARE
    )
    edge_strength: float = option(  # p
        0.4, "Edge strength", "Higher draws outlines and texture more boldly.", **_SHARE
    )
    flow: float = option(  # the length of the line integral
        0.4, "Flow", "Higher smooths along edges, into longer strokes.", **_SHARE
    )
    softness: float = option(  # 1 / s
        0.5, "Softness", "0 gives three flat tones. Higher shades between them.", **_SHARE
    )
    budget: float = option(
        0.0,
        "Fit in (kB)",
        "Simplifies until the .smv file is no larger. 0 sets no limit.",
        low=0,
        high=30,
        step=0.5,
    )
    focus: bool = option(
        True, "Favour faces", "Faces set the tones and keep detail. The rest is simplified."
    )
    ink: str = option("1c1c1c", "Ink", "The colour of the shadows, as RRGGBB.", group="Colours")
    paper: str = option(
        "f7f7f7", "Paper", "The colour of the highlights, as RRGGBB.", group="Colours"
    )

    def __post_init__(self) -> None:
        for name in ("ink", "paper"):
            object.__setattr__(self, name, to_hex(parse_color(getattr(self, name))))
        super().__post_init__()
        if 0 < self.budget < LEAST_BUDGET:
            raise SmaltiError(
                f"No drawing fits in {self.budget:g} kB. "
                f"Use at least {LEAST_BUDGET:g}, or 0 for no limit."
            )
