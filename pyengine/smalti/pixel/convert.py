"""Making pixel art from scratch, by any method, under the guidance of an earlier artwork."""

from dataclasses import replace

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.clustering import closest, squared_distances
from smalti.imaging.color import lab_planes, lab_to_rgb, rgb_to_lab
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork, PaletteEntry
from smalti.pixel.inking import ArtworkBuilder
from smalti.pixel.job import Job
from smalti.pixel.methods import METHODS
from smalti.pixel.problem import Problem, Solution
from smalti.pixel.samples import Samples
from smalti.steps import Update, Updates

_METHOD_SHARE = 0.95  # of the progress bar; the finish takes the rest


def convert(job: Job, samples: Samples, earlier: Artwork | None = None) -> Updates[Artwork]:
    """Locked, recoloured and pinned colours of `earlier` keep their values, and its pins hold."""
    base = _carry_guidance(job, earlier or Artwork.blank(job.grid))
    builder = prepare(job, samples, base, _count(job, base))
    problem, held = builder.problem, list(range(len(base.entries)))
    if not problem.visible.any():
        nothing = np.zeros(problem.visible.shape, np.int16)
        labels = yield from problem.constrain(nothing, samples.means, problem.held)
        yield Update(builder.sketch(Solution(labels, problem.held, samples.means)), 1.0)
        return
    for update in METHODS[job.options.method](problem):
        if update is None:
            yield None
            continue
        last = update
        yield Update(
            builder.sketch(last.value), last.progress * _METHOD_SHARE, last.stage, last.error
        )
    art = yield from builder.completed(last.value, held)
    lightness = rgb_to_lab(art.image.palette.colors)[len(held) :, 0]
    order = [*held, *(np.argsort(lightness, kind="stable") + len(held)).tolist()]
    yield Update(art.rearranged(order), 1.0, last.stage, last.error)


def prepare(job: Job, samples: Samples, base: Artwork, count: int) -> ArtworkBuilder:
    """State the problem in which the inks of `base` are held."""
    fixed_palette = job.fixed_palette
    if fixed_palette is None and samples.flat_colors is not None:
        own = Palette.from_colors(lab_to_rgb(samples.flat_colors))
        if len({*own.swatches, *(Swatch(entry.swatch.rgb) for entry in base.entries)}) <= count:
            fixed_palette = own
    held = Palette(tuple(entry.swatch for entry in base.entries))
    problem = Problem(
        samples,
        count,
        samples.from_rgb(held.colors),
        base.pins.on(job.grid),
        None if fixed_palette is None else samples.from_rgb(fixed_palette.colors),
    )
    if count == limits.ART_COLORS > len(held) and not problem.visible.all():
        problem = replace(problem, count=count - 1)  # an indexed file needs a place for clear
    return ArtworkBuilder(job, problem, base, fixed_palette)


def _distinct(fixed_palette: Palette) -> list[Swatch]:
    first = {swatch.rgb: swatch for swatch in reversed(fixed_palette.swatches)}
    return [first[rgb] for rgb in dict.fromkeys(swatch.rgb for swatch in fixed_palette.swatches)]


def _carry_guidance(job: Job, earlier: Artwork) -> Artwork:
    """A blank artwork on the job's grid, with the inks that the method must hold."""
    guided = {place: earlier.entries[place] for place in earlier.guided}
    entries: dict[tuple[int, ...], PaletteEntry] = {}
    if job.fixed_palette is not None:
        swatches = _distinct(job.fixed_palette)
        if job.options.whole_palette:
            entries = {swatch.rgb: PaletteEntry(swatch) for swatch in swatches}
        fixed_palette = rgb_to_lab(Palette(tuple(swatches)).colors)
        for place, entry in guided.items():
            gaps = squared_distances(
                lab_planes(np.array([entry.swatch.rgb], np.uint8)), fixed_palette
            )
            match = swatches[closest(gaps)[0]]
            if not entry.locked or match.rgb == entry.swatch.rgb:
                guided[place] = replace(entry, swatch=match)
    wanted = {
        entry.swatch.rgb: entry for entry in sorted(guided.values(), key=lambda entry: entry.locked)
    }
    if len(entries.keys() | wanted.keys()) > limits.ART_COLORS:
        entries = {}  # too many to use them all, so the best are chosen
    entries = {
        **entries,
        **{entry.swatch.rgb: wanted[entry.swatch.rgb] for entry in guided.values()},
    }
    places = {rgb: place for place, rgb in enumerate(entries)}
    pins = earlier.pins.following({old: places[entry.swatch.rgb] for old, entry in guided.items()})
    return replace(Artwork.blank(job.grid, tuple(entries.values())), pins=pins)


def _count(job: Job, base: Artwork) -> int:
    if job.fixed_palette is not None and job.options.whole_palette:
        return min(limits.ART_COLORS, max(len(base.entries), len(_distinct(job.fixed_palette))))
    if len(base.entries) > job.options.colors:
        raise too_many_guided(len(base.entries), job.options.colors)
    return job.options.colors


def too_many_guided(guided: int, colors: int) -> SmaltiError:
    """The refusal to drop a colour that the user holds."""
    return SmaltiError(
        f"{guided} colours are locked or pinned, but only {colors} are asked for. "
        f"Ask for at least {guided}, or free some."
    )
