"""From the pre-quantized picture to curves and their sharpness (sections 3.4 and 4)."""

import math

import numpy as np

from smalti.drawing.artwork import (
    BEYOND,
    HARD,
    LEVEL_RATIO,
    MIDDLE,
    SHADES,
    SOFTEST,
    Shapes,
)
from smalti.drawing.corners import cut_at_corners
from smalti.drawing.flow import sobel
from smalti.drawing.rounding import rounded
from smalti.drawing.splines import fit_splines
from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.filters import gaussian_blur, pad_edges
from smalti.steps import Steps
from smalti.tracing.chains import OUTSIDE, Chains, find_chains
from smalti.tracing.outline import Points, smooth_outline
from smalti.tracing.ragged import count_up
from smalti.tracing.regions import absorb, find_regions, remove_specks

_TOLERANCE = 1.3  # pixels that a curve may stray, at a coarseness of 1
_EXACTNESS = 0.35  # of that for line art, where the two sides of a stroke must agree
_SOFT_SLACK = 0.55  # of that, added for each level of softness: a blur hides a curve's error
_LEAST_AREA = 40.0  # pixels that a region needs, at a coarseness of 1
_TOLERANCE_POWER, _AREA_POWER = 0.6, 1.5  # of the coarseness: the least area grows faster
_TO_THRESHOLD = 0.25  # shades from the middle tone to either threshold, roughly
_USUAL_DEPTH = 0.1  # shades past its threshold at which a region needs just that area
_BOLDNESS = 0.4, 3  # the range of the factor by which a region's depth divides that area
_LEAST_SPECK = 4  # pixels: a smaller region goes, whatever its depth and care
_CARE_RATIO = 2.5  # by which full care divides the coarseness
_THREAD_SIGMA = 2.0  # pixels, over which ink and paper count as near
_THREAD_SHARE = 0.17  # of both in that blur, from which the middle tone is only their edge
_CLAMP_GAIN = 1.15  # the quantizer reaches each tone, which the edge's model only approaches
_THRESHOLDS = SHADES[1] / 2, (1 + SHADES[1]) / 2
_CURVES_PER_TOUR = 1000  # ordering takes the square of this


def trace(
    shades: Floats, care: Floats, coarseness: float, steep: float, exact: bool = False
) -> Steps[Shapes]:
    """`shades` is the pre-quantized picture, `care` runs from -1 to 1, and `steep` is s.

    `exact` is for line art: corners are kept, and curves follow closely.
    """
    tones = yield from segment(shades, care, coarseness)
    chains = yield from find_chains(tones)
    outline = (yield from smooth_outline(chains)).points
    if exact:
        outline = yield from _on_contours(shades, chains, outline)
        chains, outline = yield from cut_at_corners(chains, outline)
    x, y = chains.points.T
    pixels = y.clip(0, chains.height - 1) * chains.width + x.clip(0, chains.width - 1)
    levels = _sharpness(shades, chains, pixels, steep)
    yield
    tolerance = _TOLERANCE * (coarseness / _CARE_RATIO ** care.take(pixels)) ** _TOLERANCE_POWER
    tolerance = tolerance * (1 + _SOFT_SLACK * (HARD - 1 - levels).clip(0))
    fit = yield from fit_splines(chains, outline, tolerance * (_EXACTNESS if exact else 1), exact)
    controls = rounded(fit, chains.is_ring) if exact else fit.controls
    points = np.rint(np.stack([controls.real, controls.imag], axis=1)).astype(np.int32)
    count = len(points)
    mean = np.bincount(fit.spans, levels, count) / np.bincount(fit.spans, None, count).clip(1)
    yield
    shapes = Shapes(
        chains.width,
        chains.height,
        points.clip(0, (chains.width, chains.height)),
        np.rint(mean).astype(np.int32).clip(0, HARD),
        fit.starts,
        np.where(chains.left == OUTSIDE, BEYOND, chains.left),
        np.where(chains.right == OUTSIDE, BEYOND, chains.right),
        chains.is_ring,
    )
    return (yield from _toured(shapes))


