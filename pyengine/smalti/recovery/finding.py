"""Finding the lattice of a picture, and judging whether it has one."""

from dataclasses import dataclass

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Picture
from smalti.recovery.exact import find_exact
from smalti.recovery.lattice import Lattice, Lines, covering, spacing
from smalti.recovery.period import FEWEST_CELLS, fundamental, rhythm, sizes_to_try
from smalti.recovery.pixels import has_few_colors
from smalti.recovery.probing import stand_out
from smalti.recovery.profiles import profiles_across
from smalti.recovery.tracking import midway, steadiness, track
from smalti.steps import Steps

# Scores of `rhythm`.
_STRONG = 0.1  # a grid, even if it drifts
_FAINT = 0.025  # a grid if it is steady too; bricks and railings score as much, but are not
_TRACE = 0.012  # the same, once the user says that there is a grid
_OBLONG = 0.25  # above this, the two axes may have different cell sizes
_NEARLY = 0.9  # the share of the square cells' score that oblong cells must also reach
_STEADY = 0.48  # the least `steadiness` of a faint grid
_BENDS = 0.4  # bends count for less, as they show a JPEG's blocks as well
_MOST_OBLONG = 1.8  # cells that seem twice as long one way are square ones that come in pairs
_ALIKE = 6  # places among the sizes tried: how far the two axes of square cells may differ
_FEWEST_SURE = 8, 14  # cells each way, with a strong score and with a faint one


@dataclass(frozen=True)
class Finding:
    """`sure` means that the picture counts as enlarged pixel art without the user saying so."""

    lattice: Lattice
    sure: bool


def find_lattice(picture: Picture) -> Steps[Finding | None]:
    """None if there is no trace of a grid. Pixel art at its true size has a cell for each pixel."""
    height, width = picture.shape[:2]
    exact = yield from find_exact(picture)
    # Uneven cells, or lines between cells, fit some very fine grid by chance.
    doubtful = exact is None or min(spacing(exact.columns), spacing(exact.rows)) < 2
    found = (yield from _by_rhythm(picture)) if doubtful else None
    if exact and not (found and found.sure and 3 * found.lattice.size[0] < len(exact.columns)):
        return Finding(Lattice.of(exact.columns / width, exact.rows / height), exact.sure)
    small = max(width, height) <= limits.ART_SIDE
    if small and not (found and found.sure) and has_few_colors(picture):
        return Finding(_even_lattice(width, height), False)
    return found


def lattice_of_size(
    picture: Picture, across: int, down: int, found: Finding | None
) -> Steps[Lattice]:
    """A lattice of `across` by `down` cells. It follows the picture's edges if they fit."""
    axes = []
    for axis, (count, view) in enumerate(((across, picture), (down, picture.swapaxes(0, 1)))):
        lines = np.linspace(0, 1, count + 1)
        if found and found.lattice.size[axis] == count:
            lines = np.array((found.lattice.columns, found.lattice.rows)[axis])
        elif count >= FEWEST_CELLS and (size := view.shape[1] / count) >= 3:
            edges = (yield from profiles_across(view)).edges
            if (yield from rhythm(edges, np.array([size])))[0] >= _STRONG:
                tracked = covering((yield from track(edges, size)), 0, view.shape[1])
                lines = tracked / view.shape[1] if len(tracked) == len(lines) else lines
        axes.append(lines)
    return Lattice.of(*axes)


def _even_lattice(across: int, down: int) -> Lattice:
    """Equal cells from edge to edge."""
    return Lattice.of(np.linspace(0, 1, across + 1), np.linspace(0, 1, down + 1))


def _by_rhythm(picture: Picture) -> Steps[Finding | None]:
    lengths = picture.shape[1::-1]
    if min(lengths) < 2 * FEWEST_CELLS:
        return None
    sizes = sizes_to_try(min(lengths))
    across = yield from profiles_across(picture)
    down = yield from profiles_across(picture.swapaxes(0, 1))
    best = yield from _best_sizes((across.edges, down.edges), sizes)
    score, bent = best.credible(1), False
    for profiles in zip(across.bends, down.bends, strict=True) if score < _STRONG else ():
        bends = yield from _best_sizes(profiles, sizes)
        if (rival := bends.credible(_BENDS)) > score:
            best, score, bent = bends, rival, True
    if score < _TRACE:
        return None
    axes = []
    for profile, size, length in zip(best.profiles, best.sizes, lengths, strict=True):
        lines = yield from track(profile, size)
        axes.append(covering(midway(lines) if bent else lines, 0, length) / length)
    lattice = Lattice.of(*axes)
    fewest = _FEWEST_SURE[score < 2 * _STRONG]
    fits = min(lattice.size) >= fewest and max(lattice.size) <= limits.ART_SIDE
    return Finding(lattice, fits and score >= _FAINT and stand_out(picture, lattice))


@dataclass(frozen=True, eq=False)
class _Rhythm:
    profiles: tuple[Lines, Lines]
    sizes: list[float]  # of a cell, across and down
    score: float  # the geometric mean of both axes, so that stripes score nothing

    def credible(self, weight: float) -> float:
        """The weighted score, or 0 if it is neither strong nor steady."""
        score = weight * self.score
        if _TRACE <= score < _STRONG and min(map(steadiness, self.profiles, self.sizes)) < _STEADY:
            return 0
        return score


def _best_sizes(profiles: tuple[Lines, Lines], sizes: Lines) -> Steps[_Rhythm]:
    scores = []
    for profile in profiles:
        scores.append((yield from rhythm(profile, sizes)).clip(0))
    shared = fundamental(np.sqrt(scores[0] * scores[1]))
    start = max(0, shared - _ALIKE)
    places = [start + int(each[start : shared + _ALIKE + 1].argmax()) for each in scores]
    own = [fundamental(each) for each in scores]
    own_score, score = (float(np.sqrt(scores[0][a] * scores[1][b])) for a, b in (own, places))
    ratio = sizes[max(own)] / sizes[min(own)]
    if own_score > _OBLONG and ratio < _MOST_OBLONG and own_score > _NEARLY * score:
        places, score = own, own_score
    return _Rhythm(profiles, [float(sizes[place]) for place in places], score)
