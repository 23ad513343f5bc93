"""PosterChild's palette (section 3.2): the corners of the picture's colours, less the rare ones.

Colours are sRGB from 0 to 255.
"""

import numpy as np

from smalti.imaging.arrays import Bytes, Floats
from smalti.imaging.clustering import (
    Histogram,
    centroids,
    nearest,
    random_points,
    seed_centers,
    squared_distances,
)
from smalti.imaging.color import rgb_to_lab
from smalti.poster.blends import Blends
from smalti.poster.hull import simplify
from smalti.steps import Steps

_BIN_WIDTH = 6.0
_KMEANS_ROUNDS = 10
_FLAT = 8.0  # an axis along which the colours span less than this holds only noise
_DISTINCT = 4.0  # a colour nearer than this to another adds nothing
_FITTING_ROUNDS = 16
_FITTED_STEPS = 4  # more blends than this lie close enough to fit alike
_ACCENTS = 0.25  # a colour counts for its area to the power of 1 minus this, so vivid ones stay
_SKIN_TOLERANCE = 8.0  # in a* and b*
_ANCHOR = 0.002  # the weight, as a share of the picture, that ties each corner to its start


def summarize(colors: Floats, weights: Floats) -> Histogram:
    """Colours (3, count) as a few thousand weighted points."""
    return Histogram.of(colors, weights, _BIN_WIDTH, 64)


def common_colors(histogram: Histogram, count: int) -> Steps[Floats]:
    """Up to `count` k-means centres (count, 3), from a seeded k-means++ start."""
    random = np.random.default_rng(0)
    points, weights = histogram.points, histogram.weights
    propose = random_points(weights, lambda: random.random(1))
    centers = yield from seed_centers(points, weights, points.T[[weights.argmax()]], count, propose)
    for _ in range(_KMEANS_ROUNDS):
        centers = histogram.kmeans(centers, np.ones(len(centers), bool), 1)
        yield
    return centers


def hull_palette(centers: Floats, count: int) -> Steps[Bytes]:
    """At most `count` colours whose mixtures cover `centers` (colours, 3).

    The hull is taken in as many dimensions as the colours span: one for a grey picture.
    """
    mean = centers.mean(axis=0, dtype=np.float64)
    axes = np.linalg.svd(centers - mean, full_matrices=False).Vh
    axes = axes * np.sign(axes.sum(axis=1, keepdims=True) + 1e-9)  # signs differ by platform
    axes = axes[np.ptp((centers - mean) @ axes.T, axis=0) > _FLAT][: count - 1]
    points = (centers - mean) @ axes.T
    if len(axes) > 1:
        corners = (yield from simplify(points / 255, count)) * 255 @ axes + mean
    else:
        along = points[:, 0] if len(axes) else centers.sum(axis=1)
        corners = centers[[along.argmin(), along.argmax()]]
    palette = np.unique(np.rint(corners.clip(0, 255)), axis=0).astype(np.float32)
    # A hull with few corners leaves room for the colours that are farthest from them.
    while len(palette) < count:
        misses = squared_distances(centers.T, palette).min(axis=0)
        if misses.max() < _DISTINCT**2:
            break
        palette = np.concatenate([palette, np.rint(centers[[misses.argmax()]])])
    return palette.astype(np.uint8)


def fitted(histogram: Histogram, palette: Bytes, steps: int, held: int = 0) -> Steps[Bytes]:
    """Move the colours so that their blends lie nearer the picture's colours. The last `held` stay.

    This is not in the paper. A hull holds skin somewhere inside, but a poster has only the lines
    between its corners, and the nearest of those is often green or purple.
    """
    mixing = Blends.between(len(palette), min(steps, _FITTED_STEPS)).weights(len(palette))
    weights = histogram.weights ** np.float32(1 - _ACCENTS)
    weights /= weights.sum()
    colors = palette.astype(np.float32)
    anchors = np.where(np.arange(len(palette)) < len(palette) - held, _ANCHOR, 1e4)
    for _ in range(_FITTING_ROUNDS):
        labels = yield from nearest(histogram.points, mixing @ colors)
        means, mass = centroids(histogram.points, weights, labels, len(mixing))
        weighted = mixing.T * mass
        solved = np.linalg.solve(
            weighted @ mixing + np.diag(anchors), weighted @ means + anchors[:, None] * palette
        )
        colors = solved.clip(0, 255).astype(np.float32)
        yield
    return np.unique(np.rint(colors).astype(np.uint8), axis=0)


def true_to_skin(histogram: Histogram, palette: Bytes, steps: int, skin: Bytes) -> Steps[Bytes]:
    """If the blend nearest to the skin (1, 3) has another hue, make the skin one of the colours.

    Dark colours lie close together in sRGB, so fitting alone lets dark skin turn olive.
    """
    tones = Blends.between(len(palette), steps).mix(palette)
    shown = tones[squared_distances(skin.T.astype(np.float32), tones).argmin(axis=0)]
    had, has = (complex(*rgb_to_lab(each.astype(np.uint8))[0, 1:]) for each in (skin, shown))
    if abs(had - has) < _SKIN_TOLERANCE or len(palette) < 4:
        return palette
    best, least = palette, np.inf
    for place in range(len(palette)):
        start = np.concatenate([np.delete(palette, place, axis=0), skin])
        tried = yield from fitted(histogram, start, steps, held=1)
        error = histogram.error(Blends.between(len(tried), min(steps, _FITTED_STEPS)).mix(tried))
        best, least = (tried, error) if error < least else (best, least)
    return best
