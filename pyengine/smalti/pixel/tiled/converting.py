"""Making a machine's screen from scratch, or in the colours that the user has edited."""

import math
from dataclasses import replace

import numpy as np

from smalti import limits
from smalti.hardware.machines import GAME_BOY, Machine
from smalti.hardware.mixing import Mixing
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.finish import FinishOptions
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.job import Job
from smalti.pixel.methods.recovery import RECOVERY
from smalti.pixel.problem import Solution
from smalti.pixel.sampling.samples import Samples, SamplingOptions
from smalti.pixel.tiled.fitting import allowed_colors, fit_screen, showing, target_of
from smalti.pixel.tiled.merged import lab_planes_of, merged
from smalti.pixel.tiled.vivid import made_vivid
from smalti.recovery.pixels import has_few_colors
from smalti.steps import Steps, Update, Updates

_METHOD_SHARE = 0.45  # of the progress bar
_FITTED, _FINISHED = 0.7, 0.8
_WHITE = PaletteEntry(Swatch((255, 255, 255)))
_COLOR_FOCUS = 0.45  # importance counts to this power: a plain ground shows every seam
_DRAWN_COLORS = 56  # more than any of the machines shows at once
_DARK_LINE, _LINE_GAIN = 20.0, 3.0  # L* below its surroundings, and its extra weight on a face
_SELECTIVE_MIXING = 0.4  # only gradients are dithered


def convert_screen(
    job: Job, samples: Samples, base: Artwork, machine: Machine, limit: int, afresh: bool
) -> Updates[Artwork]:
    """Hold the colours of `base` and, if `afresh`, find others. `limit` counts tiles."""
    if drawn := _is_drawn(job):
        job = _as_drawn(job, machine)
        samples = yield from job.sample()
    count = job.settings.rule.size(len(base.entries)) if afresh else len(base.entries)
    builder = ArtworkBuilder.of(job, samples, replace(base, screen=None), count)
    problem = builder.problem
    nothing = np.full(problem.visible.shape, TRANSPARENT, np.int16)
    solution = Solution(nothing, problem.held, samples.means)
    for update in job.settings.method.solve(problem) if problem.visible.any() else ():
        if update is None:
            yield None
            continue
        solution = update.value
        yield Update(builder.sketch(solution), update.progress * _METHOD_SHARE, update.stage)
        if job.settings.method.refines and count == len(base.entries):
            break  # more rounds would sharpen for colours that most areas will not have

    # The method's colours are the offers, and its pixels' own colours are what is wanted.
    art = _offering(builder.sketch(solution), job, machine)
    palette = samples.from_rgb(Palette(tuple(entry.swatch for entry in art.entries)).colors)
    decided, labels = yield from _decided(builder, solution, palette)
    decided |= drawn
    colors = solution.colors
    if machine.vividness != 1 and not job.settings.sampling.boldness:  # which would have done so
        colors = made_vivid(colors, problem.visible, job.faces, machine)
    colors = np.where(decided, palette.T[:, labels], colors)
    scale, mixing = (
        samples.to_lab(machine.axes),
        None if drawn else _mixing(job.settings.finish, art, machine),
    )
    target = target_of(art, colors * scale[:, None, None], _weights(colors[0], samples.prior))
    screen = yield from fit_screen(machine, art, target, palette * scale, mixing, drawn)
    art = replace(art, labels=screen.indices, indices=screen.indices, screen=screen)
    art = _without_spare_colors(art) if afresh else art
    yield Update(art, _FITTED, "Sharing out the colours")

    # The finish keeps to each area's colours. Outlines were drawn above, to get theirs.
    finish = replace(job.settings.finish, outline="none")
    if mixing or finish.cleanup:
        finishing = ArtworkBuilder.of(_with_finish(job, finish), samples, art, len(art.entries))
        assert art.screen is not None
        allowed, palette = allowed_colors(art.screen, len(art.entries)), finishing.problem.held
        done = yield from finishing.finished(Solution(art.labels, palette, colors), allowed)
        screen = showing(art.screen, np.where(decided, art.indices, done.indices))
        art = replace(art, indices=screen.indices, screen=screen)
        yield Update(art, _FINISHED, "Finishing")
    art = yield from merged(art, limit, lab_planes_of(samples, colors), samples.prior, bool(mixing))
    yield Update(art, 1.0, "Merging tiles")


def _is_drawn(job: Job) -> bool:
    """Whether the picture is pixel art of the screen's own size."""
    fills = job.picture.shape[:2] == (job.grid.height, job.grid.width)
    return fills and has_few_colors(job.picture, _DRAWN_COLORS)


def _as_drawn(job: Job, machine: Machine) -> Job:
    """The job with nothing done to the pixels. Only the Game Boy's shades stand for any colours."""
    sampling = job.settings.sampling
    plain = SamplingOptions(boldness=sampling.boldness, fixed_palette=sampling.fixed_palette)
    plain = plain if machine is GAME_BOY else SamplingOptions()
    return replace(job, settings=replace(job.settings, sampling=plain, method=RECOVERY))


def _without_spare_colors(art: Artwork) -> Artwork:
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


def _decided(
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
    decided = clear | builder.problem.constraints.pinned | (labels != solution.labels)
    return decided, np.where(clear, palette[:, 0].argmax(), labels)


def _weights(lightness: Floats, prior: Floats) -> Floats:
    """An eye or a brow is a few dark pixels, which must outvote the skin in their area."""
    focus = prior**_COLOR_FOCUS
    dark = ((gaussian_blur(lightness, 2.0) - lightness) / _DARK_LINE).clip(0, 1)
    return np.asarray(focus * (1 + _LINE_GAIN * dark * (focus - 1.5).clip(0, 1)), np.float32)


def _mixing(finish: FinishOptions, art: Artwork, machine: Machine) -> Mixing | None:
    if finish.dither == "none" or not finish.dither_strength:
        return None
    colors = Palette(tuple(entry.swatch for entry in art.entries)).colors
    reach = _SELECTIVE_MIXING if finish.dither == "selective" else 1
    return Mixing.of(colors, machine, reach * math.sqrt(finish.dither_strength))


def _with_finish(job: Job, finish: FinishOptions) -> Job:
    return replace(job, settings=replace(job.settings, finish=finish))
