"""From a method's solution to an artwork in sRGB."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.frames import Steps
from smalti.imaging.arrays import Floats
from smalti.imaging.color import Rgb
from smalti.imaging.palette import Palette
from smalti.imaging.resample import resize_map
from smalti.pixel.artwork import SHIFT_UNITS, Artwork, Ink, Reach
from smalti.pixel.finish import Scene, finish
from smalti.pixel.job import Job
from smalti.pixel.problem import Problem, Solution

DESPECKLE = 0.2  # the clean-up that a smoothing of 1 brings with it
_MOST_TRIES = 6  # rounds of replacing colours that rounding made equal or idle


@dataclass(frozen=True, eq=False)
class Inker:
    """Names the colours of solutions. The inks of `base` are the problem's held colours."""

    job: Job
    problem: Problem
    base: Artwork
    stock: Palette | None  # the problem's stock, in sRGB

    def sketch(self, solution: Solution) -> Artwork:
        """The solution as it stands, unfinished."""
        shifts = self.base.shifts
        if solution.shifts is not None:
            shifts = np.rint(solution.shifts * SHIFT_UNITS).clip(-127, 127).astype(np.int8)
        return replace(
            self.base,
            inks=self._inks(solution.palette),
            labels=solution.labels,
            indices=solution.labels,
            shifts=shifts,
            pending=Reach.NOTHING,
            edited=None,
            refinish=False,
        )

    def finished(self, solution: Solution) -> Steps[Artwork]:
        """The solution after clean-up, dithering and outlines."""
        art, options, samples = self.sketch(solution), self.job.options, self.problem.samples
        if options.enhanced and samples.flat_colors is None:
            options = replace(options, cleanup=max(options.cleanup, DESPECKLE * options.smoothing))
        area = self.job.dither_area
        scene = Scene(
            colors=np.moveaxis(samples.to_lab(np.moveaxis(solution.colors, 0, -1)), -1, 0).copy(),
            palette=samples.to_lab(solution.palette),
            importance=samples.emphasis,
            faces=samples.skin,
            dither_area=None if area is None else resize_map(area, art.grid.width, art.grid.height),
            pinned=self.problem.constraints.pinned,
        )
        return replace(art, indices=(yield from finish(art.labels, scene, options)))

    def completed(self, solution: Solution, keep: list[int]) -> Steps[Artwork]:
        """Finish with every colour outside `keep` distinct and in use, and as many as fit."""
        tried = set[Rgb]()
        for _ in range(_MOST_TRIES if self.stock is None else 0):
            art = self.sketch(solution)
            tried |= {ink.swatch.rgb for ink in art.inks}
            places = [*_wasted(art, keep), *range(len(art.inks), self.problem.count)]
            if not places or not len(better := self._worst_served(solution, len(places), tried)):
                break
            places = places[: len(better)]
            palette = np.resize(solution.palette, (max(len(art.inks), places[-1] + 1), 3))
            palette[places] = better
            labels = yield from self.problem.assign(solution.colors, palette)
            solution = replace(solution, labels=labels, palette=palette)
        art = yield from self.finished(solution)
        wasted, first = _wasted(art, keep), _first_places(art, keep)
        kept = [place for place in range(len(art.inks)) if place not in wasted]
        return art.rearranged(kept, {place: first[art.inks[place].swatch.rgb] for place in wasted})

    def _inks(self, palette: Floats) -> tuple[Ink, ...]:
        rounded = Palette.from_colors(self.problem.samples.to_rgb(palette)).swatches
        inks = [
            ink if ink.locked or ink.swatch.rgb == swatch.rgb else replace(ink, swatch=swatch)
            for ink, swatch in zip(self.base.inks, rounded, strict=False)
        ]
        for color, swatch in zip(palette[len(inks) :], rounded[len(inks) :], strict=True):
            if self.stock is not None and self.problem.stock is not None:
                swatch = self.stock.swatches[
                    np.abs(self.problem.stock - color).sum(axis=1).argmin()
                ]
            inks.append(Ink(swatch))
        return tuple(inks)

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
    return {art.inks[place].swatch.rgb: place for place in reversed([*keep, *by_use])}


def _wasted(art: Artwork, keep: list[int]) -> list[int]:
    first, counts = _first_places(art, keep), art.counts
    return [
        place
        for place, ink in enumerate(art.inks)
        if place not in keep and (counts[place] == 0 or first[ink.swatch.rgb] != place)
    ]
