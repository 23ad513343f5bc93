"""One palette for all frames: that of pixel art made from the survey's colours.

Its artwork, the key, holds the entries and the pins, so pixel art's edits apply as they are.
"""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from smalti.animation.survey import POOL_SIDE, Survey
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.pixel.artwork import Artwork
from smalti.pixel.convert import convert
from smalti.pixel.finish import FinishOptions
from smalti.pixel.job import Job, Settings
from smalti.pixel.methods.abstraction import ABSTRACTION
from smalti.pixel.steering.iterate import iterate
from smalti.steps import Steps


@dataclass(frozen=True)
class _PoolGrid(Grid):
    """Its cells are pooled colours, so no pin falls on them."""

    covers_source: ClassVar[bool] = False


KEY_GRID = _PoolGrid(Framing(), POOL_SIDE, POOL_SIDE + 4)  # the size that project files store


def fit_key(
    survey: Survey, settings: Settings, key: Artwork | None, afresh: bool
) -> Steps[Artwork]:
    """Find the palette under the guidance of `key`, or let that adapt to its edits."""
    cells = np.zeros((KEY_GRID.height * KEY_GRID.width, 4), np.uint8)
    cells[: len(survey.colors), :3], cells[: len(survey.colors), 3] = survey.colors, 255
    # The survey's colours are adjusted already, and their order is no picture to smooth.
    sampling = replace(
        settings.sampling,
        saturation=1,
        detail=0,
        smoothing=0,
        match_tones=False,
        boldness=0,
        lines="off",
    )
    bare = Settings(sampling, settings.rule, ABSTRACTION, FinishOptions())
    job = Job(cells.reshape(KEY_GRID.height, KEY_GRID.width, 4), KEY_GRID, bare)
    return key_of(job, key, afresh)


def key_of(job: Job, key: Artwork | None, afresh: bool) -> Steps[Artwork]:
    """Convert a job of pooled colours under the guidance of `key`, or iterate from `key`."""
    samples = yield from job.sample()
    key = key or Artwork.blank(KEY_GRID)
    for update in convert(job, samples, key.guidance) if afresh else iterate(job, samples, key):
        key = update.value if update else key
        yield
    return key
