"""A sitter's hair and clothes: each material has one main colour, and is shaded along its ramp.

Were each shade to choose alone, the light would split a suit into a grey half and a black one, and
black hair would have no sheen.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import squared_distances
from smalti.imaging.filters import gaussian_blur, long_runs, neighbors
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.mapping.shades import GROUND, SUBJECT, Shades

_LIGHT_REACH, _TINT_REACH = 11.0, 3.4  # the bandwidths of the mean shift
_SHIFTS = 12
_FOLD_SIGMA = 2.0  # pixels: light and shade finer than this are folds and strands
_BROAD = 0.55  # how much the rest counts
_BIAS = 0.3  # and how much a material's own distance from its main colour
_HAIR_DEPTH, _CLOTH_DEPTH = 0.26, 0.42  # of the step to the next colour, from which it is taken
_SPREAD = 0.8  # the same in standard deviations, so that the main colour keeps most pixels
_RAMP = ((-1, (1.0, 1.5)), (1, (1.25,)))  # two shadows and a highlight, with factors on both
_STEP, _LEAST_STEP = 22.0, 9.0  # L* between two colours of a ramp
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
    flat, level = mains[materials.numbers], gamut.lightness
    places, depths = flat.copy(), np.where(head, _HAIR_DEPTH, _CLOTH_DEPTH)
    # Beside something lighter, a light pixel is only a blend of the two.
    fringe = np.max(neighbors(level[flat])[::2], axis=0) > level[flat]
    for number in np.flatnonzero(materials.kinds == SUBJECT).tolist():
        own = (materials.numbers == number) & (materials.weights > 0)
        if not own.any():
            continue
        sums = gaussian_blur(np.stack([lightness * own, own.astype(np.float32)]), _FOLD_SIGMA)
        usual = np.median(lightness[own])
        rise = (1 + _BROAD) * lightness[own] - sums[0][own] / sums[1][own] - _BROAD * usual
        spread, chosen = rise.std(), flat[own]
        rise += np.clip(_BIAS * (usual - level[mains[number]]), -spread / 2, spread / 2)
        for side, factors in _RAMP:
            last, limit = int(mains[number]), np.zeros_like(rise)
            for factor in factors:
                if (color := _next_color(last, side, tints[[number]], taken, gamut)) is None:
                    break
                step = 0.4 * gamut.gaps[last, color] + 0.6 * abs(level[color] - level[last])
                step += 20 * gamut.off_ramp[last, color]
                limit += factor * np.maximum(depths[own] * step, _SPREAD * spread)
                chosen[(side * rise > limit) & ~(fringe[own] & (side > 0))] = last = color
        places[own] = chosen
    return np.where(long_runs(places != flat), places, flat)


def _next_color(last: int, side: int, tint: Floats, taken: list[int], gamut: Gamut) -> int | None:
    """The next lighter (1) or darker (-1) colour of a ramp, if there is one."""
    costs = gamut.costs(gamut.lightness[[last]] + side * _STEP, 0.85 * tint, 0.5)[0]
    costs += _OFF_RAMP * gamut.off_ramp[last]
    costs[taken] += _TAKEN * (side > 0)
    costs[side * (gamut.lightness - gamut.lightness[last]) <= _LEAST_STEP] = np.inf
    return int(costs.argmin()) if np.isfinite(costs.min()) else None
