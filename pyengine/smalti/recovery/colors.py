"""Telling which cells are meant to have the same colour."""

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.clustering import Histogram, centroids, farthest_point, nearest, seed_centers
from smalti.recovery.cells import Cells
from smalti.recovery.pixels import TO_LUMA_CHROMA, to_rgb
from smalti.steps import Steps

# Distances are in units of the noise.
_LEAST_NOISE = 0.6  # levels of 255: rounding alone leaves some
_ALIKE = 0.2  # the quantile of the steps between neighbours that is taken to be within a colour
_MOTTLING = 0.6  # the noise, as a share of that step
_MOST_MOTTLING = 3.0  # levels: a cap, so that dithering is not taken for noise
_CHROMA_NOISE = 1.8  # JPEG's errors in colour are smooth, so the model takes many for real
_SEED_GAP = 1.5  # every cell starts this near to some colour
_SAME = 2.0  # colours nearer than this are one, however many cells they have
_STRAY = 3.5  # and a single cell may lie this much further out
_MOST_POINTS = 4096
_ROUNDS = 2


def settle_colors(cells: Cells, at_least: int = 0) -> Steps[Picture]:
    """The cells in as few colours as their noise allows, or in `at_least` if they have so many."""
    picture = np.zeros((*cells.opaque.shape, 4), np.uint8)
    if not cells.opaque.any():
        return picture
    rgb = to_rgb(cells.colors[:, cells.opaque])
    yield
    if cells.noise.any():
        most = limits.ART_COLORS - (not cells.opaque.all())  # transparency takes one entry
        noise = np.maximum(np.hypot(cells.noise, _LEAST_NOISE), _mottling(cells))
        noise[1:] = _CHROMA_NOISE * max(noise[1:].mean(), 0.5 * noise[0])
        points = ((TO_LUMA_CHROMA @ rgb.T) / noise[:, None]).astype(np.float32)
        yield
        palette = yield from _cluster(points, min(at_least, most), most)
        labels = yield from nearest(points, palette)
        rgb = to_rgb(palette.T * noise[:, None])[labels]
    picture[cells.opaque, :3], picture[cells.opaque, 3] = np.rint(rgb), 255
    return picture


def _mottling(cells: Cells) -> float:
    """How much cells differ where they are most alike. An imitation never repeats a colour."""
    pairs = cells.opaque[:, 1:] & cells.opaque[:, :-1]
    steps = np.diff(cells.colors, axis=2)[:, pairs][:, :: 1 + pairs.size // _MOST_POINTS]
    if not steps.size:
        return 0
    step = float(np.quantile(np.linalg.norm(steps, axis=0), _ALIKE))
    return min(_MOST_MOTTLING, _MOTTLING * step)


def _cluster(points: Floats, at_least: int, most: int) -> Steps[Floats]:
    """Start with too many colours, then join those that differ only by noise."""
    points, weights = yield from _binned(points)
    propose = farthest_point(_SEED_GAP**2, at_least)
    palette = yield from seed_centers(points, weights, points.T[:1], most, propose)
    for _ in range(_ROUNDS):
        palette = (yield from _recentered(points, weights, palette))[0]
        palette, mass = yield from _recentered(points, weights, palette)
        palette = yield from _joined(palette, mass, at_least)
    return (yield from _recentered(points, weights, palette))[0]


def _binned(points: Floats) -> Steps[tuple[Floats, Floats]]:
    """At most `_MOST_POINTS` points, and how many cells each stands for."""
    weights, width = np.ones(points.shape[1], np.float32), _SEED_GAP / 2
    while len(weights) > _MOST_POINTS:
        width = max(width, float(np.ptp(points, axis=1).max()) / 128)
        histogram = Histogram.of(points, weights, width, 0)
        points, weights, width = histogram.points, histogram.weights * weights.sum(), width * 1.3
        yield
    return points, weights


def _recentered(points: Floats, weights: Floats, palette: Floats) -> Steps[tuple[Floats, Floats]]:
    labels = yield from nearest(points, palette)
    means, mass = centroids(points, weights, labels, len(palette))
    yield
    return means[mass > 0], mass[mass > 0]


def _joined(palette: Floats, mass: Floats, at_least: int) -> Steps[Floats]:
    palette, mass = palette.copy(), mass.copy()
    alive = np.ones(len(palette), bool)

    def apart(place: int) -> Floats:
        """Above 1 for each colour that is surely not this one."""
        doubt = _SAME**2 + _STRAY**2 * (1 / mass[place] + 1 / mass)
        ratios = np.where(alive, ((palette - palette[place]) ** 2).sum(axis=1) / doubt, np.inf)
        ratios[place] = np.inf
        return ratios

    table = np.array([apart(place) for place in range(len(palette))])
    for count in range(len(palette), max(1, at_least), -1):
        kept, gone = divmod(int(table.argmin()), len(table))
        if table[kept, gone] > 1:
            break
        mass[kept] += mass[gone]
        palette[kept] += (palette[gone] - palette[kept]) * (mass[gone] / mass[kept])
        alive[gone], table[gone], table[:, gone] = False, np.inf, np.inf
        table[kept] = table[:, kept] = apart(kept)
        if count % 32 == 0:
            yield
    return palette[alive]
