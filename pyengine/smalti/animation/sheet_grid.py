"""Where the frames of a sprite sheet lie."""

from dataclasses import dataclass

from smalti import limits
from smalti.errors import SmaltiError
from smalti.options import Options, option

_SIDE = {"low": 1, "high": limits.EXPORT_SIDE}
_GAP = {"low": 0, "high": 1024}


@dataclass(frozen=True)
class SheetGrid(Options):
    """Equal cells in rows, in pixels of the source."""

    width: int = option(32, "Frame width", "Pixels across one frame.", **_SIDE)
    height: int = option(32, "Frame height", "Pixels down one frame.", **_SIDE)
    margin: int = option(0, "Margin", "Pixels before the first row and column.", **_GAP)
    spacing: int = option(0, "Spacing", "Pixels between two frames.", **_GAP)

    def shape_in(self, width: int, height: int) -> tuple[int, int]:
        """The columns and rows that fit a picture of this size."""
        columns, rows = (
            (whole - self.margin + self.spacing) // (side + self.spacing)
            for whole, side in ((width, self.width), (height, self.height))
        )
        if min(columns, rows) < 1:
            raise SmaltiError(
                f"No frame of {self.width}×{self.height} fits a sheet of {width}×{height}. "
                "Give a smaller frame or margin."
            )
        return columns, rows

    def cell(self, column: int, row: int) -> tuple[slice, slice]:
        """The rows and columns of pixels that one frame covers."""
        left = self.margin + column * (self.width + self.spacing)
        top = self.margin + row * (self.height + self.spacing)
        return slice(top, top + self.height), slice(left, left + self.width)


@dataclass(frozen=True)
class SheetLayout:
    """How frames lay on the sheet that they were cut from."""

    grid: SheetGrid
    shape: tuple[int, int]  # columns and rows
    places: tuple[tuple[int, int], ...]  # each frame's column and row
    closing: tuple[int, int]  # the margin after the last column and the last row
