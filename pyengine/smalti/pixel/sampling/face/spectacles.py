"""Spectacles: found as a thin ring around each eye with a bridge between, and drawn whole."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import closing, walled_in, window_maximum
from smalti.pixel.sampling.face.canvas import Canvas, Pixel, pixels_along
from smalti.pixel.sampling.face.closeup import CloseUp, band, between, fill, swollen

# Lengths are in eye distances. These are how far a rim may lie from its eye: out, in, up and down.
_REACHES = (
    np.linspace(0.3, 0.66, 7),
    np.linspace(0.24, 0.48, 5),
    np.linspace(0.1, 0.38, 7),
    np.linspace(0.14, 0.54, 9),
)
_USUAL, _ODDNESS = (0.52, 0.38, 0.2, 0.33), 25.0
_SLIPS, _RADII = np.linspace(-0.28, 0.28, 9), np.linspace(0.32, 0.5, 4)
_DARK_LENS = 0.85  # of the skin's L*
_THICKEST = 0.06  # half the thickness of a rim
_SQUARENESS = 2.6  # the exponent of a lens as a superellipse
_CLEAR = 0.3  # of the skin's L*: a rim this deep is as sure as any
# The same, for any bridge, for it plus the lower rim, and for a bridge that has no rim with it.
_LEAST_BRIDGE, _LEAST_FRAME, _LONE_BRIDGE = 0.1, 0.2, 0.27
_BAG = 0.25  # a line so near below an eye is a crease
_SMALLEST = 4.5  # pixels between the eyes, below which a frame would hide them
_ROOMY = 7.0  # the same, from which each rim has room for its own shape
_SNAP = 0.09  # how far a rim may lie from the nearest superellipse
_ALIKE = 0.7  # pixels: rims that differ less are drawn as mirror images


@dataclass(frozen=True, eq=False)
class Spectacles:
    """Points are in pixels."""

    rims: list[Points]  # left, then right
    bridge: complex
    color: Floats
    skin: Floats
    unit: float

    @property
    def outlines(self) -> list[Points]:
        """The areas that the drawn frame replaces."""
        margin = 1.5 * _THICKEST * self.unit
        rings = [np.append(rim, rim[0]) for rim in self.rims]
        bridge = self.bridge + self.unit * np.array(
            [-0.2 - 0.1j, 0.2 - 0.1j, 0.2 + 0.1j, -0.2 + 0.1j]
        )
        return [bridge, *(between(swollen(each, margin), swollen(each, -margin)) for each in rings)]

    def draw(self, canvas: Canvas, eyes: list[complex], eye_rows: int) -> None:
        """Draw a closed rim around each drawn eye, and join them. A hidden eye has no rows."""
        if self.unit < _SMALLEST:
            return
        shapes = [canvas.hinted(rim) - eye for rim, eye in zip(self.rims, eyes, strict=True)]
        if (eye_rows and self.unit < _ROOMY) or abs(shapes[0] + shapes[1].conj()).mean() < _ALIKE:
            shapes[0] = (shapes[0] - shapes[1].conj()) / 2
            shapes[1] = -shapes[0].conj()
        height, width = canvas.drawn.shape
        centers = np.add.outer(1j * (np.arange(height) + 0.5), np.arange(width) + 0.5)
        pixels: list[Pixel] = []
        ends = []
        for eye, shape in zip(eyes, shapes, strict=True):
            middle = eye + shape.mean()
            spokes, seen = shape - shape.mean(), centers - middle
            radius = np.interp(np.angle(seen), np.angle(spokes), abs(spokes), period=2 * np.pi)
            lens = abs(seen) < radius + 0.45
            if eye_rows:  # the rim must clear the drawn eye
                offset = centers - eye
                lens |= (abs(offset.imag) < eye_rows / 2 + 1) & (
                    abs(offset.real) < 0.22 * self.unit
                )
            rim = lens & ~walled_in(np.pad(lens, 1))
            pixels += [(y, x) for y, x in np.argwhere(rim).tolist()]
            ends.append(centers[rim])
        bridge = complex(canvas.hinted(np.array([self.bridge]))[0])
        if all(map(len, ends)):
            left, right = (each[abs(each - bridge).argmin()] for each in ends)
            pixels += pixels_along(np.linspace(left, right, 24))
        # On a small face the rim touches the eye, and must be the paler of the two.
        color = self.color + (self.skin - self.color) * float(
            np.interp(self.unit, (5, 8), (0.35, 0))
        )
        canvas.paint(pixels, color, 0.6)


def _snapped(rim: Points, ridge: CloseUp) -> Points:
    """Move the points onto the nearest ridge, and keep of that only what is smooth."""
    moves = np.linspace(-_SNAP, _SNAP, 9) * ridge.unit
    outward = (rim - rim.mean()) / abs(rim - rim.mean())
    depths = ridge.at(rim[:, None] + outward[:, None] * moves)[0].clip(0, _CLEAR)
    pull = (depths + 0.05) ** 3
    waves = np.fft.rfft(pull @ moves / pull.sum(axis=1))[:4]
    return np.asarray(rim + outward * np.fft.irfft(waves, len(rim)))


@cache
def _lenses(hiding: bool) -> Floats:
    """The reaches of the lenses to try, (count, 4)."""
    if not hiding:
        return np.array(list(product(*_REACHES)), np.float32)
    # Sunglasses are large, and the mesh can only guess where the eyes are behind them.
    x, y, wide, tall = np.array(list(product(_SLIPS, _SLIPS[1:-1], _RADII, _RADII)), np.float32).T
    return np.stack([wide + x, wide - x, tall - y, tall + y], axis=1)


def _has_dark_lenses(close: CloseUp) -> bool:
    ring = _RADII[0] / 2 * close.unit * np.exp(2j * np.pi * np.arange(12) / 12)
    lenses = close.at(np.add.outer(parts.eye_centers(close.mesh), ring))
    return bool(np.median(lenses[0]) < _DARK_LENS * close.skin[0])


def find_spectacles(close: CloseUp, hiding: bool) -> Spectacles | None:
    """The frame, if both rims and the bridge show. Lenses `hiding` the eyes have a whole rim.

    Dark ones are a clear shape without it.
    """
    if hiding and _has_dark_lenses(close):
        return None
    step = close.across * close.unit
    scale = close.unit * close.rate
    levels = (close.lab[0] * 16).astype(np.int16)
    depth = closing(levels, max(1, round(_THICKEST * scale))) - levels
    for upper, lower in zip(parts.UPPER_LIDS, parts.LOWER_LIDS, strict=True):
        lashes = swollen(between(close.mesh[upper], close.mesh[lower]), 0.06 * close.unit)
        depth[fill(lashes * close.rate, depth.shape)] = 0
    ridges = window_maximum(depth, max(1, round(0.02 * scale))) / np.float32(16 * close.skin[0] + 1)
    ridge = CloseUp(ridges[None].astype(np.float32), close.rate, close.mesh)
    # Rough or lined skin has ridges everywhere.
    roughness = np.median(
        np.concatenate([ridge.inside(close.mesh[each])[0] for each in parts.CHEEKS])
    )

    eyes = parts.eye_centers(close.mesh)
    bridges = sum(eyes) / 2 + step * np.add.outer(
        1j * np.linspace(-0.25, 0.1, 15), np.linspace(-0.09, 0.09, 7)
    )
    spans = np.sort(ridge.at(bridges)[0], axis=1)[:, 1]
    if (bridge := spans.max() - 3 * roughness) < _LEAST_BRIDGE:
        return None

    turn = np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)
    x, y = (np.sign(each) * abs(each) ** (2 / _SQUARENESS) for each in (turn.real, turn.imag))
    out, inner, up, down = _lenses(hiding).T[..., None]
    across = (out - inner) / 2 + x * (out + inner) / 2
    downward = (down - up) / 2 + y * (down + up) / 2
    # Where the rim is faint, a lens of the usual size wins.
    oddness = _ODDNESS * ((_lenses(hiding) - _USUAL) ** 2).sum(axis=1) * (not hiding)
    rims, strengths, drops = [], [], []
    for eye, outward in zip(eyes, (-1, 1), strict=True):
        tried = eye + step * (outward * across + 1j * downward)
        depths = ridge.at(tried)[0]
        best = int(np.argmax(np.sqrt(depths.clip(0, _CLEAR)).sum(axis=1) - oddness))
        rims.append(_snapped(tried[best], ridge))
        strengths.append(np.quantile(depths[best, 2:10], 0.3))
        drops.append(down[best, 0])
    rim = min(strengths) - 3 * roughness
    rimmed = rim > 0 and np.mean(drops) > _BAG and bridge + rim > _LEAST_FRAME
    if not rimmed and bridge < _LONE_BRIDGE:
        return None
    near = np.concatenate(rims)[:, None] + step * 0.025 * np.array([0, 1, -1, 1j, -1j, 2j, -2j])
    colors = close.at(near)
    darkest = colors[:, np.arange(len(near)), colors[0].argmin(axis=1)]
    return Spectacles(
        rims,
        complex(bridges[spans.argmax()].mean()),
        close.as_ink(band(darkest, 0.05, 0.5)),
        close.skin,
        close.unit,
    )
