"""Carrying the user's locks and recolouring over to a new palette."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from smalti.errors import SmaltiError
from smalti.imaging.arrays import Bytes
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.palette import Palette
from smalti.pixel.guidance import PaletteEntry


def locked_colors(entries: Sequence[PaletteEntry], count: int) -> Bytes:
    """The sRGB colours (locked, 3) that a palette of `count` must hold."""
    locked = tuple(entry.swatch for entry in entries if entry.locked)
    if len(locked) > count:
        raise SmaltiError(
            f"{len(locked)} colours are locked, but only {count} are asked for. "
            f"Ask for at least {len(locked)}, or unlock some."
        )
    return Palette(locked).colors


def holding(palette: Bytes, locked: Bytes, count: int) -> Bytes:
    """Add the locked colours. Where there is no room, each displaces the one most like it."""
    taken = {tuple(color) for color in locked.tolist()}
    free = palette[[tuple(color) not in taken for color in palette.tolist()]]
    absent = locked[[color not in palette.tolist() for color in locked.tolist()]]
    excess = max(0, len(free) + len(locked) - count)
    displaced = [place for _, place in _pairs(absent, free)[:excess]]
    return np.concatenate([np.delete(free, displaced, axis=0), locked])


def dark_to_light(palette: Bytes) -> list[int]:
    """The order in which a palette is shown."""
    red, green, blue = palette.T
    order: list[int] = np.lexsort((blue, green, red, rgb_to_lab(palette)[:, 0])).tolist()
    return order


def carried_over(
    palette: Bytes, earlier: Sequence[PaletteEntry], fixed: Palette | None = None
) -> tuple[PaletteEntry, ...]:
    """Entries for a palette that holds the locked colours. Each earlier recolouring passes to the
    new colour that is most like the one that had it. Colours of `fixed` keep their names."""
    named = {swatch.rgb: swatch for swatch in reversed(fixed.swatches if fixed else ())}
    swatches = Palette.from_colors(palette).swatches
    entries = [PaletteEntry(named.get(swatch.rgb, swatch)) for swatch in swatches]
    guided = [entry for entry in earlier if entry.locked or entry.recolored]
    guided.sort(key=lambda entry: not entry.locked)  # locked entries win a tie
    for old, new in _pairs(Palette(tuple(entry.swatch for entry in guided)).colors, palette):
        entry = guided[old]
        entries[new] = entry if entry.locked else replace(entries[new], recolored=entry.recolored)
    return tuple(entries)


def _pairs(some: Bytes, others: Bytes) -> list[tuple[int, int]]:
    """Match colours one to one, the most alike first."""
    gaps = np.linalg.norm(rgb_to_lab(some)[:, None] - rgb_to_lab(others), axis=2)
    pairs = []
    for _ in range(min(gaps.shape)):
        one, other = divmod(int(gaps.argmin()), len(others))
        gaps[one] = gaps[:, other] = np.inf
        pairs.append((one, other))
    return pairs
