"""The centre lines of a mask, as paths."""

from functools import cache

import numpy as np

from smalti.focus.mesh import Points
from smalti.imaging.arrays import Ints, Mask
from smalti.imaging.filters import RING
from smalti.steps import Steps


def _crossings(ring: Mask) -> Ints:
    """How many pieces the neighbours form, given them in `RING` order along the first axis."""
    return np.asarray((~ring[::2] & (ring[1::2] | np.roll(ring[::2], -1, axis=0))).sum(axis=0))


def is_simple(near: Mask) -> bool:
    """Whether the middle of a 3×3 mask can go without parting or opening anything."""
    return bool(_crossings(np.array([near[1 + down, 1 + right] for down, right in RING])) == 1)


@cache
def _removable() -> Mask:
    """For each of two passes and each pattern of neighbours, whether Guo and Hall (1989) thin."""
    n, ne, e, se, s, sw, w, nw = ((np.arange(256) >> bit) & 1 > 0 for bit in range(8))
    one = np.sum([nw | n, ne | e, se | s, sw | w], axis=0)
    other = np.sum([n | ne, e | se, s | sw, w | nw], axis=0)
    simple = (_crossings(np.array([n, ne, e, se, s, sw, w, nw])) == 1) & np.isin(
        np.minimum(one, other), (2, 3)
    )
    return np.stack([simple & ~((s | sw | ~nw) & w), simple & ~((n | ne | ~se) & e)])


def _offsets(width: int) -> Ints:
    return np.array([down * width + right for down, right in RING])


def thin(mask: Mask) -> Steps[Mask]:
    """Peel the mask down to lines one pixel wide, keeping its pieces and holes."""
    padded = np.pad(mask, 1)
    flat, offsets = padded.ravel(), _offsets(padded.shape[1])
    places, idle, turn = np.flatnonzero(flat), 0, 0
    while idle < 2:
        patterns = np.packbits(flat[places[:, None] + offsets], axis=1, bitorder="little")[:, 0]
        gone = _removable()[turn % 2][patterns]
        flat[places[gone]] = False
        places, idle, turn = places[~gone], 0 if gone.any() else idle + 1, turn + 1
        yield
    return padded[1:-1, 1:-1]


def trace(skeleton: Mask) -> list[Points]:
    """The runs between ends and junctions, as x + iy. A loop ends where it began."""
    padded = np.pad(skeleton, 1)
    width, flat = padded.shape[1], padded.ravel()
    places = np.flatnonzero(flat)
    around = places[:, None] + _offsets(width)
    linked = flat[around]
    # A diagonal step is no link where a way round through a side exists.
    linked[:, 1::2] &= ~(linked[:, ::2] | np.roll(linked[:, ::2], -1, axis=1))
    links = {
        place: [other for other, is_linked in zip(others, flags, strict=True) if is_linked]
        for place, others, flags in zip(
            places.tolist(), around.tolist(), linked.tolist(), strict=True
        )
    }
    nodes = {place for place, others in links.items() if len(others) != 2}
    paths = [[place] for place in sorted(nodes) if not links[place]]
    for start in (*sorted(nodes), *links):
        while links[start]:
            path = [start]
            while len(path) == 1 or (path[-1] not in nodes and path[-1] != start):
                following = links[path[-1]].pop()
                links[following].remove(path[-1])
                path.append(following)
            paths.append(path)
    return [np.array(path) % width - 0.5 + 1j * (np.array(path) // width - 0.5) for path in paths]
