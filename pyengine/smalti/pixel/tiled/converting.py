"""Making a machine's screen from scratch, or in the colours that the user has edited."""

import math
from dataclasses import replace

import numpy as np

from smalti import limits
from smalti.hardware.machines import GAME_BOY, Machine
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.finish import FinishOptions
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.job import Job
from smalti.pixel.problem import Solution
from smalti.pixel.sampling.samples import Samples
from smalti.pixel.tiled.fitting import allowed_colors, fit_screen, showing, target_of
from smalti.pixel.tiled.merged import merged
from smalti.steps import Steps, Update, Updates

_METHOD_SHARE = 0.45  # of the progress bar
_FITTED, _FINISHED = 0.7, 0.8
_WHITE = PaletteEntry(Swatch((255, 255, 255)))
# With so few colours to an area, a picture reads by its lightness before its hues.
_AXES = np.array([1, 0.7, 0.7], np.float32)
_SELECTIVE_MIXING = 0.4  # only gradients are dithered


def convert_screen(
    job: Job, samples: Samples, base: Artwork, count: int, machine: Machine, limit: int
) -> Updates[Artwork]:
    """Hold the colours of `base`, and find others up to `count`. `limit` counts tiles."""
    builder = ArtworkBuilder.of(job, samples, replace(base, screen=None), count)
    problem = builder.problem
    solution = Solution(
        np.full(problem.visible.shape, TRANSPARENT, np.int16), problem.held, samples.means
    )
    if problem.visible.any():
        for update in job.settings.method.solve(problem):
            if update is None:
                yield None
                continue
            solution = update.value
            yield Update(builder.sketch(solution), update.progress * _METHOD_SHARE, update.stage)

    # The method's colours are the offers, and its pixels' own colours are what is wanted.
    art = _offering(builder.sketch(solution), job, machine)
    palette = samples.from_rgb(Palette(tuple(entry.swatch for entry in art.entries)).colors)
    drawn, labels = yield from _drawn(builder, solution, palette)
    colors = np.where(drawn, palette.T[:, labels], solution.colors)
    scale = samples.to_lab(_AXES)
    target = target_of(art, colors * scale[:, None, None], samples.prior)
    screen = yield from fit_screen(machine, art, target, palette * scale, _mixing(job))
    art = replace(art, labels=screen.indices, indices=screen.indices, screen=screen)
    yield Update(art, _FITTED, "Sharing out the colours")

    # The finish keeps to each area's colours. Outlines were drawn above, to get theirs.
    finish = replace(job.settings.finish, outline="none")
    finishing = ArtworkBuilder.of(_with_finish(job, finish), samples, art, len(art.entries))
    allowed = allowed_colors(screen, len(art.entries))
    done = yield from finishing.finished(Solution(art.labels, palette, colors), allowed)
    screen = showing(screen, np.where(drawn, art.indices, done.indices))
    art = replace(art, indices=screen.indices, screen=screen)
    yield Update(art, _FINISHED, "Merging tiles")
    art = yield from merged(
        art, limit, np.moveaxis(samples.to_lab(np.moveaxis(colors, 0, -1)), -1, 0), samples.prior
    )
    yield Update(art, 1.0, "Merging tiles")


def without_spare_colors(art: Artwork) -> Artwork:
    """Drop the offers that no sub-palette took, unless the machine's are few enough to list."""
    screen = art.screen
    if screen is None or screen.machine is GAME_BOY or screen.machine.subpalettes is None:
        return art
    taken = sorted(set(screen.subpalettes.ravel().tolist()) - set(art.guided))
    lightness = rgb_to_lab(art.image.palette.colors)[:, 0]
    return art.rearranged([*art.guided, *sorted(taken, key=lambda place: lightness[place])])


def _offering(art: Artwork, job: Job, machine: Machine) -> Artwork:
    """Round free colours to the machine's, and add white if it will be needed as a ground."""
    art = job.settings.rule.imposed(art)
    lacks_white = all(entry.swatch.rgb != _WHITE.swatch.rgb for entry in art.entries)
    if machine.colors is None and lacks_white and (art.labels == TRANSPARENT).any():
        return replace(art, entries=(*art.entries, _WHITE)[: limits.ART_COLORS])
    return art


def _drawn(
    builder: ArtworkBuilder, solution: Solution, palette: Floats
) -> Steps[tuple[Mask, Ints]]:
    """The pixels whose colour is not the picture's own, and every pixel's place in `palette`.

    They are pins, outlines, and the lightest colour in place of transparency, which no screen has.
    """
    labels, outline = solution.labels, builder.job.settings.finish.outline
    if outline != "none":
        lining = replace(builder, job=_with_finish(builder.job, FinishOptions(outline=outline)))
        labels = (yield from lining.finished(solution)).indices
    clear = labels == TRANSPARENT
    drawn = clear | builder.problem.constraints.pinned | (labels != solution.labels)
    return drawn, np.where(clear, palette[:, 0].argmax(), labels)


def _mixing(job: Job) -> float:
    finish = job.settings.finish
    if finish.dither == "none":
        return 0
    return math.sqrt(finish.dither_strength) * (
        _SELECTIVE_MIXING if finish.dither == "selective" else 1
    )


def _with_finish(job: Job, finish: FinishOptions) -> Job:
    return replace(job, settings=replace(job.settings, finish=finish))
