"""Making a poster, by either method."""

import math
from collections.abc import Callable, Generator
from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Bytes
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.resample import fit, resize
from smalti.poster import entries, posterchild, superpixel
from smalti.poster.artwork import PosterArt
from smalti.poster.blends import Blends
from smalti.poster.inks import choose_inks, in_inks
from smalti.poster.job import Areas, PosterJob, planes_of
from smalti.poster.smoothing import PASSES, greys, medians, smoothing_mask
from smalti.stages import StageCache
from smalti.steps import Update, Updates
from smalti.tracing.regions import remove_specks

_DRAFT_PIXELS = 256 * 170  # the downsampled variant's size
_SPECK_PIXELS = 8  # smaller regions go: they would be dust in a print and clutter in an SVG
_SMALLEST_WITH_SPECKS = 128 * 128  # in a smaller picture, specks shrink in proportion
_SMOOTHING = "Smoothing edges"
_DRAFTED, _FOUND = 0.1, 0.7  # on the progress bar


def convert(job: PosterJob, draft: bool = False) -> Updates[PosterArt]:
    """Find the palette and the areas, and smooth them. With `draft`, a small poster shows first."""
    if not job.opaque.any():
        locked = entries.locked_colors(job.earlier, job.options.most_colors(job.fixed_palette))
        nothing = Areas(locked, Blends.between(len(locked), 0), np.zeros(job.opaque.shape, int))
        yield Update(_artwork(job, nothing), 1.0)
        return
    shown, inks, mapped = None, None, job
    if job.fixed_palette is not None:
        inks = yield from choose_inks(job, job.fixed_palette)
        mapped = yield from in_inks(job, inks)
    if job.options.method == "superpixel":
        finding = superpixel.find_areas(mapped, inks)
    else:
        palette = (yield from posterchild.choose_palette(job)) if inks is None else inks
        if draft and not posterchild.is_labelled(mapped, palette):
            shown = yield from _downsampled(mapped, palette)
        finding = posterchild.find_areas(mapped, palette)

    def show(update: Update[Areas]) -> Update[PosterArt]:
        # The draft stays until the areas are finer than it is.
        art = shown if shown and update.progress < 0.5 else _artwork(job, update.value)
        return Update(
            art, _DRAFTED + (_FOUND - _DRAFTED) * update.progress, update.stage, update.error
        )

    yield from _smooth(job, (yield from _shown_as(finding, show)))


def sketch(job: PosterJob) -> Updates[PosterArt]:
    """Only the small poster, to show while something else takes time. There may be none."""
    if job.opaque.any() and job.options.method == "blend" and job.fixed_palette is None:
        yield from _downsampled(job, (yield from posterchild.choose_palette(job)))


def _shown_as(
    finding: Generator[Update[Areas] | None, None, Areas],
    show: Callable[[Update[Areas]], Update[PosterArt] | None],
) -> Generator[Update[PosterArt] | None, None, Areas]:
    while True:
        try:
            update = next(finding)
        except StopIteration as stop:
            areas: Areas = stop.value
            return areas
        yield None if update is None else show(update)


def _downsampled(
    job: PosterJob, palette: Bytes
) -> Generator[Update[PosterArt] | None, None, PosterArt | None]:
    """The paper's quick variant. λ and the window shrink with the picture, to look the same."""
    height, width = job.opaque.shape
    scale = (_DRAFT_PIXELS / job.opaque.size) ** 0.5
    if scale > 0.6:
        return None
    picture = resize(job.picture, *fit(width, height, round(max(width, height) * scale)))
    clumping = max(0.01, job.options.clumping * scale)
    options = replace(job.options, clumping=clumping, smoothness=3)
    small = replace(job, picture=picture, options=options, stages=StageCache())
    areas = yield from _shown_as(posterchild.find_areas(small, palette), lambda _: None)
    for update in _smooth(small, areas):
        art = update.value if update else None
        yield None
    assert art is not None
    yield Update(art, _DRAFTED, "Sketching")
    return art


def _smooth(job: PosterJob, areas: Areas) -> Updates[PosterArt]:
    tones = areas.blends.mix(areas.palette)
    # Without blends every edge between tones is strong, so detail is measured on the picture.
    blended = job.options.steps > 0
    grey = greys(tones.T).take(areas.labels) if blended else greys(planes_of(job.picture))
    mask = yield from smoothing_mask(
        grey, job.options.abstraction, job.portrait.fragile, job.painted
    )
    passes = 0
    for labels in medians(areas.labels, tones, mask, job.options.smoothness):
        if labels is None:
            yield None
            continue
        art, passes = _artwork(job, replace(areas, labels=labels)), passes + 1
        yield Update(art, _FOUND + (1 - _FOUND) * passes / (PASSES + 1), _SMOOTHING)
    speck = round(_SPECK_PIXELS * min(1, art.indices.size / _SMALLEST_WITH_SPECKS))
    island = math.ceil((job.options.min_island / 100 * max(art.indices.shape)) ** 2)
    # Transparency is far from every colour, so a speck vanishes only if it touches nothing else.
    indices = yield from remove_specks(
        art.indices, max(speck, island), np.vstack([tones, [1e4] * 3])
    )
    used = np.flatnonzero(np.bincount(indices.ravel() + 1, minlength=1 + len(tones))[1:])
    places = np.full(len(tones) + 1, TRANSPARENT, np.int16)
    places[used] = np.arange(len(used))
    yield Update(
        replace(art, blends=art.blends.only(used), indices=places[indices]), 1.0, _SMOOTHING
    )


def _artwork(job: PosterJob, areas: Areas) -> PosterArt:
    indices = np.where(job.opaque, areas.labels.astype(np.int16), np.int16(TRANSPARENT))
    return PosterArt(
        job.framing,
        entries.carried_over(areas.palette, job.earlier, job.fixed_palette),
        areas.blends,
        indices,
    )