def segment(shades: Floats, care: Floats, coarseness: float) -> Steps[Ints]:
    """The tone (height, width) of each pixel, without the regions that are not worth a curve."""
    is_ink, is_paper = shades < _THRESHOLDS[0], shades > _THRESHOLDS[1]
    # Between ink and paper there is always a thread of the middle tone. One curve does for both.
    # The thresholds close in by degrees, so that a wider band tapers into it without a notch.
    near_ink = gaussian_blur(is_ink.astype(np.float32), _THREAD_SIGMA)
    yield
    near_both = np.sqrt(near_ink * gaussian_blur(is_paper.astype(np.float32), _THREAD_SIGMA))
    centre, half = sum(_THRESHOLDS) / 2, (_THRESHOLDS[1] - _THRESHOLDS[0]) / 2
    offset = shades - centre
    outer = np.abs(offset) > half * (1 - near_both / _THREAD_SHARE)
    tones: Ints = (MIDDLE + outer * ((offset > 0).view(np.int8) * 2 - 1)).astype(np.int8)
    yield
    regions = yield from find_regions(tones)
    ids = regions.ids.ravel()
    mean_care = np.bincount(ids, care.ravel()) / regions.areas
    # A small shape that is far past its threshold, such as a pupil, counts more than a faint one.
    depth = np.abs(np.abs(shades - SHADES[1]) - _TO_THRESHOLD).ravel()
    boldness = (np.bincount(ids, depth) / regions.areas / _USUAL_DEPTH).clip(*_BOLDNESS)
    needed = _LEAST_AREA * (coarseness / _CARE_RATIO**mean_care) ** _AREA_POWER / boldness
    yield
    tones = yield from absorb(regions, regions.areas < needed)
    return (yield from remove_specks(tones, _LEAST_SPECK))


def _on_contours(shades: Floats, chains: Chains, points: Points) -> Steps[Points]:
    """Move each point to where the shades cross its threshold, which lies between pixels."""
    # By the sum of the two tones: ink and middle, ink and paper, middle and paper.
    levels = np.array([_THRESHOLDS[0], sum(_THRESHOLDS) / 2, _THRESHOLDS[1]])
    level = levels[(chains.left + chains.right - 1).clip(0, 2)].repeat(np.diff(chains.starts))
    padded, moved = pad_edges(shades, 2, 2), points
    for _ in range(2):  # Newton's method, on the bilinear surface
        yield
        (across, column), (down, row) = np.modf(moved.real + 1.5), np.modf(moved.imag + 1.5)
        at = (row * padded.shape[1] + column).astype(np.intp)
        a, b, c, d = (
            padded.take(at + each) for each in (0, 1, padded.shape[1], padded.shape[1] + 1)
        )
        top, bottom = a + (b - a) * across, c + (d - c) * across
        slope = (b - a) * (1 - down) + (d - c) * down + 1j * (bottom - top)
        moved = moved + (level - top - (bottom - top) * down) * slope / (np.abs(slope) ** 2 + 1e-6)
        moved = np.where(np.abs(moved - points) < 1, moved, points)
    stays = chains.on_frame
    stays[chains.starts[:-1][~chains.is_ring]] = stays[chains.starts[1:][~chains.is_ring] - 1] = (
        True
    )
    return np.where(stays, points, moved)


def _sharpness(shades: Floats, chains: Chains, pixels: Ints, steep: float) -> Floats:
    """The level, not yet rounded, at each point of the chains: k = s·|∇I| / w."""
    x, y = sobel(shades)
    squares = (x * x + y * y).ravel()
    around = (0, 1, chains.width, chains.width + 1)  # the four pixels at a corner
    slope = np.sqrt(np.max([squares.take(pixels - each, mode="clip") for each in around], axis=0))
    shade = np.array(SHADES)
    half_step = np.abs(shade[chains.left.clip(0)] - shade[chains.right.clip(0)]).clip(0.1) / 2
    k = _CLAMP_GAIN * steep / -math.expm1(-steep) * slope / half_step.repeat(np.diff(chains.starts))
    levels = np.log(k / SOFTEST + 1e-9) / math.log(LEVEL_RATIO)
    levels[chains.on_frame] = HARD
    return np.asarray(levels.clip(0, HARD + 1))


def _toured(shapes: Shapes) -> Steps[Shapes]:
    """Order and turn the curves so that each starts near the end of the last, which saves bits."""
    first, last = shapes.starts[:-1], shapes.starts[1:] - 1
    places = shapes.points[:, 0] + 1j * shapes.points[:, 1]
    order: list[int] = []
    turned: list[bool] = []
    here = 0j
    from_top = np.argsort(shapes.points[first, 1], kind="stable")
    for group in np.array_split(from_top, math.ceil(len(first) / _CURVES_PER_TOUR)):
        ends = np.stack([places[first[group]], places[last[group]]], axis=1)
        for step in range(len(group)):
            gaps = (ends - here).ravel()
            curve, end = divmod(int((gaps * gaps.conj()).real.argmin()), 2)
            here = ends[curve, 1 - end]
            ends[curve] = 1e9
            order.append(int(group[curve]))
            turned.append(bool(end))
            if step % 200 == 0:
                yield
    counts = np.diff(shapes.starts)[order]
    starts = np.append(0, np.cumsum(counts))
    origin = np.where(turned, last[order], first[order])
    taken = origin.repeat(counts) + count_up(counts) * np.where(turned, -1, 1).repeat(counts)
    left, right = shapes.left[order], shapes.right[order]
    return Shapes(
        shapes.width,
        shapes.height,
        shapes.points[taken],
        shapes.sharpness[taken],
        starts,
        np.where(turned, right, left),
        np.where(turned, left, right),
        shapes.is_ring[order],
    )
