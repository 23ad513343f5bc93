"""Pixel constraints: which colours each output pixel may take."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import nearest
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.steps import Steps

Choice: TypeAlias = tuple[int, ...]  # the palette places that a pixel may take
FREE: Choice = ()
CLEAR: Choice = (TRANSPARENT,)
UNTOUCHED = -1


@dataclass(frozen=True, eq=False)
class PinMap:
    """The pins painted on one grid. `marks` (height, width) holds a choice's place or UNTOUCHED."""

    grid: Grid
    marks: Ints
    # The last answer of `seen_on`, which every frame of a run asks for again.
    _seen: list[tuple[Grid, Ints]] = field(default_factory=list, init=False, repr=False)

    def seen_on(self, grid: Grid) -> Ints:
        """The marks that fall on another grid."""
        if grid == self.grid:
            return self.marks
        if not self._seen or self._seen[0][0] != grid:
            self._seen[:] = [(grid, self._moved_to(grid))]
        return self._seen[0][1]

    def _moved_to(self, grid: Grid) -> Ints:
        if not grid.covers_source:
            return np.full((grid.height, grid.width), UNTOUCHED, np.int16)
        cells = np.indices((grid.height, grid.width), sparse=True)
        rows, columns, inside = grid.cells_in(self.grid, *cells)
        seen = np.where(inside, self.marks[rows, columns], np.int16(UNTOUCHED))
        # On a coarser grid a small pin can fall between the centres. It takes the cell it is in.
        missed = self.marks > 0
        missed[rows[inside], columns[inside]] = False
        rows, columns, inside = self.grid.cells_in(grid, *np.nonzero(missed))
        inside &= seen[rows, columns] <= 0
        seen[rows[inside], columns[inside]] = self.marks[missed][inside]
        return seen


@dataclass(frozen=True, eq=False)
class Constraints:
    """Pins on one grid. `marks` (height, width) holds a place in `choices`; place 0 is FREE."""

    marks: Ints
    choices: tuple[Choice, ...]

    @property
    def pinned(self) -> Mask:
        """The pixels that are not free."""
        return self.marks > 0

    @property
    def clear(self) -> Mask:
        """The pixels that are pinned as transparent."""
        return np.array([choice == CLEAR for choice in self.choices])[self.marks]

    def enforce(self, labels: Ints, colors: Floats, palette: Floats) -> Steps[Ints]:
        """Give each pinned pixel the allowed colour nearest to its own in `colors` (3, h, w)."""
        labels = labels.copy()
        for mark, choice in enumerate(self.choices):
            if len(choice) == 1:
                labels[self.marks == mark] = choice[0]
            elif choice:
                cells, places = self.marks == mark, np.array(choice)
                labels[cells] = places[(yield from nearest(colors[:, cells], palette[places]))]
        return labels


@dataclass(frozen=True, eq=False)
class Pins:
    """All pins. Each stays on the grid where it was painted, so a change of size loses nothing."""

    maps: tuple[PinMap, ...] = ()  # later ones cover earlier ones
    choices: tuple[Choice, ...] = (FREE,)

    def on(self, grid: Grid) -> Constraints:
        """The pins as they fall on `grid`."""
        marks = np.zeros((grid.height, grid.width), np.int16)
        for pin_map in self.maps:
            seen = pin_map.seen_on(grid)
            marks = np.where(seen == UNTOUCHED, marks, seen)
        return Constraints(marks, self.choices)

    def painted(self, grid: Grid, cells: Mask, choice: Choice) -> "Pins":
        """Restrict `cells` of `grid` to `choice`."""
        choices = self.choices if choice in self.choices else (*self.choices, choice)
        below = self.maps
        marks: Ints = np.full(cells.shape, UNTOUCHED, np.int16)
        if below and below[-1].grid == grid:
            below, marks = below[:-1], below[-1].marks.copy()
        marks[cells] = choices.index(choice)
        return Pins((*below, PinMap(grid, marks)), choices)._tidied()

    def following(self, moves: Mapping[int, int]) -> "Pins":
        """Renumber the colours. One that `moves` leaves out is gone, and frees its pixels."""
        moves = {**moves, TRANSPARENT: TRANSPARENT}
        choices = tuple(
            tuple(sorted({moves[place] for place in choice if place in moves}))
            for choice in self.choices
        )
        return replace(self, choices=choices)._tidied()

    def shown_as(self, stand_ins: Mapping[int, int]) -> "Pins":
        """The same marks, with some colours replaced by others."""
        choices = tuple(
            tuple(sorted({stand_ins.get(place, place) for place in choice}))
            for choice in self.choices
        )
        return replace(self, choices=choices) if stand_ins else self

    @property
    def places(self) -> set[int]:
        """The palette places that some pin names."""
        return {place for choice in self.choices for place in choice} - {TRANSPARENT}

    def _tidied(self) -> "Pins":
        """Drop the choices that no pixel has, and join equal ones."""
        used = np.zeros(len(self.choices) + 1, bool)  # the last place takes UNTOUCHED
        for pin_map in self.maps:
            used[pin_map.marks] = True
        wanted = [choice if used[mark] else FREE for mark, choice in enumerate(self.choices)]
        kept = tuple(dict.fromkeys([FREE, *wanted]))
        if kept == (FREE,):
            return Pins()
        if kept == self.choices:
            return self
        table = np.array([*(kept.index(choice) for choice in wanted), UNTOUCHED], np.int16)
        return Pins(
            tuple(PinMap(pin_map.grid, table[pin_map.marks]) for pin_map in self.maps), kept
        )
