"""Quadratic B-splines: one stored point for each bend, and smooth at any scale.

Each control point has a span. It runs from halfway to the point before, bends towards the point
itself, and ends halfway to the next. At an open end, the missing neighbour is the point itself.
"""

from dataclasses import dataclass

import numpy as np

from smalti.drawing.artwork import Shapes
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps
from smalti.tracing.chains import Chains
from smalti.tracing.curves import Curves
from smalti.tracing.outline import Points
from smalti.tracing.ragged import largest_of

_POLYGON_SLACK = 2.5  # a spline lies about this many times closer than the polygon it starts from
_ROUNDS = 4  # of fitting, and adding points where the fit is poor
_EXACT_ROUNDS = 12
_LINE_SLACK = 2.5  # times the tolerance: a line that is a little off looks better than a bowed one
_ITERATIONS = 5  # in each round
_OVERSHOOT = 1.6  # speeds the fit up, and is stable below 2
_HALF_SPAN = 0.49  # a little short, so that a place rounds to a knot of its own chain


@dataclass(frozen=True, eq=False)
class Fit:
    """Chain `i` has `controls[starts[i]:starts[i + 1]]`."""

    controls: Points
    starts: Ints
    spans: Ints  # for each point of the chains, the control whose span it lies on


def neighbors(starts: Ints, is_ring: Mask) -> tuple[Ints, Ints]:
    """The place of the control before and after each."""
    places = np.arange(starts[-1])
    before, after = places - 1, places + 1
    first, last = starts[:-1], starts[1:] - 1
    before[first], after[last] = np.where(is_ring, last, first), np.where(is_ring, first, last)
    return before, after


def spans_of(shapes: Shapes) -> Floats:
    """The start, control and end (points, 3, 2) of each span."""
    before, after = neighbors(shapes.starts, shapes.is_ring)
    points = shapes.points.astype(np.float64)
    return np.stack([(points[before] + points) / 2, points, (points + points[after]) / 2], axis=1)


def to_curves(shapes: Shapes) -> Curves:
    """The same spans as cubic Béziers."""
    start, control, end = np.moveaxis(spans_of(shapes), 1, 0)
    is_line = (start == control).all(axis=1) | (end == control).all(axis=1)
    control = np.where(is_line[:, None], (start + end) / 2, control)
    segments = np.stack([start, (start + 2 * control) / 3, (end + 2 * control) / 3, end], axis=1)
    return Curves(segments, is_line, shapes.starts)


