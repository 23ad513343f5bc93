"""Making pixel art from scratch, by any method and under any palette rule."""

from dataclasses import replace

import numpy as np

from smalti.imaging.color import rgb_to_lab
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.guidance import Guidance
from smalti.pixel.job import Job
from smalti.pixel.palette.rules import PaletteRule, WholePalette
from smalti.pixel.problem import Solution
from smalti.pixel.sampling.samples import Samples
from smalti.recovery.pixels import distinct_colors
from smalti.steps import Update, Updates

_METHOD_SHARE = 0.95  # of the progress bar; the finish takes the rest


def convert(job: Job, samples: Samples, guidance: Guidance) -> Updates[Artwork]:
    """From `job.sample()` to the result."""
    # The rule says which colours must be held, and which of the user's it can show.
    rule = _rule_of(job, guidance)
    job = replace(job, settings=replace(job.settings, rule=rule))
    base = rule.start(guidance, job.grid)
    builder = ArtworkBuilder.of(job, samples, base, rule.size(len(base.entries)))
    problem, held = builder.problem, len(base.entries)
    if not problem.visible.any():
        nothing = np.zeros(problem.visible.shape, np.int16)
        labels = yield from problem.constrain(nothing, samples.means, problem.held)
        yield Update(builder.sketch(Solution(labels, problem.held, samples.means)), 1.0)
        return

    # The method chooses the other colours, and one for each pixel.
    for update in job.settings.method.solve(problem):
        if update is None:
            yield None
            continue
        last = update
        progress = last.progress * _METHOD_SHARE
        yield Update(builder.sketch(last.value), progress, last.stage, last.error)

    # Then come the finish, the palette's order, and the rule's last word.
    art = yield from builder.completed(last.value, list(range(held)))
    art = _dark_to_light(art, held)
    if samples.flat_colors is None and not job.settings.method.exact:
        art = rule.tidied(art)  # in flat art, even a single pixel's colour is meant
    yield Update(art, 1.0, last.stage, last.error)


def _rule_of(job: Job, guidance: Guidance) -> PaletteRule:
    """To an exact method, free colours are the picture's own, or the best of those."""
    rule = job.settings.rule
    if not job.settings.method.exact or rule.palette is not None:
        return rule
    if not len(own := distinct_colors(job.picture)):
        return rule
    palette = Palette.from_colors(own[np.argsort(rgb_to_lab(own)[:, 0], kind="stable")])
    wanted = {each.rgb for each in palette.swatches} | {e.swatch.rgb for e in guidance.colors}
    kind = WholePalette if len(wanted) <= rule.count else PaletteRule
    return kind(rule.count, palette, guidance.values)


def _dark_to_light(art: Artwork, held: int) -> Artwork:
    lightness = rgb_to_lab(art.image.palette.colors)[held:, 0]
    return art.rearranged([*range(held), *(np.argsort(lightness, kind="stable") + held).tolist()])
