"""All that making a drawing reads, and what it reports on the way."""

from collections.abc import Callable
from dataclasses import dataclass

from smalti.drawing.artwork import Shapes, Traced
from smalti.drawing.options import DrawingOptions
from smalti.drawing.sharpen import Grey
from smalti.drawing.tones import Levels, TonePoints
from smalti.focus import Focus
from smalti.imaging.arrays import Bytes
from smalti.imaging.framing import Framing
from smalti.imaging.layer import Layer
from smalti.steps import Steps


@dataclass(frozen=True, eq=False)
class DrawingJob:
    """`grey` is the view that `framing` takes of the source. The maps cover the whole source."""

    grey: Grey
    framing: Framing
    size: tuple[int, int]  # of the result at scale 1
    options: DrawingOptions
    measure: Callable[[Shapes], Steps[int]]  # the bytes in the file of these curves
    default_budget: int  # bytes, where the options set no limit
    tones: TonePoints | None = None  # None is automatic
    focus: Focus | None = None
    painted: Layer | None = None  # importance


@dataclass(frozen=True, eq=False)
class Draft:
    """The picture after one stage, with what that stage found."""

    stage: str
    picture: Bytes  # shades (height, width) on the grid, from 0 for ink to 255 for paper
    levels: Levels | None = None
    traced: Traced | None = None
