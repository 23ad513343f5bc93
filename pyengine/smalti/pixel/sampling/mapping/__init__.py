"""Moving a picture into a fixed palette, as an artist would.

The nearest colour is the wrong question: every dull colour is nearest to the palette's one grey.
Here each pixel is moved to the colour that keeps its hue, its place in the order of light and dark,
and its edges. Whatever follows can then ask for the nearest colour.
"""

from dataclasses import dataclass, replace

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import Histogram, nearest, seed_centers
from smalti.imaging.color import tint_of
from smalti.imaging.filters import dilate
from smalti.imaging.smoothing import bilateral
from smalti.pixel.sampling.mapping import tones
from smalti.pixel.sampling.mapping.choosing import Borders, choose, kept_apart
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.mapping.memory import as_remembered
from smalti.pixel.sampling.mapping.skin import FORBIDDEN, complexions
from smalti.pixel.sampling.mapping.touching_up import with_lost_edges, without_specks
from smalti.steps import Steps

_SHADES = 26  # clusters that the subject is divided into, and as many for the ground
_SUBJECT, _GROUND = -1, 0  # kinds of pixel. Each face adds two more: its skin and its parts
_GROUND_SLACK = 0.3
_CALMING = 5.0  # CIELAB
_TOLERANCE = 70.0
_TOUCHED_UP = 0.5  # the strength from which specks and lost edges are mended
_SHADOW_LIFT = 7.0  # L*: the subject's shadows must not all sink into black
_BIN_WIDTH = 4.0
_FACE_STEP = 4.0  # CIELAB: a face's pixels this alike are one shade
_LEAN = 0.42  # of the way to the next best colour, which dithering may then mix in


@dataclass(frozen=True, eq=False)
class Subject:
    """Maps (height, width) of what is to be moved."""

    colors: Floats  # (3, height, width) CIELAB
    weights: Floats  # 0 where hidden
    salient: Mask
    skin: Mask
    parts: Mask
    spots: Mask  # lone pixels that are meant
    figure: Mask | None  # the people, if they were found


def best_of(gamut: Gamut, colors: Floats, weights: Floats, count: int) -> Steps[Gamut]:
    """The `count` colours of a coarse palette that serve the picture best.

    Those of a rich range are chosen later, when the picture has been mapped to all of it.
    """
    if not gamut.is_coarse:
        return gamut
    histogram = Histogram.of(colors.reshape(3, -1), weights.ravel(), 2 * _BIN_WIDTH, 64)
    costs = gamut.costs(gamut.within_range(histogram.points[0]), tint_of(histogram.points)).T
    shares = histogram.weights**0.7  # so that eyes and other small things get their colour
    chosen: list[int] = []
    for turn in range(3 * count):  # each choice is made again twice, in view of the later ones
        chosen = chosen[turn >= count :]
        errors = np.minimum(costs, costs[chosen].min(axis=0, initial=np.inf)) @ shares
        errors[chosen] = np.inf
        chosen.append(int(errors.argmin()))
        yield
    return replace(gamut, colors=gamut.colors[sorted(chosen)])


def map_flat_colors(colors: Floats, gamut: Gamut) -> Floats:
    """The palette's colour for each of flat art's own, (count, 3). They stay apart if they can."""
    costs = gamut.costs(gamut.within_range(colors[:, 0]), tint_of(colors.T))
    if len(colors) > len(gamut.colors):
        return np.asarray(gamut.colors[costs.argmin(axis=1)])
    return gamut.colors[kept_apart(costs, colors[:, 0], gamut)]


def map_colors(colors: Floats, gamut: Gamut) -> Steps[Floats]:
    """Move colours (3, ...) with no regard to the picture, so that every frame agrees."""
    points = colors.reshape(3, -1)
    # Rounding to a fixed grid, unlike a histogram, does not depend on the other colours.
    keys, inverse = _distinct(points, 2.0)
    costs = gamut.costs(gamut.within_range(keys[0]), tint_of(keys))
    yield
    best, each = costs.argmin(axis=1), np.arange(len(costs))
    moved = yield from _leaning(best, keys, gamut)
    # Where the nearest colour is as good, nothing is moved, and a rich range keeps every nuance.
    fine = costs[each, (yield from nearest(keys, gamut.colors))] <= costs[each, best] + _TOLERANCE
    fine &= not gamut.is_coarse
    return np.where(fine[inverse], points, moved[:, inverse]).reshape(colors.shape)


