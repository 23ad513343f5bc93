"""Chao, Singh and Gingold, "PosterChild: Blend-Aware Artistic Posterization" (2021), up to its
boundary smoothing."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Bytes
from smalti.imaging.clustering import Histogram
from smalti.poster import entries
from smalti.poster.blends import Blends, refine
from smalti.poster.job import Areas, PosterJob
from smalti.poster.labelling import label
from smalti.poster.palette import common_colors, fitted, hull_palette, summarize
from smalti.steps import Steps, Update

_PALETTE_PIXELS = 100_000  # a sample this large has the picture's clusters


def choose_palette(job: PosterJob) -> Steps[Bytes]:
    """The simplified hull of the common colours, with the locked ones, from dark to light."""
    options = job.options

    def summary() -> Steps[Histogram]:
        stride = max(1, round((job.opaque.sum() / _PALETTE_PIXELS) ** 0.5))
        sampled = np.zeros_like(job.opaque)
        sampled[::stride, ::stride] = job.opaque[::stride, ::stride]
        places = np.flatnonzero(sampled if sampled.any() else job.opaque)
        yield
        weights = job.portrait.palette_weights.take(places)
        return summarize(job.planes.reshape(3, -1).take(places, axis=1), weights)

    def corners() -> Steps[Bytes]:
        centers = yield from common_colors(histogram, options.rare_colors)
        return (yield from hull_palette(centers, options.colors))

    histogram = yield from job.stages.cached("histogram", job.faces, summary)
    key = job.faces, options.rare_colors, options.colors
    palette = yield from job.stages.cached("hull", key, corners)
    if options.fit_palette:
        start = palette
        palette = yield from job.stages.cached(
            "fit", (key, options.blends), lambda: fitted(histogram, start, options.blends)
        )
    palette = entries.holding(
        palette, entries.locked_colors(job.earlier, options.colors), options.colors
    )
    return palette[entries.dark_to_light(palette)]


def is_labelled(job: PosterJob, palette: Bytes) -> bool:
    """Whether the slow stage is remembered."""
    return job.stages.has("labels", _labels_key(job, palette))


def find_areas(job: PosterJob, palette: Bytes) -> Generator[Update[Areas] | None, None, Areas]:
    """Label the pixels with the palette's blends, and refine each region's blend."""
    weights = job.opaque * job.portrait.data_weights

    def rough() -> Generator[Update[Areas] | None, None, Areas]:
        blends = Blends.between(len(palette), job.options.blends)
        for update in label(job.planes, weights, blends.mix(palette), job.options.clumping):
            if update is None:
                yield None
                continue
            areas = Areas(palette, blends, update.value)
            yield Update(areas, update.progress, update.stage, update.error)
        return areas

    def refined() -> Steps[Areas]:
        labels, blends = yield from refine(job.planes, weights, areas.labels, areas.blends, palette)
        return replace(areas, labels=labels, blends=blends)

    areas = yield from job.stages.cached("labels", _labels_key(job, palette), rough)
    if not job.options.refine:
        return areas
    return (yield from job.stages.cached("blends", areas, refined))


def _labels_key(job: PosterJob, palette: Bytes) -> object:
    return palette.tobytes(), job.faces, job.options.blends, job.options.clumping
