"""Fitting a whole palette to the colours that the pixels stand for."""

from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.clustering import Histogram
from smalti.pixel.palette import exchange
from smalti.pixel.problem import Problem
from smalti.steps import Steps

BIN_WIDTH = 5.0  # in the working space; a photo fills 400 to 900 bins
BINS_PER_COLOR = 8
TRADES = 8
RARITY = 0.2  # a colour counts as its area to the power of 1 minus this
ACCENT_GAIN = 3.0
VIVID = 50.0  # chroma in the working space
RARE_HUE = 0.005  # of the picture
HUES = 12


def summarize(problem: Problem, colors: Floats, count: int) -> Histogram:
    """The visible pixels of `colors` (3, height, width), finely enough to choose `count`."""
    visible = problem.visible
    points = np.stack([plane[visible] for plane in colors])  # a mask alone is no gather
    histogram = Histogram.of(points, problem.weights[visible], BIN_WIDTH, BINS_PER_COLOR * count)
    if not problem.samples.accents:
        return histogram
    weights = histogram.weights ** np.float32(1 - RARITY) * _accent_gain(histogram)
    return replace(histogram, weights=weights / weights.sum())


def _accent_gain(histogram: Histogram) -> Floats:
    """More for a vivid colour in a hue that little else has, such as a badge or a beak."""
    _, a, b = histogram.points
    vivid = (np.hypot(a, b) / VIVID - 0.5).clip(0, 1)
    sectors = (np.arctan2(b, a) * (HUES / (2 * np.pi)) + HUES).astype(np.intp) % HUES
    shares = np.bincount(sectors, histogram.weights * vivid, HUES)
    shares += (np.roll(shares, 1) + np.roll(shares, -1)) / 2
    return np.asarray(1 + ACCENT_GAIN * vivid / (1 + shares[sectors] / RARE_HUE), np.float32)


def fit_palette(problem: Problem, colors: Floats, start: Floats) -> Steps[Floats]:
    """Complete and improve `start`, which begins with the held colours."""
    held = len(problem.held)
    if held >= problem.count:
        return start
    histogram = summarize(problem, colors, problem.count)
    yield
    if problem.fixed_palette is not None:
        return (
            yield from exchange.choose(
                histogram, problem.held, problem.fixed_palette, problem.count
            )
        )
    free = np.arange(max(problem.count, len(start))) >= held
    palette = yield from exchange.grow(histogram, start, free[: len(start)], problem.count)
    free = free[: len(palette)]
    return (yield from exchange.trade(histogram, palette, free, free, TRADES))
