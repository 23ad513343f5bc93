"""Removing stray pixels and jagged steps.

A pixel may take a neighbour's colour when the harm is within the strength's allowance. Harm, in
ΔE, is the error that the change adds plus how much the pixel stands out in the source.
"""

import math
from itertools import product

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.filters import RING, neighbors
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.finish.scene import IMPORTANT, Scene, length
from smalti.pixel.finish.shapes import Role, find_roles
from smalti.steps import Steps

_ALLOWANCE = 20.0  # ΔE per unit of strength, near zero; it grows without limit towards 1
# Each role's share of the allowance, and the most it gets in ΔE. A line goes only if the source
# hardly shows it.
_LIMITS = {
    Role.LONE: (1.0, 1e6),
    Role.TIP: (0.7, 25.0),
    Role.JAG: (0.6, 25.0),
    Role.LINE: (0.4, 5.0),
}
_STANDING_OUT = 0.5  # weight of a pixel's contrast in the source
_SUPPORT = 1.0  # ΔE that each neighbour of a colour counts in its favour
_JAG_SUPPORT = 4  # neighbours that a colour needs to take over a jag, or it makes a new one
_PASSES = 2
_PIXELS_PER_STEP = 1 << 17


def clean_up(labels: Ints, scene: Scene, strength: float) -> Steps[Ints]:
    """Tidy `labels`. Every colour keeps a pixel; at strength 1 see `remove_lone_pixels`."""
    allowance = _ALLOWANCE * strength / math.sqrt(max(1 - strength, 1e-9))
    limits = np.zeros(len(Role), np.float32)
    for role, (share, most) in _LIMITS.items():
        limits[role] = min(share * allowance, most)
    before = labels
    for _ in range(_PASSES):
        labels = yield from _sweep(labels, scene, limits)
    if scene.foreign_among:
        labels = np.where(scene.foreign_among(labels != before, labels), before, labels)
    if strength == 1:
        labels = yield from remove_lone_pixels(labels, scene)
    return labels


def remove_lone_pixels(labels: Ints, scene: Scene) -> Steps[Ints]:
    """Leave alone only pixels that are important, pinned or without an opaque neighbour.

    A colour's last pixel gains a companion instead, if a neighbour can be spared.
    """
    limits = np.zeros(len(Role), np.float32)
    limits[Role.LONE] = _LIMITS[Role.LONE][1]
    labels = yield from _sweep(labels, scene, limits)
    free = ~scene.pinned & (scene.importance < IMPORTANT) & (labels != TRANSPARENT)
    has_neighbor = np.any(neighbors(labels != TRANSPARENT, 0), axis=0)
    for row, column in np.argwhere((find_roles(labels) == Role.LONE) & free & has_neighbor):
        top, left = max(row - 3, 0), max(column - 3, 0)
        window = slice(top, row + 4), slice(left, column + 4)
        _add_companion(labels[window], free[window], row - top, column - left)
        yield
    return labels


def _add_companion(labels: Ints, free: Mask, row: int, column: int) -> None:
    """Give the pixel's colour to the first neighbour whose loss leaves no new lone pixel."""
    before = find_roles(labels) == Role.LONE
    if not before[row, column]:
        return
    for down, right in RING[::2] + RING[1::2]:
        y, x = row + down, column + right
        if 0 <= y < len(labels) and 0 <= x < labels.shape[1] and free[y, x] and not before[y, x]:
            old, labels[y, x] = labels[y, x], labels[row, column]
            if not ((find_roles(labels) == Role.LONE) & ~before).any():
                return
            labels[y, x] = old


def _sweep(labels: Ints, scene: Scene, limits: Floats) -> Steps[Ints]:
    """Visit each pixel once, in four interleaved grids, so no two neighbours change at once."""
    labels = labels.copy()
    ordinary = np.clip(1 - scene.importance / IMPORTANT, 0, 1) * ~scene.pinned
    contrast = length(scene.colors - sum(neighbors(scene.colors)) / len(RING))
    yield
    for phase, (top, left) in enumerate(product(range(2), repeat=2), 1):
        grid = np.s_[..., top::2, left::2]
        roles = find_roles(labels)[grid]
        spare = limits[roles] * ordinary[grid] - _STANDING_OUT * contrast[grid]
        chosen = np.nonzero((spare > 0) & (roles != Role.SOLID))
        around = np.stack([other[grid][chosen] for other in neighbors(labels, TRANSPARENT)])
        own = labels[grid][chosen]
        colors = scene.colors[grid][:, chosen[0], chosen[1]]
        least_support = np.where(roles[chosen] == Role.JAG, _JAG_SUPPORT, 1)
        new, harm = _best_neighbors(own, around, colors, scene.palette, least_support)
        changes = harm < spare[chosen]

        left_over = np.bincount(labels.ravel() + 1, minlength=len(scene.palette) + 1)[1:]
        lost = np.bincount(own[changes], minlength=len(scene.palette))
        for color in np.flatnonzero((lost > 0) & (lost == left_over)):
            changes[np.argmax(np.where(own == color, harm, -np.inf))] = False
        labels[grid][chosen] = np.where(changes, new, own)
        if phase == 4 or labels.size * 4 > _PIXELS_PER_STEP:
            yield
    return labels


def _best_neighbors(
    own: Ints, around: Ints, colors: Floats, palette: Floats, least_support: Ints
) -> tuple[Ints, Floats]:
    """For each pixel, the best other label of `around` (8, count), and the error that it adds."""
    errors = length(palette.T[:, around] - colors[:, None])
    support = (around[:, None] == around).sum(axis=1)
    errors[(around == own) | (around == TRANSPARENT) | (support < least_support)] = np.inf
    best = np.argmin(errors - _SUPPORT * support, axis=0), np.arange(len(own))
    return around[best], errors[best] - length(palette.T[:, own] - colors)
