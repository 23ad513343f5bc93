"""Making pixel art from scratch, by any method, under the guidance of an earlier artwork."""

from dataclasses import replace

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.frames import Frame, Frames
from smalti.imaging.clustering import closest, squared_distances
from smalti.imaging.color import lab_planes, lab_to_rgb, rgb_to_lab
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork, Ink
from smalti.pixel.inking import Inker
from smalti.pixel.job import Job
from smalti.pixel.methods import METHODS
from smalti.pixel.problem import Problem, Solution
from smalti.pixel.samples import Samples

_METHOD_SHARE = 0.95  # of the progress bar; the finish takes the rest


def convert(job: Job, samples: Samples, earlier: Artwork | None = None) -> Frames[Artwork]:
    """Locked, recoloured and pinned colours of `earlier` keep their values, and its pins hold."""
    base = _carry_guidance(job, earlier or Artwork.blank(job.grid))
    inker = prepare(job, samples, base, _count(job, base))
    problem, held = inker.problem, list(range(len(base.inks)))
    if not problem.visible.any():
        nothing = np.zeros(problem.visible.shape, np.int16)
        labels = yield from problem.constrain(nothing, samples.means, problem.held)
        yield Frame(inker.sketch(Solution(labels, problem.held, samples.means)), 1.0)
        return
    for frame in METHODS[job.options.method](problem):
        if frame is None:
            yield None
            continue
        last = frame
        yield Frame(inker.sketch(last.value), last.progress * _METHOD_SHARE, last.stage, last.error)
    art = yield from inker.completed(last.value, held)
    lightness = rgb_to_lab(art.image.palette.colors)[len(held) :, 0]
    order = [*held, *(np.argsort(lightness, kind="stable") + len(held)).tolist()]
    yield Frame(art.rearranged(order), 1.0, last.stage, last.error)


def prepare(job: Job, samples: Samples, base: Artwork, count: int) -> Inker:
    """State the problem in which the inks of `base` are held."""
    stock = job.stock
    if stock is None and samples.flat_colors is not None:
        own = Palette.from_colors(lab_to_rgb(samples.flat_colors))
        if len({*own.swatches, *(Swatch(ink.swatch.rgb) for ink in base.inks)}) <= count:
            stock = own
    held = Palette(tuple(ink.swatch for ink in base.inks))
    problem = Problem(
        samples,
        count,
        samples.from_rgb(held.colors),
        base.pins.on(job.grid),
        None if stock is None else samples.from_rgb(stock.colors),
    )
    if count == limits.ART_COLORS > len(held) and not problem.visible.all():
        problem = replace(problem, count=count - 1)  # an indexed file needs a place for clear
    return Inker(job, problem, base, stock)


def _distinct(stock: Palette) -> list[Swatch]:
    first = {swatch.rgb: swatch for swatch in reversed(stock.swatches)}
    return [first[rgb] for rgb in dict.fromkeys(swatch.rgb for swatch in stock.swatches)]


def _carry_guidance(job: Job, earlier: Artwork) -> Artwork:
    """A blank artwork on the job's grid, with the inks that the method must hold."""
    guided = {place: earlier.inks[place] for place in earlier.guided}
    inks: dict[tuple[int, ...], Ink] = {}
    if job.stock is not None:
        swatches = _distinct(job.stock)
        if job.options.whole_palette:
            inks = {swatch.rgb: Ink(swatch) for swatch in swatches}
        stock = rgb_to_lab(Palette(tuple(swatches)).colors)
        for place, ink in guided.items():
            gaps = squared_distances(lab_planes(np.array([ink.swatch.rgb], np.uint8)), stock)
            match = swatches[closest(gaps)[0]]
            if not ink.locked or match.rgb == ink.swatch.rgb:
                guided[place] = replace(ink, swatch=match)
    wanted = {ink.swatch.rgb: ink for ink in sorted(guided.values(), key=lambda ink: ink.locked)}
    if len(inks.keys() | wanted.keys()) > limits.ART_COLORS:
        inks = {}  # too many to use them all, so the best are chosen
    inks = {**inks, **{ink.swatch.rgb: wanted[ink.swatch.rgb] for ink in guided.values()}}
    places = {rgb: place for place, rgb in enumerate(inks)}
    pins = earlier.pins.following({old: places[ink.swatch.rgb] for old, ink in guided.items()})
    return replace(Artwork.blank(job.grid, tuple(inks.values())), pins=pins)


def _count(job: Job, base: Artwork) -> int:
    if job.stock is not None and job.options.whole_palette:
        return min(limits.ART_COLORS, max(len(base.inks), len(_distinct(job.stock))))
    if len(base.inks) > job.options.colors:
        raise too_many_guided(len(base.inks), job.options.colors)
    return job.options.colors


def too_many_guided(guided: int, colors: int) -> SmaltiError:
    """The refusal to drop a colour that the user holds."""
    return SmaltiError(
        f"{guided} colours are locked or pinned, but only {colors} are asked for. "
        f"Ask for at least {guided}, or free some."
    )
