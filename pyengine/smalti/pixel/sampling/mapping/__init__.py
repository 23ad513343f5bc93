"""Moving a picture into a fixed palette, as an artist would.

The nearest colour is the wrong question: every dull colour is nearest to the palette's one grey.
Here each pixel is moved to the colour that keeps its hue, its place in the order of light and dark,
and its edges. Whatever follows can then ask for the nearest colour.
"""

from dataclasses import dataclass, replace

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import Histogram, nearest
from smalti.imaging.color import tint_of
from smalti.imaging.filters import dilate
from smalti.imaging.smoothing import bilateral
from smalti.pixel.sampling.mapping import tones
from smalti.pixel.sampling.mapping.backdrops import levelled, with_plain_backdrops
from smalti.pixel.sampling.mapping.choosing import Borders, choose
from smalti.pixel.sampling.mapping.gamut import FORBIDDEN, NEUTRAL, Gamut
from smalti.pixel.sampling.mapping.materials import by_material, shaded, with_clear_backdrop
from smalti.pixel.sampling.mapping.memory import (
    as_remembered,
    with_grey_hair,
    with_white_cloth,
    without_cast,
)
from smalti.pixel.sampling.mapping.sepia import on_one_ramp
from smalti.pixel.sampling.mapping.shades import BIN_WIDTH, GROUND, SUBJECT, Shades, distinct
from smalti.pixel.sampling.mapping.skin import Complexion, complexions
from smalti.pixel.sampling.mapping.touching_up import (
    with_lost_edges,
    with_silhouette,
    without_crumbs,
    without_specks,
)
from smalti.steps import Steps

# Each of these two has a value for any picture, and one for a sitter's.
_GROUND_SLACK = 0.3, 0.75
_SILHOUETTE_SAY = 1.0, 5.0
_LOUD = 1.6  # times the chroma
_STAIN = (0.008, 0.025), (1.5, 0)  # shares of the picture, and the weight of being louder still
_LOUD_BACKDROP = 0.8  # that weight behind a shaded face, which it would outshine
_SITTER = 0.18, 0.02  # of the picture: a smaller figure or face is part of a scene
_PALE_SKIN = 60.0  # L*: hair with highlights of such a colour would look bald
_CALMING = 5.0  # CIELAB
_TOLERANCE = 70.0
_TOUCHED_UP = 0.5  # the strength from which specks and lost edges are mended
_SHADOW_LIFT = 7.0  # L*: the subject's shadows must not all sink into black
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
    inked: Mask | None  # the lines of faces that are line art

    @property
    def sitter(self) -> Mask | None:
        """The figure, if the picture is its portrait in line art."""
        if self.inked is None or self.figure is None:
            return None
        shares = [each[self.weights > 0].mean() for each in (self.figure, self.skin)]
        return self.figure if np.greater(shares, _SITTER).all() else None

    @property
    def foreground(self) -> Mask:
        """What must stand out from the rest. A face alone does so by its skin."""
        if self.figure is not None:
            return self.figure
        return np.asarray(self.salient & ~self.skin.any())


def best_of(gamut: Gamut, colors: Floats, weights: Floats, count: int) -> Steps[Gamut]:
    """The `count` colours of a coarse palette that serve the picture best.

    Those of a rich range are chosen later, when the picture has been mapped to all of it.
    """
    if not gamut.is_coarse:
        return gamut
    histogram = Histogram.of(colors.reshape(3, -1), weights.ravel(), 2 * BIN_WIDTH, 64)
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


def map_colors(colors: Floats, gamut: Gamut) -> Steps[Floats]:
    """Move colours (3, ...) with no regard to the picture, so that every frame agrees."""
    points = colors.reshape(3, -1)
    # Rounding to a fixed grid, unlike a histogram, does not depend on the other colours.
    keys, inverse = distinct(points, 2.0)
    costs = gamut.costs(gamut.within_range(keys[0]), tint_of(keys))
    yield
    best, each = costs.argmin(axis=1), np.arange(len(costs))
    moved = yield from _leaning(best, keys, gamut, gamut)
    # Where the nearest colour is as good, nothing is moved, and a rich range keeps every nuance.
    fine = costs[each, (yield from nearest(keys, gamut.colors))] <= costs[each, best] + _TOLERANCE
    fine &= not gamut.is_coarse
    return np.where(fine[inverse], points, moved[:, inverse]).reshape(colors.shape)


