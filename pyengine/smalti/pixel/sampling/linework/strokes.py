"""Finding the strokes of a drawing. Points are x + iy, in output pixels."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import (
    block_means,
    close_gaps,
    closing,
    dilate,
    enlarge,
    gaussian_blur,
    window_maximum,
)
from smalti.pixel.sampling.linework.skeleton import thin, trace
from smalti.steps import Steps

_WIDEST = 1.45  # pixels: anything wider is an area
_FAINTEST, _FAINTEST_IN_SHADE = 1.6, 8.0  # L* times pixels of width
_LEAST_DEPTH = 9.0, 16.0  # L*, in flat art and in shaded art
_CLEAR_STEP = 40.0  # L* by which transparency differs from anything
_SPUR = 0.9  # pixels: a shorter dead end is a bump on a stroke or the corner of an area
_SHORT, _BOLD_AND_SHORT = 1.6, 7.0  # pixels
_MOST_ALIKE = 0.12, 0.42  # of the points around a short stroke, and a long one
_AROUND = np.outer([1, 2], np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)).ravel()
_HATCHED = 0.85  # pixels of line in each pixel, from which the lines are a tone
_LIGHT_HANDICAP = 3.0  # the gaps between dark strokes look like light ones


@dataclass(frozen=True, eq=False)
class Stroke:
    """A run of a stroke between two junctions or ends."""

    points: Points
    depth: float  # L* from its ground
    width: float
    dark: bool

    def samples(self, rate: int) -> tuple[Ints, Ints]:
        """The rows and columns of the samples along it."""
        return (self.points.imag * rate).astype(np.intp), (self.points.real * rate).astype(np.intp)

    def at(self, values: NDArray[Any], rate: int) -> NDArray[Any]:
        """A map of the samples, along it."""
        return values[self.samples(rate)]

    @cached_property
    def length(self) -> float:
        return float(abs(np.diff(self.points)).sum())


def find_strokes(lightness: Floats, alpha: Floats, rate: int, shaded: bool) -> Steps[list[Stroke]]:
    """`rate` is the samples along a pixel's side. In `shaded` art, faint lines are only shading."""
    found: dict[bool, list[Stroke]] = {}
    for dark, signed in ((True, lightness), (False, 100 - lightness)):
        if shaded and not dark:  # there, what is light and thin is a highlight
            return found[True]
        levels = (alpha * signed + (1 - alpha) * (100 + _CLEAR_STEP)).astype(np.int16)
        depth = closing(levels, max(1, round((_WIDEST * rate - 1) / 2))) - levels
        yield
        mask = _core(depth, rate, _LEAST_DEPTH[shaded])
        skeleton = yield from thin(mask)
        density = gaussian_blur(block_means(skeleton.astype(np.float32), rate) * rate, 1.0)
        skeleton &= enlarge(density < _HATCHED, rate)
        faintest = _FAINTEST_IN_SHADE if shaded else _FAINTEST
        strokes = _measured(trace(skeleton), depth, mask, rate, dark)
        yield
        clear = [
            each
            for each in strokes
            if each.depth * each.width >= faintest
            and not (shaded and 0 < each.length < _SHORT and each.depth * each.width < 3 * faintest)
        ]
        found[dark] = _standing_alone(clear, levels, rate)
        yield
    # On transparency a stroke is both dark and light. Beside strokes of one kind, the gaps look
    # like the other.
    amounts = {dark: sum(each.depth * each.length for each in found[dark]) for dark in found}
    main = amounts[True] * _LIGHT_HANDICAP >= amounts[False]
    near = dilate(cover(found[main], lightness.shape, rate), rate // 2 + 1)
    return found[main] + [each for each in found[not main] if each.at(near, rate).mean() < 0.3]


def cover(strokes: list[Stroke], shape: tuple[int, ...], rate: int) -> Mask:
    """The samples that the strokes touch."""
    covered = np.zeros(shape, bool)
    reaches = [int(each.width * rate / 2 + 1.25) for each in strokes]
    for reach in range(max(reaches, default=0), 0, -1):
        for stroke in (each for each, own in zip(strokes, reaches, strict=True) if own == reach):
            covered[stroke.samples(rate)] = True
        covered = dilate(covered)
    return covered


def _standing_alone(strokes: list[Stroke], levels: Ints, rate: int) -> list[Stroke]:
    """Those with little of their own tone around them. The others are tips of areas, gaps between
    two shapes, or parts of bold lettering, and coverage alone draws them better."""
    shares = {each: _share_alike(each, levels, rate) for each in strokes}
    likely = [each for each in strokes if shares[each] < _MOST_ALIKE[1]]
    # A short stroke is no letter if it branches from a long one, as a bicycle's stem does.
    junctions = np.array(
        [end for each in likely if each.length >= _BOLD_AND_SHORT for end in each.points[[0, -1]]]
    )

    def is_sure(stroke: Stroke) -> bool:
        branches = (abs(stroke.points[[0, -1], None] - junctions) < 1).any()
        least = _BOLD_AND_SHORT if stroke.width > 0.75 and not branches else _SHORT
        return stroke.length >= least or shares[stroke] < _MOST_ALIKE[0]

    return list(filter(is_sure, likely))


def _share_alike(stroke: Stroke, levels: Ints, rate: int) -> float:
    points = stroke.points[:: len(stroke.points) // 6 + 1]
    around = (points[:, None] + _AROUND * (0.6 + stroke.width / 2)).ravel() * rate
    rows = around.imag.astype(np.intp).clip(0, levels.shape[0] - 1)
    columns = around.real.astype(np.intp).clip(0, levels.shape[1] - 1)
    own = np.sort(stroke.at(levels, rate))[len(stroke.points) // 2]
    return float(np.mean(levels[rows, columns] < own + stroke.depth / 3))


def _core(depth: Ints, rate: int, least: float) -> Mask:
    """The samples that are at least half as deep as the stroke that they lie in."""
    peak = window_maximum(depth, 1)
    mask = (
        (depth >= least) & (5 * depth >= 2 * peak) & (4 * depth >= window_maximum(depth, rate // 2))
    )
    # Pinholes would each become a loop.
    return np.asarray(close_gaps(mask) & (depth > 0) | mask)


def _measured(paths: list[Points], depth: Ints, mask: Mask, rate: int, dark: bool) -> list[Stroke]:
    if not paths:
        return []
    degrees = Counter(end for path in paths for end in (path[0], path[-1]))
    # A dead end goes if it is short, unless it is all there is: then it is a dot.
    paths = [
        path
        for path in paths
        if len(path) > _SPUR * rate or (degrees[path[0]] == 1) == (degrees[path[-1]] == 1)
    ]
    layers = mask.astype(np.int8)
    for _ in range(rate):
        layers += (mask := ~dilate(~mask))
    strokes = []
    for path in _joined(paths):
        along = path.imag.astype(np.intp), path.real.astype(np.intp)
        width = (2 * float(layers[along].mean()) - 0.5) / rate
        strokes.append(
            Stroke(path / rate, float(np.sort(depth[along])[len(path) // 2]), width, dark)
        )
    return strokes


def _joined(paths: list[Points]) -> list[Points]:
    """Join the paths that meet where no third one does, now that the spurs are gone."""
    at: dict[complex, list[int]] = {}
    for number, path in enumerate(paths):
        for end in (path[0], path[-1]):
            at.setdefault(end, []).append(number)
    whole = dict(enumerate(paths))
    for point, pair in at.items():
        if len(pair) != 2 or pair[0] == pair[1]:
            continue
        kept, gone = pair
        one, other = whole[kept], whole.pop(gone)
        other = other if other[0] == point else other[::-1]
        whole[kept] = np.concatenate([one if one[-1] == point else one[::-1], other[1:]])
        at[other[-1]][at[other[-1]].index(gone)] = kept
    return list(whole.values())
