"""The posters of Gerstner et al., "Pixelated Image Abstraction with Integrated User Constraints"
(2013): pixel art's optimisation without Laplacian smoothing, and each pixel of the picture in the
colour of its superpixel."""

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import pad_edges
from smalti.imaging.grid import Grid
from smalti.imaging.resample import fit, resize
from smalti.pixel.guidance.pins import Pins
from smalti.pixel.methods.abstraction import abstract
from smalti.pixel.methods.abstraction.superpixels import Superpixels
from smalti.pixel.problem import Problem, Solution
from smalti.pixel.sampling.samples import SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.poster import entries
from smalti.poster.blends import Blends
from smalti.poster.job import Areas, PosterJob
from smalti.steps import Steps, Update

# Pixel art's retouching of detail is for pixels far larger than a poster's.
_OPTIONS = SamplingOptions(smoothing=1.0, enhanced=True)
_COMPACTNESS = 12.0  # far below pixel art's, so that patches follow edges and not the grid
_SAMPLES_PER_STEP = 50_000
_RIM = 2  # superpixels around the opaque ones that take their colour


def find_areas(job: PosterJob, inks: Bytes | None) -> Generator[Update[Areas] | None, None, Areas]:
    """Superpixels in these inks, or else in a palette that holds the locked colours."""
    count = job.options.colors if inks is None else len(inks)
    locked = entries.locked_colors(job.earlier, count) if inks is None else inks
    importance = None if job.importance is None else job.importance.tobytes()
    key = job.options.before_smoothing(), inks is None, locked.tobytes(), importance
    return (yield from job.stages.cached("superpixels", key, lambda: _optimize(job, locked, count)))


def _optimize(
    job: PosterJob, locked: Bytes, count: int
) -> Generator[Update[Areas] | None, None, Areas]:
    height, width = job.opaque.shape
    grid = Grid(job.framing, *fit(width, height, min(job.options.superpixels, max(width, height))))
    samples = (yield from take_samples(job.picture, grid, _OPTIONS)).emphasized(job.importance)
    opaque = samples.weights.sum(axis=(0, 1)) > 0
    samples = replace(samples, opaque=opaque, compactness=_COMPACTNESS)
    if not samples.opaque.any():  # specks too fine to fill a sample
        samples = replace(samples, opaque=~samples.opaque)
    problem = Problem(samples, count, samples.from_rgb(locked), Pins().on(grid))
    superpixels = Superpixels(samples, problem.visible, regular=False)

    def areas(solution: Solution, labels: Ints) -> Areas:
        palette = samples.to_rgb(solution.palette)
        palette[: len(locked)] = locked
        palette, merged = np.unique(palette, axis=0, return_inverse=True)
        order = entries.dark_to_light(palette)
        places = np.argsort(order)[merged.ravel()].astype(np.int16)
        labels = _stretched(places.take(labels), width, height)
        return Areas(palette[order], Blends.between(len(palette), 0), labels)

    for update in abstract(problem, superpixels):
        if update is None:
            yield None
            continue
        solution = update.value
        yield Update(areas(solution, solution.labels), update.progress, update.stage, update.error)
    solution = replace(solution, labels=_spread(solution.labels))
    owners = yield from _owners(job, superpixels, solution)
    return areas(solution, solution.labels.take(owners))


def _owners(job: PosterJob, superpixels: Superpixels, solution: Solution) -> Steps[Ints]:
    """Assign samples at least as fine as the picture's pixels, a band of superpixels at a time."""
    rows, columns = solution.labels.shape
    rate = 2 * math.ceil(max(job.opaque.shape) / max(rows, columns) / 2)
    picture = resize(job.picture, columns * rate, rows * rate)
    owners = np.empty(picture.shape[:2], np.int32)
    band = max(4, _SAMPLES_PER_STEP // (columns * rate * rate))
    for top in range(0, rows, band):
        yield
        first, end = max(0, top - 1), min(rows, top + band + 1)  # the neighbours compete too
        lab = lab_planes(picture[first * rate : end * rate])
        lab[1:] *= superpixels.samples.chroma_weight
        lab = np.moveaxis(lab.reshape(3, end - first, rate, columns, rate), (2, 4), (1, 2))
        samples = replace(superpixels.samples, lab=lab, weights=np.ones_like(lab[0]))
        labels = solution.labels[first:end]
        yield
        fine = Superpixels(samples, labels >= 0, superpixels.shifts[:, first:end])
        found = fine.owners(labels, solution.palette)[(top - first) * rate :][: band * rate]
        owners[top * rate : (top + band) * rate] = found + first * columns
    return owners


def _spread(labels: Ints) -> Ints:
    """Carry labels into the transparent cells beside them, so that smoothing leaves no fringe."""
    for _ in range(_RIM):
        padded = pad_edges(labels)
        for beside in (padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]):
            labels = np.where(labels < 0, beside, labels)
    return labels


def _stretched(labels: Ints, width: int, height: int) -> Ints:
    rows, columns = (
        ((np.arange(wanted) + 0.5) * (given / wanted)).astype(np.intp)
        for wanted, given in zip((height, width), labels.shape, strict=True)
    )
    return np.asarray(labels.take(columns, axis=1).take(rows, axis=0))
