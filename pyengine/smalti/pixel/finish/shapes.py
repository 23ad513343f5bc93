"""The part that a pixel plays, read from which of its neighbours share its colour."""

from enum import IntEnum
from functools import cache

import numpy as np

from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.filters import neighbors
from smalti.imaging.indexed import TRANSPARENT


class Role(IntEnum):
    """Kin are the neighbours, of eight, with the pixel's own colour."""

    SOLID = 0  # part of an area
    LONE = 1  # no kin
    TIP = 2  # half of a pair, or a spur
    JAG = 3  # a bump on an edge, or the doubled corner of a stepped line
    LINE = 4  # part of a line one pixel wide


def find_roles(labels: Ints) -> Bytes:
    """Each pixel's `Role`, (height, width)."""
    kin = [other == labels for other in neighbors(labels, TRANSPARENT)]
    patterns = np.zeros(labels.shape, np.uint8)
    for place, same in enumerate(kin):
        patterns |= same.view(np.uint8) << place
    roles = _role_table()[patterns]
    roles[labels == TRANSPARENT] = Role.SOLID

    # The end of a line is part of it, or each pass would shorten the line.
    ends_line = np.zeros(labels.shape, bool)
    for same, on_line in zip(kin, neighbors(roles == Role.LINE), strict=True):
        ends_line |= same & on_line
    roles[ends_line & (roles == Role.TIP)] = Role.LINE
    return roles


@cache
def _role_table() -> Bytes:
    return np.array([_role(pattern) for pattern in range(256)], np.uint8)


def _role(pattern: int) -> Role:
    kin = [pattern >> place & 1 for place in range(8)]
    if not pattern:
        return Role.LONE
    # Two sides touch across the corner between them, so that corner does not part them.
    joined = [kin[at] or (at % 2 and kin[at - 1] and kin[at - 7]) for at in range(8)]
    if sum(joined[at] and not joined[at - 1] for at in range(8)) > 1:
        return Role.LINE
    if sum(kin[::2]) <= 1:
        return Role.TIP if sum(kin) < 3 else Role.JAG
    turns_a_corner = any(kin[at - 1] and kin[at - 7] and not kin[at] for at in (1, 3, 5, 7))
    return Role.JAG if turns_a_corner and sum(kin) in (3, 4) and sum(kin[::2]) == 2 else Role.SOLID
