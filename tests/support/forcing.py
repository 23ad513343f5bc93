"""The usual way onto a machine's screen: convert freely, then force each tile into the limits.

Each step takes the choice of least CIELAB error, but knows nothing of the source or its faces.
"""

from itertools import combinations

import numpy as np

import smalti
from smalti.hardware.machines import MACHINES, is_bright, to_15_bits
from smalti.hardware.tiles import cut, join
from smalti.imaging.color import rgb_to_lab
from smalti.pixel.tiled.defaults import machine_defaults


def forced(image, hardware, **options):
    """RGB pixels."""
    machine = MACHINES[hardware]
    colors = {"game-boy-color": 32, "nes": 13}.get(hardware)
    options = {**machine_defaults(hardware), **options}
    art = smalti.pixelate(image, machine.size, colors, palette=machine.colors, **options)
    palette = art.palette if machine.colors else to_15_bits(art.palette)
    lab = rgb_to_lab(palette)
    gaps = ((lab[:, None] - lab) ** 2).sum(axis=2)
    areas = cut(art.indices, machine.area)
    counts = np.array([np.bincount(area.ravel(), minlength=len(lab)) for area in areas])
    subpalettes = _subpalettes(machine, palette, lab, gaps, counts)
    chosen = subpalettes[(counts @ gaps[:, subpalettes].min(axis=2)).argmin(axis=1)]
    codes = gaps[areas[..., None], chosen[:, None, None]].argmin(axis=3)

    shape = art.indices.shape
    tables = np.array(
        [cut(join(np.broadcast_to(each[:, None, None], areas.shape), shape)) for each in chosen.T]
    )[:, :, 0, 0].T
    patterns = cut(join(codes, shape)).reshape(-1, 64)
    if machine.usual_tiles:
        patterns = _merged(patterns, tables, gaps, machine.usual_tiles)
    return palette[join(np.take_along_axis(tables, patterns, 1).reshape(-1, 8, 8), shape)]


def _subpalettes(machine, palette, lab, gaps, counts):
    """Of the areas' own commonest colours, the sets that cut the error most, one by one."""
    if machine.subpalettes is None:
        bright = [is_bright(rgb) if any(rgb) else None for rgb in palette.tolist()]
        pairs = combinations(range(len(lab)), 2)
        return np.array([(a, b) for a, b in pairs if {bright[a], bright[b]} != {True, False}])
    ranks = counts.astype(float)
    if machine.backdrop:
        ranks[:, counts.sum(axis=0).argmax()] = np.inf
    offers = np.argsort(-ranks, axis=1, kind="stable")[:, : machine.slots]
    errors, present, chosen = (counts @ gaps[:, offers].min(axis=2)).T, np.inf, []
    for _ in range(machine.subpalettes):
        best = np.minimum(errors, present).sum(axis=1).argmin()
        present = np.minimum(errors[best], present)
        shared, own = np.split(offers[best], [int(machine.backdrop)])
        chosen.append([*shared, *sorted(own, key=lambda place: lab[place, 0])])
    return np.array(chosen)


def _merged(patterns, tables, gaps, limit):
    """Again and again, the pattern that is cheapest to lose gives way to another."""
    distinct, numbers = np.unique(patterns, axis=0, return_inverse=True)
    shown = np.take_along_axis(tables, patterns, 1)
    losses = np.zeros((len(distinct), len(distinct)))
    for number, table, pixels in zip(numbers, tables, shown, strict=True):
        losses[number] += gaps[table[distinct], pixels].sum(axis=1)
    alive = np.ones(len(distinct), bool)
    while alive.sum() > limit:
        extra = np.where(alive & alive[:, None], losses - losses.diagonal()[:, None], np.inf)
        np.fill_diagonal(extra, np.inf)
        gone, heir = divmod(extra.argmin(), len(extra))
        losses[heir] += losses[gone]
        alive[gone], numbers[numbers == gone] = False, heir
    return distinct[numbers]
