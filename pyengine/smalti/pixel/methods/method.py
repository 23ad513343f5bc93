"""What the rest of the engine knows about a method."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from smalti.imaging.arrays import Mask
from smalti.imaging.clustering import recenter
from smalti.pixel.problem import Problem, Solution
from smalti.steps import Steps, Updates

# One iteration: (solution, which colours may move, whether a rough answer will do).
Advance: TypeAlias = Callable[[Solution, Mask, bool], Steps[Solution]]


@dataclass(frozen=True)
class Method:
    """How to run a method and resume it, and what it needs."""

    name: str
    label: str
    solve: Callable[[Problem], Updates[Solution]]
    # Sets up iterating from an edited solution. Without it, the method is solved again.
    resume: Callable[[Problem, Solution], Advance] | None = None
    iterations: int = 2  # after an edit of the palette
    pin_reach: int = 0  # pixels around a changed pin that adapt to it
    enhanced: bool = False  # whether detail, smoothing and focus apply
    local: bool = True  # whether, in a given palette, a pixel depends only on samples near it
    refines: bool = False  # whether, in a given palette, its first update is a usable result
    exact: bool = False  # whether the picture is the result already, but for its palette

    def resumed(self, problem: Problem, start: Solution) -> Advance:
        """The iteration that goes on from `start`."""
        if self.resume is not None:
            return self.resume(problem, start)

        def solve_again(solution: Solution, movable: Mask, _rough: bool) -> Steps[Solution]:
            points, labels = solution.colors.reshape(3, -1), solution.labels.clip(0).ravel()
            palette = recenter(points, problem.weights.ravel(), labels, solution.palette, movable)
            for update in self.solve(replace(problem, held=palette, count=len(palette))):
                solution = update.value if update else solution
                yield
            return solution

        return solve_again
