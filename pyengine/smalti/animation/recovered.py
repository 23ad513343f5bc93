"""Recovered frames in one palette. They are exact already, so nothing is steadied or resampled."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.animation.palette import KEY_GRID, key_of
from smalti.imaging.arrays import Ints, Picture
from smalti.pixel.artwork import Artwork
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.finish import FinishOptions
from smalti.pixel.job import Job, Settings
from smalti.pixel.problem import Solution
from smalti.recovery.pixels import packed
from smalti.steps import Steps

_ROOM = KEY_GRID.width * KEY_GRID.height


@dataclass(frozen=True, eq=False)
class ColorPool:
    """The frames' colours on the key's grid: each at least once, and the common ones more often."""

    values: Ints  # packed and rising, one for each cell

    @classmethod
    def of(cls, pictures: list[Picture]) -> "ColorPool":
        """Pool the opaque pixels."""
        seen = np.concatenate([packed(each)[each[..., 3] > 0] for each in pictures])
        values, counts = np.unique(seen, return_counts=True)
        if not len(values):
            return cls(np.zeros(_ROOM, np.int32))
        sure = values[np.argsort(-counts, kind="stable")[: _ROOM // 2]]
        running, rest = np.cumsum(counts), _ROOM - len(sure)
        drawn = values[np.searchsorted(running, (np.arange(rest) + 0.5) * (running[-1] / rest))]
        return cls(np.sort(np.concatenate([sure, drawn])))

    def fit_key(self, settings: Settings, key: Artwork | None, afresh: bool) -> Steps[Artwork]:
        """Find the palette under the guidance of `key`, or let that adapt to its edits."""
        picture = self.values.view(np.uint8).reshape(KEY_GRID.height, KEY_GRID.width, 4)
        job = Job(picture, KEY_GRID, replace(settings, finish=FinishOptions()))
        return key_of(job, key, afresh)

    def indices(self, job: Job, key: Artwork) -> Steps[Ints]:
        """One frame. Pixels follow their colour in the key, so an edited swatch keeps them."""
        base, samples = Artwork.blank(job.grid, key.entries), (yield from job.sample())
        if not key.entries or not samples.opaque.any():
            return base.indices
        builder = ArtworkBuilder.of(job, samples, base, len(key.entries))
        palette, values = builder.problem.held, packed(job.picture)
        nearest = yield from builder.problem.assign(samples.means, palette)
        cells = np.searchsorted(self.values, values).clip(max=_ROOM - 1)
        pooled = (self.values[cells] == values) & samples.opaque
        labels = np.where(pooled, key.labels.ravel()[cells], nearest)
        return (yield from builder.finished(Solution(labels, palette, samples.means))).indices
