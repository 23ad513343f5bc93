"""Eyes: measured on the close-up, then drawn from one design for both."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats
from smalti.pixel.sampling.face.canvas import Canvas, Hint, Pixel
from smalti.pixel.sampling.face.closeup import CloseUp, band, between, evenly, swollen

# Lengths are in eye distances.
_IRIS = 0.15, 0.32  # its width, and the pixels added to that
_LID = 0.06  # the thickness of the lashes
_SURROUND = 0.03, 0.07  # how much is wiped around an eye's opening: usually, and on a bold face
_ROUNDING = 0.45, 0.72  # pixels added to its height, in the same two cases
_HIDDEN = 0.55  # an eye narrower than this share of the other is turned away
_CLOSED = 0.13  # height over width
_LOWERED = 0.15  # see `_lid_rise`
_LEAST_DEPTH = 0.33  # of the skin's L*: an iris is that much darker, and a mirror is not
_LENS = 0.5  # of the cheek's L*: below an eye, anything darker is a lens
_ROOMY = 5.0  # pixels between the eyes, from which the lid has a row of its own
_LEVEL = 1.0  # pixels of difference in height, under which both eyes take one row


@dataclass(frozen=True, eq=False)
class Eye:
    """Lengths are in pixels."""

    outline: Points
    center: complex
    outward: int  # -1 or 1, along x
    width: float
    height: float
    gaze: float  # of the iris from the centre, along x
    dark: Floats
    iris: Floats
    white: Floats


@dataclass(frozen=True, eq=False)
class Eyes:
    """The eyes that show, and the design that they share."""

    each: list[Eye]
    unit: float
    skin: Floats
    bold: bool

    @cached_property
    def _iris_width(self) -> int:
        return max(1, round(_IRIS[0] * self.unit + _IRIS[1]))

    @cached_property
    def _closed(self) -> bool:
        return all(eye.height < _CLOSED * eye.width for eye in self.each)

    @cached_property
    def rows(self) -> int:
        """Of the lid and the opening together."""
        height = max(eye.height for eye in self.each) + _LID * self.unit
        return (
            1 if self._closed else max(1 + (self.unit > _ROOMY), int(height + _ROUNDING[self.bold]))
        )

    @cached_property
    def centers(self) -> list[complex]:
        """Where the grid wants each eye."""
        wanted = np.array([eye.center for eye in self.each]) - 0.5j * _LID * self.unit
        heights = wanted.imag
        if np.ptp(heights) < _LEVEL:
            heights = np.full_like(heights, heights.mean())
        half = complex(self._iris_width, self.rows) / 2
        # The gap is rounded apart from the position, so that it is the same wherever the grid is.
        gaps = np.rint(wanted.real - wanted.real[0])
        columns = np.rint((wanted.real - gaps).mean() - half.real) + gaps
        return [
            complex(x, y) + half for x, y in zip(columns, np.rint(heights - half.imag), strict=True)
        ]

    @cached_property
    def hints(self) -> list[Hint]:
        """How the picture must move to fit."""
        lid = 0.5j * _LID * self.unit
        return [(eye.center - lid, to) for eye, to in zip(self.each, self.centers, strict=True)]

    @cached_property
    def outlines(self) -> list[Points]:
        """The areas that the drawn eyes replace."""
        return [
            swollen(eye.outline, _SURROUND[self.bold] * self.unit) - 0.03j * self.unit
            for eye in self.each
        ]

    def draw(self, canvas: Canvas, lidded: bool) -> None:
        """Draw them at `centers`. Lids would run into a frame of their colour."""
        dark, iris, white = (
            np.mean([getattr(eye, part) for eye in self.each], axis=0)
            for part in ("dark", "iris", "white")
        )
        dark = np.array([dark[0] - 10, *(dark[1:] * 0.6)]).clip((2, -128, -128))
        white = np.array([min(94, white[0] + 16), *(white[1:] * 0.5)])
        colors = {
            "corner": self.skin + (dark - self.skin) * 0.4,
            "lid": self.skin + (dark - self.skin) * 0.75,
            "white": white,
            "iris": (iris + dark) / 2,
            "pupil": dark,
        }
        pixels: dict[str, list[Pixel]] = {part: [] for part in colors}
        for eye, center in zip(self.each, self.centers, strict=True):
            corner = center - complex(self._iris_width, self.rows) / 2
            for (row, column), part in self._design(eye).items():
                pixels[part].append((round(corner.imag) + row, round(corner.real) + column))
        if not lidded and self.rows > 1:
            del colors["corner"], colors["lid"]
        for part, color in colors.items():
            canvas.paint(pixels[part], color, 1.0 if part in ("pupil", "white") else 0.5)

    def _design(self, eye: Eye) -> dict[Pixel, str]:
        """What each pixel shows. Column 0 is the first of an iris that looks straight ahead."""
        iris, rows = self._iris_width, self.rows
        widths = [each.width for each in self.each]
        width = float(np.mean(widths)) if min(widths) > 0.8 * max(widths) else eye.width
        spare = max(0, round(width) - iris)
        inner, outer = spare // 2, spare - spare // 2
        first, last = (-outer, iris + inner - 1) if eye.outward < 0 else (-inner, iris + outer - 1)
        gaze = float(np.mean([each.gaze for each in self.each]))
        start = int(np.clip(round(gaze * 0.7), -inner, inner))
        pupil = range(start, start + iris)
        columns = range(first, last + 1)
        if self._closed:
            return {(0, x): "pupil" for x in columns}
        if rows == 1:  # a dark dash reads as a closed eye, and a dot beside a light one as open
            design = {(0, x): "white" if x * eye.outward > 0 else "corner" for x in columns}
            return design | {(0, x): "pupil" for x in pupil}
        design = {(0, x): "pupil" if x in pupil else "lid" for x in columns}
        outer_end, inner_end = (first, last) if eye.outward < 0 else (last, first)
        for row in range(1, rows):
            for x in columns[row - 1 : len(columns) - row + 1]:
                design[row, x] = "white"
            design |= {(row, x): "pupil" if row == 1 else "iris" for x in pupil}
        if inner and inner_end not in pupil:
            design[0, inner_end] = "corner"
        if outer > 1 and outer_end not in pupil:
            design[0, outer_end], design[1, outer_end] = "corner", "lid"
        return design


def find_eyes(close: CloseUp) -> Eyes | None:
    """The eyes that are really there: the mesh marks them behind dark lenses too."""
    lids = [
        (close.mesh[upper], close.mesh[lower])
        for upper, lower in zip(parts.UPPER_LIDS, parts.LOWER_LIDS, strict=True)
    ]
    widest = max(abs(upper[-1] - upper[0]) for upper, _ in lids)
    facing = [each for each in lids if abs(each[0][-1] - each[0][0]) > _HIDDEN * widest]
    eyes = [eye for each in facing if (eye := _measure(close, *each))]
    # One eye of two would be a wink that the source does not have.
    if not eyes or len(eyes) < len(facing):
        return None
    if np.mean([_lid_rise(close, *each) for each in facing]) > _LOWERED:
        eyes = [
            replace(eye, center=complex(eye.center.real, lower[1:-1].imag.mean()), height=0.0)
            for eye, (_, lower) in zip(eyes, facing, strict=True)
        ]
    return Eyes(eyes, close.unit, close.skin, close.bold)


def _lid_rise(close: CloseUp, upper: Points, lower: Points) -> float:
    """How much lighter the top of the opening is than its bottom, as a share of the skin's L*.

    The mesh leaves lowered lids open. But an open eye is darkest at the top, under its lashes.
    """
    rows = close.strip(upper, lower, 3, 20)[0, :, 3:-3].mean(axis=1)
    return float((rows[0] - rows[-1]) / (close.skin[0] + 1))


def _measure(close: CloseUp, upper: Points, lower: Points) -> Eye | None:
    down = 1j * close.across * close.unit
    opening = close.strip(upper - _LID / 2 * down, lower, 6, 20)
    below = close.strip(lower + 0.05 * down, lower + 0.15 * down, 3, 10).reshape(3, -1)
    colors = opening.reshape(3, -1)
    dark, around = band(colors, 0, 0.08), band(below, 0.4, 0.9)
    lightest = (1 - _LEAST_DEPTH) * min(around[0], close.skin[0])
    if around[0] < _LENS * close.skin[0] or dark[0] > lightest:
        return None
    lightness = opening[0, 2:].mean(axis=0)
    # The iris is the darkest stretch of its own width.
    sums = np.convolve(lightness, np.ones(7), "valid")[1:-1]
    middle = int(sums.argmin()) + 4
    outline = between(upper, lower)
    center = complex(outline.mean())
    sides = np.delete(opening[:, 2:], np.s_[middle - 3 : middle + 4], axis=2).reshape(3, -1)
    return Eye(
        outline,
        center,
        outward=1 if upper[0].real > upper[-1].real else -1,
        width=float(abs(upper[-1] - upper[0])),
        height=float(abs(upper - lower).max()),
        gaze=float((evenly((upper + lower) / 2, 20)[middle] - center).real),
        dark=dark,
        iris=band(opening[:, 2:, middle - 3 : middle + 4].reshape(3, -1), 0.3, 0.7),
        white=band(sides, 0.8, 1),
    )
