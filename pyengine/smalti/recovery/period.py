"""The size of a cell, from how a profile repeats. Only near cells are compared, so it may drift."""

import numpy as np

from smalti.recovery.lattice import Lines
from smalti.steps import Steps

_SMALLEST = 2.4  # pixels a cell; below this only a clean enlargement shows its grid
FEWEST_CELLS = 5
_STEP = 1.015  # from one size tried to the next
_REACH = 4  # cells
_NEARLY = 0.75  # of the best score: a half or a third of the true size scores as well as it does


def sizes_to_try(length: int) -> Lines:
    """Cell sizes in pixels, rising."""
    count = np.log(max(1, length / FEWEST_CELLS / _SMALLEST)) / np.log(_STEP)
    return _SMALLEST * _STEP ** np.arange(int(count) + 1, dtype=np.float64)


def rhythm(profile: Lines, sizes: Lines) -> Steps[Lines]:
    """For each size, 1 if the profile's peaks are all whole cells apart, and 0 for no rhythm.

    This is the cosine transform of the autocorrelation, without the lags within one peak.
    """
    profile = _evened(profile)
    spectrum = np.fft.rfft(profile, 1 << (2 * len(profile)).bit_length())
    pairs = np.fft.irfft(np.abs(spectrum) ** 2)[: len(profile)].clip(0)
    scores = np.zeros(len(sizes))
    for place, size in enumerate(sizes):
        cells = np.arange(min(len(pairs), int((_REACH + 1) * size))) / size
        weights = (cells - 0.25).clip(0, 1) * ((_REACH + 0.25 - cells) / (_REACH - 1)).clip(0, 1)
        wave = np.cos(2 * np.pi * cells)
        wave -= weights @ wave / weights.sum()  # so that a level profile scores nothing
        weights *= pairs[: len(cells)]
        scores[place] = weights @ wave / (weights.sum() + 0.02 * pairs[0] + 1e-9)
        if place % 128 == 127:
            yield
    return scores


def _evened(profile: Lines) -> Lines:
    """Tame the strongest edges, so that an outline does not outvote all the rest."""
    level = float(profile @ profile) / (float(profile.sum()) + 1e-9) + 1e-9
    return np.asarray(profile / (profile + 2 * level))


def fundamental(scores: Lines) -> int:
    """The place of the largest size that scores nearly as well as any."""
    padded = np.concatenate([[-np.inf], scores, [-np.inf]])
    peaks = (scores >= padded[:-2]) & (scores >= padded[2:])
    best = scores.max()
    return int(np.flatnonzero(peaks & (scores >= min(best, _NEARLY * best)))[-1])
