"""The grid of a clean enlargement, in which each column repeats the last unless a cell begins."""

import math
from dataclasses import dataclass

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Ints, Picture
from smalti.recovery.lattice import Lines, covering, spacing
from smalti.recovery.pixels import packed
from smalti.steps import Steps

# Evidence is the logarithm of the odds against edges falling on a grid by chance.
_CUT_EVIDENCE = 12.0  # for a grid that does not start and end with the picture
_SLIGHT_EVIDENCE = 4.0  # for cells so small that one repeated column would pass for a grid
_SMALLEST, _SLIGHT = 1.15, 1.5  # pixels a cell
_SURE_EVIDENCE = 8.0  # along each axis
_SURE_EDGES = 5
_COARSER = 1.1  # times: by so much a cut grid must beat one that fills the picture
_LEAST_PEAK, _MOST_PEAKS = 0.6, 64  # in the edges' spectrum. Rounding lowers a true one to 2/π
_TIE = 1e-6  # pixels: an edge at exactly half a pixel may be rounded either way
_BAND = 1 << 19  # pixels compared between yields


@dataclass(frozen=True, eq=False)
class Exact:
    """Boundaries in whole pixels."""

    columns: Lines
    rows: Lines
    sure: bool  # False if there are too few edges to tell, as in a striped flag


def find_exact(picture: Picture) -> Steps[Exact | None]:
    """The coarsest even grid on which every edge lies, if it is coarser than the pixels."""
    edges = yield from _edges(picture)
    if max(map(len, edges)) > limits.ART_SIDE + 1:
        return None
    lengths, fits = picture.shape[1::-1], []
    for each, length in zip(edges, lengths, strict=True):
        fits.append((yield from _fitting(each, length)))
    if not all(fits):
        return None
    chosen = _squarest(fits)
    cells = [spacing(lines) for lines in chosen]
    evidence = [len(each) * math.log(cell) for each, cell in zip(edges, cells, strict=True)]
    if min(cells) < _SMALLEST or (min(cells) < _SLIGHT and sum(evidence) < _SLIGHT_EVIDENCE):
        return None
    sure = min(evidence) >= _SURE_EVIDENCE and min(map(len, edges)) >= _SURE_EDGES
    return Exact(chosen[0], chosen[1], sure)


def _edges(picture: Picture) -> Steps[tuple[Ints, Ints]]:
    """The columns and the rows that differ from the one before."""
    height, width = picture.shape[:2]
    columns, rows = np.zeros(width - 1, bool), np.zeros(height - 1, bool)
    band = max(1, _BAND // width)
    for top in range(0, height, band):
        part = packed(picture[top : top + band + 1])
        columns |= (part[:, 1:] != part[:, :-1]).any(axis=0)
        rows[top : top + band] = (part[1:] != part[:-1]).any(axis=1)
        if columns.sum() > limits.ART_SIDE + 1:
            break
        yield
    return np.flatnonzero(columns) + 1, np.flatnonzero(rows) + 1


def _fitting(edges: Ints, length: int) -> Steps[list[Lines]]:
    """The grids that hold all the edges, the likeliest first."""
    fits = []
    for count in range(len(edges) + 1, min(length, limits.ART_SIDE) + 1):
        cell = length / count
        for rounding in (0.0, 0.5):  # programs sample a pixel at its middle or at its corner
            places = np.rint((edges - rounding) / cell).astype(np.intp)
            if _holds(edges - rounding - places * cell, places, cell):
                lines = np.ceil(np.arange(count + 1) * cell + rounding - 0.5 - _TIE)
                lines[places] = edges
                if lines[0] == 0 and lines[-1] == length and (np.diff(lines) > 0).all():
                    fits.append(lines)
                    break
        if count % 128 == 0:
            yield
    cut = yield from _fitting_cut(edges, length)
    if cut is not None and (not fits or spacing(cut) > _COARSER * spacing(fits[0])):
        fits.insert(0, cut)
    return fits


def _fitting_cut(edges: Ints, length: int) -> Steps[Lines | None]:
    """The coarsest grid with any offset, as when a picture is cropped after it was enlarged."""
    if len(edges) < 4:
        return None
    size = 1 << (16 * length).bit_length()
    comb = np.zeros(size)
    comb[edges] = 1 / len(edges)
    spectrum = np.fft.rfft(comb)
    strength = np.abs(spectrum)
    mirrored = np.append(strength, strength[-2])
    peaks = np.flatnonzero((strength[1:] > mirrored[:-2]) & (strength[1:] >= mirrored[2:])) + 1
    yield
    for peak in peaks[strength[peaks] > _LEAST_PEAK][:_MOST_PEAKS]:
        phase = np.angle(spectrum[peak]) / (2 * np.pi)
        places = np.rint(edges * (peak / size) + phase).astype(np.intp)
        if not (np.diff(places) > 0).all():
            continue
        places -= places[0]
        cells = size / (peak + np.linspace(-2, 2, 81))
        cells = np.append(np.rint(size / peak), cells)  # a whole size comes first, and wins a tie
        misses = edges - cells[:, None] * places
        best = np.ptp(misses, axis=1).argmin()
        start = (misses[best].min() + misses[best].max()) / 2
        evidence = (len(edges) - 2) * math.log(cells[best])
        if _holds(misses[best] - start, places, cells[best]) and evidence > _CUT_EVIDENCE:
            lines: Lines = np.rint(start + np.arange(places[-1] + 1) * cells[best])
            lines[places] = edges
            return covering(lines, 0, length)
    return None


def _holds(misses: Lines, places: Ints, cell: float) -> bool:
    # Whole cells have no ties. With them, a grid of two pixels would hold any edge at all.
    if abs(cell - round(cell)) < _TIE and len(misses) and np.ptp(misses) > 0.5:
        return False
    return bool(np.abs(misses).max(initial=0) <= 0.5 + _TIE and (np.diff(places) > 0).all())


def _squarest(fits: list[list[Lines]]) -> list[Lines]:
    """An axis with few edges fits many grids, so it takes the other's cell size if it can."""
    chosen = [each[0] for each in fits]
    fine, coarse = (0, 1) if spacing(chosen[0]) <= spacing(chosen[1]) else (1, 0)
    for lines in fits[coarse]:
        rounding = 0.5 / (len(chosen[fine]) - 1) + 0.5 / (len(lines) - 1)  # of the picture's sides
        if abs(spacing(lines) - spacing(chosen[fine])) <= rounding:
            chosen[coarse] = lines
            break
    return chosen
