"""Feature clusters under the user's guidance."""

import numpy as np

from smalti.pixel.methods.baselines import center_colors
from smalti.pixel.methods.features import cluster_features
from smalti.pixel.methods.method import Method
from smalti.pixel.palette.fitting import fit_palette
from smalti.pixel.problem import Problem, Solution
from smalti.steps import Update, Updates


def _solve(problem: Problem) -> Updates[Solution]:
    samples, held, pins = problem.samples, problem.held, problem.constraints
    if problem.fixed_palette is not None:
        held = yield from fit_palette(problem, samples.means, held)
    allowed = None
    if pins.pinned.any() and len(held):
        table = np.array(
            [[place in choice for place in range(len(held))] for choice in pins.choices]
        )
        allowed = table[pins.marks]
    colors = center_colors(samples)
    for update in cluster_features(
        samples.to_rows(samples.lab),
        samples.to_rows((samples.weights > 0) & problem.visible),
        samples.prior,
        samples.rate,
        problem.count if problem.fixed_palette is None else len(held),
        held,
        allowed,
    ):
        if update is None:
            yield None
            continue
        labels, palette = update.value
        solution = Solution(
            (yield from problem.constrain(labels, colors, palette)), palette, colors
        )
        yield Update(solution, update.progress, update.stage, problem.error(solution))


FEATURES = Method("features", "Feature clusters", _solve, local=False)