def map_picture(subject: Subject, gamut: Gamut, retone: bool) -> Steps[Floats]:
    """Move a whole picture. With `retone`, its light and shade may be changed to suit."""
    weights, visible = subject.weights, subject.weights > 0
    strength = gamut.boldness * gamut.coarseness
    if not gamut.is_coarse:
        return (yield from map_colors(subject.colors, gamut))
    face = subject.skin | subject.parts
    true = np.where(face, subject.colors, bilateral(subject.colors, visible, _CALMING))
    if sepia := retone * gamut.hue_choice * tones.tonality(true[:, visible]):
        true[0] = tones.stretched(true[0], weights, 0.0, sepia * strength)
    skin, parts = subject.skin & visible, subject.parts & visible
    people = list(complexions(true, skin, parts, subject.figure, gamut))
    yield

    # Light and shade are fitted to the palette's steps.
    colors, lightness = true.copy(), true[0]
    if retone:
        lightness = tones.stretched(lightness, weights, gamut.hue_choice, strength * (1 - sepia))
        contrast = tones.local_contrast(lightness, visible, gamut.hue_choice, strength)
        lift = _SHADOW_LIFT * min(1, strength) * np.exp(-(((lightness - 18) / 12) ** 2))
        if subject.figure is not None:  # detail behind people would only distract
            contrast *= subject.figure
        # Importance has deepened the subject already.
        lightness += np.where(subject.salient, 0.75 * contrast + lift, contrast)
    colors[0] = gamut.within_range(lightness)
    kinds = np.where(subject.salient & (not people), _SUBJECT, _GROUND)
    for number, person in enumerate(people):
        colors[:, person.skin] = gamut.colors.T[:, person.tones(true[0], gamut)]
        colors[0][person.parts] = person.part_lightness(true[0][person.parts], gamut)
        kinds[person.skin], kinds[person.parts] = 2 * number + 1, 2 * number + 2
    yield

    # The picture is divided into shades, and each shade chooses a colour.
    shades, count = yield from _shades(colors, weights, kinds)
    mass = np.bincount(shades.ravel(), weights.ravel(), count) + 1e-9
    wanted, kind, *source = (
        np.bincount(shades.ravel(), (each * weights).ravel(), count) / mass
        for each in (colors[0], kinds, *true)
    )
    # The ground's own lightness matters less than its hue, so long as its edges stay.
    ground = abs(kind - _GROUND) < 0.5
    tonal = np.where(ground, 1 - _GROUND_SLACK * gamut.hue_choice, 1)
    tints = as_remembered(tint_of(np.array(source, np.float32)), wanted, ground, not people, gamut)
    costs = gamut.costs(wanted, tints, tonal)
    for person in people:
        own = np.unique(shades[dilate(person.skin) & (kinds == _GROUND)])
        costs[own] += person.ground_costs(np.array(source)[:, own], gamut) * gamut.hue_choice
        own = np.unique(shades[person.parts])
        costs[own] += person.part_costs(source[0][own], gamut)
        own, first = np.unique(shades[person.skin], return_index=True)
        costs[own] = FORBIDDEN * (colors[:, person.skin].T[first, None] != gamut.colors).any(axis=2)
    yield
    borders = Borders.of(shades, true, weights, kinds != _GROUND, count)
    places = (yield from choose(costs * mass[:, None], borders, gamut, min(1.0, strength)))[shades]
    if retone and strength > _TOUCHED_UP:
        places = without_specks(places, true, ~subject.parts & ~subject.spots & visible)
        near = (dilate(subject.salient) | bool(people)) & (kinds <= _GROUND) & ~dilate(~visible)
        places = with_lost_edges(places, true, near, gamut)
    moved = yield from _leaning(places.ravel(), colors.reshape(3, -1), gamut)
    return np.where(kinds > _GROUND, gamut.colors.T[:, places], moved.reshape(colors.shape))


def _shades(colors: Floats, weights: Floats, kinds: Ints) -> Steps[tuple[Ints, int]]:
    """Each pixel's shade, and their number. Pixels of different kinds share none."""
    shades, count, visible = np.zeros(kinds.shape, np.intp), 0, weights > 0
    for kind in np.unique(kinds[visible]).tolist():
        own = visible & (kinds == kind)
        if kind > _GROUND:
            found = _distinct(colors[:, own], _FACE_STEP)[1]
        else:
            found = yield from _clusters(colors[:, own], weights[own])
        shades[own] = count + found
        count += int(found.max()) + 1
    return shades, count


def _distinct(points: Floats, step: float) -> tuple[Floats, Ints]:
    """The points (3, count) rounded to a grid: the distinct ones, and each one's place in them."""
    cells = np.rint(points / step).astype(np.int32)
    keys = ((cells[0] + 256) * 1024 + cells[1] + 512) * 1024 + cells[2] + 512
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return (cells[:, first] * step).astype(np.float32), inverse


def _clusters(points: Floats, weights: Floats) -> Steps[Ints]:
    scaled = points * np.array([[1], [1.3], [1.3]], np.float32)
    histogram = Histogram.of(scaled, np.sqrt(weights), _BIN_WIDTH, 4 * _SHADES)
    histogram = Histogram(histogram.points, np.sqrt(histogram.weights), histogram.bin_of)

    def neediest(misses: Floats, _: int) -> Ints:
        return np.array(
            [np.argmax(misses * histogram.weights)] if misses.max() > 1 else [], np.intp
        )

    first = histogram.points.T[[histogram.weights.argmax()]]
    centers = yield from seed_centers(histogram.points, histogram.weights, first, _SHADES, neediest)
    centers = histogram.kmeans(centers, np.ones(len(centers), bool), 3)
    return (yield from nearest(scaled, centers))


def _leaning(places: Ints, wanted: Floats, gamut: Gamut) -> Steps[Floats]:
    """The chosen colours (3, count), each leaning towards what was wanted but still the nearest."""
    chosen = gamut.colors.T[:, places]
    levels = np.argsort(gamut.lightness, kind="stable")
    real = np.interp(wanted[0], gamut.lightness[levels], gamut.colors[levels, 0])
    lean = np.stack([real - chosen[0], *((wanted[1:] - chosen[1:]) * gamut.hue_choice)])
    gaps = gamut.gaps
    room = _LEAN * np.where(gaps > 0, gaps, 100).min(axis=1)[places]
    yield
    return np.asarray(
        chosen + lean * np.minimum(1, room / (np.sqrt((lean * lean).sum(axis=0)) + 1e-6)),
        np.float32,
    )
