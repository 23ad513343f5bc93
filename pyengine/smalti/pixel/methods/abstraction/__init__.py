"""Gerstner, DeCarlo, Alexa, Finkelstein, Gingold and Nealen, "Pixelated Image Abstraction" (2012).

Superpixels and a palette are fitted to each other in turn. To be fast, the palette anneals on a
histogram of the superpixels, which step only now and then.
"""

import math
from functools import partial

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import recenter
from smalti.pixel.methods.abstraction.annealing import COOLING, FINAL_TEMPERATURE, Annealer
from smalti.pixel.methods.abstraction.superpixels import Superpixels
from smalti.pixel.methods.method import Advance, Method
from smalti.pixel.palette.fitting import fit_palette, summarize
from smalti.pixel.problem import Problem, Solution
from smalti.steps import Steps, Update, Updates

ANNEALED_COLORS = 16  # free colours beyond this are added by splitting, at a tenth of the cost
STEPS_PER_TEMPERATURE = 5
CLOSING_STEPS = 2
SUPERPIXEL_STAGES = 8  # temperatures between the superpixels' steps
_PLAIN_STAGES = 4  # the paper's are less compact, so they have further to move
_ANNEALING_SHARE = 0.65  # of the progress bar


def abstract(problem: Problem, superpixels: Superpixels | None = None) -> Updates[Solution]:
    """Convert from scratch."""
    yield None
    superpixels = superpixels or superpixels_of(problem)
    yield None
    palette = problem.held
    if len(palette) < problem.count and problem.fixed_palette is None:
        for update in _anneal(problem, superpixels):
            palette = update.value.palette if update else palette
            yield update
    colors = yield from superpixels.colors()
    palette = yield from fit_palette(problem, colors, palette)
    labels = yield from problem.assign(colors, palette, rough=True)
    solution = Solution(labels, palette, colors)
    free = (np.arange(len(palette)) >= len(problem.held)) & (problem.fixed_palette is None)
    for step in range(1, CLOSING_STEPS + 1):
        solution = yield from advance(problem, superpixels, solution, free, step < CLOSING_STEPS)
        progress = _ANNEALING_SHARE + (1 - _ANNEALING_SHARE) * step / CLOSING_STEPS
        yield Update(solution, progress, "Sharpening", problem.error(solution))


def advance(
    problem: Problem,
    superpixels: Superpixels,
    solution: Solution,
    movable: Mask,
    rough: bool = False,
) -> Steps[Solution]:
    """One iteration at the final temperature, where association is as good as nearest colour."""
    yield from superpixels.step(solution.labels, solution.palette)
    yield
    colors, palette = (yield from superpixels.colors()), solution.palette
    if movable.any():
        labels = solution.labels.clip(0).ravel()
        palette = recenter(colors.reshape(3, -1), problem.weights.ravel(), labels, palette, movable)
    labels = yield from problem.assign(colors, palette, rough)
    return Solution(labels, palette, colors, superpixels.shifts)


def _anneal(problem: Problem, superpixels: Superpixels) -> Updates[Solution]:
    count = min(problem.count, len(problem.held) + ANNEALED_COLORS)
    colors = superpixels.means
    histogram = summarize(problem, colors, count)
    yield None
    annealer = Annealer(histogram, problem.held, count)
    temperatures = 1 + math.ceil(math.log(FINAL_TEMPERATURE / annealer.temperature, COOLING))
    shown, period = 0, _PLAIN_STAGES if problem.samples.plain else SUPERPIXEL_STAGES
    for stage in range(temperatures):
        for _ in range(STEPS_PER_TEMPERATURE):
            if annealer.step(histogram) and not annealer.paired:
                break
        annealer.cool(histogram)
        yield None
        palette = annealer.palette
        stepping = len(palette) * 2 >= count and (temperatures - stage) % period == 1
        if len(palette) == shown and not stepping:
            continue  # the picture has hardly changed
        shown = len(palette)
        labels: Ints = np.zeros(problem.visible.shape, np.int16)
        labels[problem.visible] = histogram.assign(palette)[histogram.bin_of]
        labels = yield from problem.constrain(labels, colors, palette)
        solution = Solution(labels, palette, colors, superpixels.shifts)
        progress = _ANNEALING_SHARE * (stage + 1) / temperatures
        yield Update(solution, progress, "Growing the palette", problem.error(solution))
        if stepping:
            yield from superpixels.step(labels, palette)
            yield None
            colors = superpixels.means
            histogram = summarize(problem, colors, count)
            yield None


def superpixels_of(problem: Problem, shifts: Floats | None = None) -> Superpixels:
    """The problem's superpixels, on the grid or at these positions."""
    return Superpixels(problem.samples, problem.visible, shifts, pinned=problem.constraints.pinned)


def _resume(problem: Problem, start: Solution) -> Advance:
    return partial(advance, problem, superpixels_of(problem, start.shifts))


ABSTRACTION = Method(
    "abstraction",
    "Abstraction",
    abstract,
    _resume,
    iterations=3,
    pin_reach=2,
    enhanced=True,
    refines=True,
)
