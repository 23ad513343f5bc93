"""The thesis's two naive methods (chapter 5), for comparison."""

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Floats
from smalti.imaging.smoothing import bilateral
from smalti.pixel.methods.method import Method
from smalti.pixel.palette.fitting import fit_palette
from smalti.pixel.problem import Problem, Solution
from smalti.pixel.sampling.samples import Samples
from smalti.steps import Steps, Update, Updates

BILATERAL_COLOR_SIGMA = 8.0
_MOST_VOTES = 16_384  # colours given to the median cut, which cannot be interrupted


def nearest_method(problem: Problem) -> Updates[Solution]:
    """A bilateral filter, median cut of the whole source, then the sample at each centre."""
    samples = problem.samples
    solid = (samples.weights > 0) * problem.weights
    palette = yield from _median_cut(problem, samples.lab.reshape(3, -1), solid.ravel())
    yield from _quantize(problem, center_colors(samples), palette)


def cubic_method(problem: Problem) -> Updates[Solution]:
    """Cubic downsampling, then median cut."""
    colors = cubic_colors(problem.samples)
    palette = yield from _median_cut(problem, colors.reshape(3, -1), problem.weights.ravel())
    yield from _quantize(problem, colors, palette)


def center_colors(samples: Samples) -> Floats:
    """The filtered sample at each pixel's centre, (3, height, width)."""
    middle = samples.rate // 2
    solid = samples.to_rows(samples.weights > 0)
    filtered = bilateral(samples.to_rows(samples.lab), solid, BILATERAL_COLOR_SIGMA)
    centers = np.s_[..., middle :: samples.rate, middle :: samples.rate]
    return np.where(solid[centers], filtered[centers], samples.means)


def cubic_colors(samples: Samples) -> Floats:
    """The source under a cubic kernel, (3, height, width)."""
    size = samples.opaque.shape[::-1]
    solid = samples.to_rows(samples.weights)
    *planes, cover = (
        np.asarray(Image.fromarray(plane * solid).resize(size, Image.Resampling.BICUBIC))
        for plane in (*samples.to_rows(samples.lab), np.ones_like(solid))
    )
    return np.where(cover > 0.2, np.stack(planes) / cover.clip(0.2), samples.means)


def _median_cut(problem: Problem, colors: Floats, weights: Floats) -> Steps[Floats]:
    free = problem.count - len(problem.held)
    if problem.fixed_palette is not None or free <= 0:
        return (yield from fit_palette(problem, problem.samples.means, problem.held))
    # Pillow takes no weights, so each colour is repeated in proportion to its own.
    running = np.cumsum(weights + 1e-9 * (weights.sum() == 0), dtype=np.float64)
    votes = np.searchsorted(running, (np.arange(_MOST_VOTES) + 0.5) * running[-1] / _MOST_VOTES)
    image = Image.fromarray(problem.samples.to_rgb(colors[:, votes].T)[None])
    yield
    cut = np.array(image.quantize(free, Image.Quantize.MEDIANCUT).getpalette(), np.uint8)
    return np.concatenate([problem.held, problem.samples.from_rgb(cut.reshape(-1, 3)[:free])])


def _quantize(problem: Problem, colors: Floats, palette: Floats) -> Updates[Solution]:
    solution = Solution((yield from problem.assign(colors, palette)), palette, colors)
    yield Update(solution, 1.0, "Reducing colours", problem.error(solution))


NEAREST = Method("nearest", "Nearest pixel", nearest_method)
CUBIC = Method("cubic", "Smooth resize", cubic_method)
