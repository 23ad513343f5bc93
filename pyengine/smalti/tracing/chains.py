"""The boundaries of a label map, each one once."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Ints, Mask
from smalti.steps import Steps

OUTSIDE = -2  # the label beyond the map's frame; -1 is left for transparency
_EAST, _SOUTH = 0, 1  # the first two of four directions, clockwise on the screen
_JUNCTION = 16  # a fifth bit beside the exits
_IS_JUNCTION = np.array([bits >= _JUNCTION or bits.bit_count() > 2 for bits in range(32)])
_ONLY_EXIT = {1 << direction: direction for direction in range(4)}
_EDGES_PER_STEP = 20_000


@dataclass(frozen=True, eq=False)
class Chains:
    """Paths along pixel edges. Each runs from junction to junction, or is a ring without one.

    A junction is where three or four edges meet, or a corner of the frame. Chain `i` is
    `points[starts[i]:starts[i + 1]]`; a ring repeats its first point at its end.
    """

    width: int
    height: int
    points: Ints  # (points, 2): x and y of pixel corners, one step apart
    starts: Ints  # (chains + 1,)
    left: Ints  # (chains,): the label on the walker's left, as seen on the screen
    right: Ints
    is_ring: Mask

    def __len__(self) -> int:
        return len(self.left)

    @property
    def is_closed(self) -> Mask:
        """(chains,): whether it ends where it began, be that at a junction."""
        first, last = self.points[self.starts[:-1]], self.points[self.starts[1:] - 1]
        return np.asarray((first == last).all(axis=1))

    @property
    def on_frame(self) -> Mask:
        """(points,): whether its chain runs along the map's frame."""
        return np.repeat(np.minimum(self.left, self.right) == OUTSIDE, np.diff(self.starts))


def find_chains(labels: Ints) -> Steps[Chains]:
    """Trace a map (height, width) of labels from -1 up. Its frame is a boundary too."""
    height, width = labels.shape
    padded = np.full((height + 2, width + 2), OUTSIDE, np.int32)
    padded[1:-1, 1:-1] = labels
    # The pixels round each corner. Leaving in direction d, pixel d is on the left, d + 1 the right.
    around = [padded[:-1, 1:], padded[1:, 1:], padded[1:, :-1], padded[:-1, :-1]]
    exits = np.zeros((height + 1, width + 1), np.uint8)  # one bit for each direction
    for direction in range(4):
        differs = around[direction] != around[(direction + 1) % 4]
        exits += differs.view(np.uint8) * np.uint8(1 << direction)
    exits[::height, ::width] |= _JUNCTION
    yield
    corners, starts, directions, open_count = yield from _walk(exits)
    y, x = np.divmod(np.array(corners, np.int32), width + 1)
    first, heading = np.array(starts[:-1]), np.array(directions)
    sides = np.stack([pixels[y[first], x[first]] for pixels in around])
    each = np.arange(len(first))
    return Chains(
        width,
        height,
        np.stack([x, y], axis=1),
        np.array(starts),
        sides[heading, each],
        sides[(heading + 1) % 4, each],
        each >= open_count,
    )


def _walk(exits: Ints) -> Steps[tuple[list[int], list[int], list[int], int]]:
    """Follow every edge once. A plain loop beats ranking the edges with gathers in WebAssembly.

    Returns the corners passed, where each chain starts among them, each chain's first direction,
    and how many chains come before the rings.
    """
    moves = (1, exits.shape[1], -1, -exits.shape[1])
    on_boundary = np.flatnonzero(exits)
    bits = exits.ravel()[on_boundary]
    junctions = on_boundary[_IS_JUNCTION[bits]]
    marked = exits.ravel().copy()
    marked[junctions] |= _JUNCTION
    unwalked = bytearray(marked.tobytes())
    corners: list[int] = []
    directions: list[int] = []
    starts = [0]
    open_count = pause = 0
    # Every ring has a top left corner, whose exits are east and south.
    for origins in (junctions, on_boundary[bits == (1 << _EAST | 1 << _SOUTH)]):
        open_count = len(directions)
        for origin in origins.tolist():
            while free := unwalked[origin] & 15:
                direction: int | None = _ONLY_EXIT[free & -free]
                directions.append(_ONLY_EXIT[free & -free])
                unwalked[origin] ^= free & -free
                corner = origin
                corners.append(corner)
                while direction is not None:
                    corner += moves[direction]
                    corners.append(corner)
                    remaining = unwalked[corner] ^ (1 << (direction ^ 2))
                    direction = _ONLY_EXIT.get(remaining)
                    unwalked[corner] = remaining if direction is None else 0
                starts.append(len(corners))
                if len(corners) > pause + _EDGES_PER_STEP:
                    pause = len(corners)
                    yield
    return corners, starts, directions, open_count
