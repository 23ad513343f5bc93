"""From a rough cell size to each line along one axis: evenly spaced, or following a drift."""

import numpy as np

from smalti.imaging.arrays import Ints
from smalti.recovery.lattice import Lines, spacing
from smalti.steps import Steps

_RATE = 16  # places in a cell where a line may lie
_STRIDES = np.arange(10, 25)  # how many of them a drifting cell may span
_STIFFNESS = 0.9  # the cost of a cell of twice the size, where a clear edge gains 1
_LEEWAY = 0.08  # by which the rough size may be wrong
_EVEN_ENOUGH = 0.8  # an even grid wins with this share of the gain of drifting lines
_CLEAR = 0.15  # the gain of a line that lies on an edge


def track(profile: Lines, size: float) -> Steps[Lines]:
    """Lines on the peaks of a profile, in pixels. They need not reach its ends."""
    places, gains = _gains(profile, size)
    even = _even_lines(places, gains, size)
    yield
    path = yield from _best_path(gains)
    clear = np.flatnonzero(gains[path] > _CLEAR)
    if len(clear) < 2 or np.interp(even, places, gains).sum() >= _EVEN_ENOUGH * gains[path].sum():
        return even
    # Where there is no edge to follow, the lines are spaced evenly.
    return np.interp(np.arange(clear[0], clear[-1] + 1), clear, places[path[clear]])


def steadiness(profile: Lines, size: float) -> float:
    """How well one even grid fits from end to end: 1 for a pure wave, and near 0 for noise."""
    places, gains = _gains(profile, size)
    waves = np.exp(2j * np.pi * places / spacing(_even_lines(places, gains, size)))
    return float(2 * abs(gains @ waves) ** 2 / (len(gains) * (gains @ gains) + 1e-9))


def _gains(profile: Lines, size: float) -> tuple[Lines, Lines]:
    """Places in pixels, and how far the profile stands out at each from the cell around it."""
    step = size / _RATE
    places = np.arange(0, len(profile) - 1 + step, step)
    running = np.concatenate([[0], np.cumsum(profile)])

    def mean(width: float) -> Lines:
        ends = np.arange(len(running)) - 0.5
        upper, lower = (np.interp(places + side * width / 2, ends, running) for side in (1, -1))
        return np.asarray((upper - lower) / width)

    narrow = max(1.0, size / 5)
    near, around = (mean(narrow) + mean(2 * narrow)) / 2, mean(size)
    gains = (near - around) / (around + 0.15 * around.mean() + 1e-9)
    peaks = gains[gains > 0]
    return places, gains / (np.quantile(peaks, 0.9) if len(peaks) else 1)


def _even_lines(places: Lines, gains: Lines, size: float) -> Lines:
    count = 1 << min(18, (32 * len(gains)).bit_length())  # padding makes the spectrum fine
    spectrum = np.fft.rfft(gains, count)
    low, high = (int(count / _RATE * (1 + side * _LEEWAY)) for side in (-1, 1))
    peak = low + int(np.abs(spectrum[low : high + 1]).argmax())
    size *= count / _RATE / peak
    start = -np.angle(spectrum[peak]) / (2 * np.pi) % 1 * size
    lines: Lines = start + size * np.arange(max(2, int((places[-1] - start) / size) + 1))
    return lines


def _best_path(gains: Lines) -> Steps[Ints]:
    """The places that gain most, less the cost of uneven strides: dynamic programming."""
    shortest, longest = _STRIDES[0], _STRIDES[-1]
    costs = _STIFFNESS * np.log2(_STRIDES / _RATE) ** 2
    totals = np.zeros(longest + len(gains))  # the path may begin anywhere before the picture
    strides = np.zeros(len(gains), np.intp)
    for block, start in enumerate(range(0, len(gains), shortest), 1):
        here = np.arange(start, min(start + shortest, len(gains)))
        options = totals[longest + here[:, None] - _STRIDES] - costs
        strides[here] = _STRIDES[options.argmax(axis=1)]
        totals[longest + here] = options.max(axis=1) + gains[here]
        if block % 256 == 0:
            yield
    last = min(_RATE, len(gains))
    path = [len(gains) - last + int(totals[-last:].argmax())]
    while (before := path[-1] - strides[path[-1]]) >= 0:
        path.append(before)
    return np.array(path[::-1])


def midway(lines: Lines) -> Lines:
    """The boundaries of cells whose middles are `lines`."""
    half = spacing(lines) / 2
    return np.concatenate([[lines[0] - half], (lines[:-1] + lines[1:]) / 2, [lines[-1] + half]])