def map_picture(subject: Subject, gamut: Gamut, retone: bool) -> Steps[Floats]:
    """Move a whole picture. With `retone`, its light and shade may be changed to suit."""
    weights, visible, sitter = subject.weights, subject.weights > 0, subject.sitter
    face = subject.skin | subject.parts
    behind = visible & ~face & (True if subject.figure is None else ~subject.figure)
    if not gamut.is_coarse:
        calmed = yield from with_plain_backdrops(subject.colors, behind & retone)
        calmed = yield from levelled(calmed, behind & retone, gamut)
        return (yield from map_colors(calmed, gamut))
    whole, strength = gamut, gamut.boldness * gamut.coarseness
    if touched_up := retone and strength > _TOUCHED_UP:
        gamut = on_one_ramp(gamut, subject.colors[:, visible])
    true = np.where(face, subject.colors, bilateral(subject.colors, visible, _CALMING))
    if sepia := retone * gamut.hue_choice * tones.tonality(true[:, visible]):
        true[0] = tones.stretched(true[0], weights, 0.0, sepia * strength)
    elif touched_up and gamut.hue_choice and not face.any():
        true = without_cast(true, visible)
    if retone and sitter is None:  # a sitter's backdrop is calmed as a material
        true = yield from levelled(true, behind, gamut)
    skin, parts = subject.skin & visible, subject.parts & visible
    people = list(complexions(true, visible, skin, parts, subject.figure, gamut))
    yield

    # Light and shade are fitted to the palette's steps.
    colors = true.copy()
    colors[0] = gamut.within_range(_retoned(true[0], subject, gamut, sepia) if retone else true[0])
    kinds = np.where(subject.foreground, SUBJECT, GROUND)
    for number, person in enumerate(people):
        colors[:, person.skin] = gamut.colors.T[:, person.tones(true[0], subject.inked, gamut)]
        colors[0][person.parts] = person.part_lightness(true[0][person.parts], gamut)
        if subject.inked is not None:
            person.color_lips(true, colors[0], gamut)
        kinds[person.skin], kinds[person.parts] = 2 * number + 1, 2 * number + 2
    yield

    # The picture is divided into shades, and each shade chooses a colour.
    shades = yield from Shades.of(colors, weights, kinds)
    if sitter is not None:
        shades = by_material(shades, colors)
    source, (wanted,) = shades.means(true), shades.means(colors[:1])
    tints = as_remembered(tint_of(source), wanted, shades.kinds, bool(people), gamut)
    if people and subject.inked is not None:
        tints = with_grey_hair(tints, source[0], shades.kinds, people[0].tint)
        tints = with_white_cloth(tints, wanted, shades.kinds)
    costs = _costs(shades, wanted, tints, sitter is not None, gamut)
    for person in people:
        _add_face_costs(costs, person, shades, source, colors, gamut)
    yield
    borders = Borders.of(shades, true, kinds != GROUND, _SILHOUETTE_SAY[sitter is not None])
    chosen = yield from choose(costs * shades.mass[:, None], borders, gamut, min(1.0, strength))
    places = chosen[shades.numbers]
    if sitter is not None:
        chosen = with_clear_backdrop(shades, chosen, costs, sitter & visible, gamut)
        head = visible & (np.arange(len(skin))[:, None] <= np.nonzero(skin)[0].max())
        pale = [person.main for person in people if gamut.lightness[person.main] > _PALE_SKIN]
        places = shaded(shades, chosen, tints, colors[0], head, pale, gamut)
    if touched_up:
        places = _touched_up(places, true, kinds, subject, gamut)
    moved = yield from _leaning(places.ravel(), colors.reshape(3, -1), gamut, whole)
    return np.where(kinds > GROUND, gamut.colors.T[:, places], moved.reshape(colors.shape))


