"""Pixel art by k-means on features: Junru Wu, "Pixelated Image Abstraction".

Samples are clustered by colour and texture, each takes its cluster's colour, total variation
removes the outliers, and each output pixel shows the sample nearest its centre.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import nearest, squared_distances
from smalti.imaging.filters import gaussian_blur
from smalti.pixel.methods.features.denoise import denoise
from smalti.pixel.methods.features.descriptors import COLOR_SCALES, describe_flat, describe_strips
from smalti.pixel.methods.features.kmeans import assign, first_centers, move_centers
from smalti.steps import Steps, Update, Updates

# ΔE times output pixels, chosen by eye: it calms skin and sky, and more wipes out small markings.
DENOISE_WEIGHT = 1.5
_DENOISE_ROUNDS = 16
_SEED = 0
_TRAINING_SAMPLES = 6144  # the centres are means, which this many samples pin down well
_MOST_ROUNDS = 16
_SETTLED = 0.002  # a round that lowers the loss by less than this share is the last
_PREVIEW_WORK = 1 << 22  # distances: a costlier preview is shown for only some of the rounds
_CLUSTERING_SHARE = 0.6  # of the progress
_PINNED_WEIGHT = 1e-3  # a pinned pixel has its colour already


def cluster_features(
    lab: Floats,
    opaque: Mask,
    weights: Floats,
    samples_per_pixel: int,
    count: int,
    held: Floats,
    allowed: Mask | None,
) -> Updates[tuple[Ints, Floats]]:
    """Yield labels (height, width) int16 and a Lab palette of at most `count` colours.

    `lab` (3, rows, columns) and `opaque` hold `samples_per_pixel` samples per output pixel each
    way, and `weights` is (height, width). The Lab colours `held` (L, 3) open the palette and never
    move. A pixel with any True in `allowed` (height, width, L) takes one of those.
    """
    if opaque.any():
        lab = _fill_transparent(lab, opaque)
    else:
        opaque = ~opaque
    if allowed is not None:
        weights = np.where(allowed.any(axis=-1), weights * _PINNED_WEIGHT, weights)
    random = np.random.default_rng(_SEED)
    middle = samples_per_pixel // 2
    downsample = np.s_[..., middle::samples_per_pixel, middle::samples_per_pixel]

    sample_weights = weights.repeat(samples_per_pixel, 0).repeat(samples_per_pixel, 1) * opaque
    points, point_weights = yield from _draw_samples(lab, sample_weights.ravel(), random)
    centers = yield from first_centers(points, point_weights, describe_flat(held), count, random)

    rounds_per_preview = 1 + weights.size * len(centers) // _PREVIEW_WORK
    loss = float("inf")
    for done in range(_MOST_ROUNDS):
        members = yield from assign(points, centers)
        before = loss
        centers, loss = move_centers(points, point_weights, members, centers, len(held))
        palette = np.concatenate([held, centers[len(held) :, :3] / COLOR_SCALES], dtype=np.float32)
        if done % rounds_per_preview == 0:
            labels = yield from _snap(lab[downsample], palette, allowed)
            progress = _CLUSTERING_SHARE * (done + 1) / _MOST_ROUNDS
            yield Update((labels, palette), progress, "Choosing colours", loss)
        if loss >= before * (1 - _SETTLED):
            break

    clusters = yield from _label_samples(lab, centers)
    labels = yield from _snap(palette.T[:, clusters[downsample]], palette, allowed)
    yield Update((labels, palette), (1 + _CLUSTERING_SHARE) / 2, "Removing noise", loss)

    colors = np.empty((3, *weights.shape), np.float32)
    for channel, values in enumerate(palette.T):
        weight = DENOISE_WEIGHT * samples_per_pixel
        smooth = yield from denoise(values[clusters], weight, _DENOISE_ROUNDS)
        colors[channel] = smooth[downsample]
    labels = yield from _snap(colors, palette, allowed)
    yield Update((labels, palette), 1.0, "Removing noise", loss)


def _fill_transparent(lab: Floats, opaque: Mask) -> Floats:
    """Continue the opaque colours outwards, so that hidden ones reach no window."""
    if opaque.all():
        return lab
    cover = gaussian_blur(opaque.astype(np.float32), 1.5) + 1e-9
    return np.stack(
        [np.where(opaque, plane, gaussian_blur(plane * opaque, 1.5) / cover) for plane in lab]
    )


def _draw_samples(
    lab: Floats, weights: Floats, random: np.random.Generator
) -> Steps[tuple[Floats, Floats]]:
    """Features (61, count) and weights (count,) that stand for all the samples."""
    places = np.flatnonzero(weights)
    if len(places) > _TRAINING_SAMPLES:
        # One draw from each equal share of the total weight covers the picture evenly.
        totals = weights.cumsum(dtype=np.float64)
        draws = np.arange(1, _TRAINING_SAMPLES + 1) - random.random(_TRAINING_SAMPLES)
        places = np.searchsorted(totals, draws / _TRAINING_SAMPLES * totals[-1])
        weights = np.ones(len(places), np.float32)
    else:
        weights = weights[places].astype(np.float32)
    parts = []
    for first, features in describe_strips(lab):
        start, stop = np.searchsorted(places, [first, first + features.shape[1]])
        parts.append(features.take(places[start:stop] - first, axis=1))
        yield
    return np.concatenate(parts, axis=1), weights


def _label_samples(lab: Floats, centers: Floats) -> Steps[Ints]:
    """The cluster of every sample, (rows, columns)."""
    parts = []
    for _, features in describe_strips(lab):
        parts.append((yield from assign(features, centers)))
        yield
    return np.concatenate(parts).reshape(lab.shape[1:])


def _snap(colors: Floats, palette: Floats, allowed: Mask | None) -> Steps[Ints]:
    """The nearest colour that each pixel of `colors` (3, height, width) may take."""
    points = (colors.reshape(3, -1) * COLOR_SCALES[:, None]).astype(np.float32)
    palette = palette * COLOR_SCALES
    labels = yield from nearest(points, palette)
    if allowed is not None and allowed.size:
        choices = allowed.reshape(len(labels), -1)
        least = np.full(len(labels), np.inf, np.float32)
        for color in np.flatnonzero(choices.any(axis=0)):
            pixels = np.flatnonzero(choices[:, color])
            misses = squared_distances(points[:, pixels], palette[color, None])[0]
            better = misses < least[pixels]
            labels[pixels[better]], least[pixels[better]] = color, misses[better]
    return labels.reshape(colors.shape[1:])
