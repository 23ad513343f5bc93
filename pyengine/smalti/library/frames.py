"""The frames of an animation or a sprite sheet, before any conversion."""

from collections.abc import Iterator

from PIL import Image

from smalti.animation.sheet_grid import SheetGrid
from smalti.errors import SmaltiError
from smalti.library.animation import to_moving
from smalti.library.inputs import ImageLike, Opened, paths_of, to_source, warn
from smalti.library.keywords import Size, size_options


class Frames(Opened):
    """Give it whole to `animate` or `recover_animation`, or give `frames[n]` to any function.

    >>> import numpy as np, smalti
    >>> frames = smalti.read_frames(np.eye(8, 16), sheet=8)
    >>> [len(smalti.pixelate(frame, size=8).palette) for frame in frames]
    [2, 1]
    """

    def __len__(self) -> int:
        return len(self._source.frames)

    def __getitem__(self, number: int) -> Opened:
        place: object = number
        if isinstance(place, int) and -len(self) <= place < 0:
            place += len(self)
        return Opened(self._source.at(place), self._inputs)

    def __iter__(self) -> Iterator[Opened]:
        return (self[number] for number in range(len(self)))

    def __repr__(self) -> str:
        width, height = self._source.size
        return f"<{len(self)} frames of {width}×{height}>"


def read_frames(
    image: ImageLike, *, sheet: Size | None = None, margin: int = 0, spacing: int = 0
) -> Frames:
    """Open an animation or an Aseprite document, or cut a sprite sheet into its frames.

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    sheet : the size of one frame of a sprite sheet, such as 32, (32, 48) or "32x48"
    margin, spacing : the sheet's pixels before the first frame, and between two frames

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> frames = smalti.read_frames(np.eye(16, 48), sheet=16)
    >>> frames, smalti.animate(frames, size=8), smalti.pixelate(frames[0], size=8)
    (<3 frames of 16×16>, <Animation of 3 frames, 2 colours>, <PixelArt 8×8, 2 colours>)
    """
    grid = sheet_grid(sheet, margin, spacing)
    moves = isinstance(image, Image.Image) and getattr(image, "is_animated", False)
    source, inputs = to_moving(
        image if moves else Opened(to_source(image), paths_of(image)), as_set=False
    )
    if grid is not None:
        source = source.cut(grid)
        warn(source.notice)
    return Frames(source, inputs)


def sheet_grid(sheet: Size | None, margin: int, spacing: int) -> SheetGrid | None:
    """The grid that the arguments of `read_frames` describe."""
    if sheet is None:
        if margin or spacing:
            raise SmaltiError("A margin and spacing belong to a sheet. Give its frame size too.")
        return None
    sides = size_options(sheet, "sheet")
    width, height = (sides.get(side, sides.get("size")) for side in ("width", "height"))
    return SheetGrid().changed(
        {"width": width, "height": height, "margin": margin, "spacing": spacing}
    )
