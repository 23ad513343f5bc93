"""A path as pixels, by a pixel artist's rules (after Inglis and Kaplan, "Pixelating Vector Line
Art", 2012): one pixel wide, unbroken, with even steps where it is straight and no doubled corners.
"""

from itertools import groupby, pairwise, product

import numpy as np

from smalti.focus.mesh import Points
from smalti.imaging.arrays import Mask
from smalti.pixel.sampling.linework.skeleton import is_simple

Pixel = tuple[int, int]  # row, column

_CORNER = np.radians(58)  # of turn within a pixel's length on either side
_STRAIGHT = 0.22  # pixels by which a straight stroke may stray from its chord
_LEVEL = 0.45  # pixels: a straight stroke that rises less is level, or upright


def pixels_of(points: Points, rate: int) -> tuple[list[Pixel], list[Pixel]]:
    """The pixels of a path whose points are a sample apart, and those of its sharp corners."""
    closed = len(points) > 2 * rate and points[0] == points[-1]
    corners = _corners(points, rate, closed)
    if closed:
        # A loop begins at a corner if it has one, and otherwise in the middle of a pixel.
        off_center = abs(points.real % 1 - 0.5) + abs(points.imag % 1 - 0.5)
        start = corners[0] if corners else int(off_center[:-1].argmin())
        points = np.concatenate([points[start:-1], points[: start + 1]])
        corners = sorted((each - start) % (len(points) - 1) for each in corners)
    cuts = sorted({0, *corners, len(points) - 1})
    pieces = [_smoothed(points[first : last + 1], rate) for first, last in pairwise(cuts)]
    knots, straight = points[cuts], [_is_straight(each) for each in pieces]
    for number in np.flatnonzero(straight).tolist():
        _level(knots, number, pieces[number], closed)
    line = [_pixel(knots[0])]
    for piece, is_straight, (first, last) in zip(pieces, straight, pairwise(knots), strict=True):
        line += (
            _segment(_pixel(first), _pixel(last))
            if is_straight
            else _curve(piece, _pixel(first), _pixel(last))
        )
    sharp = [_pixel(knot) for cut, knot in zip(cuts, knots, strict=True) if cut in corners]
    return list(dict.fromkeys(line)), sharp


def _pixel(point: complex) -> Pixel:
    return int(point.imag // 1), int(point.real // 1)


def _corners(points: Points, rate: int, closed: bool) -> list[int]:
    reach = rate + 1
    if len(points) <= 2 * reach + 1:
        return []
    around = (
        np.concatenate([points[-reach - 1 : -1], points, points[1 : reach + 1]])
        if closed
        else points
    )
    before, after = (
        around[reach:-reach] - around[: -2 * reach],
        around[2 * reach :] - around[reach:-reach],
    )
    turns, corners = abs(np.angle(after * before.conj())), []
    turns = turns[:-1] if closed else turns
    while turns.max() > _CORNER:
        corners.append(int(turns.argmax()) + (0 if closed else reach))
        near = np.arange(-reach, reach + 1) + int(turns.argmax())
        turns[near % len(turns) if closed else near.clip(0, len(turns) - 1)] = 0
    return sorted(corners)


def _smoothed(points: Points, rate: int) -> Points:
    """Without the samples' own stairs. The ends stay."""
    reach = min(rate // 2 + 1, len(points) - 1)
    longer = np.concatenate(
        [2 * points[0] - points[reach:0:-1], points, 2 * points[-1] - points[-2 : -reach - 2 : -1]]
    )
    window = np.hanning(2 * reach + 3)[1:-1]
    return np.convolve(longer, window / window.sum(), "valid")


def _is_straight(points: Points) -> bool:
    inner = points[len(points) // 8 : len(points) - len(points) // 8]  # thinning bends the ends
    chord = inner[-1] - inner[0]
    return bool(
        abs(chord) > 0 and abs(((inner - inner[0]) / chord).imag).max() * abs(chord) < _STRAIGHT
    )


def _level(knots: Points, number: int, piece: Points, closed: bool) -> None:
    """Give both ends of a nearly level or upright piece its own row or column."""
    ends = [number, number + 1]
    if closed:
        ends += [-1] * (number == 0) + [0] * (number == len(knots) - 2)
    for part, along in ((knots.imag, piece.imag), (knots.real, piece.real)):
        if np.ptp(along) < _LEVEL and abs(piece[-1] - piece[0]) > 2:
            part[ends] = np.median(along)


def _segment(first: Pixel, last: Pixel) -> list[Pixel]:
    """Its runs are as even as they can be, the first and last included."""
    spans = [abs(b - a) + 1 for a, b in zip(first, last, strict=True)]
    count = max(spans)
    steps = [((2 * np.arange(count) + 1) * span) // (2 * count) for span in spans]
    rows, columns = (
        a + np.sign(b - a) * each for a, b, each in zip(first, last, steps, strict=True)
    )
    return list(zip(rows.tolist(), columns.tolist(), strict=True))


def _curve(points: Points, first: Pixel, last: Pixel) -> list[Pixel]:
    """The pixels whose inscribed diamond the curve enters."""
    fine: Points = np.interp(np.arange(4 * len(points) - 3) / 4, np.arange(len(points)), points)
    fine = fine[abs(fine.real % 1 - 0.5) + abs(fine.imag % 1 - 0.5) <= 0.5]
    fine = np.floor(fine.real) + 1j * np.floor(fine.imag)
    line = [first]
    for pixel in (*map(_pixel, fine[np.diff(fine, prepend=np.inf) != 0].tolist()), last):
        far = max(abs(a - b) for a, b in zip(pixel, line[-1], strict=True)) > 1
        line += _segment(line[-1], pixel) if far else [pixel]
    line = [pixel for pixel, _ in groupby(line)]
    # A curve that only grazes the next row would leave one pixel there, like a pimple.
    for place, (before, own, after) in enumerate(zip(line, line[1:], line[2:], strict=False), 1):
        for axis in (0, 1):
            if (
                before[axis] == after[axis] != own[axis]
                and abs(before[1 - axis] - after[1 - axis]) == 2
            ):
                line[place] = (before[0], own[1]) if axis == 0 else (own[0], before[1])
    return line


def without_doubles(lines: Mask, corners: Mask) -> Mask:
    """Remove each pixel that only fills the inside of a step, unless it is a true corner."""
    padded = np.pad(lines, 1)
    inner = padded[:-2, 1:-1] | padded[2:, 1:-1], padded[1:-1, :-2] | padded[1:-1, 2:]
    for y, x in np.argwhere(lines & inner[0] & inner[1] & ~corners).tolist():
        near = padded[y : y + 3, x : x + 3]
        for turned in (near, near[::-1], near[:, ::-1], near[::-1, ::-1]):
            if turned[0, 1] and turned[1, 0] and not (turned[2, 1] or turned[1, 2] or turned[2, 2]):
                near[1, 1] = False
    # At a sharp tip the two sides may fill a square.
    for y, x in np.argwhere(
        padded[:-1, :-1] & padded[:-1, 1:] & padded[1:, :-1] & padded[1:, 1:]
    ).tolist():
        for row, column in product((y, y + 1), (x, x + 1)):
            if padded[y : y + 2, x : x + 2].all() and is_simple(
                padded[row - 1 : row + 2, column - 1 : column + 2]
            ):
                padded[row, column] = False
    return padded[1:-1, 1:-1]
