"""Telling whether a picture is pixel art, at its true size or enlarged."""

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Picture
from smalti.recovery.exact import find_exact
from smalti.recovery.finding import Finding
from smalti.recovery.lattice import Lattice, spacing
from smalti.recovery.pixels import distinct_colors, has_few_colors, packed
from smalti.steps import Steps

_TINY, _SMALL = 64, 128  # pixels a side
_FEW_COLORS = 64  # a grey photo or a smooth logo has more
_LEAST_EDGES = 3  # each way, on an even grid, for a simple figure to count as enlarged
# A larger picture must have flat areas, unlike a dithered photo, and lone pixels, unlike a logo.
_LEAST_FLAT, _LEAST_LONE = 0.5, 0.2


def sprite_lattice(picture: Picture, found: Finding | None) -> Steps[Lattice | None]:
    """Its cells, or None for any other picture. `found` is what `find_lattice` said of it."""
    height, width = picture.shape[:2]
    if found and max(found.lattice.size) > limits.ART_SIDE:
        return None
    if found and found.sure:
        return found.lattice
    if not has_few_colors(picture):
        return None
    if exact := (yield from find_exact(picture)):
        across, down = spacing(exact.columns), spacing(exact.rows)
        values = packed(picture)
        edges = min(int(np.diff(each).any(axis=0).sum()) for each in (values, values.T))
        if edges >= _LEAST_EDGES and across >= 2 and abs(across - down) < 0.5:
            return Lattice.of(exact.columns / width, exact.rows / height)
    if _is_true_size(picture):
        return Lattice.of(np.linspace(0, 1, width + 1), np.linspace(0, 1, height + 1))
    return None


def _is_true_size(picture: Picture) -> bool:
    side = max(picture.shape[:2])
    if side > limits.ART_SIDE:
        return False
    colors = distinct_colors(picture)
    if len(colors) < 2 and side > _TINY:
        return False
    if len(colors) > _FEW_COLORS:
        return side <= _TINY and bool(np.ptp(colors, axis=1).any()) and _flat_share(picture) > 0.1
    if side <= _SMALL:
        return True
    steps = np.diff(packed(picture)) != 0
    lone = (steps[:, 1:] & steps[:, :-1]).sum() / max(1, steps.sum())
    return _flat_share(picture) >= _LEAST_FLAT and bool(lone >= _LEAST_LONE)


def _flat_share(picture: Picture) -> float:
    """How many pixels repeat the one to their left."""
    same = np.diff(packed(picture)) == 0
    return float(same.sum() / max(1, same.size))
