"""Eyes where the user says, on an animal, a toy or a face that was not found."""

import numpy as np

from smalti.focus.faces import Point
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import dilate, enlarge

_WIDTHS = 1, 2, 3, 4, 6  # pixels
_WIDEST = 0.33  # of the way to the other eye
_USUAL_GAP = 0.2  # that way, as a share of the picture's side, if only one is marked
_PAIRED = 8  # eye widths, within which two marks are one animal's and should match
_SLIP, _SLIP_COST = 0.75, 8.0  # pixels by which a tap may miss, and the L* that each must gain
_DARK_COAT = 30.0  # L*: on anything darker, only a glint and a paler rim show an eye
_PUPIL, _GLINT = (4.0, 0.0, 0.0), (92.0, 0.0, 0.0)
_RIM_LIFT = 14.0  # L*
_WEIGHT = 6.0  # of a drawn sample in its superpixel


def draw_eye_marks(lab: Floats, weights: Floats, marks: tuple[Point, ...], rate: int) -> Floats:
    """Draw into the samples in place. Returns (height, width), with 1 on the pixels of an eye."""
    height, width = weights.shape[0] // rate, weights.shape[1] // rate
    drawn = np.zeros((height, width), np.float32)
    taps = [complex(x * width, y * height) for x, y in marks if 0 <= x < 1 and 0 <= y < 1]
    usual = max(width, height) * _USUAL_GAP
    mates = [_mate(number, taps) for number in range(len(taps))]
    gaps = [abs(tap - taps[mate]) or usual for tap, mate in zip(taps, mates, strict=True)]
    found = [_measure(lab[0], *each, rate) for each in zip(taps, gaps, strict=True)]
    centers = np.add.outer(1j * (np.arange(height) + 0.5), np.arange(width) + 0.5)
    for (center, side, coat), mate, gap in zip(found, mates, gaps, strict=True):
        other = found[mate][1]
        if gap < _PAIRED * max(side, other):
            side = (side + other) // 2
        side = max(side, 2 if coat < _DARK_COAT else 1)
        left, top = (
            min(max(0, round(at - side / 2)), max(0, end - side))
            for at, end in ((center.real, width), (center.imag, height))
        )
        eye = abs(centers - complex(left + side / 2, top + side / 2)) <= side / 2
        glint = centers == complex(left + (side - 1) // 2 + 0.5, top + (side - 1) // 3 + 0.5)
        if coat < _DARK_COAT:
            lab[0] += _RIM_LIFT * enlarge(dilate(eye) & (drawn == 0), rate)
        lab[:, enlarge(eye, rate)] = np.array(_PUPIL)[:, None]
        lab[:, enlarge(glint & (side > 1), rate)] = np.array(_GLINT)[:, None]
        weights[enlarge(eye, rate) & (weights > 0)] = _WEIGHT
        drawn[eye] = 1
    return drawn


def _mate(number: int, taps: list[complex]) -> int:
    """The number of the nearest other tap, or its own if it is alone."""
    gaps = [abs(each - taps[number]) or np.inf for each in taps]
    return int(np.argmin(gaps))


def _measure(lightness: Floats, tap: complex, gap: float, rate: int) -> tuple[complex, int, float]:
    """The centre and width of the clearest dark disc at the tap, and the L* around it.

    The `gap` to the next tap limits it, or a dark mask would be taken for the eye within it.
    """
    widths = [side for side in _WIDTHS if side <= max(1, _WIDEST * gap)]
    reach = _WIDTHS[-1]
    rows, columns = (
        slice(max(0, int(at - reach)) * rate, int(at + reach + 1) * rate)
        for at in (tap.imag, tap.real)
    )
    near = lightness[rows, columns]
    y, x = np.indices(near.shape)
    points = (x + columns.start + 0.5 + 1j * (y + rows.start + 0.5)) / rate
    best = -np.inf, tap, 1, float(near.mean())
    for slip in (0, *(_SLIP * 1j ** (turn / 2) for turn in range(8))):
        distance = abs(points - tap - slip)
        for side in widths:
            disc, ring = distance <= side / 2, (distance > side / 2) & (distance <= side / 2 + 1)
            if disc.any() and ring.any():
                around = np.sort(near[ring])
                coat = float(around[len(around) // 2])
                # An eye is darker than nearly all around it. The edge of a patch is not.
                clarity = around[len(around) * 3 // 10] - near[disc].mean() - _SLIP_COST * abs(slip)
                best = max(best, (clarity, tap + slip, side, coat), key=lambda each: each[0])
    return best[1:]
