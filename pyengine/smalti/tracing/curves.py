"""Cubic Béziers through chains.

Schneider's method ("An Algorithm for Automatically Fitting Digitized Curves", 1990): fit by least
squares, and split where the fit is worst. Here thousands of spans take each round together.
"""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.steps import Steps
from smalti.tracing.chains import Chains
from smalti.tracing.outline import Outline, Points, smooth_outline, unit
from smalti.tracing.ragged import count_up, largest_of

_POINTS_PER_STEP = 12_000
_STIFFNESS = 0.002  # pulls the handles of a span with too few points towards a straight line
_LINE_SHARE = 0.6  # of the tolerance, within which a span between corners is a straight line
_LINE_DETOUR = 1.2  # and only if it is no longer than this many chords
_REFITS = 2  # more gain less than a split does


@dataclass(frozen=True, eq=False)
class Curves:
    """Chain `i` is `segments[starts[i]:starts[i + 1]]`, end to end."""

    segments: Floats  # (segments, 4, 2) float64: start, two handles and end, as x and y
    is_line: Mask  # (segments,): the handles lie at the thirds of a straight line
    starts: Ints  # (chains + 1,)


def fit_curves(chains: Chains, tolerance: float = 0.6) -> Steps[Curves]:
    """Fit every chain to within about `tolerance` pixels. Junctions and corners do not move."""
    outline = yield from smooth_outline(chains)
    distances = np.cumsum(np.abs(np.diff(outline.points, prepend=0)) + 1e-6)
    is_knot = outline.is_corner.copy()
    ends = chains.starts[1:] - 1
    is_knot[chains.starts[:-1]] = is_knot[ends] = True
    # A span that ends where it began has no chord to fit along.
    is_knot[(chains.starts[:-1] + ends)[chains.is_closed] // 2] = True
    knots = np.flatnonzero(is_knot)
    within_chain = ~np.isin(knots[:-1], ends)
    first, last = knots[:-1][within_chain], knots[1:][within_chain]

    kept = []
    while len(first):
        batch = int(np.searchsorted(np.cumsum(last - first), _POINTS_PER_STEP)) + 1
        begin, end = first[:batch], last[:batch]
        controls, is_line, worst = _fit(outline, distances, begin, end, tolerance)
        good = worst < 0
        kept.append((begin[good], controls[good], is_line[good]))
        first = np.concatenate([first[batch:], begin[~good], worst[~good]])
        last = np.concatenate([last[batch:], worst[~good], end[~good]])
        yield
    begin, controls, is_line = (np.concatenate(parts) for parts in zip(*kept, strict=True))
    order = np.argsort(begin)
    return Curves(
        np.stack([controls.real, controls.imag], axis=-1)[order],
        is_line[order],
        np.searchsorted(begin[order], chains.starts),
    )


def _fit(
    outline: Outline, distances: Floats, first: Ints, last: Ints, tolerance: float
) -> tuple[Points, Mask, Ints]:
    """Each span's controls (spans, 4), whether it is a line, and where to split it or -1."""
    counts = last - first + 1
    offsets = np.cumsum(counts) - counts
    places = first.repeat(counts) + count_up(counts)
    origin = outline.points[first]
    chord = outline.points[last] - origin
    points = outline.points[places] - origin.repeat(counts)
    chords = chord.repeat(counts)
    length = distances[last] - distances[first]
    t = (distances[places] - distances[first].repeat(counts)) / length.repeat(counts)
    free_start, free_end = outline.is_corner[first], outline.is_corner[last]

    off_chord = np.abs((points * unit(chord).conj().repeat(counts)).imag)
    is_line = (
        free_start
        & free_end
        & (np.maximum.reduceat(off_chord, offsets) <= _LINE_SHARE * tolerance)
        & (length < _LINE_DETOUR * np.abs(chord))
    )
    for refit in range(_REFITS + 1):
        s = 1 - t
        near, far = 3 * s * s * t, 3 * s * t * t  # the weights of the two handles
        rest = points - chords * (far + t * t * t)
        a, b, c = (np.add.reduceat(each, offsets) for each in (near * near, near * far, far * far))
        a, c = a + _STIFFNESS, c + _STIFFNESS
        p = np.add.reduceat(rest * near, offsets) + _STIFFNESS * chord / 3
        q = np.add.reduceat(rest * far, offsets) - _STIFFNESS * chord / 3
        # At a corner the handle points where it fits best; elsewhere it follows the tangent.
        out = np.where(free_start, unit(c * p - b * q), outline.tangents[first])
        back = np.where(free_end, unit(a * q - b * p), -outline.tangents[last])
        b = b * (out * back.conj()).real
        along_out, along_back = (p * out.conj()).real, (q * back.conj()).real
        out = out * ((c * along_out - b * along_back) / (a * c - b * b)).clip(length / 20, length)
        back = back * ((a * along_back - b * along_out) / (a * c - b * b)).clip(length / 20, length)
        outs, backs = out.repeat(counts), back.repeat(counts)
        miss = rest - outs * near - backs * far
        if refit < _REFITS:  # slide each point's parameter to the foot of its perpendicular
            speed = outs * (3 * s * (s - 2 * t)) + backs * (3 * t * (2 * s - t))
            speed += chords * (6 * s * t)
            slide = (miss * speed.conj()).real / (speed.real**2 + speed.imag**2 + 1e-9)
            t = (t + slide.clip(-0.1, 0.1)).clip(0, 1)

    error = miss.real**2 + miss.imag**2
    largest, at = largest_of(error, offsets)
    margin = np.maximum(1, counts // 5)  # a split near an end leaves a sliver and the same problem
    worst = places[at].clip(first + margin, last - margin)
    worst[is_line | (largest <= tolerance**2) | (counts < 3)] = -1
    out, back = np.where(is_line, chord / 3, out), np.where(is_line, -chord / 3, back)
    end = outline.points[last]
    return np.stack([origin, origin + out, end + back, end], axis=1), is_line, worst
