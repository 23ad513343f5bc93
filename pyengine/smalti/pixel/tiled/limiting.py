"""Converting, iterating and editing so that the limits always hold."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.hardware.machines import Machine
from smalti.imaging.arrays import Floats
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.convert import convert
from smalti.pixel.guidance import Guidance
from smalti.pixel.job import Job
from smalti.pixel.sampling.samples import Samples
from smalti.pixel.steering.iterate import iterate
from smalti.pixel.tiled.converting import convert_screen
from smalti.pixel.tiled.fitting import mend_screen, target_of
from smalti.pixel.tiled.merged import lab_of, lab_planes_of, merged, screen_of, tile_count
from smalti.steps import Steps, Update, Updates

_BEFORE_MERGING = 0.9  # of the progress bar


@dataclass(frozen=True)
class Limits:
    """A machine, a number of tiles, both or neither."""

    machine: Machine | None
    tiles: int  # 0 is no limit
    dithered: bool

    def convert(self, job: Job, samples: Samples, guidance: Guidance) -> Updates[Artwork]:
        """Like `smalti.pixel.convert.convert`."""
        if self.machine is None:
            yield from self._merging(convert(job, samples, guidance), samples)
            return
        base = job.settings.rule.start(guidance, job.grid)
        yield from convert_screen(job, samples, base, self.machine, self.tiles, afresh=True)

    def iterate(self, job: Job, samples: Samples, art: Artwork) -> Updates[Artwork]:
        """Like `smalti.pixel.steering.iterate.iterate`."""
        if self.machine is None:
            yield from self._merging(iterate(job, samples, art), samples)
        elif (
            art.refinish
            or not self._has_screen(art)
            or art.pending in (Scope.NOTHING, Scope.REHEAT)
        ):
            # Even a change of finish starts anew, as a dither is best served by other colours.
            yield from self.convert(job, samples, art.guidance)
        elif art.pending == Scope.COLORS:
            yield from convert_screen(job, samples, art, self.machine, self.tiles, afresh=False)
        else:
            art = yield from self.imposed(art, samples)
            yield Update(replace(art, pending=Scope.NOTHING, edited=None), 1.0, "Adapting")

    def imposed(self, art: Artwork, samples: Samples | None = None) -> Steps[Artwork]:
        """An edited artwork, back within the limits. With `samples`, freed pixels choose again."""
        weights = np.ones(art.indices.shape, np.float32) if samples is None else samples.prior
        if self.machine is not None:
            if art.screen is None or not self._has_screen(art):
                return art  # it is a draft, which the next iteration replaces
            lab = lab_of(art)[:-1]
            ground = lab[:, 0].argmax()
            colors = lab.T[:, np.where(art.indices == TRANSPARENT, ground, art.indices)]
            if samples is not None and art.edited is not None:
                own = np.where(samples.opaque, _source(samples), lab[ground, :, None, None])
                colors = np.where(art.edited & ~art.constraints.pinned, own, colors)
            screen = yield from mend_screen(art.screen, art, target_of(art, colors, weights), lab)
            art = replace(art, indices=screen.indices, screen=screen)
        return (yield from merged(art, self.tiles, None, weights, self.dithered))

    def are_met(self, art: Artwork) -> bool:
        """Whether the artwork is the machine's screen, and not a draft on the way there."""
        fits = not self.tiles or tile_count(art) <= self.tiles
        return fits and (self.machine is None or (self._has_screen(art) and bool(screen_of(art))))

    def _has_screen(self, art: Artwork) -> bool:
        return art.screen is not None and art.screen.machine is self.machine

    def _merging(self, updates: Updates[Artwork], samples: Samples) -> Updates[Artwork]:
        for update in updates:
            if update is None or not self.tiles:
                yield update
                continue
            yield replace(update, progress=update.progress * _BEFORE_MERGING)
            if update.progress == 1:
                art = yield from merged(
                    update.value, self.tiles, _source(samples), samples.prior, self.dithered
                )
                yield Update(art, 1.0, "Merging tiles", update.error)


def _source(samples: Samples) -> Floats:
    return lab_planes_of(samples, samples.means)
