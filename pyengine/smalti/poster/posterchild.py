"""Chao, Singh and Gingold, "PosterChild: Blend-Aware Artistic Posterization" (2021), up to its
boundary smoothing."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Bytes, Floats, Mask, Picture
from smalti.imaging.clustering import Histogram
from smalti.poster import entries
from smalti.poster.blends import Blends, refine
from smalti.poster.job import Areas, PosterJob, planes_of
from smalti.poster.labelling import label
from smalti.poster.palette import common_colors, fitted, hull_palette, summarize, true_to_skin
from smalti.poster.portrait import lit_skin
from smalti.steps import Steps, Update

_PALETTE_PIXELS = 100_000  # a sample this large has the picture's clusters


def choose_palette(job: PosterJob) -> Steps[Bytes]:
    """The picture's own palette with the locked colours, from dark to light."""
    count = job.options.colors
    palette = yield from free_palette(job, count)
    palette = entries.holding(palette, entries.locked_colors(job.earlier, count), count)
    return palette[entries.dark_to_light(palette)]


def free_palette(job: PosterJob, count: int) -> Steps[Bytes]:
    """The simplified hull of the common colours."""
    options, call = job.options, job.stages.call
    histogram = yield from call(
        "histogram", _histogram, job.picture, job.opaque, job.portrait.palette_weights
    )
    palette = yield from call("hull", _hull, histogram, options.rare_colors, count)
    if options.fit_palette:
        palette = yield from call("fit", fitted, histogram, palette, options.steps)
        if (skin := lit_skin(job.faces, job.picture)) is not None:
            palette = yield from call("skin", true_to_skin, histogram, palette, options.steps, skin)
    return palette


def is_labelled(job: PosterJob, palette: Bytes) -> bool:
    """Whether the labelling, which is the slow stage, is cached."""
    return job.stages.has_call("labels", *_labelling_arguments(job, palette))


def find_areas(job: PosterJob, palette: Bytes) -> Generator[Update[Areas] | None, None, Areas]:
    """Label the pixels with the palette's blends, and refine each region's blend."""
    areas = yield from job.stages.call("labels", _labelled, *_labelling_arguments(job, palette))
    if not job.options.refine or not job.options.steps:
        return areas
    return (yield from job.stages.call("blends", _refined, job.picture, job.weights, areas))


def _histogram(picture: Picture, opaque: Mask, weights: Floats) -> Steps[Histogram]:
    stride = max(1, round((opaque.sum() / _PALETTE_PIXELS) ** 0.5))
    sampled = np.zeros_like(opaque)
    sampled[::stride, ::stride] = opaque[::stride, ::stride]
    places = np.flatnonzero(sampled if sampled.any() else opaque)
    yield
    return summarize(planes_of(picture.reshape(-1, 4).take(places, axis=0)), weights.take(places))


def _hull(histogram: Histogram, clusters: int, colors: int) -> Steps[Bytes]:
    centers = yield from common_colors(histogram, clusters)
    return (yield from hull_palette(centers, colors))


def _labelling_arguments(
    job: PosterJob, palette: Bytes
) -> tuple[Picture, Floats, Bytes, int, float]:
    return job.picture, job.weights, palette, job.options.steps, job.options.clumping


def _labelled(
    picture: Picture, weights: Floats, palette: Bytes, steps: int, clumping: float
) -> Generator[Update[Areas] | None, None, Areas]:
    blends = Blends.between(len(palette), steps)
    for update in label(planes_of(picture), weights, blends.mix(palette), clumping):
        if update is None:
            yield None
            continue
        areas = Areas(palette, blends, update.value)
        yield Update(areas, update.progress, update.stage, update.error)
    return areas


def _refined(picture: Picture, weights: Floats, areas: Areas) -> Steps[Areas]:
    planes = planes_of(picture)
    labels, blends = yield from refine(planes, weights, areas.labels, areas.blends, areas.palette)
    return replace(areas, labels=labels, blends=blends)
