"""Finding sub-palettes that hold a drawn picture exactly, if it was drawn within the limits."""

import numpy as np

from smalti.hardware.machines import Machine
from smalti.hardware.tiles import cut
from smalti.imaging.arrays import Ints
from smalti.steps import Steps

_MOST_TRIES = 2000  # placements, for each backdrop
_TRIES_PER_STEP = 50

Colors = frozenset[int]


def pack(indices: Ints, machine: Machine) -> Steps[Ints | None]:
    """The sub-palettes (count, slots), or None if a short search finds none."""
    areas = {frozenset(area.ravel().tolist()) for area in cut(indices, machine.area)}
    if max(map(len, areas)) > machine.slots:
        return None
    commonest = np.argsort(-np.bincount(indices.ravel()), kind="stable").tolist()
    full = [each for each in areas if len(each) == machine.slots]
    backdrops = [[color] for color in commonest if all(color in each for each in full)]
    for shared in backdrops if machine.backdrop else [[]]:
        empty = [frozenset(shared)] * (machine.subpalettes or 1)
        found = yield from _search(empty, sorted(areas, key=sorted), machine.slots)
        if found is not None:
            rows = ([*shared, *sorted(each - {*shared})] or commonest[:1] for each in found)
            return np.array([row + row[-1:] * (machine.slots - len(row)) for row in rows])
    return None


def _search(start: list[Colors], areas: list[Colors], slots: int) -> Steps[list[Colors] | None]:
    """Depth first, always placing the area that has the fewest ways left."""
    stack = [(start, areas)]
    for tries in range(1, _MOST_TRIES):
        if not stack:
            break
        chosen, areas = stack.pop()
        areas = [area for area in areas if not any(area <= each for each in chosen)]
        if not areas:
            return chosen
        ways = [[each for each in set(chosen) if len(each | area) <= slots] for area in areas]
        hardest = min(range(len(areas)), key=lambda n: (len(ways[n]), -len(areas[n])))
        for home in sorted(
            ways[hardest], key=lambda each: (len(each & areas[hardest]), sorted(each))
        ):
            place = chosen.index(home)
            stack.append(([*chosen[:place], home | areas[hardest], *chosen[place + 1 :]], areas))
        if tries % _TRIES_PER_STEP == 0:
            yield
    return None
