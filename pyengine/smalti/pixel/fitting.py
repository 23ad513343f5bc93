"""Fitting a whole palette to the colours that the pixels stand for."""

from dataclasses import replace

import numpy as np

from smalti.frames import Steps
from smalti.imaging.arrays import Floats
from smalti.imaging.clustering import Histogram
from smalti.pixel import exchange
from smalti.pixel.problem import Problem

BIN_WIDTH = 5.0  # in the working space; a photo fills 400 to 900 bins
BINS_PER_COLOR = 8
TRADES = 8


def summarize(problem: Problem, colors: Floats, count: int) -> Histogram:
    """The visible pixels of `colors` (3, height, width), finely enough to choose `count`."""
    visible = problem.visible
    histogram = Histogram.of(
        colors[:, visible], problem.weights[visible], BIN_WIDTH, BINS_PER_COLOR * count
    )
    # Counting a rare colour for more than its area is what keeps small accents.
    weights = histogram.weights ** np.float32(1 - problem.samples.accents)
    return replace(histogram, weights=weights / weights.sum())


def fit_palette(problem: Problem, colors: Floats, start: Floats) -> Steps[Floats]:
    """Complete and improve `start`, which begins with the held colours."""
    held = len(problem.held)
    if held >= problem.count:
        return start
    histogram = summarize(problem, colors, problem.count)
    yield
    if problem.stock is not None:
        return (yield from exchange.choose(histogram, problem.held, problem.stock, problem.count))
    free = np.arange(max(problem.count, len(start))) >= held
    palette = yield from exchange.grow(histogram, start, free[: len(start)], problem.count)
    free = free[: len(palette)]
    return (yield from exchange.trade(histogram, palette, free, free, TRADES))
