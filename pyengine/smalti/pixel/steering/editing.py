"""The user's edits to an artwork. Each shows at once, and notes what iteration it calls for."""

from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.color import Rgb, rgb_to_lab
from smalti.imaging.flood import flood
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.guidance.pins import CLEAR, FREE, Choice, Constraints
from smalti.steps import complete

SORT_ORDERS = ("lightness", "hue", "use")
_GREY_CHROMA = 8.0  # below this a colour has no hue worth sorting by
_HUE_BAND = 40.0  # degrees; within a band, colours run dark to light as a ramp


def check_place(art: Artwork, place: object) -> int:
    """Return `place` if the palette has it."""
    if isinstance(place, Integral) and 0 <= int(place) < len(art.entries):
        return int(place)
    raise SmaltiError(f"The palette has no colour {place!r:.20}. Use 0 to {len(art.entries) - 1}.")


def pin(art: Artwork, cells: Mask, places: Iterable[int]) -> Artwork:
    """Restrict `cells` to `places`. No place frees them, and TRANSPARENT alone clears them."""
    choice: Choice = tuple(places)
    if choice != CLEAR:
        choice = tuple(sorted({check_place(art, place) for place in choice}))
    if choice == FREE:
        cells = cells & art.constraints.pinned
    if not cells.any():
        return art
    edited = cells if art.edited is None else cells | art.edited
    art = replace(art, pins=art.pins.painted(art.grid, cells, choice), edited=edited)
    return with_pending(
        _obeying(art, Constraints(cells.astype(np.int16), (FREE, choice))), Scope.PIXELS
    )


def connected(art: Artwork, x: int, y: int) -> Mask:
    """The pixels that a fill at (x, y) reaches: those of its colour that share sides with it."""
    seed = np.zeros(art.indices.shape, bool)
    seed[y, x] = True
    return complete(flood(seed, art.indices == art.indices[y, x]))


def lock(art: Artwork, places: Iterable[int], locked: bool) -> Artwork:
    """Lock or free colours. Nothing moves."""
    chosen = [check_place(art, place) for place in places]
    for place in chosen:
        if art.is_locked(place) != locked:
            art = _with_entry(art, place, replace(art.entries[place], locked=locked))
    if not locked:
        displaced = tuple(
            replace(each, entry=replace(each.entry, locked=False))
            if each.stand_in in chosen
            else each
            for each in art.displaced
        )
        art = replace(art, displaced=displaced)
    return art


def set_color(art: Artwork, place: int, rgb: Rgb, locked: bool) -> Artwork:
    """Change a colour, for the pixels to adapt to. If the palette has it already, the two merge."""
    place = check_place(art, place)
    art = art.released(place, keep_pins=True)
    for other, entry in enumerate(art.entries):
        if entry.swatch.rgb == rgb:
            art = _with_entry(
                art, other, PaletteEntry(entry.swatch, locked or (entry.locked and other != place))
            )
            return art if other == place else merge(art, [other, place])
    return with_pending(_with_entry(art, place, PaletteEntry(Swatch(rgb), locked)), Scope.COLORS)


def recolor(art: Artwork, place: int, recolored: Rgb | None) -> Artwork:
    """Change how a colour looks, or restore it with None. No pixel moves."""
    entry = art.entries[check_place(art, place)]
    if recolored is not None and any(
        other.shown.rgb == recolored for index, other in enumerate(art.entries) if index != place
    ):
        raise SmaltiError("The palette has that colour already. Merge the two instead.")
    return _with_entry(
        art, place, replace(entry, recolored=None if recolored == entry.swatch.rgb else recolored)
    )


def add_color(art: Artwork, rgb: Rgb) -> Artwork:
    """Append a locked colour, or lock it if the palette has it."""
    for place, entry in enumerate(art.entries):
        if entry.swatch.rgb == rgb:
            return lock(art, [place], True)
    if len(art.entries) >= limits.ART_COLORS:
        raise SmaltiError(f"A palette holds {limits.ART_COLORS} colours at most. Delete one first.")
    return with_pending(
        replace(art, entries=(*art.entries, PaletteEntry(Swatch(rgb), True))), Scope.COLORS
    )


def delete_color(art: Artwork, place: int) -> Artwork:
    """Remove a colour. Its pixels take the nearest that is left, and its pins are freed."""
    place = check_place(art, place)
    kept = _without(art, [place])
    lab = _lab(art)
    heir = kept[int(((lab[kept] - lab[place]) ** 2).sum(axis=1).argmin())]
    art = art.released(place, keep_pins=False).rearranged(kept, {place: heir})
    return with_pending(_obeying(art, art.constraints), Scope.COLORS)


def merge(art: Artwork, places: list[int]) -> Artwork:
    """Join colours into the first locked one, or else the first. Pixels and pins follow."""
    places = list(dict.fromkeys(check_place(art, place) for place in places))
    if len(places) < 2:
        raise SmaltiError("Merging takes two colours or more. Select another one.")
    heir = next((place for place in places if art.is_locked(place)), places[0])
    gone = [place for place in places if place != heir]
    art = art.rearranged(_without(art, gone), dict.fromkeys(gone, heir))
    return with_pending(art, Scope.COLORS)


def sort_colors(art: Artwork, by: str) -> Artwork:
    """Reorder the palette. The picture stays the same."""
    lightness, a, b = rgb_to_lab(art.image.palette.colors).T
    bands = np.where(
        np.hypot(a, b) < _GREY_CHROMA, -1, np.degrees(np.arctan2(b, a)) % 360 // _HUE_BAND
    )
    keys = {"lightness": [lightness], "hue": [lightness, bands], "use": [-art.counts]}
    if by not in keys:
        raise SmaltiError(f"Colours cannot be sorted by {by!r:.20}. Use {', '.join(SORT_ORDERS)}.")
    return art.rearranged(np.lexsort(keys[by]).tolist())


def with_pending(art: Artwork, scope: Scope) -> Artwork:
    """Note that the next iteration must reach at least this far."""
    return replace(art, pending=max(art.pending, scope))


def _with_entry(art: Artwork, place: int, entry: PaletteEntry) -> Artwork:
    return replace(art, entries=(*art.entries[:place], entry, *art.entries[place + 1 :]))


def _without(art: Artwork, gone: list[int]) -> list[int]:
    if len(art.entries) - len(gone) < 2:
        raise SmaltiError("A palette needs two colours. Add another one first.")
    return [place for place in range(len(art.entries)) if place not in gone]


def _lab(art: Artwork) -> Floats:
    return rgb_to_lab(Palette(tuple(entry.swatch for entry in art.entries)).colors)


def _obeying(art: Artwork, constraints: Constraints) -> Artwork:
    """Move each pinned pixel to the allowed colour that is nearest to its present one."""
    lab = _lab(art)
    present = np.concatenate([lab, np.zeros((1, 3), np.float32)]).T[:, art.indices]
    indices = complete(constraints.enforce(art.indices, present, lab))
    moved = np.array([choice != FREE for choice in constraints.choices])[constraints.marks]
    return replace(art, indices=indices, labels=np.where(moved, indices, art.labels))
