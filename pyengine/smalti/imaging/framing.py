"""Which part of the source is used, and which way up."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti.errors import SmaltiError
from smalti.imaging.arrays import Floats

Box: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom, as fractions
_FURTHEST = 1e7
_MOST_PADDED = 2048 * 2048  # pixels
WHOLE: Box = (0.0, 0.0, 1.0, 1.0)


@dataclass(frozen=True)
class Framing:
    """Crop the source, turn it clockwise by quarters, then mirror it left to right.

    Points are (x, y) as fractions of the source or of the view, which is the framed picture.
    """

    crop: Box = WHOLE  # in the source. Past its edges the view is transparent
    turns: int = 0
    mirrored: bool = False

    def __post_init__(self) -> None:
        left, top, right, bottom = self.crop
        overlaps = max(0, left) < min(1, right) and max(0, top) < min(1, bottom)
        if not (
            overlaps and all(abs(side) < _FURTHEST for side in self.crop) and self.turns in range(4)
        ):
            raise SmaltiError("The crop is empty or outside the picture. Choose an area inside it.")

    def orient(self, array: NDArray[Any]) -> NDArray[Any]:
        """Turn and mirror an array (rows, columns, ...)."""
        turned = np.rot90(array, -self.turns)
        return turned[:, ::-1] if self.mirrored else turned

    def unorient(self, array: NDArray[Any]) -> NDArray[Any]:
        """Undo `orient`."""
        return np.rot90(array[:, ::-1] if self.mirrored else array, self.turns)

    def apply(self, picture: NDArray[Any]) -> NDArray[Any]:
        """The view of a picture, cut at whole pixels and never empty."""
        if self.is_padded:
            return self._padded(picture)
        height, width = picture.shape[:2]
        left, top, right, bottom = self.crop
        column, row = min(round(left * width), width - 1), min(round(top * height), height - 1)
        rows = slice(row, max(row + 1, round(bottom * height)))
        columns = slice(column, max(column + 1, round(right * width)))
        return np.ascontiguousarray(self.orient(picture[rows, columns]))

    @property
    def is_padded(self) -> bool:
        """Whether the view reaches past the source."""
        return min(self.crop) < 0 or max(self.crop) > 1

    def _padded(self, picture: NDArray[Any]) -> NDArray[Any]:
        left, top, right, bottom = self.crop
        area = (right - left) * (bottom - top) * picture.shape[0] * picture.shape[1]
        image = Image.fromarray(picture)
        if area > _MOST_PADDED:
            size = (max(1, round(side * (_MOST_PADDED / area) ** 0.5)) for side in image.size)
            image = image.resize((next(size), next(size)), Image.Resampling.BOX)
        x, y = round(left * image.width), round(top * image.height)
        box = x, y, max(x + 1, round(right * image.width)), max(y + 1, round(bottom * image.height))
        return np.ascontiguousarray(self.orient(np.asarray(image.crop(box))))

    def view_of_map(self, values: Floats, width: int, height: int) -> Floats:
        """Resample a one-channel map of the whole source to a (height, width) map of the view."""
        if self.is_padded:
            left, top, right, bottom = self.crop
            x, y = (
                (np.arange(n) + 0.5) / n
                for n in ((height, width) if self.turns % 2 else (width, height))
            )
            across = ((left + x * (right - left)) * values.shape[1]).astype(np.intp)
            down = ((top + y * (bottom - top)) * values.shape[0]).astype(np.intp)
            seen = values.take(down, axis=0, mode="clip").take(across, axis=1, mode="clip")
            return np.ascontiguousarray(self.orient(seen))
        rows, columns = values.shape
        left, top, right, bottom = self.crop
        image = Image.fromarray(np.ascontiguousarray(values, np.float32)).resize(
            (height, width) if self.turns % 2 else (width, height),
            Image.Resampling.BILINEAR,
            (left * columns, top * rows, right * columns, bottom * rows),
        )
        return np.ascontiguousarray(self.orient(np.asarray(image)))

    def view_size(self, width: float, height: float) -> tuple[float, float]:
        """The size of the view of a source of this size."""
        left, top, right, bottom = self.crop
        across, down = (right - left) * width, (bottom - top) * height
        return (down, across) if self.turns % 2 else (across, down)

    def to_source(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Map numbers or arrays from the view to the source."""
        if self.mirrored:
            x = 1 - x
        for _ in range(self.turns):
            x, y = y, 1 - x
        left, top, right, bottom = self.crop
        return left + x * (right - left), top + y * (bottom - top)

    def to_view(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Map numbers or arrays from the source to the view."""
        left, top, right, bottom = self.crop
        x, y = (x - left) / (right - left), (y - top) / (bottom - top)
        for _ in range(self.turns):
            x, y = 1 - y, x
        return (1 - x if self.mirrored else x), y

    def box_to_view(self, box: Box) -> Box:
        """Map a box from the source to the view."""
        return _spanned(self.to_view(*box[:2]), self.to_view(*box[2:]))

    def cropped(self, box: Box) -> "Framing":
        """Narrow the view to a box in it."""
        corners = _spanned(self.to_source(*box[:2]), self.to_source(*box[2:]))
        left, top, right, bottom = (min(1.0, max(0.0, float(side))) for side in corners)
        return replace(self, crop=(left, top, right, bottom))

    def cropped_to_aspect(self, aspect: float, width: int, height: int) -> "Framing":
        """Narrow the view of a source of this size to its middle, at this width over height."""
        across, down = self.view_size(width, height)
        spare_x = (1 - min(1, aspect * down / across)) / 2
        spare_y = (1 - min(1, across / aspect / down)) / 2
        return self.cropped((spare_x, spare_y, 1 - spare_x, 1 - spare_y))

    def widened(self, box: Box) -> "Framing":
        """Move the view to a box in it, which may reach past the source."""
        return replace(self, crop=_spanned(self.to_source(*box[:2]), self.to_source(*box[2:])))

    def uncropped(self) -> "Framing":
        """The whole source, the same way up."""
        return replace(self, crop=WHOLE)

    def turned(self, quarters: int) -> "Framing":
        """Turn the view clockwise."""
        return replace(self, turns=(self.turns + (-quarters if self.mirrored else quarters)) % 4)

    def flipped(self, vertically: bool = False) -> "Framing":
        """Mirror the view."""
        return replace(self, mirrored=not self.mirrored).turned(2 if vertically else 0)


def _spanned(one: tuple[float, float], other: tuple[float, float]) -> Box:
    (left, right), (top, bottom) = sorted((one[0], other[0])), sorted((one[1], other[1]))
    return left, top, right, bottom