def _costs(shades: Shades, wanted: Floats, tints: Floats, has_sitter: bool, gamut: Gamut) -> Floats:
    # The ground's own lightness matters less than its hue, so long as its edges stay.
    slack = _GROUND_SLACK[has_sitter] * gamut.hue_choice
    ground = shades.kinds == GROUND
    peopled = bool((shades.kinds > GROUND).any())  # then it may be hair or clothes
    costs = gamut.costs(wanted, tints, np.where(ground, 1 - slack, 1), ground & (not peopled))
    # A loud colour can stand for a dull one over an area. As a few pixels, it is a stain.
    shown = shades.numbers[shades.weights > 0]
    areas = np.bincount(shown, minlength=len(costs)) / len(shown)
    loudness = (abs(gamut.tints) - _LOUD * abs(tints[:, None]) - NEUTRAL).clip(0) * gamut.hue_choice
    stain = np.interp(areas, *_STAIN)
    if peopled and not gamut.has_few_skin_tones:
        stain = np.maximum(stain, _LOUD_BACKDROP * ground)
    costs += stain[:, None] * loudness**2
    return costs


def _add_face_costs(
    costs: Floats, person: Complexion, shades: Shades, source: Floats, colors: Floats, gamut: Gamut
) -> None:
    """Skin keeps the tones that it has in `colors`, and its parts and neighbours stay apart."""
    beside = dilate(person.skin) & (shades.kinds[shades.numbers] <= GROUND) & (shades.weights > 0)
    own = np.unique(shades.numbers[beside])
    costs[own] += person.ground_costs(source[:, own], gamut) * gamut.hue_choice
    own = np.unique(shades.numbers[person.parts])
    costs[own] += person.part_costs(source[0][own], gamut)
    own, first = np.unique(shades.numbers[person.skin], return_index=True)
    costs[own] = FORBIDDEN * (colors[:, person.skin].T[first, None] != gamut.colors).any(axis=2)


def _retoned(lightness: Floats, subject: Subject, gamut: Gamut, sepia: float) -> Floats:
    strength, weights = gamut.boldness * gamut.coarseness, subject.weights
    lightness = tones.stretched(lightness, weights, gamut.hue_choice, strength * (1 - sepia))
    contrast = tones.local_contrast(lightness, weights > 0, gamut.hue_choice, strength)
    lift = _SHADOW_LIFT * min(1, strength) * np.exp(-(((lightness - 18) / 12) ** 2))
    if not gamut.hue_choice:
        contrast -= tones.contours(subject.colors) * dilate(subject.salient, 2) * min(1, strength)
    if subject.figure is not None:  # detail behind people would only distract
        contrast *= subject.figure
    # Importance has deepened the subject already.
    return np.asarray(lightness + np.where(subject.salient, 0.75 * contrast + lift, contrast))


def _touched_up(places: Ints, true: Floats, kinds: Ints, subject: Subject, gamut: Gamut) -> Ints:
    visible = subject.weights > 0
    free, faceless = ~subject.parts & ~subject.spots & visible, kinds <= GROUND
    if subject.sitter is not None:
        places = with_silhouette(places, true, subject.sitter, visible, gamut)
        return without_crumbs(places, free & faceless, visible)
    places = without_specks(places, true, free if subject.inked is None else free & ~subject.inked)
    near = (dilate(subject.salient) | ~faceless.all()) & faceless & ~dilate(~visible)
    return with_lost_edges(places, true, near, gamut)


def _leaning(places: Ints, wanted: Floats, gamut: Gamut, whole: Gamut) -> Steps[Floats]:
    """The chosen colours (3, count), leaning to what was wanted but still nearest in `whole`."""
    chosen = gamut.colors.T[:, places]
    levels = np.argsort(gamut.lightness, kind="stable")
    real = np.interp(wanted[0], gamut.lightness[levels], gamut.colors[levels, 0])
    lean = np.stack([real - chosen[0], *((wanted[1:] - chosen[1:]) * gamut.hue_choice)])
    gaps = np.linalg.norm(gamut.colors[:, None] - whole.colors, axis=2)
    room = _LEAN * np.where(gaps > 0, gaps, 100).min(axis=1)[places]
    yield
    return np.asarray(
        chosen + lean * np.minimum(1, room / (np.sqrt((lean * lean).sum(axis=0)) + 1e-6)),
        np.float32,
    )
