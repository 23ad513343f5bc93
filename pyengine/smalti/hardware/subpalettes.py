"""Choosing a few sub-palettes that serve all the areas of a screen.

As in k-means, areas choose their sub-palette and each sub-palette then suits its areas. A new one
starts where the picture is served worst.
"""

from functools import partial

import numpy as np

from smalti.hardware.costs import Costs
from smalti.hardware.machines import Machine
from smalti.hardware.seams import border_amounts
from smalti.imaging.arrays import Floats, Ints
from smalti.steps import Steps

_MOST_ROUNDS = 6
_OFFERS = 2
_WORTHWHILE = 0.9999  # a new colour must cut the cost to this share

Subpalettes = list[list[int]]


def choose(costs: Costs, machine: Machine) -> Steps[Ints]:
    """The sub-palettes, (count, slots). A shared backdrop is the first colour of each."""
    everything = costs.amounts(np.ones(costs.shape, bool).ravel())
    overall = _filled(costs, everything, [], machine.slots)
    yield
    # Once areas have settled around a backdrop it hardly moves, so each likely one gets a trial.
    starts = [[each, *overall[:n], *overall[n + 1 :]] for n, each in enumerate(overall)]
    trials = []
    for start in starts if machine.backdrop else [overall]:
        subpalettes = [start]
        while len(subpalettes) < (machine.subpalettes or 1):
            subpalettes.append(_for_worst_areas(costs, subpalettes, machine))
            _improve(costs, subpalettes, machine)
            yield
        trials.append(subpalettes)
    best = min(trials, key=partial(_cost, costs))
    # The first ones were made to serve many areas, which later ones have taken over.
    for number in range(len(best)):
        trial = [list(each) for each in best[:number] + best[number + 1 :]]
        trial.insert(number, _for_worst_areas(costs, trial, machine))
        _improve(costs, trial, machine)
        best = min(best, trial, key=partial(_cost, costs))
        yield
    return (yield from refine(costs, np.array(best), machine))


def refine(costs: Costs, start: Ints, machine: Machine) -> Steps[Ints]:
    """Change colours one at a time while that helps. The others keep their slots."""
    subpalettes: Subpalettes = start.tolist()
    for _ in range(_MOST_ROUNDS):
        if not _improve(costs, subpalettes, machine):
            break
        yield
    return np.array(subpalettes)


def matched(costs: Costs, start: Ints, attributes: Ints, machine: Machine) -> Ints:
    """Sub-palettes that suit their areas, and agree with their neighbours' at the borders."""
    subpalettes: Subpalettes = start.tolist()
    for number in range(len(start)):  # in turn, or two neighbours would only trade colours
        borders = border_amounts(costs, np.array(subpalettes), attributes)[number]
        amounts = costs.amounts(attributes.ravel() == number) + np.float32(machine.seam) * borders
        _suit(costs, [subpalettes[number]], [amounts], range(machine.backdrop, machine.slots))
    return np.array(subpalettes)


def _by_area(costs: Costs, subpalettes: Subpalettes) -> Floats:
    return np.array([costs.of_areas(each) for each in subpalettes])


def _cost(costs: Costs, subpalettes: Subpalettes) -> float:
    return float(_by_area(costs, subpalettes).min(axis=0).sum())


def _improve(costs: Costs, subpalettes: Subpalettes, machine: Machine) -> bool:
    """One round, in place. Returns whether anything changed."""
    chosen = _by_area(costs, subpalettes).argmin(axis=0)
    amounts = [costs.amounts(chosen == number) for number in range(len(subpalettes))]
    return _suit(costs, subpalettes, amounts, range(machine.slots), machine.backdrop)


def _suit(
    costs: Costs,
    subpalettes: Subpalettes,
    amounts: list[Floats],
    slots: range,
    backdrop: bool = False,
) -> bool:
    """Choose each slot's colour again, for the amounts that its sub-palette must show."""
    before = [*map(list, subpalettes)]
    for slot in reversed(slots):
        totals = [
            _totals(costs, held, each[:slot] + each[slot + 1 :])
            for held, each in zip(amounts, subpalettes, strict=True)
        ]
        if backdrop and slot == 0:
            totals = [np.sum(totals, axis=0)] * len(totals)
        for each, total in zip(subpalettes, totals, strict=True):
            if total.min() < _WORTHWHILE * total[each[slot]]:
                each[slot] = int(total.argmin())
    return subpalettes != before


def _totals(costs: Costs, amounts: Floats, kept: list[int]) -> Floats:
    """The cost of these amounts with each colour beside the kept ones."""
    bins = np.flatnonzero(amounts)
    return np.asarray((costs.with_any(kept, bins) * amounts[bins]).sum(axis=1, dtype=np.float64))


def _filled(costs: Costs, amounts: Floats, kept: list[int], slots: int) -> list[int]:
    """The kept colours, then the best to add, each of which is then chosen once more."""
    chosen = list(kept)
    while len(chosen) < slots:
        chosen.append(int(_totals(costs, amounts, chosen).argmin()))
    for slot in range(len(kept), slots):
        chosen[slot] = int(_totals(costs, amounts, chosen[:slot] + chosen[slot + 1 :]).argmin())
    return chosen


def _for_worst_areas(costs: Costs, subpalettes: Subpalettes, machine: Machine) -> list[int]:
    """Of a few sub-palettes made for badly served areas, the one that helps the screen most."""
    present = _by_area(costs, subpalettes).min(axis=0)
    regrets = present - costs.least
    kept, offers = subpalettes[0][: machine.backdrop], []
    for _ in range(_OFFERS):
        worst = np.arange(len(regrets)) == regrets.argmax()
        offer = _filled(costs, costs.amounts(worst), kept, machine.slots)
        gains = (present - costs.of_areas(offer)).clip(0)
        offers.append((-gains.sum(), offer))
        regrets = np.where(worst, 0, regrets - gains)
    return min(offers)[1]
