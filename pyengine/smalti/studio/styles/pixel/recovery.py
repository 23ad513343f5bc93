"""Recovery in the document: its cached cells, and its stored form."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Picture
from smalti.imaging.checkerboard import without_checkerboard
from smalti.imaging.framing import Framing
from smalti.recovery.cells import Cells, read_cells
from smalti.recovery.colors import settle_colors
from smalti.recovery.finding import Finding, find_lattice
from smalti.recovery.lattice import Lattice
from smalti.recovery.placement import Recovery, cropped
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache, view_key
from smalti.studio.document import Document
from smalti.studio.style import Json
from smalti.studio.values import typed, whole

# The options that mean nothing to recovery. Changing one goes back to converting.
CONVERTING = (
    "size", "width", "height", "exact", "method", "saturation", "detail", "smoothing", "focus",
    "plain",
)  # fmt: skip
_FURTHEST = 4.0  # times the source's side: a stored line beyond this is damaged
_NEAREST = 1e-9  # and so are two lines as close as this


@dataclass(frozen=True)
class Reader:
    """How a style finds its lattice, and reads the cells of each of its frames."""

    lattice: Callable[[Document, DocumentCache], Steps[Finding | None]]
    cells: Callable[[Recovery, Document, DocumentCache, int], Steps[list[Picture]]]


def found_lattice(document: Document, cache: DocumentCache) -> Steps[Finding | None]:
    """The grid of the crop, if it has one."""

    def find() -> Steps[Finding | None]:
        picture = yield from without_checkerboard(document.source.picture)
        return (yield from find_lattice(cropped(picture, document.framing.crop)[0]))

    return cache.cached("lattice", (document.source, document.framing.crop), find)


def recovered_cells(
    recovery: Recovery, document: Document, cache: DocumentCache, colors: int
) -> Steps[Picture]:
    """The picture with one pixel for each cell, turned as the user sees it."""
    lattice, at_least = recovery.within(document.framing), recovery.least_colors(colors)

    def read() -> Steps[Cells]:
        picture = yield from without_checkerboard((yield from cache.view(document, Framing())))
        return (yield from read_cells(picture, lattice))

    key = view_key(document, Framing()), lattice
    cells = yield from cache.cached("cells", key, read)
    picture = yield from cache.cached(
        "settled cells", (key, at_least), lambda: settle_colors(cells, at_least)
    )
    return np.ascontiguousarray(document.framing.orient(picture))


def _only_frame(
    recovery: Recovery, document: Document, cache: DocumentCache, colors: int
) -> Steps[list[Picture]]:
    return [(yield from recovered_cells(recovery, document, cache, colors))]


STILL_READER = Reader(found_lattice, _only_frame)


def recovery_from(stored: Json | None) -> Recovery | None:
    """Undo `asdict`. See `docs/project-format.md`."""
    if stored is None:
        return None
    right, down = (float(each) for each in stored["offset"])
    if not (abs(right) <= 1 and abs(down) <= 1):
        raise ValueError("the offset is out of range")
    found, before = (
        whole(stored[key], 2, limits.ART_COLORS) for key in ("colors_found", "colors_before")
    )
    return Recovery(lattice_from(stored["lattice"]), (right, down), found, before)


def lattice_from(stored: Json) -> Lattice:
    """Undo `asdict`."""
    axes = [np.array(typed(stored[axis], list), float) for axis in ("columns", "rows")]
    for lines in axes:
        whole(len(lines), 2, limits.ART_SIDE + 1)
        if (
            lines.ndim > 1
            or not (np.abs(lines) < _FURTHEST).all()
            or np.diff(lines).min() < _NEAREST
        ):
            raise ValueError("the lines must rise, near the source")
    return Lattice.of(*axes)
