"""Where the subject of a picture probably is, with no help from the user.

Two cues agree on it: the subject is walled off from the border (the minimum barrier distance of
Zhang et al., 2015), and its colours are not the border's. Colours then vote, which spreads the
answer from the most striking part to the whole subject.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.products import product
from smalti.imaging.resample import fit, resize, resize_map

_SIDE = 56  # pixels
_CHROMA_WEIGHT = 1.6  # light and shade vary within a thing more than its hue does
_COLOR_REACH = 12.0  # ΔE within which two colours count as one
_CENTRE_SIGMA = 0.33  # of the picture's side: people put their subject near the middle
_LEAST_PEAK = 12.0  # ΔE: where nothing stands out this much, the map stays below 1
_VOTERS = 300
_ROUNDS = 2


def saliency_map(picture: Picture, width: int, height: int) -> Floats:
    """(height, width), from 0 on the ground to 1 on the subject."""
    columns, rows = fit(width, height, min(_SIDE, max(width, height)))
    small = resize(picture, columns, rows)
    alpha = small[..., 3].astype(np.float32) / 255
    lab = lab_planes(small) * alpha
    lab[1:] *= _CHROMA_WEIGHT
    y, x = (np.linspace(-0.5, 0.5, count, dtype=np.float32) for count in (rows, columns))
    central = np.exp(-(x * x + y[:, None] ** 2) / (2 * _CENTRE_SIGMA**2))

    cues = _barrier_distance(lab), _unlike_border(lab)
    salience = np.sqrt(cues[0] * cues[1]) * central * alpha
    salience -= np.quantile(salience, 0.25)
    peak = float(np.quantile(salience, 0.97))
    salience = (salience / max(peak, 1e-3)).clip(0, 1)
    likely = 1 / (1 + np.exp(10 * (_threshold(salience) - salience)))
    likely = (likely + _votes(lab, likely, x, y)) / 2
    likely = ((gaussian_blur(likely, 0.7) - 0.1) / 0.75).clip(0, 1) * alpha
    return np.clip(resize_map(likely * min(1, peak / _LEAST_PEAK), width, height), 0, 1)


def _barrier_distance(lab: Floats) -> Floats:
    """The least range of colour that a path from the border must cross, summed over channels."""
    high, low = lab.copy(), lab.copy()
    barrier = np.zeros_like(lab)
    barrier[:, 1:-1, 1:-1] = np.inf
    for turn in range(4 * _ROUNDS):
        color, top, bottom, best = (
            np.rot90(each, turn, (1, 2)) for each in (lab, high, low, barrier)
        )
        for row in range(1, color.shape[1] - 1):
            above = np.maximum(top[:, row - 1], color[:, row])
            below = np.minimum(bottom[:, row - 1], color[:, row])
            better = above - below < best[:, row]
            np.copyto(top[:, row], above, where=better)
            np.copyto(bottom[:, row], below, where=better)
            np.copyto(best[:, row], above - below, where=better)
    return np.asarray(barrier.sum(axis=0))


def _unlike_border(lab: Floats) -> Floats:
    """The soft distance to the border's colours. The bottom counts less: subjects stand on it."""
    border = np.concatenate([lab[:, 0], lab[:, -1, ::4], lab[:, :, 0], lab[:, :, -1]], axis=1)
    apart = np.sqrt(_squared_gaps(lab.reshape(3, -1), border[:, ::2]))
    nearness = np.exp(-apart / _COLOR_REACH).mean(axis=1)
    return np.asarray(-_COLOR_REACH * np.log(nearness + 1e-30)).clip(0).reshape(lab.shape[1:])


def _threshold(values: Floats) -> float:
    """Where two clusters part, by Ridler and Calvard's iteration."""
    level = float(values.mean())
    for _ in range(6 if np.ptp(values) > 0 else 0):
        level = float(values[values > level].mean() + values[values <= level].mean()) / 2
    return level or 1.0


def _votes(lab: Floats, likely: Floats, x: Floats, y: Floats) -> Floats:
    """The mean of `likely` over pixels of about the same colour and place."""
    places = np.stack(np.broadcast_arrays(x, y[:, None])) / 0.25
    points = np.concatenate([lab / _COLOR_REACH, places]).reshape(5, -1)
    step = max(1, points.shape[1] // _VOTERS) | 1
    weights = 1 / (1 + _squared_gaps(points, points[:, ::step])) ** 4
    totals = product(weights, likely.reshape(-1, 1)[::step])[:, 0]
    return np.asarray(totals / weights.sum(axis=1)).reshape(likely.shape)


def _squared_gaps(points: Floats, others: Floats) -> Floats:
    """(points, others), given both as (channels, count)."""
    gaps = product(points.T, -2 * others) + (points * points).sum(axis=0)[:, None]
    return np.asarray(abs(gaps + (others * others).sum(axis=0)))
