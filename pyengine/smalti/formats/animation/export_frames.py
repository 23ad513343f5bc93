"""Converted frames on their way into a file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from smalti.animation.timing import Timing
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.art.raster import Raster
from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.indexed import TRANSPARENT, IndexedImage
from smalti.imaging.palette import Palette
from smalti.steps import Steps


@dataclass(frozen=True, eq=False)
class ExportFrames:
    """`cells` gives a frame's indices by its number, so that only one is unpacked at a time."""

    cells: Callable[[int], Ints]
    sizes: tuple[tuple[int, int], ...]  # each frame's (width, height)
    palette: Palette
    timing: Timing
    scale: int = 1
    grid: bool = False
    sheet: SheetOptions = field(default_factory=SheetOptions)
    progress: Callable[[float], object] = lambda share: None

    @cached_property
    def size(self) -> tuple[int, int]:
        """The (width, height) that holds any frame."""
        return max(width for width, _ in self.sizes), max(height for _, height in self.sizes)

    def numbers(self) -> Iterator[int]:
        """The frames' numbers, reporting progress on the way."""
        for number in range(len(self.sizes)):
            self.progress(number / len(self.sizes))
            yield number

    def part(self, numbers: range) -> "ExportFrames":
        """Some of the frames."""
        return replace(
            self,
            cells=lambda number: self.cells(numbers[number]),
            sizes=self.sizes[numbers.start : numbers.stop],
            timing=self.timing.of(numbers),
        )

    def centered(self, number: int) -> Ints:
        """A frame in the middle of `size`."""
        (width, height), (across, down) = self.size, self.sizes[number]
        left, top = (width - across) // 2, (height - down) // 2
        cells = np.full((height, width), TRANSPARENT, np.int16)
        cells[top : top + down, left : left + across] = self.cells(number)
        return cells

    def table(self, needs_clear: bool = False) -> Steps[tuple[Raster, Ints]]:
        """One colour table for all frames, and the row in it for each index."""
        used = np.zeros(len(self.palette) + 1, bool)  # the last place takes TRANSPARENT
        for number in range(len(self.sizes)):
            used[self.centered(number)] = True
            yield
        places = np.append(np.arange(len(self.palette)), TRANSPARENT)
        raster = Raster.of(IndexedImage(places[used][None], self.palette), self.grid, needs_clear)
        return raster, np.where(places == TRANSPARENT, raster.clear or 0, places)

    def changes(self, raster: Raster, rows: Ints, whole: bool) -> Iterator[tuple[int, int, Bytes]]:
        """For each frame, the left, top and pixels of the box that differs from the one before."""
        before = None
        for number in self.numbers():
            cells = rows[self.centered(number)]
            differs = np.ones(cells.shape, bool) if before is None or whole else cells != before
            (top, bottom), (left, right) = (_span(differs.any(axis), self.scale) for axis in (1, 0))
            pixels = replace(raster, cells=cells).enlarge(self.scale, raster.is_indexed)
            yield left, top, np.ascontiguousarray(pixels[top:bottom, left:right])
            before = cells


def _span(marked: ArrayLike, scale: int) -> tuple[int, int]:
    """A frame that changes nothing still draws one cell, so that it keeps its place."""
    places = np.flatnonzero(marked).tolist() or [0]
    return places[0] * scale, (places[-1] + 1) * scale
