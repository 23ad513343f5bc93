"""A sitter's hair and clothes: each material has one main colour, and is shaded along its ramp.

Were each shade to choose alone, the light would split a suit into a grey half and a black one, and
black hair would have no sheen.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.boxes import box_around
from smalti.imaging.clustering import squared_distances
from smalti.imaging.filters import dilate, long_runs, neighbors
from smalti.imaging.flood import piece_areas
from smalti.imaging.smoothing import mean_near
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.mapping.shades import GROUND, SUBJECT, Shades
from smalti.steps import complete

_LIGHT_REACH, _TINT_REACH = 11.0, 3.4  # the bandwidths of the mean shift
_SHIFTS = 12
_LEAST_AREA = 20  # pixels, of a material that is shaded
_ALIKE, _SWALLOWED = 11.0, 0.4  # CIELAB, and the share of the silhouette that is so near
_FOLD = 36  # pixels in and around a mark on cloth: a smaller one looks like a stain
_FOLD_SIGMA = 2.0  # pixels: light and shade finer than this are folds and strands
_BROAD = 0.55  # how much the rest counts
_BIAS = 0.3  # and how much a material's own distance from its main colour
_HAIR_DEPTH, _CLOTH_DEPTH = 0.26, 0.42  # of the step to the next colour, from which it is taken
_SPREAD = 0.8  # the same in standard deviations, so that the main colour keeps most pixels
_RAMP = ((-1, (1.0, 1.5)), (1, (1.25,)))  # two shadows and a highlight, with factors on both
_STEP, _LEAST_STEP = 22.0, 9.0  # L* between two colours of a ramp
_RICHER = 0.2  # the share of chroma that each step up adds
_OFF_RAMP, _TAKEN = 500.0, 900.0


def by_material(shades: Shades, colors: Floats) -> Shades:
    """Merge the shades that differ by little more than light, by mean shift. Faces stay apart."""
    lightness, a, b = shades.means(colors)
    tints = (a + 1j * b) * 70 / (lightness.clip(15) + 20)  # shade dulls a tint
    tints *= 40 / (abs(tints) + 30)
    own = np.stack([lightness / _LIGHT_REACH, tints.real / _TINT_REACH, tints.imag / _TINT_REACH])
    joinable = (shades.kinds[:, None] == shades.kinds) & (shades.kinds <= GROUND)
    joinable |= np.eye(len(joinable), dtype=bool)
    says, modes = joinable * shades.mass**0.4, own
    for _ in range(_SHIFTS):  # a small thing, such as a tie, has a say beyond its area
        pulls = np.exp(-0.5 * squared_distances(own, modes.T).clip(0, 60)) * says
        modes = (own @ pulls.T / pulls.sum(axis=1)).astype(np.float32)
    first = (joinable & (squared_distances(modes, modes.T) < 0.5)).argmax(axis=1)
    kept, numbers = np.unique(first[first], return_inverse=True)
    return Shades(numbers[shades.numbers], shades.weights, shades.kinds[kept])


def with_clear_backdrop(
    materials: Shades, mains: Ints, costs: Floats, sitter: Mask, gamut: Gamut
) -> Ints:
    """The main colours, with another for the backdrop if it would swallow the sitter."""
    areas = materials.mass * (materials.kinds == GROUND)
    backdrop = int(areas.argmax())
    rim = mains[materials.numbers[sitter & dilate(materials.numbers == backdrop)]]
    if not (areas[backdrop] and len(rim)):
        return mains
    clear = (gamut.gaps[:, rim] < _ALIKE).mean(axis=1) < _SWALLOWED
    clear &= abs(gamut.lightness - gamut.lightness[mains[backdrop]]) < 2 * _STEP
    if clear[mains[backdrop]] or not clear.any():
        return mains
    mains = mains.copy()
    mains[backdrop] = np.where(clear, costs[backdrop], np.inf).argmin()
    return mains


def shaded(
    materials: Shades,
    mains: Ints,
    tints: Floats,
    lightness: Floats,
    head: Mask,
    taken: list[int],
    gamut: Gamut,
) -> Ints:
    """Each pixel's place in the palette. No highlight has a `taken` colour if it can be helped."""
    numbers, level = materials.numbers, gamut.lightness
    flat, rise = mains[numbers], _rise(materials, lightness, level[mains])
    spreads = np.sqrt((materials.means(rise[None] ** 2) - materials.means(rise[None]) ** 2).clip(0))
    places, depths = flat.copy(), np.where(head, _HAIR_DEPTH, _CLOTH_DEPTH)
    # Beside something lighter, a light pixel is only a blend of the two.
    fringe = np.max(neighbors(level[flat])[::2], axis=0) > level[flat]
    for side, factors in _RAMP:
        last, limits = mains, np.where(fringe & (side > 0), np.inf, 0)
        for factor in factors:
            colors = _next_colors(last, side, tints, taken, gamut)
            steps = 0.4 * gamut.gaps[last, colors] + 0.6 * abs(level[colors] - level[last])
            steps += 20 * gamut.off_ramp[last, colors]
            limits += factor * np.maximum(depths * steps[numbers], _SPREAD * spreads[0, numbers])
            places, last = np.where(side * rise > limits, colors[numbers], places), colors
    marks = long_runs(places != flat)
    folds = complete(piece_areas(dilate(marks))) > _FOLD
    return np.where(marks & (head | folds), places, flat)


def _rise(materials: Shades, lightness: Floats, levels: Floats) -> Floats:
    """How much lighter each pixel of the sitter is than its material."""
    rise, visible = np.zeros_like(lightness), materials.weights > 0
    areas = np.bincount(materials.numbers[visible], minlength=len(levels))
    for number in np.flatnonzero((materials.kinds == SUBJECT) & (areas >= _LEAST_AREA)).tolist():
        box = box_around((materials.numbers == number) & visible, 0)
        own = (materials.numbers[box] == number) & visible[box]
        mine, near = lightness[box][own], mean_near(lightness[box][None], own, _FOLD_SIGMA)[0][own]
        usual = np.median(mine)
        lit = mine - near + _BROAD * (mine - usual)
        most = lit.std() / 2
        rise[box][own] = lit + np.clip(_BIAS * (usual - levels[number]), -most, most)
    return rise


def _next_colors(last: Ints, side: int, tints: Floats, taken: list[int], gamut: Gamut) -> Ints:
    """The next lighter (1) or darker (-1) colour of each ramp, or its last if there is none."""
    level = gamut.lightness
    costs = gamut.costs(level[last] + side * _STEP, (1 + side * _RICHER) * tints, 0.5)
    costs += _OFF_RAMP * gamut.off_ramp[last]
    costs[:, taken] += _TAKEN * (side > 0)
    costs[side * (level - level[last, None]) <= _LEAST_STEP] = np.inf
    return np.where(np.isfinite(costs.min(axis=1)), costs.argmin(axis=1), last)
