"""A drawing's part of the document."""

from dataclasses import dataclass, field

from smalti.drawing.artwork import DrawingArt, Traced
from smalti.drawing.options import DrawingOptions
from smalti.drawing.tones import Levels, TonePoints
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Bytes
from smalti.imaging.color import Rgb, parse_color
from smalti.studio.document import State


@dataclass(frozen=True, eq=False)
class DrawingState(State):
    """Until the run ends, `picture` shows an earlier `stage`, and there may be no curves yet."""

    options: DrawingOptions = field(default_factory=DrawingOptions)
    tones: TonePoints | None = None  # None is automatic
    levels: Levels | None = None
    traced: Traced | None = None
    picture: Bytes | None = None  # shades (height, width) on the grid
    stage: str = ""

    @property
    def colors(self) -> tuple[Rgb, Rgb]:
        """Ink and paper."""
        return parse_color(self.options.ink), parse_color(self.options.paper)

    @property
    def drawing(self) -> DrawingArt:
        """The result, which must exist."""
        if self.traced is None:
            raise SmaltiError("There is no result yet. Wait for the picture to appear.")
        return DrawingArt(self.traced.shapes, self.traced.size, *self.colors)


STAGES = {
    "sharpened": "Sharpened",
    "flow": "Flow",
    "tones": "Tones",
    "shapes": "Shapes",
    "drawing": "Drawing",
}
