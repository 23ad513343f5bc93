"""Recovery as a method: the picture holds the cells that `smalti.recovery` has read."""

from dataclasses import replace

from smalti.pixel.methods.baselines import cubic_method
from smalti.pixel.methods.method import Method
from smalti.pixel.problem import Problem, Solution
from smalti.steps import Updates


def _solve(problem: Problem) -> Updates[Solution]:
    # With one sample for each pixel, nothing is resampled.
    samples = problem.samples
    samples = replace(samples, lab=samples.lab[:, :1, :1], weights=samples.weights[:1, :1])
    return cubic_method(replace(problem, samples=samples))


RECOVERY = Method("recovery", "Recovery", _solve, exact=True)
