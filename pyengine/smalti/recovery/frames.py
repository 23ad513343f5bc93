"""One lattice and one set of colours for all the frames of an animation."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from smalti.errors import SmaltiError
from smalti.imaging.arrays import Picture
from smalti.recovery.cells import Cells
from smalti.recovery.colors import settle_colors
from smalti.recovery.exact import find_exact
from smalti.recovery.finding import Finding, find_lattice
from smalti.recovery.lattice import Lattice, spacing
from smalti.recovery.pixels import packed
from smalti.steps import Steps

_VOTERS = 3  # frames whose grids are compared: those with the most edges
_MIXER = np.uint32(0x9E3779B1)  # odd, so that multiplying by it loses nothing


def find_shared_lattice(pictures: Iterable[Picture]) -> Steps[Finding | None]:
    """A frame alone may be blank, or so plain that it fits a coarser grid than the others."""
    busiest: list[tuple[int, Picture]] = []
    mixed = None
    for picture in pictures:
        values = packed(picture).view(np.uint32)
        if mixed is not None and mixed.shape != values.shape:
            raise SmaltiError("The pictures differ in size. Recover them one by one.")
        # Neighbours differ in this mixture wherever they do in any frame.
        mixed = values if mixed is None else (mixed ^ mixed >> 15) * _MIXER + values
        edges = int(np.count_nonzero(values[:, 1:] != values[:, :-1]))
        busiest = sorted([*busiest, (edges, picture)], key=lambda each: -each[0])[:_VOTERS]
        yield
    assert mixed is not None
    height, width = mixed.shape
    opaque = (mixed ^ mixed >> 8) | 0xFF000000
    exact = yield from find_exact(opaque.view(np.uint8).reshape(height, width, 4))
    if exact and min(spacing(exact.columns), spacing(exact.rows)) >= 2:
        return Finding(Lattice.of(exact.columns / width, exact.rows / height), exact.sure)
    found = []
    for _, picture in busiest:
        if finding := (yield from find_lattice(picture)):
            found.append(finding)
    votes = Counter(each.lattice.size for each in found)
    return max(
        found,
        key=lambda each: (votes[each.lattice.size], each.lattice.size, each.sure),
        default=None,
    )


def settle_shared_colors(frames: list[Cells], at_least: int) -> Steps[list[Picture]]:
    """Cells that are meant to be alike get one colour, whichever frames they are in."""
    noisy = [each.noise for each in frames if each.noise.any()]
    if not noisy:
        pictures = []
        for cells in frames:
            pictures.append((yield from settle_colors(cells)))
        return pictures
    stacked = replace(
        frames[0],
        colors=np.concatenate([each.colors for each in frames], axis=1),
        opaque=np.concatenate([each.opaque for each in frames]),
        noise=np.median(noisy, axis=0),
    )
    return np.split((yield from settle_colors(stacked, at_least)), len(frames))
