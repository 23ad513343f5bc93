"""Going on from an edited artwork at the final temperature (section 6.5 of the thesis)."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.boxes import box_around
from smalti.imaging.filters import dilate
from smalti.pixel import exchange
from smalti.pixel.abstraction import advance
from smalti.pixel.abstraction.superpixels import Superpixels
from smalti.pixel.artwork import SHIFT_UNITS, Artwork, Scope
from smalti.pixel.convert import convert, prepare
from smalti.pixel.fitting import TRADES, summarize
from smalti.pixel.inking import ArtworkBuilder
from smalti.pixel.job import Job
from smalti.pixel.problem import Solution
from smalti.pixel.samples import Cells, Samples
from smalti.steps import Steps, Update, Updates

NEIGHBOURHOOD = 2  # pixels around a changed pin that may adapt to it
LOCAL_STEPS = 3
GLOBAL_STEPS = 3
_MARGIN = 3  # pixels that a step reads around those it changes
_STAGE = "Adapting"


def iterate(job: Job, samples: Samples, art: Artwork) -> Updates[Artwork]:
    """Answer the edits that `art` has pending, changing no more than they call for."""
    scope = art.pending or (Scope.REHEAT if len(art.entries) < job.options.colors else Scope.COLORS)
    count = max(len(art.entries), job.options.colors if scope == Scope.REHEAT else 0)
    builder = prepare(job, samples, art, count)
    choosing = builder.fixed_palette is not None and not (
        job.fixed_palette and job.options.whole_palette
    )
    if art.grid != job.grid or not art.entries or not builder.problem.visible.any():
        yield from convert(job, samples, art)
    elif scope == Scope.PIXELS:
        yield from _adapt_neighbours(builder, art)
    elif job.options.method != "abstraction" or (choosing and scope == Scope.REHEAT):
        yield from convert(job, samples, art)
    else:
        yield from _adapt_palette(builder, art, scope)


def resume(samples: Samples, art: Artwork) -> tuple[Superpixels, Floats]:
    """The superpixels as the artwork left them, and its palette in the working space."""
    pins, shifts = art.pins.on(art.grid), art.shifts * np.float32(1 / SHIFT_UNITS)
    superpixels = Superpixels(samples, samples.opaque & ~pins.clear, shifts, pinned=pins.pinned)
    colors = np.array([entry.swatch.rgb for entry in art.entries], np.uint8).reshape(-1, 3)
    return superpixels, samples.from_rgb(colors)


def _adapt_neighbours(builder: ArtworkBuilder, art: Artwork) -> Updates[Artwork]:
    """The palette stays, and so does every pixel away from the edits."""
    edited = np.zeros(art.labels.shape, bool) if art.edited is None else art.edited
    adapts = builder.job.options.method == "abstraction"
    near = dilate(edited, NEIGHBOURHOOD if adapts else 0)
    cells = box_around(near | art.refinish, _MARGIN)
    problem, free = builder.problem.within(cells), near[cells]
    shifts = art.shifts * np.float32(1 / SHIFT_UNITS)
    superpixels = Superpixels(
        problem.samples, problem.visible, shifts[:, *cells], pinned=problem.constraints.pinned
    )
    start, still = superpixels.shifts, np.zeros(len(problem.held), bool)
    solution = Solution(art.labels, problem.held, builder.problem.samples.means, shifts)
    part = Solution(art.labels[cells], problem.held, superpixels.means)
    for step in range(1, 1 + (LOCAL_STEPS if adapts and near.any() else 1)):
        part = yield from advance(problem, superpixels, part, still)
        superpixels.shifts = np.where(free, superpixels.shifts, start)
        part = replace(part, labels=np.where(free, part.labels, art.labels[cells]))
        solution = Solution(
            _pasted(part.labels, cells, art.labels),
            problem.held,
            _pasted(part.colors, cells, solution.colors),
            _pasted(superpixels.shifts, cells, shifts),
        )
        sketch = replace(
            builder.sketch(solution), indices=np.where(near, solution.labels, art.indices)
        )
        yield Update(sketch, step / (LOCAL_STEPS + 1), _STAGE, builder.problem.error(solution))
    done = yield from builder.finished(solution)
    if not art.refinish:
        done = replace(done, indices=np.where(near, done.indices, art.indices))
    yield Update(done, 1.0, _STAGE, builder.problem.error(solution))


def _adapt_palette(builder: ArtworkBuilder, art: Artwork, scope: Scope) -> Updates[Artwork]:
    problem = builder.problem
    superpixels, palette = resume(problem.samples, art)
    fixed = builder.fixed_palette is not None
    movable = np.array([not (entry.locked or fixed) for entry in art.entries])
    solution = Solution(art.labels, palette, superpixels.means)
    # Pixels first leave a colour that was edited away from them, or they would drag it back.
    solution = yield from advance(
        problem, superpixels, solution, np.zeros_like(movable), rough=True
    )
    yield Update(builder.sketch(solution), 1 / (GLOBAL_STEPS + 1), _STAGE, problem.error(solution))
    if scope == Scope.REHEAT and not fixed:
        solution, movable = yield from _reheat(builder, solution, movable)
    for step in range(2, GLOBAL_STEPS + 1):
        solution = yield from advance(problem, superpixels, solution, movable, step < GLOBAL_STEPS)
        yield Update(
            builder.sketch(solution), step / (GLOBAL_STEPS + 1), _STAGE, problem.error(solution)
        )
    keep = list(range(len(art.entries))) if fixed else art.guided
    yield Update(
        (yield from builder.completed(solution, keep)), 1.0, _STAGE, problem.error(solution)
    )


def _reheat(
    builder: ArtworkBuilder, solution: Solution, movable: Mask
) -> Steps[tuple[Solution, Mask]]:
    """Let whole colours go where they are now needed. Unlike annealing afresh, this leaves alone
    the colours that still earn their place."""
    problem = builder.problem
    histogram = summarize(problem, solution.colors, problem.count)
    palette = yield from exchange.grow(histogram, solution.palette, movable, problem.count)
    movable = np.concatenate([movable, np.ones(len(palette) - len(movable), bool)])
    spare = movable.copy()
    spare[builder.base.guided] = False
    palette = yield from exchange.trade(histogram, palette, movable, spare, TRADES)
    labels = yield from problem.assign(solution.colors, palette, rough=True)
    return replace(solution, labels=labels, palette=palette), movable


def _pasted(part: NDArray[Any], cells: Cells, whole: NDArray[Any]) -> NDArray[Any]:
    whole = whole.copy()
    whole[..., *cells] = part
    return whole
