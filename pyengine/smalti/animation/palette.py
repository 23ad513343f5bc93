"""One palette for all frames: that of pixel art made from the survey's colours.

Its artwork, the key, holds the inks and the pins, so pixel art's guidance applies as it is. Below
the colours the key has a transparent margin with a cell for each ink, by which they are followed
when they are renumbered.
"""

from dataclasses import replace

import numpy as np

from smalti import limits
from smalti.animation.survey import POOL_SIDE, Survey
from smalti.imaging.arrays import Ints
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork
from smalti.pixel.convert import convert
from smalti.pixel.iterate import iterate
from smalti.pixel.job import Job
from smalti.pixel.options import PixelOptions
from smalti.pixel.pins import FREE, Grid, PinMap, Pins
from smalti.pixel.samples import take_samples
from smalti.steps import Steps

KEY_GRID = Grid(Framing(), POOL_SIDE, POOL_SIDE + -(-limits.ART_COLORS // POOL_SIDE))
_MARGIN = POOL_SIDE**2  # its first cell


def fit_key(
    survey: Survey,
    options: PixelOptions,
    fixed_palette: Palette | None,
    key: Artwork | None,
    afresh: bool,
) -> Steps[Artwork]:
    """Find the palette under the guidance of `key`, or let that adapt to its edits."""
    cells = np.zeros((KEY_GRID.height * KEY_GRID.width, 4), np.uint8)
    cells[: len(survey.colors), :3], cells[: len(survey.colors), 3] = survey.colors, 255
    # The survey's colours have their look already, and their order is no picture to smooth.
    bare = PixelOptions(
        colors=options.colors,
        whole_palette=options.whole_palette,
        plain=not options.enhanced,
        saturation=1,
        detail=0,
        smoothing=0,
    )
    job = Job(cells.reshape(KEY_GRID.height, KEY_GRID.width, 4), KEY_GRID, bare, fixed_palette)
    samples = yield from take_samples(job)
    key = key or Artwork.blank(KEY_GRID)
    pinned = sorted(key.pins.places)
    marks = _in_margin(np.zeros((KEY_GRID.height, KEY_GRID.width), np.int16), 1, len(pinned))
    stand_ins = Pins((PinMap(KEY_GRID, marks),), (FREE, *((place,) for place in pinned)))
    for update in (convert if afresh else iterate)(job, samples, replace(key, pins=stand_ins)):
        if update is not None:
            found = update.value
        yield
    moves = dict(zip(pinned, followed(found, len(pinned)).tolist(), strict=True))
    return replace(found, pins=key.pins.following(moves))


def marked(key: Artwork) -> Artwork:
    """The key without its pins and with each ink in the margin, for `followed` to find again."""
    return replace(key, labels=_in_margin(key.labels, 0, len(key.entries)), pins=Pins())


def followed(key: Artwork, count: int) -> Ints:
    """The places that the margin's first cells now have."""
    return key.labels.ravel()[_MARGIN : _MARGIN + count]


def _in_margin(cells: Ints, first: int, count: int) -> Ints:
    cells = cells.copy()
    cells.flat[_MARGIN : _MARGIN + count] = np.arange(first, first + count)
    return cells
