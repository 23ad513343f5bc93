"""Soft and hard edges from the curves alone, by anisotropic regularization (section 6.1).

The equation is solved once, on the drawing's grid. Its answer is split into a field for each tone
that carries on smoothly past that tone's hard edges, so a field can be enlarged without blurring
them.
"""

import numpy as np

from smalti.drawing.artwork import BEYOND, HARD, LEVEL_RATIO, SHADES, SOFTEST, Shapes
from smalti.drawing.coherence import enhance_coherence
from smalti.drawing.painting import Coverage, paint
from smalti.drawing.solver import solve
from smalti.drawing.splines import neighbors, spans_of
from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.filters import gaussian_blur
from smalti.steps import Steps
from smalti.tracing.ragged import count_up

_AVERAGE = 0.3  # K, the sharpness of an average edge, per pixel
_EPSILON = 0.05  # ε: an edge has faded where this share of it is left
_REACH = 36  # pixels, past which no edge sets the weights
_PARTS = 8  # of a level, as sharpness changes along a curve
_CODES = 64  # above HARD × _PARTS: a code is a squared distance times this, plus the sharpness
_FAR = _REACH**2 * _CODES + HARD * _PARTS
_CARRY_SIGMA = 1.2  # pixels: a field carries on about three times as far
_SAMPLES_PER_STEP = 60_000


def shade(shapes: Shapes) -> Steps[list[Floats]]:
    """The field (height, width) of each tone, in shades from 0 to 1."""
    size = shapes.width, shapes.height
    tones = Coverage(shapes, size, 1).tones(0, shapes.height)
    smooth = (yield from paint(shapes, None, size)) * np.float32(1 / 255)
    codes = yield from nearest_edges(shapes)
    pull, stiffness, hardness = (table.take(codes) for table in _weight_tables())
    yield
    target = smooth + (np.array(SHADES, np.float32).take(tones) - smooth) * hardness
    east, south = np.zeros_like(target), np.zeros_like(target)
    for links, here, there in ((east, np.s_[:, :-1], np.s_[:, 1:]), (south, np.s_[:-1], np.s_[1:])):
        # Nothing flows across a hard edge.
        kept = 1 - (tones[here] != tones[there]) * (hardness[here] + hardness[there]) / 2
        links[here] = np.sqrt(stiffness[here] * stiffness[there]) * kept * kept
        yield
    solved = yield from solve(target, pull, east, south)

    fields = []
    for tone, flat in enumerate(SHADES):
        inside = (tones == tone).astype(np.float32)
        nearby = gaussian_blur(inside * solved, _CARRY_SIGMA) + 1e-5 * flat
        yield
        nearby /= gaussian_blur(inside, _CARRY_SIGMA) + 1e-5
        fields.append(solved + (nearby - solved) * (hardness * (1 - inside)))
        yield
    return (yield from enhance_coherence(fields, solved))


def _weight_tables() -> tuple[Floats, Floats, Floats]:
    """w0, w1 and how far the edge is a step, for each code."""
    squared, parts = np.divmod(np.arange(_FAR + 1), _CODES)
    level = parts / _PARTS
    k, distance = SOFTEST * LEVEL_RATIO**level, np.sqrt(squared + 0.1)
    hardness = (level - (HARD - 1)).clip(0, 1)
    ratio = (_AVERAGE / k) ** 2
    rise = np.minimum(k * distance + np.log(_EPSILON), 0)  # 0 from where the edge has faded
    is_soft = k <= _AVERAGE
    sharp = np.exp(np.where(is_soft | (level >= HARD), 0, 1 - ratio) * rise)
    stiffness = np.where(is_soft, ratio + np.exp(rise) * (1 - ratio), sharp)
    pull = _AVERAGE**2 * sharp
    return pull.astype(np.float32), stiffness.astype(np.float32), hardness.astype(np.float32)


def nearest_edges(shapes: Shapes) -> Steps[Ints]:
    """For each pixel, the code of the nearest pixel that a curve passes through."""
    codes = yield from _marks(shapes)
    for _ in range(2):
        # The odd numbers add up to the squares, so these steps give exact squared distances.
        for step in range(_REACH):
            further = codes + (2 * step + 1) * _CODES
            np.minimum(codes[1:], further[:-1], out=codes[1:])
            np.minimum(codes[:-1], further[1:], out=codes[:-1])
            if step % 4 == 0:
                yield
        codes = np.ascontiguousarray(codes.T)
    return codes


def _marks(shapes: Shapes) -> Steps[Ints]:
    """The sharpness in each pixel that a curve passes through, and `_FAR` elsewhere."""
    before, after = neighbors(shapes.starts, shapes.is_ring)
    level = shapes.sharpness
    levels = np.stack([(level[before] + level) / 2, level, (level + level[after]) / 2], axis=1)
    spans = np.concatenate([spans_of(shapes), levels[..., None]], axis=2)
    spans = spans[(np.maximum(shapes.left, shapes.right) != BEYOND).repeat(np.diff(shapes.starts))]
    counts = (2 * np.abs(np.diff(spans[..., :2], axis=1)).max(axis=(1, 2))).astype(np.intp) + 2
    codes = np.full((shapes.height, shapes.width), _FAR, np.int32)
    batches = np.flatnonzero(np.diff(np.cumsum(counts) // _SAMPLES_PER_STEP)) + 1
    for part, samples in zip(np.split(spans, batches), np.split(counts, batches), strict=True):
        t = (count_up(samples) / samples.repeat(samples))[:, None]
        start, control, end = np.moveaxis(part.repeat(samples, axis=0), 1, 0)
        x, y, sharpness = ((1 - t) * ((1 - t) * start + 2 * t * control) + t * t * end).T
        for nudge in (-0.01, 0.01):  # a curve along the grid's lines marks both its sides
            rows = (y + nudge).astype(np.intp).clip(0, shapes.height - 1)
            columns = (x + nudge).astype(np.intp).clip(0, shapes.width - 1)
            codes[rows, columns] = np.rint(sharpness * _PARTS)
        yield
    return codes
