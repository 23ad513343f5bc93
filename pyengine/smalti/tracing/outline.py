"""Smoothing a staircase of pixel edges into the line that it stands for, keeping corners."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Ints, Mask
from smalti.steps import Steps
from smalti.tracing.chains import Chains

Points: TypeAlias = NDArray[np.complex128]  # x + iy, which halves the number of array passes

_ARM = 4  # pixel edges; a shorter arm takes a stair for a corner
_CORNER_TURN = 1.05  # radians between the two arms
_CORNER_SHARE = 0.72  # of the turn between arms twice as long: a circle has half, a corner all
_SMOOTHING_PASSES = 5
_MAX_SHIFT = 0.6  # pixels, so that thin shapes keep their width


@dataclass(frozen=True, eq=False)
class Outline:
    """One entry for each point of the chains."""

    points: Points
    tangents: Points  # unit length
    is_corner: Mask  # junctions too


def smooth_outline(chains: Chains) -> Steps[Outline]:
    """Find the corners, and smooth away the stairs between them."""
    stairs = chains.points[:, 0] + 1j * chains.points[:, 1]
    before, after = _neighbors(chains)
    is_corner = yield from _corners(stairs, before, after)
    is_corner[chains.starts[:-1][~chains.is_ring]] = True
    is_corner[chains.starts[1:][~chains.is_ring] - 1] = True
    fixed = np.flatnonzero(is_corner)
    before[fixed] = after[fixed] = fixed
    points = stairs
    for _ in range(_SMOOTHING_PASSES):
        points = (points[before] + points[after]) * 0.25 + points * 0.5
        yield
    shift = points - stairs
    points = stairs + shift * (_MAX_SHIFT / np.maximum(np.abs(shift), _MAX_SHIFT))
    return Outline(points, unit(points[after[after]] - points[before[before]]), is_corner)


def unit(vectors: Points) -> Points:
    """Scale to length one; zero stays zero."""
    scaled: Points = vectors * (1 / (np.abs(vectors) + 1e-12))
    return scaled


def _neighbors(chains: Chains) -> tuple[Ints, Ints]:
    """The place of the point before and after each. Rings wrap, and other chains stop."""
    places = np.arange(len(chains.points))
    before, after = places - 1, places + 1
    first, last = chains.starts[:-1], chains.starts[1:] - 1
    before[first] = np.where(chains.is_ring, last - 1, first)
    after[last] = np.where(chains.is_ring, first + 1, last)
    return before, after


def _corners(stairs: Points, before: Ints, after: Ints) -> Steps[Mask]:
    back, ahead = before, after
    for _ in range(_ARM.bit_length() - 1):
        back, ahead = back[back], ahead[ahead]
    yield
    incoming, outgoing = stairs - stairs[back], stairs[ahead] - stairs
    bend = outgoing * incoming.conj()
    sharp = np.flatnonzero(bend.real < np.cos(_CORNER_TURN) * np.abs(bend))
    yield
    wide = (stairs[ahead[ahead[sharp]]] - stairs[sharp]) * (
        stairs[sharp] - stairs[back[back[sharp]]]
    ).conj()
    turn = np.zeros(len(stairs))
    turn[sharp] = np.abs(np.angle(bend[sharp]))
    wide_turn = np.abs(np.angle(wide))
    # A bump turns sharply at close range only, and a small circle more and more with the range.
    keep = (turn[sharp] >= _CORNER_SHARE * wide_turn) & (wide_turn > _CORNER_TURN)
    earlier: Ints = sharp
    later: Ints = sharp
    for _ in range(2):
        earlier, later = before[earlier], after[later]
        keep &= (turn[sharp] > turn[earlier]) & (turn[sharp] >= turn[later])
    is_corner = np.zeros(len(stairs), bool)
    is_corner[sharp[keep]] = True
    return is_corner
