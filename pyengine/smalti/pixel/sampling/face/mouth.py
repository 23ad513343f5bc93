"""The mouth: one connected shape, with the source's curve and colours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats
from smalti.pixel.sampling.face.canvas import Canvas, Hint, Pixel
from smalti.pixel.sampling.face.closeup import CloseUp, band, between, swollen

_OPEN = 0.045  # eye distances between the lips, from which teeth or a gap are drawn
_LEAST_ROW = 0.4  # pixels: a thinner gap or upper lip gets no row of its own
# Eye distances that the corners lie above the middle. A narrow mouth would overstate a faint smile.
_SMILE, _FAINT_SMILE = 0.03, 0.01
# The mouth is drawn level if its corners differ by less than so many pixels, and this slope.
_LEVEL, _LEVEL_SLOPE = 2.8, 0.27
_NARROW = 6  # pixels: an open mouth this narrow smiles by its shorter lower lip alone
_TEETH_REACH = 0.79  # of the way to the corners, which lie in shade
_FRONT_TEETH = 0.5  # the same, for the longest teeth
_LEAST_CONTRAST = 8.0  # CIELAB from the skin: with less, something covers the mouth
_OWN_LIP = 11.0  # the same, from which the lower lip shows in its own colour, though it is light
_WIPED = 0.05  # eye distances around a bold mouth. Others keep the creases of their smile
_COVERED = 18.0  # L* above the skin: nothing so light on the upper lip is lip
_TEETH_RISE = 20.0, 14.0  # L* above the skin. On a bold face, more would cost the lips their colour
_FRAME = 0.86  # of the skin's L*, for the lip below teeth
_LIP_CONTRAST = 1.3  # times the source's


@dataclass(frozen=True, eq=False)
class Mouth:
    """Lengths are in pixels."""

    edges: list[Points]  # of the lips, from the top down
    margin: float  # around the lips, where the skin is wiped
    unit: float
    lips: Floats  # colours
    lower_lip: Floats | None  # if it has a colour of its own
    line: Floats
    teeth: Floats
    toothed: float  # the share of the opening that is teeth

    @cached_property
    def _thicknesses(self) -> Floats:
        """Of the upper lip, the opening and the lower lip."""
        return np.diff([edge[3:8].imag.mean() for edge in self.edges]).clip(0)

    @cached_property
    def _open_rows(self) -> int:
        gap = float(self._thicknesses[1])
        least = _LEAST_ROW * (2 if self._tilt else 1)  # a thin slanting run would be a checker
        return max(1, round(gap + 0.1)) if gap > max(_OPEN * self.unit, least) else 0

    @cached_property
    def _tilt(self) -> float:
        """How far the right corner is drawn below the left."""
        drop = float((self.edges[1][-1] - self.edges[1][0]).imag)
        return drop if abs(drop) > min(_LEVEL, max(1.5, _LEVEL_SLOPE * self._width)) else 0.0

    @cached_property
    def _width(self) -> float:
        return float(self.edges[0].real.max() - self.edges[0].real.min())

    @cached_property
    def _center(self) -> complex:
        """Halfway between the corners, at the height of the middle of the opening."""
        across = (self.edges[0].real.max() + self.edges[0].real.min()) / 2
        return complex(across, (self.edges[1][3:8] + self.edges[2][3:8]).imag.mean() / 2)

    def hint(self, axis: float | None) -> Hint:
        """Where the grid wants it. `axis` is the x between the drawn eyes."""
        center, half = self._center, max(1, self._open_rows) / 2
        x = (
            axis
            if axis is not None and abs(axis - center.real) < 0.8
            else round(2 * center.real) / 2
        )
        return center, complex(x, round(center.imag - half) + half)

    @cached_property
    def outlines(self) -> list[Points]:
        """The area that the drawn mouth replaces."""
        return [swollen(between(self.edges[0], self.edges[3]), self.margin)]

    def draw(self, canvas: Canvas, center: complex) -> None:
        """Draw it where `hint` said."""
        odd = round(2 * center.real) % 2
        count = max(2 + odd, 2 * round((self._width * 0.97 - odd) / 2) + odd)
        offsets = np.arange(count) - (count - 1) / 2
        sides = abs(offsets) / offsets[-1]  # 1 at the corners
        rows = max(1, self._open_rows)
        rise = self._rise if count > (_NARROW if self._open_rows else 3) else 0
        first = round(center.imag - rows / 2) + np.rint(offsets / count * self._tilt)
        tops = first - np.rint(rise * sides**3)
        ends = np.maximum(tops + 1, first + rows - np.rint((rows - 1 + rise) * sides**2))
        beside = np.pad(tops, 1, "edge")
        ends = np.maximum(ends, np.maximum(beside[:-2], beside[2:]))  # so that columns touch
        if self._open_rows:  # teeth that met only at a corner would look broken
            ends = np.maximum(ends, (np.maximum(beside[:-2], beside[2:]) + 1) * (sides < 0.5))

        pixels: dict[str, list[Pixel]] = {"upper_lip": [], "lower_lip": [], "line": [], "teeth": []}
        for offset, side, top, end in zip(offsets, sides, tops, ends, strict=True):
            column = self._column(float(side), int(end - top), count)
            above = column.count("upper_lip")
            for y, part in enumerate(column, int(top) - above):
                pixels[part].append((y, round(center.real + offset - 0.5)))
        canvas.paint(pixels["upper_lip"] + pixels["lower_lip"], self.lips)
        if self.lower_lip is not None:
            canvas.paint(pixels["lower_lip"], self.lower_lip)
        # A line that is the whole mouth has the lips in it too.
        alone = 0.0 if self._open_rows or pixels["upper_lip"] else 1 - min(1, self._thicknesses[2])
        canvas.paint(pixels["line"], self.line + (self.lips - self.line) * 0.6 * alone)
        canvas.paint(pixels["teeth"], self.teeth)

    @cached_property
    def _rise(self) -> int:
        """Rows from the top of the opening up to the corners. Any smile gets at least one."""
        corners = (self.edges[0][0] + self.edges[0][-1]).imag / 2
        rise = float(self.edges[1][4:7].imag.mean() - corners) if self._open_rows else 0.0
        smile = self._center.imag - corners
        least = (_FAINT_SMILE if self._width > _NARROW + 1 else _SMILE) * self.unit
        return max(round(rise or smile), 1) if smile > least else round(smile * 0.7)

    def _column(self, side: float, height: int, count: int) -> list[str]:
        """The parts from the top down, `side` of the way from the middle to a corner."""
        if side == 1 and count > 2:
            return ["line"] * height
        # A lip keeps its rows over the middle half, or it would come to a point.
        upper, _, lower = (
            round(each * (1 - 0.6 * max(side, 0.45) ** 2) - 0.05) for each in self._thicknesses
        )
        if not self._open_rows:
            lower = max(lower, int(side < 0.7 and self._thicknesses[2] > _LEAST_ROW))
            upper *= int(self._thicknesses[0] > 1)
            return ["upper_lip"] * upper + ["line"] * height + ["lower_lip"] * lower
        if side > _TEETH_REACH:
            return ["line"] * height
        # Teeth hang from the top, and what they leave of the opening is dark.
        teeth = round(self._open_rows * self.toothed + 0.45) if self.toothed > 0.15 else 0
        if teeth > 1 and side > _FRONT_TEETH and height <= teeth:
            teeth -= 1  # a block would be no smile
        opening = ["teeth" if row < teeth else "line" for row in range(height)]
        upper = max(upper, int(self._thicknesses[0] > _LEAST_ROW and count > _NARROW))
        return ["upper_lip"] * upper + opening + ["lower_lip"] * max(lower, 1)


def find_mouth(close: CloseUp) -> Mouth | None:
    """The mouth, unless something covers it."""
    edges = [close.mesh[edge] for edge in parts.LIPS]
    skin, margin = close.skin, 0.02j * close.across * close.unit

    def colors(upper: Points, lower: Points) -> Floats:
        return close.strip(upper[1:-1], lower[1:-1], 6, 16).reshape(3, -1)

    def stronger(color: Floats) -> Floats:
        return np.asarray(skin + (color - skin) * _LIP_CONTRAST)

    lips = band(np.hstack([colors(*edges[:2]), colors(*edges[2:])]), 0.3, 0.8)
    line = band(close.strip(edges[1] - margin, edges[2] + margin, 8, 24).reshape(3, -1), 0, 0.15)
    if max(np.linalg.norm(each - skin) for each in (lips, line)) < _LEAST_CONTRAST:
        return None
    if np.mean(colors(*edges[:2])[0] > skin[0] + _COVERED) > 0.25:
        return None
    opening = close.strip(edges[1][2:-2], edges[2][2:-2], 12, 16)
    # Teeth are lighter and less red than lips, gums and tongue.
    whiteness = opening[0] - opening[1]
    toothed = (whiteness > lips[0] - lips[1] + 8) & (opening[0] > 0.6 * skin[0])
    teeth = band(opening.reshape(3, -1), 0.65, 0.95, whiteness.ravel())
    teeth = np.array(
        [min(95, max(teeth[0] + 6, skin[0] + _TEETH_RISE[close.bold])), *(teeth[1:] * 0.5)]
    )
    lips = stronger(lips)
    lips[0] = min(lips[0], skin[0] * 0.8)
    lower = stronger(band(colors(*edges[2:]), 0.4, 0.9))
    if toothed.mean() > 0.5:  # teeth need a darker frame
        lower[0] = min(lower[0], skin[0] * _FRAME)
    lower_lip = None if close.bold or np.linalg.norm(lower - skin) < _OWN_LIP else lower
    # A line as red as the lips would look like a wound.
    line = np.array([min(line[0], lips[0] - 22), *(line[1:] + lips[1:]) * 0.4])
    wiped = _WIPED * close.unit * close.bold
    return Mouth(edges, wiped, close.unit, lips, lower_lip, line, teeth, float(toothed.mean()))
