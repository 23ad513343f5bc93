"""A sharp look at one face, for measuring its parts. Points are x + iy, in output pixels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image, ImageDraw

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Mask

_INK = 0.6


def fill(outline: Points, shape: tuple[int, ...]) -> Mask:
    """The polygon as a mask of this shape. Its points are in the mask's own pixels."""
    image = Image.new("1", (shape[1], shape[0]))
    corners = np.floor(np.stack([outline.real, outline.imag], axis=1)).astype(int).ravel().tolist()
    ImageDraw.Draw(image).polygon(corners, 1)
    return np.asarray(image, bool)


def between(upper: Points, lower: Points) -> Points:
    """The outline of the area between two curves that run the same way."""
    return np.concatenate([upper, lower[::-1]])


def swollen(outline: Points, margin: float) -> Points:
    """The outline, moved away from its middle."""
    spokes = outline - outline.mean()
    return np.asarray(outline + margin * spokes / (abs(spokes) + 1e-6))


def eye_distance(mesh: Points) -> float:
    """The unit of a face's lengths. For a turned head, it is what it would be from the front."""
    left, right = parts.eye_centers(mesh)
    return max(
        abs(right - left), 0.85 * float(abs(mesh[parts.LIPS[1]].mean() - (left + right) / 2))
    )


def across(mesh: Points) -> complex:
    """The direction from the left eye to the right one. Times i, it points to the chin."""
    left, right = parts.eye_centers(mesh)
    return (right - left) / abs(right - left)


def band(colors: Floats, low: float, high: float, order: Floats | None = None) -> Floats:
    """The mean of `colors` (3, count) between two quantiles of lightness, or of `order`."""
    ranked = np.argsort(colors[0] if order is None else order, kind="stable")
    first = min(int(low * len(ranked)), len(ranked) - 1)
    return np.asarray(colors[:, ranked[first : max(first + 1, int(high * len(ranked)))]].mean(1))


@dataclass(frozen=True, eq=False)
class CloseUp:
    """The picture around a face, finer than the samples if the face is small."""

    lab: Floats  # (3, rows, columns)
    rate: int  # of its pixels along each side of an output pixel
    mesh: Points
    bold: bool = True  # whether all of the face is drawn, for want of pixels or of colours
    inked: bool = False  # whether it is line art, for want of colours
    browed: bool = True  # whether its brows are drawn

    @cached_property
    def unit(self) -> float:
        """The distance between the eyes."""
        return eye_distance(self.mesh)

    @cached_property
    def across(self) -> complex:
        """See `across`."""
        return across(self.mesh)

    @cached_property
    def skin(self) -> Floats:
        """The colour of the cheeks and the nose, which hair and beards leave bare."""
        areas = [self.inside(self.mesh[area]) for area in (*parts.CHEEKS, parts.NOSE_RIDGE)]
        return band(np.concatenate(areas, axis=1), 0.35, 0.75)

    def as_ink(self, color: Floats) -> Floats:
        """A frame or a moustache, darker in line art so that it is not taken for a shadow."""
        return color * _INK if self.inked and color[0] < self.skin[0] else color

    def at(self, points: Points) -> Floats:
        """The colours at these points, (3, ...)."""
        rows = (points.imag * self.rate).astype(np.intp).clip(0, self.lab.shape[1] - 1)
        columns = (points.real * self.rate).astype(np.intp).clip(0, self.lab.shape[2] - 1)
        return self.lab[:, rows, columns]

    def inside(self, outline: Points) -> Floats:
        """The colours within a polygon, (3, count). There is at least one."""
        rate = self.rate
        top, left = (max(0, int(each.min() * rate)) for each in (outline.imag, outline.real))
        bottom, right = (
            max(0, int(each.max() * rate)) + 1 for each in (outline.imag, outline.real)
        )
        part = self.lab[:, top:bottom, left:right]
        mask = fill(outline * rate - complex(left, top), part.shape[1:])
        return part[:, mask] if mask.any() else self.at(outline)

    def strip(self, upper: Points, lower: Points, rows: int, columns: int) -> Floats:
        """The area between two curves, straightened: (3, rows, columns)."""
        top, bottom = (evenly(curve, columns) for curve in (upper, lower))
        return self.at(top + (bottom - top) * (np.arange(rows)[:, None] + 0.5) / rows)


def evenly(curve: Points, count: int) -> Points:
    """The middles of `count` equal parts of the curve."""
    lengths = np.concatenate([[0], np.cumsum(abs(np.diff(curve)))])
    return np.asarray(np.interp((np.arange(count) + 0.5) / count * lengths[-1], lengths, curve))
