"""The frames of a sprite sheet."""

from functools import partial

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid, SheetLayout
from smalti.animation.timing import Tag, Timing
from smalti.errors import SmaltiError
from smalti.formats.animation.source_frames import USUAL_DURATION, SourceFrames, check_count
from smalti.formats.pictures import from_array
from smalti.imaging.arrays import Picture

_MOST_CELLS = 16 * limits.ANIMATION_FRAMES  # most may be blank


def cut_sheet(picture: Picture, grid: SheetGrid, subject: str) -> SourceFrames:
    """The frames in reading order. Blank cells that end a row are none."""
    height, width = picture.shape[:2]
    columns, rows = grid.shape_in(width, height)
    if columns * rows > _MOST_CELLS:
        check_count(columns * rows, subject)
    uncut = picture[..., 3] > 0
    places: list[tuple[int, int]] = []
    tags = []
    for row in range(rows):
        drawn = [column for column in range(columns) if uncut[grid.cell(column, row)].any()]
        if drawn:
            tags.append(Tag(f"row-{row + 1}", len(places), len(places) + drawn[-1]))
            places += [(column, row) for column in range(drawn[-1] + 1)]
    check_count(len(places), subject)
    if not places:
        raise SmaltiError(f"Every frame of {subject} is blank. Check the frame size and margin.")

    bottom, right = (span.stop for span in grid.cell(columns - 1, rows - 1))
    closing = min(grid.margin, width - right), min(grid.margin, height - bottom)
    spare = max(grid.margin, grid.spacing)
    ignored = [
        f"the {length} pixels {side} its last frame"
        for length, side, strip in (
            (width - right, "right of", uncut[:, right:]),
            (height - bottom, "below", uncut[bottom:]),
        )
        if length > spare and strip.any()
    ]
    by_row = [Tag("all", 0, len(places) - 1), *tags] if min(len(tags), columns) > 1 else []
    timing = Timing(
        (USUAL_DURATION,) * len(places),
        tags=tuple(by_row),
        layout=SheetLayout(grid, (columns, rows), tuple(places), closing),
    )
    cells = [picture[grid.cell(*place)] for place in places]
    return SourceFrames(
        timing, lambda: (partial(from_array, cell) for cell in cells), tuple(ignored)
    )
