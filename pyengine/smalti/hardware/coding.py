"""Giving each pixel a slot of its area's sub-palette."""

from dataclasses import replace

import numpy as np

from smalti.hardware.costs import BROKEN_PIN, Target
from smalti.hardware.screen import Screen
from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.clustering import closest, squared_distances
from smalti.imaging.filters import enlarge, pad_edges
from smalti.steps import Steps

_FADE = 0.5  # at a border, the share of the neighbour's miss that a colour pays, times `seam`
_EDGE = 0.6  # the cost of each ΔE between two pixels side by side
_SWEEPS = 4  # each over the squares of one colour of a chessboard


def nearest_codes(screen: Screen, target: Target, palette: Floats) -> Screen:
    """The nearest colour that a pixel's pin allows."""
    return replace(screen, codes=_cheapest(_misses(_places(screen), target, palette)))


def calm_codes(screen: Screen, target: Target, palette: Floats) -> Steps[Screen]:
    """Like `nearest_codes`, but with shapes that do not betray the areas or waste tiles.

    As an artist would, it ends a colour short of an area that lacks it, along the picture's own
    contours. It also drops the specks where the picture only hovers between two colours.
    """
    places = _places(screen)
    costs = _misses(places, target, palette)
    yield
    gaps = squared_distances(palette.T, palette)
    if len(screen.subpalettes) > 1:
        lacks = gaps[:, screen.subpalettes].min(axis=2)
        costs += _FADE * screen.machine.seam * target.calm * _lack_nearby(screen, lacks)
        yield
    codes = _cheapest(costs)
    steps, pitch = (np.sqrt(gaps) * np.float32(_EDGE)).ravel(), places * len(palette)
    black = np.indices(codes.shape).sum(axis=0) % 2 == 0
    for sweep in range(_SWEEPS):
        around = pad_edges(np.take_along_axis(places, codes[None], 0)[0])
        active = black == bool(sweep % 2)
        sides = around[:-2, 1:-1], around[2:, 1:-1], around[1:-1, :-2], around[1:-1, 2:]
        active &= np.any([side != around[1:-1, 1:-1] for side in sides], axis=0)
        own = pitch[:, active]
        edges = sum(steps[own + side[active]] for side in sides)
        codes[active] = _cheapest(costs[:, active] + edges / np.sqrt(target.weights[active]))
        yield
    return replace(screen, codes=codes)


def _places(screen: Screen) -> Ints:
    """The colour in each slot at each pixel, (slots, height, width)."""
    return enlarge(screen.subpalettes.T[:, screen.attributes], screen.machine.area)


def _misses(places: Ints, target: Target, palette: Floats) -> Floats:
    misses = np.zeros(places.shape, np.float32)
    for shown, wanted in zip(palette.T, target.colors, strict=True):
        gaps = shown[places] - wanted
        misses += gaps * gaps
    if target.broken.any():
        misses += BROKEN_PIN * target.broken[target.marks, places]
    return misses


def _cheapest(costs: Floats) -> Ints:
    return (
        closest(costs.reshape(len(costs), -1).astype(np.float32))
        .reshape(costs.shape[1:])
        .astype(np.int16)
    )


def _lack_nearby(screen: Screen, lacks: Floats) -> Floats:
    """For each slot at each pixel, how badly the areas nearby lack its colour, fading inwards.

    `lacks` is each colour's squared distance from each sub-palette.
    """
    side, (rows, columns) = screen.machine.area, screen.attributes.shape
    own, around = screen.subpalettes.T[:, screen.attributes], pad_edges(screen.attributes)
    before = (1 - np.arange(side, dtype=np.float32) / (0.75 * side)).clip(0)
    ramps = before, np.ones(side, np.float32), before[::-1]
    total = np.zeros((len(own), rows, side, columns, side), np.float32)
    for down, along in enumerate(ramps):
        line = np.zeros((len(own), rows, columns, side), np.float32)
        for right, across in enumerate(ramps):
            neighbour = around[down : down + rows, right : right + columns]
            line = np.maximum(line, lacks[own, neighbour][..., None] * across)
        total = np.maximum(total, line[:, :, None] * along[:, None, None])
    return total.reshape(len(own), rows * side, -1)
