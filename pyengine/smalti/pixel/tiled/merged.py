"""An artwork's tiles: counting them, and merging them down to a limit."""

from dataclasses import replace

import numpy as np

from smalti.hardware.machines import TILE
from smalti.hardware.merging import Wanted, merge_tiles
from smalti.hardware.screen import Screen
from smalti.hardware.tiles import count_tiles
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork
from smalti.pixel.sampling.samples import Samples
from smalti.steps import Steps

_CLEAR = (-100, 0, 0)  # transparency, as a colour far from all others
_FOCUS = 0.7  # importance counts to this power: a broken contour shows anywhere
_PIN_WEIGHT = 1e6
_SOURCE_SHARE = 0.3  # of what a pixel is held to; the rest is the colour that it shows


def screen_of(art: Artwork) -> Screen | None:
    """The artwork as its machine holds it, unless it has none or has been painted over."""
    screen = art.screen
    return screen if screen and np.array_equal(screen.indices, art.indices) else None


def tile_count(art: Artwork) -> int:
    """How many different tiles it needs. On a machine, one serves under any sub-palette."""
    screen = screen_of(art)
    return count_tiles(art.indices if screen is None else screen.codes)


def broken_pins(art: Artwork) -> Mask:
    """The pinned pixels that do not show their colour. On a screen, clear ones are the ground."""
    pins, broken = art.constraints, np.zeros(art.indices.shape, bool)
    for mark, choice in enumerate(pins.choices):
        if choice and not (art.screen and choice == (TRANSPARENT,)):
            broken |= (pins.marks == mark) & ~np.isin(art.indices, choice)
    return broken


def lab_of(art: Artwork) -> Floats:
    """Its colours in CIELAB, and last of all transparency, so that its indices can look them up."""
    lab = rgb_to_lab(Palette(tuple(entry.swatch for entry in art.entries)).colors)
    return np.vstack([lab, _CLEAR], dtype=np.float32)


def lab_planes_of(samples: Samples, colors: Floats) -> Floats:
    """Convert planes (3, height, width) from the working space to CIELAB."""
    return np.moveaxis(samples.to_lab(np.moveaxis(colors, 0, -1)), -1, 0)


def merged(
    art: Artwork, limit: int, source: Floats | None, weights: Floats, dithered: bool
) -> Steps[Artwork]:
    """The artwork in at most `limit` tiles, if that is not 0. `source` is CIELAB planes.

    The source tells which pixels lay between two colours, and so can change at little cost.
    """
    if not limit or tile_count(art) <= limit:
        return art
    lab, screen = lab_of(art), screen_of(art)
    wanted = lab.T[:, art.indices]
    kept = art.constraints.pinned & ~broken_pins(art)
    if source is not None and not dithered:
        free = ~kept & (art.indices != TRANSPARENT)
        wanted = np.where(free, wanted + _SOURCE_SHARE * (source - wanted), wanted)
    aim = Wanted(wanted, np.where(kept, np.float32(_PIN_WEIGHT), weights**_FOCUS), dithered)
    if screen is not None:
        tables, attributes = lab[screen.subpalettes], screen.tile_attributes
        codes = yield from merge_tiles(screen.codes, tables, attributes, aim, limit)
        screen = replace(screen, codes=codes)
        return replace(art, indices=screen.indices, screen=screen)
    attributes = np.zeros([-(-side // TILE) for side in weights.shape], np.intp)
    codes = yield from merge_tiles(art.indices % len(lab), lab[None], attributes, aim, limit)
    return replace(art, indices=np.where(codes == len(lab) - 1, np.int16(TRANSPARENT), codes))
