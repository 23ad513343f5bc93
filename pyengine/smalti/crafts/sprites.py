"""Pixel art charted as it was drawn: its cells stay, and each colour gets one of the range."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from smalti.crafts.matching import appearance, assignment, differences, grouped
from smalti.imaging.arrays import Floats, Ints, Mask, Picture
from smalti.imaging.color import Rgb
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.guidance import Guidance, PaletteEntry
from smalti.pixel.palette.rules import PaletteRule
from smalti.recovery.pixels import packed
from smalti.steps import Steps

_MISSING_COST = 1e6  # of a cell that there is no piece for: more than any difference in colour
_KEPT_BONUS = 1e5  # black, white and a colour that the range has stay, whatever others would gain
_NEAR_END = 10  # how far from black or white a colour counts as that


def enlarged(cells: Picture, width: int, height: int) -> Picture:
    """Repeat the cells to fill a grid that is no smaller."""
    rows, columns = (
        (2 * np.arange(new) + 1) * old // (2 * new)
        for new, old in zip((height, width), cells.shape, strict=False)
    )
    return np.ascontiguousarray(cells[rows[:, None], columns])


def chart_sprite(
    picture: Picture, grid: Grid, rule: PaletteRule, guidance: Guidance, limits: Mapping[Rgb, int]
) -> Steps[Artwork]:
    """`picture` has a pixel for each cell. `limits` is the most cells that a colour may fill."""
    base = rule.start(guidance, grid)
    held, count = base.entries, rule.size(len(base.entries))
    visible = picture[..., 3] > 0
    values, drawn, areas = np.unique(
        packed(picture)[visible], return_inverse=True, return_counts=True
    )
    labels, entries = np.full(visible.shape, TRANSPARENT, np.int16), list(held)
    if len(values):
        taken = {rgb for entry in held for rgb in entry.values}
        free = [PaletteEntry(each) for rgb, each in rule.swatches.items() if rgb not in taken]
        offers = [*held, *free]
        colors = appearance(values.view(np.uint8).reshape(-1, 4))
        stock = np.array([limits.get(each.shown.rgb, visible.size) for each in offers])
        chosen = yield from _matched(colors, areas, _appearances(offers), stock, len(held), count)
        new = [each for each in np.unique(chosen).tolist() if each >= len(held)]
        new.sort(key=lambda each: _appearances([offers[each]])[0, 0])
        order = [*range(len(held)), *new]
        entries = [offers[each] for each in order]
        labels[visible] = np.array([order.index(each) for each in chosen.tolist()])[drawn]
    return (yield from _pinned(replace(base, entries=tuple(entries)), labels, picture))


def rechart_sprite(picture: Picture, art: Artwork) -> Steps[Artwork]:
    """After edits: a cell whose pin is gone returns to the colour that it is drawn in."""
    labels, values = art.labels.copy(), packed(picture)
    edited = np.zeros(labels.shape, bool) if art.edited is None else art.edited
    untouched: Mask = ~edited & ~art.constraints.pinned
    for value in np.unique(values[edited]).tolist():
        same = values == value
        if len(others := labels[same & untouched]):
            labels[same & edited] = np.bincount(others + 1).argmax() - 1
        elif value:
            costs = differences(appearance(picture[same][:1]), _appearances(list(art.entries)))
            labels[same & edited] = costs.argmin()
        else:
            labels[same & edited] = TRANSPARENT
    return (yield from _pinned(art, labels, picture))


def _matched(
    colors: Floats, areas: Ints, offers: Floats, stock: Ints, held: int, count: int
) -> Steps[Ints]:
    """An offer for each drawn colour. The first `held` count as used, whether they are or not."""
    weights = np.sqrt(areas)  # the few pixels of an eye matter too
    costs = differences(colors, offers)
    costs = costs * weights[:, None] - _KEPT_BONUS * 2 * (costs < 1e-4)
    for end in (0, 100):  # an outline is the range's black, and a glint its white
        drawn, sold = (np.abs(each - [end, 0, 0]) @ [1, 2, 2] for each in (colors, offers))
        if drawn.min() < _NEAR_END:
            costs[drawn.argmin(), sold.argmin()] -= _KEPT_BONUS
    if held == count:
        costs = costs[:, :held]
    for size in range(min(len(colors), count, costs.shape[1]), 0, -1):
        groups = yield from grouped(colors, weights, size)
        joined = np.zeros((size, costs.shape[1]))
        np.add.at(joined, groups, costs)
        lacking = np.bincount(groups, areas)[:, None] - stock[: costs.shape[1]]
        chosen = yield from assignment(joined + _MISSING_COST * lacking.clip(0))
        if held + (chosen >= held).sum() <= count:
            break
    return chosen[groups]


def _pinned(art: Artwork, labels: Ints, picture: Picture) -> Steps[Artwork]:
    colors = _appearances(list(art.entries)).astype(np.float32)
    labels = yield from art.constraints.enforce(
        labels, np.moveaxis(appearance(picture), -1, 0).astype(np.float32), colors
    )
    return replace(
        art, labels=labels, indices=labels, pending=Scope.NOTHING, edited=None, refinish=False
    )


def _appearances(entries: list[PaletteEntry]) -> Floats:
    return appearance(np.array([each.swatch.rgb for each in entries], np.uint8).reshape(-1, 3))
