"""The open document, as a value. An edit makes a new one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from smalti.focus.faces import Point
from smalti.imaging.framing import Box, Framing
from smalti.imaging.layer import Layer
from smalti.options import Options, option
from smalti.studio.source import Source as Source

LAYERS = ("importance", "subject", "hints", "dither")
_AMOUNT = {"low": -1, "high": 1, "step": 0.05, "group": "Picture"}


@dataclass(frozen=True)
class Adjustments(Options):
    """What is done to the source before any style sees it."""

    brightness: float = option(0.0, "Brightness", "Lightens or darkens the source.", **_AMOUNT)
    contrast: float = option(0.0, "Contrast", "Spreads or flattens its tones.", **_AMOUNT)
    warmth: float = option(0.0, "Warmth", "Tints it towards orange or blue.", **_AMOUNT)
    remove_background: bool = option(
        False,
        "Remove background",
        "Keeps the subject. The background brush corrects the cut.",
        group="Picture",
    )


@dataclass(frozen=True, eq=False)
class State:
    """One style's part of the document. Each style adds its options, guidance and result."""

    stale: bool = field(default=True, kw_only=True)  # the result is missing or out of date


@dataclass(frozen=True, eq=False)
class Setup:
    """What a goal had set when the user left it for another."""

    style: str
    crop: Box
    remove_background: bool
    pixel: State | None  # pixel art's settings, without a result


@dataclass(frozen=True, eq=False)
class Document:
    """Layers cover the whole source, so they outlive any crop or size."""

    source: Source
    style: str
    states: Mapping[str, State]  # by style; each is kept when another is chosen
    framing: Framing = field(default_factory=Framing)
    adjustments: Adjustments = field(default_factory=Adjustments)
    layers: Mapping[str, Layer] = field(default_factory=dict)  # those of LAYERS that are painted
    eyes: tuple[Point, ...] = ()  # the user's marks, as fractions of the source
    subject_box: Box | None = None  # where the user says that the subject is, in the source
    goal: str = ""  # a key of `GOALS`, or none
    setups: Mapping[str, Setup] = field(default_factory=dict)  # by goal, the latest last

    @property
    def state(self) -> State:
        """The state of the chosen style."""
        return self.states[self.style]

    def with_state(self, state: State) -> "Document":
        """Replace the state of the chosen style."""
        return (
            self
            if state is self.state
            else replace(self, states={**self.states, self.style: state})
        )
