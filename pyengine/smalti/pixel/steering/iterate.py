"""Going on from an edited artwork at the final temperature (section 6.5 of the thesis)."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.boxes import box_around
from smalti.imaging.filters import dilate
from smalti.pixel.artwork import SHIFT_UNITS, Artwork, Scope
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.convert import convert
from smalti.pixel.job import Job
from smalti.pixel.methods.abstraction import advance, superpixels_of
from smalti.pixel.methods.abstraction.superpixels import Superpixels
from smalti.pixel.palette import exchange
from smalti.pixel.palette.fitting import TRADES, summarize
from smalti.pixel.problem import Solution
from smalti.pixel.sampling.samples import Cells, Samples
from smalti.steps import Steps, Update, Updates

LOCAL_STEPS = 3
_MARGIN = 3  # pixels that a step reads around those it changes
_GIVEN_UP = 0.17  # of the unpainted pixels may lose their colour to a painted area
_STAGE = "Adapting"


def iterate(job: Job, samples: Samples, art: Artwork) -> Updates[Artwork]:
    """Answer the edits that `art` has pending, changing no more than they call for."""
    method, rule = job.settings.method, job.settings.rule
    short = len(art.entries) < rule.count
    scope = art.pending or (Scope.REHEAT if short else Scope.COLORS)
    count = max(len(art.entries), rule.count if scope == Scope.REHEAT else 0)
    builder = ArtworkBuilder.of(job, samples, art, count)
    choosing = builder.fixed_palette is not None and rule.counted
    if art.grid != job.grid or not art.entries or not builder.problem.visible.any():
        yield from convert(job, samples, art.guidance)
    elif method.exact and not (art.pending == Scope.REHEAT and short):
        yield from _reassign_edited(builder, art)
    elif scope == Scope.PIXELS:
        yield from _adapt_neighbours(builder, art)
    elif method.exact or (choosing and scope == Scope.REHEAT):
        yield from convert(job, samples, art.guidance)
    elif method.resume is None and not art.pending:
        yield Update(art, 1.0, _STAGE)  # solving again would find the same
    else:
        yield from _adapt_palette(builder, art, scope)


def resume(samples: Samples, art: Artwork) -> tuple[Superpixels, Floats]:
    """The superpixels as the artwork left them, and its palette in the working space."""
    pins, shifts = art.constraints, art.shifts * np.float32(1 / SHIFT_UNITS)
    superpixels = Superpixels(samples, samples.opaque & ~pins.clear, shifts, pinned=pins.pinned)
    colors = np.array([entry.swatch.rgb for entry in art.entries], np.uint8).reshape(-1, 3)
    return superpixels, samples.from_rgb(colors)


def _reassign_edited(builder: ArtworkBuilder, art: Artwork) -> Updates[Artwork]:
    """The pixels are right as they are, so only those whose pins changed choose again."""
    problem, labels = builder.problem, art.labels
    colors, palette = problem.samples.means, problem.held
    if art.edited is not None:
        labels = np.where(art.edited, (yield from problem.assign(colors, palette)), labels)
    labels = yield from problem.constrain(labels, colors, palette)
    yield Update((yield from builder.finished(Solution(labels, palette, colors))), 1.0)


def _adapt_neighbours(builder: ArtworkBuilder, art: Artwork) -> Updates[Artwork]:
    """The palette stays, and so does every pixel away from the edits."""
    edited = np.zeros(art.labels.shape, bool) if art.edited is None else art.edited
    reach = builder.job.settings.method.pin_reach
    near = dilate(edited, reach)
    cells = box_around(near | art.refinish, _MARGIN)
    problem, free = builder.problem.within(cells), near[cells]
    shifts = art.shifts * np.float32(1 / SHIFT_UNITS)
    superpixels = superpixels_of(problem, shifts[:, *cells])
    start, still = superpixels.shifts, np.zeros(len(problem.held), bool)
    solution = Solution(art.labels, problem.held, builder.problem.samples.means, shifts)
    part = Solution(art.labels[cells], problem.held, superpixels.means)
    for step in range(1, 1 + (LOCAL_STEPS if reach and near.any() else 1)):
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
    problem, method = builder.problem, builder.job.settings.method
    fixed, steps = builder.fixed_palette is not None, method.iterations
    movable = np.array([not (entry.locked or fixed) for entry in art.entries])
    painted = builder.job.painted if problem.samples.enhanced else None
    if scope == Scope.REHEAT and painted is not None and painted.any():
        movable &= _spared_by(art, problem.visible & ~painted)
    shifts = art.shifts * np.float32(1 / SHIFT_UNITS)
    solution = Solution(art.labels, problem.held, problem.samples.means, shifts)
    advance_once = method.resumed(problem, solution)
    # Pixels first leave a colour that was edited away from them, or they would drag it back.
    solution = yield from advance_once(solution, np.zeros_like(movable), True)
    yield Update(builder.sketch(solution), 1 / (steps + 1), _STAGE, problem.error(solution))
    if scope == Scope.REHEAT and not fixed:
        solution, movable = yield from _reheat(builder, solution, movable)
    for step in range(2, steps + 1):
        solution = yield from advance_once(solution, movable, step < steps)
        yield Update(builder.sketch(solution), step / (steps + 1), _STAGE, problem.error(solution))
    keep = list(range(len(art.entries))) if fixed else art.guided
    yield Update(
        (yield from builder.completed(solution, keep)), 1.0, _STAGE, problem.error(solution)
    )


def _spared_by(art: Artwork, rest: Mask) -> Mask:
    """The colours that the unpainted pixels can best do without. The others stay as they are, so
    that a stroke shows where it was made."""
    counts = np.bincount(art.labels[rest] + 1, minlength=len(art.entries) + 1)[1:]
    order = np.argsort(counts, kind="stable")
    spared = np.zeros(len(counts), bool)
    spared[order] = np.cumsum(counts[order]) <= _GIVEN_UP * counts.sum()
    spared[order[0]] = True
    return spared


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