def fit_splines(
    chains: Chains, points: Points, tolerance: Floats, exact: bool = False
) -> Steps[Fit]:
    """Follow `points`, which stand for those of the chains, each within about its `tolerance`.

    A chain on the frame is straight, and gets only its two ends: an .smv file allows no more.
    If `exact`, so does any chain that is nearly straight, and the others get all that they need.
    """
    tolerance = np.where(chains.on_frame, np.inf, tolerance)
    is_knot = yield from _polygon(chains, points, tolerance * _POLYGON_SLACK)
    if exact:
        is_line = np.add.reduceat(is_knot.astype(np.intp), chains.starts[:-1]) == 2
        tolerance = tolerance * np.where(is_line, _LINE_SLACK, 1).repeat(np.diff(chains.starts))
    for _ in range((_EXACT_ROUNDS if exact else _ROUNDS) - 1):
        _, miss = yield from _fit(chains, points, np.flatnonzero(is_knot))
        knots = np.flatnonzero(is_knot)
        largest, worst = largest_of(miss / tolerance, knots)
        # A new point helps its neighbours too, so of several poor spans in a row only one is split.
        around = np.pad(largest, 1)
        gaps = np.diff(knots, append=knots[-1])
        split = (largest > 1) & (largest >= around[:-2]) & (largest > around[2:]) & (gaps > 2)
        if not split.any():
            break
        margin = np.maximum(1, gaps // 3)
        is_knot[worst.clip(knots + margin, knots + gaps - margin)[split]] = True
    fit, _ = yield from _fit(chains, points, np.flatnonzero(is_knot))
    return fit


def _polygon(chains: Chains, points: Points, tolerance: Floats) -> Steps[Mask]:
    """Douglas and Peucker's corners, for all chains at once."""
    is_knot = np.zeros(len(points), bool)
    first, last = chains.starts[:-1], chains.starts[1:] - 1
    is_knot[first] = is_knot[last] = True
    must_split = chains.is_closed.repeat(np.diff(chains.starts))
    depth = 0
    while True:
        yield
        knots = np.flatnonzero(is_knot)
        counts = np.diff(knots, append=len(points))
        chord = np.diff(points[knots], append=0)
        offset, chords = points - points[knots].repeat(counts), chord.repeat(counts)
        along = (offset * (chord.conj() / (np.abs(chord) ** 2 + 1e-9)).repeat(counts)).real
        miss = np.abs(offset - chords * along.clip(0, 1)) / tolerance
        if depth < 2:  # a loop needs four corners to keep its area
            miss[must_split] *= 1e6
        largest, worst = largest_of(miss, knots)
        if not (largest > 1).any():
            return is_knot
        is_knot[worst[largest > 1]] = True
        depth += 1


def _fit(chains: Chains, points: Points, knots: Ints) -> Steps[tuple[Fit, Floats]]:
    """Least squares with a control for each knot. Also returns how far each point is missed."""
    knot_starts = np.searchsorted(knots, chains.starts)
    first, last = knot_starts[:-1], knot_starts[1:] - 1
    # A ring's last knot is its first again.
    is_control = np.ones(len(knots), bool)
    is_control[last[chains.is_ring]] = False
    control_of = np.cumsum(is_control) - 1
    control_of[last[chains.is_ring]] = control_of[first[chains.is_ring]]
    controls = points[knots[is_control]]
    count = len(controls)
    starts = np.append(control_of[first], count)
    before, after = neighbors(starts, chains.is_ring)
    is_free = (before != np.arange(count)) & (after != np.arange(count))

    lengths = np.diff(chains.starts)
    low, high = (first - _HALF_SPAN).repeat(lengths), (last + _HALF_SPAN).repeat(lengths)
    # A knot starts in the middle of its span, but an open end lies at the span's own end.
    at_knots = np.arange(len(knots), dtype=np.float64)
    at_knots[first[~chains.is_ring]] -= _HALF_SPAN
    at_knots[last[~chains.is_ring]] += _HALF_SPAN
    place = np.interp(np.arange(len(points)), knots, at_knots)
    for iteration in range(_ITERATIONS + 1):
        yield
        knot = (place + 0.5).astype(np.intp)
        spans, t = control_of[knot], place - knot + 0.5
        s = 1 - t
        back, ahead = (controls[before] - controls)[spans], (controls[after] - controls)[spans]
        near, far = 0.5 * s * s, 0.5 * t * t
        miss = points - controls[spans] - back * near - ahead * far
        # Slide each point's parameter to the foot of its perpendicular.
        speed = ahead * t - back * s
        slide = ((miss * speed.conj()).real / (speed.real**2 + speed.imag**2 + 0.5)).clip(-0.3, 0.3)
        slide = (place + slide).clip(low, high) - place
        place += slide
        miss -= speed * slide
        if iteration == _ITERATIONS:
            break
        pull, mass = np.zeros(count, complex), np.full(count, 1e-9)
        for weight, owner in ((near, before), (1 - near - far, np.arange(count)), (far, after)):
            x, y, total = (
                np.bincount(owner, np.bincount(spans, each, count), count)
                for each in (weight * miss.real, weight * miss.imag, weight)
            )
            pull += x + 1j * y
            mass += total
        controls = controls + _OVERSHOOT * is_free * pull / mass
    return Fit(controls, starts, spans), np.abs(miss)
