"""From a method's solution to an artwork in sRGB."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.color import Rgb, lab_to_rgb
from smalti.imaging.palette import Palette, Swatch
from smalti.imaging.resample import resize_map
from smalti.pixel.artwork import SHIFT_UNITS, Artwork, Scope
from smalti.pixel.finish import Scene, finish
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.job import Job
from smalti.pixel.problem import Problem, Solution
from smalti.pixel.sampling.face.assigning import foreign_among
from smalti.pixel.sampling.samples import Samples
from smalti.steps import Steps

DESPECKLE = 0.2  # the clean-up that a smoothing of 1 brings with it
PORTRAIT_DESPECKLE = 0.6  # more, since the parts of a face are safe from it
_MOST_DESPECKLE = 0.9
_MOST_TRIES = 6  # rounds of replacing colours that rounding made equal or idle


@dataclass(frozen=True, eq=False)
class ArtworkBuilder:
    """Names the colours of solutions. The entries of `base` are the problem's held colours."""

    job: Job
    problem: Problem
    base: Artwork
    fixed_palette: Palette | None  # the problem's own, in sRGB

    @classmethod
    def of(cls, job: Job, samples: Samples, base: Artwork, count: int) -> "ArtworkBuilder":
        """State the problem in which the entries of `base` are held."""
        fixed = job.settings.rule.palette
        if fixed is None and samples.flat_colors is not None:
            own = Palette.from_colors(lab_to_rgb(samples.flat_colors))
            if len({*own.swatches, *(Swatch(each.swatch.rgb) for each in base.entries)}) <= count:
                fixed = own
        held = Palette(tuple(entry.swatch for entry in base.entries))
        problem = Problem(
            samples,
            count,
            samples.from_rgb(held.colors),
            base.constraints,
            None if fixed is None else samples.from_rgb(fixed.colors),
        )
        if count == limits.ART_COLORS > len(held) and not problem.visible.all():
            problem = replace(problem, count=count - 1)  # an indexed file needs a place for clear
        return cls(job, problem, base, fixed)

    def sketch(self, solution: Solution) -> Artwork:
        """The solution as it stands, unfinished."""
        shifts = self.base.shifts
        if solution.shifts is not None:
            shifts = np.rint(solution.shifts * SHIFT_UNITS).clip(-127, 127).astype(np.int8)
        return replace(
            self.base,
            entries=self._entries(solution.palette),
            labels=solution.labels,
            indices=solution.labels,
            shifts=shifts,
            pending=Scope.NOTHING,
            edited=None,
            refinish=False,
        )

    def finished(self, solution: Solution, allowed: Mask | None = None) -> Steps[Artwork]:
        """The solution after clean-up, dithering and outlines."""
        art, samples = self.sketch(solution), self.problem.samples
        sampling, options = self.job.settings.sampling, self.job.settings.finish
        # The mapping to a coarse palette has taken out its own specks, but not a shaded face's.
        shaded = samples.skin.any() and samples.inked is None
        mapped = samples.settled and sampling.fixed_palette is not None and not shaded
        if sampling.enhanced and samples.flat_colors is None and not mapped:
            least = (PORTRAIT_DESPECKLE if samples.skin.any() else DESPECKLE) * sampling.smoothing
            options = replace(options, cleanup=max(options.cleanup, min(least, _MOST_DESPECKLE)))
        area = self.job.dither_area
        scene = Scene(
            colors=np.moveaxis(samples.to_lab(np.moveaxis(solution.colors, 0, -1)), -1, 0).copy(),
            palette=samples.to_lab(solution.palette),
            importance=samples.emphasis,
            faces=samples.skin,
            dither_area=None if area is None else resize_map(area, art.grid.width, art.grid.height),
            pinned=self.problem.constraints.pinned,
            allowed=allowed,
            foreign_among=partial(foreign_among, samples=samples, palette=solution.palette),
        )
        return replace(art, indices=(yield from finish(art.labels, scene, options)))

    def completed(self, solution: Solution, keep: list[int]) -> Steps[Artwork]:
        """Finish with every colour outside `keep` distinct and in use, and as many as fit."""
        tried = set[Rgb]()
        refills = self.fixed_palette is None and not self.problem.samples.plain
        for _ in range(_MOST_TRIES if refills else 0):
            art = self.sketch(solution)
            tried |= {entry.swatch.rgb for entry in art.entries}
            places = [*_wasted(art, keep), *range(len(art.entries), self.problem.count)]
            if not places or not len(better := self._worst_served(solution, len(places), tried)):
                break
            places = places[: len(better)]
            palette = np.resize(solution.palette, (max(len(art.entries), places[-1] + 1), 3))
            palette[places] = better
            labels = yield from self.problem.assign(solution.colors, palette)
            solution = replace(solution, labels=labels, palette=palette)
        art = yield from self.finished(solution)
        wasted, first = _wasted(art, keep), _first_places(art, keep)
        kept = [place for place in range(len(art.entries)) if place not in wasted]
        return art.rearranged(
            kept, {place: first[art.entries[place].swatch.rgb] for place in wasted}
        )

    def _entries(self, palette: Floats) -> tuple[PaletteEntry, ...]:
        rounded = Palette.from_colors(self.problem.samples.to_rgb(palette)).swatches
        entries = [
            entry
            if entry.locked or entry.swatch.rgb == swatch.rgb
            else replace(entry, swatch=swatch)
            for entry, swatch in zip(self.base.entries, rounded, strict=False)
        ]
        for color, swatch in zip(palette[len(entries) :], rounded[len(entries) :], strict=True):
            if self.fixed_palette is not None and self.problem.fixed_palette is not None:
                swatch = self.fixed_palette.swatches[
                    np.abs(self.problem.fixed_palette - color).sum(axis=1).argmin()
                ]
            entries.append(PaletteEntry(swatch))
        return tuple(entries)

    def _worst_served(self, solution: Solution, count: int, taken: set[Rgb]) -> Floats:
        """The own colours of the free pixels that lie furthest from their palette colour."""
        free = self.problem.weights > 0
        colors = solution.colors[:, free].T
        misses = ((colors - solution.palette[solution.labels[free]]) ** 2).sum(axis=1)
        ranked = np.argsort(-misses, kind="stable")
        rgb = self.problem.samples.to_rgb(colors[ranked])
        packed = rgb.astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)
        distinct = np.sort(np.unique(packed, return_index=True)[1])[: count + len(taken)]
        fresh = [rank for rank in distinct if tuple(rgb[rank].tolist()) not in taken]
        return self.problem.samples.from_rgb(rgb[fresh[:count]])


def _first_places(art: Artwork, keep: list[int]) -> dict[Rgb, int]:
    """For each colour the one place that stands for it: a kept one, else the most used."""
    by_use = np.argsort(-art.counts, kind="stable").tolist()
    return {art.entries[place].swatch.rgb: place for place in reversed([*keep, *by_use])}


def _wasted(art: Artwork, keep: list[int]) -> list[int]:
    first, counts = _first_places(art, keep), art.counts
    return [
        place
        for place, entry in enumerate(art.entries)
        if place not in keep and (counts[place] == 0 or first[entry.swatch.rgb] != place)
    ]
