"""Keeping a pattern within the pieces that are at hand.

This is a transport problem, solved as an auction: a colour that runs out gets dearer, until the
cells that need it least have gone to others.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from smalti.crafts.matching import appearance, differences
from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.imaging.color import Rgb
from smalti.pixel.artwork import Artwork
from smalti.pixel.finish.thresholds import bayer
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.palette.rules import PaletteRule
from smalti.steps import Steps

_FIRST_RAISE, _RAISE_GROWTH = 0.5, 1.08  # of a price, in squared ΔE: growth ends a price war
_TRIAL_CELLS = 4096  # about so many stand for all while the colours are chosen
_BAND = 1 << 16  # differences between yields


def within_stock(
    art: Artwork, picture: Bytes, rule: PaletteRule, limits: Mapping[Rgb, int]
) -> Steps[Artwork]:
    """Move the cells that a colour has no pieces for. Pinned cells stay.

    `picture` has the colour that each cell stands for, and `limits` the most cells of a colour.
    If the pieces cannot fill the picture, all are used, and the rest is left to buy.
    """
    total = art.indices.size
    shown = {rgb for entry in art.entries for rgb in entry.values}
    offers = [*art.entries]
    offers += [PaletteEntry(each) for rgb, each in rule.swatches.items() if rgb not in shown]
    room = np.array([min(total, limits.get(each.shown.rgb, total)) for each in offers])
    free = (art.indices >= 0) & ~art.constraints.pinned
    if (art.counts <= room[: len(art.entries)]).all() or not free.any():
        return art
    pinned = art.indices[~free & (art.indices >= 0)]
    room = (room - np.bincount(pinned, minlength=len(offers))).clip(0)
    colors = appearance(np.array([each.swatch.rgb for each in offers], np.uint8))
    wanted, present = appearance(picture[free]), art.indices[free].astype(np.intp)
    count = max(rule.count, len(art.entries))
    kept = yield from _chosen(wanted, present, colors, room, art.guided, count)

    costs = yield from _costs(wanted, colors[kept])
    places = np.full(len(offers), -1)
    places[kept] = np.arange(len(kept))
    start = np.where(places[present] >= 0, places[present], costs.argmin(axis=1))
    # Of equal cells, an even scatter moves, and not the top rows.
    rows, columns = np.nonzero(free)
    moved = yield from _auction(costs, start, room[kept], bayer(16)[rows % 16, columns % 16])
    indices = art.indices.copy()
    indices[free] = np.array(kept)[moved]
    used = sorted({*np.unique(indices[indices >= 0]).tolist(), *art.guided})
    labels = np.where(np.isin(art.labels, used), art.labels, indices)
    return replace(art, entries=tuple(offers), labels=labels, indices=indices).rearranged(used)


def _chosen(
    wanted: Floats, present: Ints, colors: Floats, room: Ints, guided: list[int], count: int
) -> Steps[list[int]]:
    """At most `count` offers: those most used when all are allowed, with room for every cell."""
    if len(colors) <= count:
        return list(range(len(colors)))
    step = len(wanted) // _TRIAL_CELLS | 1
    costs = yield from _costs(wanted[::step], colors)
    trial = yield from _auction(costs, present[::step], -(-room // step), np.zeros(len(costs)))
    use = np.minimum(np.bincount(trial, minlength=len(colors)) * step, room)
    ranked = [each for each in np.lexsort((-room, -use)).tolist() if each not in guided]
    kept, spare = ranked[: count - len(guided)], ranked[count - len(guided) :]
    while kept and spare and room[[*guided, *kept]].sum() < len(wanted):
        least, most = min(kept, key=lambda n: room[n]), max(spare, key=lambda n: room[n])
        if room[most] <= room[least]:
            break
        kept[kept.index(least)] = most
        spare.remove(most)
    return [*guided, *kept]


def _costs(wanted: Floats, colors: Floats) -> Steps[Floats]:
    """(cells, colours)."""
    costs, band = np.empty((len(wanted), len(colors)), np.float32), 1 + _BAND // len(colors)
    for start in range(0, len(wanted), band):
        costs[start : start + band] = differences(wanted[start : start + band], colors)
        yield
    return costs


def _auction(costs: Floats, start: Ints, room: Ints, ties: Floats) -> Steps[Ints]:
    """Each cell's colour. No colour passes its room by more than all of them lack together."""
    best, shortfall = costs.argmin(axis=1), len(costs) - int(room.sum())
    if shortfall > 0:  # the shop is one more colour, which has whatever a cell likes best
        costs, room = np.c_[costs, costs.min(axis=1)], np.append(room, shortfall)
    chosen, prices, raised = start.copy(), np.where(room > 0, 0, np.inf), _FIRST_RAISE
    while len(over := np.flatnonzero(np.bincount(chosen, minlength=len(room)) > room)):
        for place in over.tolist():
            cells = np.flatnonzero(chosen == place)
            others = costs[cells] + prices
            others[:, place] = np.inf
            regrets = others.min(axis=1) - costs[cells, place]
            leaving = np.lexsort((ties[cells], regrets))[: len(cells) - room[place]]
            chosen[cells[leaving]] = others[leaving].argmin(axis=1)
            prices[place] = max(prices[place], regrets[leaving[-1]]) + raised
            yield
        raised *= _RAISE_GROWTH
    return np.where(chosen == len(room) - 1, best, chosen) if shortfall > 0 else chosen
