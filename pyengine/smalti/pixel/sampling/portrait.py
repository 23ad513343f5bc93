"""Helping a small face to read, as a pixel artist would.

An eye is about a pixel wide, so its survival is luck of the grid. Here the pixel nearest each
pupil takes the pupil's colour, the lips become one unbroken row, and the skin between is calmed.
Lengths are in eye distances unless they say otherwise, and all colours are the face's own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.focus.faces import Face
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import block_means, gaussian_blur

FEATURE_PRIOR = 5.0  # extra say in the palette for eyes and lips
_SMALLEST = 2.0  # pixels between the eyes, below which there is no room for features
_EYES_DRAWN = 14.0, 22.0  # pixels between the eyes: help fades as features resolve by themselves
_PALE_LIPS_DRAWN = 9.5  # pixels between the eyes; vivid lips resolve sooner
_ONE_ROW = 7.5  # pixels between the eyes, up to which an eye and the lips are one row each
_FEATURE_CONTRAST = 0.7  # added to the light and dark within an eye or the mouth
_EYE_RADII = 0.26, 0.13
_MOUTH_RADII = 0.5, 0.24
_SKIN_TOLERANCE = 20.0  # CIELAB distance from the cheek at which a sample is half skin
_CALM = 0.75, 0.35  # how far the skin of a small and a large face moves towards its blurred self
_EYE_DEEPENING = 3.0  # times its own contrast with the cheek
_PUPIL_LIGHTNESS = 0.05  # but no darker than this share of the cheek's L*
_WHITES_DRAWN = 5.0, 45.0  # from this many pixels between the eyes, on skin darker than this L*
_WHITE_LIFT = 24.0  # L* above the cheek
_LIP_DEEPENING = 1.35
_TEETH_AREA = 0.2  # of a row of the mouth's pixels, for teeth to get a row
_TEETH_LIFT = 14.0  # L*
_LEAST_LIP_CONTRAST = 32.0  # CIELAB distance from a cheek of L* 70
_FEATURE_WEIGHT = 4.0  # of a drawn sample in its superpixel


@dataclass(frozen=True, eq=False)
class Retouched:
    """Where faces were found, as (height, width) maps from 0 to 1."""

    skin: Floats
    features: Floats


def retouch(
    lab: Floats, weights: Floats, faces: tuple[Face, ...], rate: int, strength: float
) -> Retouched:
    """Change `lab` (3, height * rate, width * rate) and its `weights` in place."""
    height, width = weights.shape[0] // rate, weights.shape[1] // rate
    found = Retouched(np.zeros((height, width), np.float32), np.zeros((height, width), np.float32))
    for face in faces:
        left, right, mouth = (complex(x * width, y * height) for x, y in (*face.eyes, face.mouth))
        span, middle = abs(right - left), (left + right + mouth) / 3
        top, first = max(0, int(middle.imag - 1.6 * span)), max(0, int(middle.real - 1.6 * span))
        bottom = min(height, int(middle.imag + 1.6 * span) + 1)
        end = min(width, int(middle.real + 1.6 * span) + 1)
        if span < _SMALLEST or bottom <= top or end <= first:
            continue
        window = np.s_[..., top * rate : bottom * rate, first * rate : end * rate]
        corner = complex(first, top)
        patch = _Patch(
            lab[window], weights[window], rate, left - corner, right - corner, mouth - corner
        )
        if patch.cheeks.sum() < 4:
            continue
        skin = patch.calm_skin(min(1.0, strength) * float(np.interp(span, (6, 11), _CALM)))
        patch.sharpen_features(strength)
        if need := min(1.0, strength) * float(np.interp(span, _EYES_DRAWN, (1, 0))):
            patch.draw_eyes(need)
        if span < _PALE_LIPS_DRAWN:
            patch.draw_mouth(min(1.0, strength))
        for whole, part in ((found.skin, block_means(skin, rate)), (found.features, patch.drawn)):
            whole[top:bottom, first:end] = np.maximum(whole[top:bottom, first:end], part)
    return found


def _mean_color(lab: Floats, weights: Floats) -> Floats:
    return np.asarray(np.average(lab, (1, 2), weights))


class _Patch:
    """The samples around one face. Points are x + iy, in pixels."""

    def __init__(
        self, lab: Floats, weights: Floats, rate: int, left: complex, right: complex, mouth: complex
    ) -> None:
        self.lab, self.weights, self.rate = lab, weights, rate
        self.original = lab.copy()
        self.eyes, self.mouth, self.axis = (left, right), mouth, right - left
        rows, columns = np.mgrid[: len(weights), : weights.shape[1]].astype(np.float32)
        self.points: NDArray[Any] = (columns + 0.5 + 1j * (rows + 0.5)) / rate
        self.drawn = np.zeros((weights.shape[0] // rate, weights.shape[1] // rate), np.float32)
        between = (left + right) / 2
        cheeks = [eye + 0.5 * (mouth - between) for eye in self.eyes]
        self.cheeks = np.maximum(*(self._oval(cheek, (0.25, 0.2)) for cheek in cheeks)) > 0.5
        self.face = self._oval(between + 0.3 * (mouth - between), (0.95, 1.35))

    @property
    def skin_color(self) -> Floats:
        """The cheeks' colour, (3,)."""
        return np.asarray(np.median(self.original[:, self.cheeks], axis=1))

    def calm_skin(self, strength: float) -> Floats:
        """Blur the skin, leaving out eyes and mouth. Returns how much each sample is skin."""
        distance = np.linalg.norm(self.original - self.skin_color[:, None, None], axis=0)
        features = np.maximum(*(self._oval(eye, _EYE_RADII) for eye in self.eyes))
        features = np.maximum(features, self._oval(self.mouth, _MOUTH_RADII))
        skin = self.face * (1 - features) / (1 + (distance / _SKIN_TOLERANCE) ** 4)
        sigma = self.rate * min(1.0, 0.18 * abs(self.axis))
        blurred = gaussian_blur(np.concatenate([self.original * skin, skin[None]]), sigma)
        calm = blurred[:3] / (blurred[3] + 1e-6)
        self.lab += (calm - self.lab) * (skin * strength)
        self.weights += (1 - self.weights) * skin * (self.weights > 0)
        return np.asarray(skin, np.float32)

    def sharpen_features(self, strength: float) -> None:
        """Darken lashes and brighten whites. On dark skin it is the whites that show an eye."""
        eyes = [self._oval(eye, _EYE_RADII) for eye in self.eyes]
        for area in (*eyes, self._oval(self.mouth, _MOUTH_RADII)):
            if area.any():
                change = self.original[0] - np.average(self.original[0], weights=area)
                self.lab[0] += change * area * (_FEATURE_CONTRAST * strength)
        self.lab[0] = self.lab[0].clip(0, 100)

    def draw_eyes(self, need: float) -> None:
        """Give the pixel nearest each pupil its colour, and clear the smear above and below."""
        skin, pupils = self.skin_color, []
        for eye in self.eyes:
            area = self._oval(eye, _EYE_RADII)
            votes = (area * (skin[0] - self.original[0]).clip(0)) ** 6
            if votes.max() > 3.0**6:
                place = complex(np.average(self.points, weights=votes))
                pupils.append((place, _mean_color(self.original, votes), area))
        heights = [place.imag for place, _, _ in pupils]
        level = len(pupils) == 2 and abs(heights[0] - heights[1]) < 0.6
        for place, color, area in pupils:
            row = int(np.mean(heights) if level else place.imag)
            if abs(self.axis) < _ONE_ROW:
                in_row = self.points.imag.astype(int) == row
                self._clear(area * np.where(in_row, 0.3, 1) * need, skin)
            dark = skin[0] - (skin[0] - color[0]) * _EYE_DEEPENING
            dark = min(color[0], max(dark, skin[0] * _PUPIL_LIGHTNESS))
            self._draw(row, int(place.real), np.array([dark, *(color[1:] * 0.7)]), need)
            if abs(self.axis) >= _WHITES_DRAWN[0] and skin[0] < _WHITES_DRAWN[1]:
                self._draw_white(row, place, area, need)

    def _draw_white(self, row: int, pupil: complex, area: Floats, need: float) -> None:
        """On dark skin a pupil alone hardly shows, so the lighter side of it gets a pixel."""
        greyness = self.original[0] - np.hypot(self.original[1], self.original[2])
        votes = (area * (greyness - np.average(greyness, weights=area)).clip(0)) ** 4
        if votes.max() > 8.0**4:
            side = 1 if np.average(self.points.real, weights=votes) > pupil.real else -1
            white = _mean_color(self.original, votes) * (1, 0.5, 0.5)
            white[0] = max(white[0], self.skin_color[0] + _WHITE_LIFT)
            self._draw(row, int(pupil.real) + side, white, need)

    def draw_mouth(self, need: float) -> None:
        """Draw the lips as a row of pixels that follows their curve."""
        skin, area = self.skin_color, self._oval(self.mouth, _MOUTH_RADII)
        change = self.original - skin[:, None, None]
        # Lips are redder or darker than the cheek on every skin.
        votes = (
            area * ((1.5 * change[1] - change[2] * 0.5).clip(0) + 0.5 * (-change[0]).clip(0))
        ) ** 2
        if votes.max() < 3.0**2:
            return
        middle = complex(np.average(self.points, weights=votes))
        along = (self.points - middle).real
        half = 1.65 * float(np.sqrt(np.average(along**2, weights=votes)))
        used = votes > 0.05 * votes.max()
        terms = np.stack([np.ones_like(along), along, along**2])[:, used] * np.sqrt(votes[used])
        heights = self.points.imag[used] * np.sqrt(votes[used])
        curve = np.linalg.lstsq(terms.T, heights)[0]
        lips: Floats = _mean_color(change, votes**2)
        contrast = float(np.linalg.norm(lips))
        if contrast > _LEAST_LIP_CONTRAST and abs(self.axis) >= _ONE_ROW:
            return
        lips *= max(_LIP_DEEPENING, _LEAST_LIP_CONTRAST * min(1, skin[0] / 70) / (contrast + 1e-3))
        length = max(2, round(2 * half))
        columns = np.arange(length) + round(middle.real - length / 2)
        offsets = columns + 0.5 - middle.real
        # Rounding the bend apart from the height keeps a level mouth level wherever the grid falls.
        bend = curve[1] * offsets + curve[2] * offsets**2
        bend = np.rint((bend - np.median(bend)) * 0.9).clip(-1, 1)
        rows = int(middle.imag - bend.mean() + 0.1) + bend.astype(int)
        # Teeth are greyer than the cheek, and no darker.
        chroma = np.hypot(self.original[1], self.original[2])
        teeth = (area > 0.5) & (chroma < 0.6 * np.hypot(skin[1], skin[2])) & (change[0] > -5)
        self._clear(self._oval(middle, (0.62, 0.3)) * need, skin)
        if length >= 4 and teeth.sum() > _TEETH_AREA * length * self.rate**2:
            white = self.original[:, teeth].mean(axis=1) * (1, 0.5, 0.5)
            white[0] = min(95.0, max(white[0], skin[0]) + _TEETH_LIFT)
            rows = np.full(length, int(self.points.imag[teeth].mean() + 0.1) + 1)
            for column in columns[1:-1].tolist():
                self._draw(rows[0] - 1, column, white, need)
            rows[[0, -1]] -= 1
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            self._draw(row, column, skin + lips, need)

    def _oval(self, center: complex, radii: tuple[float, float]) -> Floats:
        """A soft ellipse that leans with the face, on the opaque samples."""
        local = (self.points - center) / self.axis
        reach = np.sqrt((local.real / radii[0]) ** 2 + (local.imag / radii[1]) ** 2)
        return np.asarray(((1.3 - reach) / 0.5).clip(0, 1) * (self.weights > 0), np.float32)

    def _clear(self, amount: Floats, skin: Floats) -> None:
        self.lab += (skin[:, None, None] - self.lab) * (amount * 0.9)
        self.weights += (1 - self.weights) * amount

    def _draw(self, row: int, column: int, color: Floats, need: float) -> None:
        if 0 <= row < self.drawn.shape[0] and 0 <= column < self.drawn.shape[1]:
            rate = self.rate
            cell = np.s_[..., row * rate : (row + 1) * rate, column * rate : (column + 1) * rate]
            self.lab[cell] = (
                self.original[cell] + (color[:, None, None] - self.original[cell]) * need
            )
            self.weights[cell] = (self.weights[cell] > 0) * (1 + (_FEATURE_WEIGHT - 1) * need)
            self.drawn[row, column] = need
