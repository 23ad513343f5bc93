"""From the colours that the pixels stand for to a screen that the machine can show."""

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from smalti.hardware import seams, subpalettes
from smalti.hardware.coding import calm_codes, nearest_codes
from smalti.hardware.costs import Costs, Target
from smalti.hardware.machines import GAME_BOY, Machine, is_bright
from smalti.hardware.mixing import Mixing
from smalti.hardware.packing import pack
from smalti.hardware.screen import Screen
from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import nearest
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.filters import enlarge
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork
from smalti.steps import Steps

_SEAM_ROUNDS = 2  # of matching the sub-palettes at their borders
_STAYING = 1e-3  # an area keeps its sub-palette unless another is cheaper by this much


def target_of(art: Artwork, colors: Floats, weights: Floats) -> Target:
    """The wanted picture, with the artwork's pins. A clear pin asks for no colour."""
    pins = art.constraints
    broken = np.zeros((len(pins.choices), len(art.entries)), bool)
    for mark, choice in enumerate(pins.choices):
        if choice and min(choice) >= 0:
            broken[mark] = ~np.isin(np.arange(len(art.entries)), choice)
    return Target(colors, weights, pins.marks, broken)


def fit_screen(
    machine: Machine,
    art: Artwork,
    target: Target,
    palette: Floats,
    mixing: Mixing | None,
    drawn: bool,
) -> Steps[Screen]:
    """Choose the sub-palettes among the artwork's colours, and one for each area.

    If the picture is `drawn` for the machine, every pixel is meant, and its seams are too.
    """
    chosen = _given_subpalettes(machine, art)
    attributes = np.zeros(np.array(target.weights.shape) // machine.area, np.intp)
    if machine is not GAME_BOY:
        costs = Costs(_holding_locks(target, art, palette), palette, machine.area, mixing)
        yield
        free = chosen is None
        if free and drawn and not art.guided:
            own = yield from nearest(target.colors.reshape(3, -1), palette)
            chosen = yield from pack(own.reshape(target.weights.shape), machine)
        chosen = (yield from subpalettes.choose(costs, machine)) if chosen is None else chosen
        attributes = yield from seams.attribute(costs, chosen, 0 if drawn else machine.seam)
        for _ in range(_SEAM_ROUNDS if free and not drawn else 0):
            chosen = subpalettes.matched(costs, chosen, attributes, machine)
            attributes = yield from seams.attribute(costs, chosen, machine.seam)
    assert chosen is not None
    screen = Screen(machine, _lightest_first(chosen, art, machine), attributes, attributes)
    if mixing or drawn:
        return nearest_codes(screen, target, palette)
    return (yield from calm_codes(screen, target, palette))


def mend_screen(screen: Screen, art: Artwork, target: Target, palette: Floats) -> Steps[Screen]:
    """Follow an edit, changing no area that still shows what is wanted."""
    machine, chosen = screen.machine, _given_subpalettes(screen.machine, art)
    costs = Costs(target, palette, machine.area, None)
    yield
    if chosen is None:
        chosen = yield from subpalettes.refine(costs, screen.subpalettes, machine)
    by_area = np.array([costs.of_areas(each) for each in chosen.tolist()])
    if machine.subpalettes is None:  # the numbers of pairs mean nothing
        pairs = screen.subpalettes[screen.attributes.ravel()]
        stays = (np.sort(chosen)[:, None] == np.sort(pairs)).all(axis=2)
    else:
        stays = np.arange(len(chosen))[:, None] == screen.attributes.ravel()
    attributes = np.where(stays, by_area * (1 - _STAYING) - _STAYING, by_area).argmin(axis=0)
    moved = replace(screen, subpalettes=chosen, attributes=attributes.reshape(costs.shape))
    mended = nearest_codes(moved, target, palette)
    # Where a colour fills two slots, a pixel keeps its own, or shared patterns would part.
    return replace(
        mended, codes=np.where(moved.indices == mended.indices, screen.codes, mended.codes)
    )


def allowed_colors(screen: Screen, count: int) -> Mask:
    """Which of `count` colours each pixel may take, (colours, height, width)."""
    held = (screen.subpalettes == np.arange(count)[:, None, None]).any(axis=2)
    return enlarge(held[:, screen.attributes], screen.machine.area)


def showing(screen: Screen, indices: Ints) -> Screen:
    """The screen with these colours, wherever their area has them."""
    codes, chosen = screen.codes, enlarge(screen.attributes, screen.machine.area)
    for slot in reversed(range(screen.machine.slots)):
        codes = np.where(screen.subpalettes[chosen, slot] == indices, np.int16(slot), codes)
    return replace(screen, codes=codes)


def _given_subpalettes(machine: Machine, art: Artwork) -> Ints | None:
    """Those that the machine fixes: the Game Boy's shades, and the Spectrum's pairs."""
    if machine is GAME_BOY:
        return _lightest_first(np.arange(len(art.entries))[None], art, machine)
    if machine.subpalettes is not None:
        return None
    shown = [entry.shown.rgb for entry in art.entries]
    pairs = [
        (one, other)
        for one, other in combinations_with_replacement(range(len(shown)), 2)
        if is_bright(shown[one]) == is_bright(shown[other])
        or (0, 0, 0) in (shown[one], shown[other])
    ]
    # A colour beside itself is needed only if it has no other partner.
    paired = {place for pair in pairs if pair[0] != pair[1] for place in pair}
    pairs = [pair for pair in pairs if pair[0] != pair[1] or pair[0] not in paired]
    return _lightest_first(np.array(pairs), art, machine)


def _lightest_first(chosen: Ints, art: Artwork, machine: Machine) -> Ints:
    """In one order, a pattern means much the same under every sub-palette, and can be shared."""
    lightness = rgb_to_lab(Palette(tuple(entry.swatch for entry in art.entries)).colors)[:, 0]
    keys = -lightness[chosen]
    keys[:, : machine.backdrop] = -np.inf
    return np.take_along_axis(chosen, np.argsort(keys, axis=1, kind="stable"), 1)


def _holding_locks(target: Target, art: Artwork, palette: Floats) -> Target:
    """A locked colour must be in some sub-palette, so the free pixel nearest to it asks for it."""
    marks, broken = target.marks.copy(), list(target.broken)
    for place in filter(art.is_locked, art.guided):
        misses = ((target.colors - palette[place, :, None, None]) ** 2).sum(axis=0)
        if not marks.all():
            marks.flat[np.where(marks > 0, np.inf, misses).argmin()] = len(broken)
            broken.append(np.arange(len(palette)) != place)
    return replace(target, marks=marks, broken=np.array(broken))
