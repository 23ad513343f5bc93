"""Bending a picture's tones: towards a palette that is far from them, or apart if it is faded."""

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.pixel.sampling.mapping.tones import stretched, tonality

_LEVELS = np.linspace(0.01, 0.99, 17)
_EQUALIZE = 0.5  # halfway between stretching the range and giving each colour an equal area
_FADED_BLACK = 2.0, 6.0  # L*: a picture with a true black has not faded
_PAPER = (70, 88), (-20, 0)  # by L*, the most darkening: a white ground must not turn grey
_MOST_SAMPLES = 8192
_DEEPENING, _MOST_DEEPENING = 0.6, 9.0  # of the way to black and white, and in L*


def match_tones(lab: Floats, solid: Mask, palette: Floats) -> Floats:
    """Map `lab` (3, rows, columns) onto the lightness and tint of `palette` (colours, 3)."""
    seen = lab[:, solid]
    seen = seen[:, :: 1 + seen.shape[1] // _MOST_SAMPLES]
    own = np.quantile(seen[0], _LEVELS) + _LEVELS * 1e-3  # strictly rising, even if flat
    order = palette[np.argsort(palette[:, 0], kind="stable")]
    if own[-1] - own[0] < 1:
        return lab
    spread = (own - own[0]) / (own[-1] - own[0])
    ranks = (1 - _EQUALIZE) * spread + _EQUALIZE * np.linspace(0, 1, len(own))
    # Each colour owns an equal band of ranks, however unevenly the palette's lightness is spaced.
    wanted = np.interp(ranks, (np.arange(len(order)) + 0.5) / len(order), order[:, 0])
    lightness = np.interp(lab[0], own, wanted)

    # The palette's tint at each lightness, and how far its colours stray from that.
    closeness = np.exp(-(((order[:, :1] - order[:, 0]) / 6) ** 2))
    tints = closeness @ order[:, 1:] / closeness.sum(axis=1, keepdims=True)
    range_of_hues = np.sqrt(((order[:, 1:] - tints) ** 2).sum(axis=1).mean())
    cast = seen[1:].mean(axis=1)
    kept = min(1.0, range_of_hues / (np.sqrt(seen[1:].var(axis=1).sum()) + 1e-6))
    own_cast = max(0.0, 2 * kept - 1)  # only a palette of many hues can afford it
    planes = [lightness]
    for axis in (0, 1):
        tint = np.interp(lightness, order[:, 0], tints[:, axis])
        planes.append(kept * (lab[1 + axis] - cast[axis]) + tint + own_cast * (cast[axis] - tint))
    return np.stack(planes).astype(np.float32)


def deepen_monochrome(lab: Floats, solid: Mask, strength: float, rate: int) -> None:
    """Spread the tones of a faded grey or sepia photo, in place. No hue parts its things."""
    some = lab[:, ::rate, ::rate][:, solid[::rate, ::rate]]
    if not some.size:
        return
    faded = np.interp(np.quantile(some[0], 0.05), _FADED_BLACK, (0, 1))
    if faded and (amount := _DEEPENING * strength * float(faded) * tonality(some)):
        change = stretched(lab[0], solid.astype(np.float32), 0.0, amount) - lab[0]
        change = np.maximum(change, np.interp(lab[0], *_PAPER).astype(np.float32))
        lab[0] += _MOST_DEEPENING * np.tanh(change / _MOST_DEEPENING)
