"""The second pass: converting frame after frame without flicker.

The source is steadied, not the result. A cell keeps its earlier samples until it strays from them
by more than noise can, and takes those of the shot's first frame whenever it looks like them
again. What is converted is thus never further than the tolerance from the true frame, so nothing
can leave a trail, a background comes back as it was, and a loop closes without a jump.
"""

from dataclasses import dataclass, replace

import numpy as np

from smalti.animation import motion
from smalti.animation.kinds import FrameKind
from smalti.animation.window import narrowed
from smalti.imaging.arrays import Ints, Mask, Picture
from smalti.imaging.filters import dilate, enlarge
from smalti.pixel.artwork import Artwork
from smalti.pixel.building import ArtworkBuilder
from smalti.pixel.finish.diffusion import KERNELS
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.job import Job
from smalti.steps import Steps

_CUT_SHARE = 0.8  # of the cells change at a cut


@dataclass(frozen=True, eq=False)
class _Held:
    """A steadied frame."""

    means: Ints  # its `motion.cell_means`
    picture: Picture  # a few samples a cell
    indices: Ints
    away: Mask  # the cells that do not hold the samples of the shot's first frame

    def left_by(self, means: Ints, picture: Picture, tolerance: float) -> Mask:
        """The cells in which another frame differs by more than noise.

        A mean alone would miss the last sliver of a passing edge, which then counts as a detail.
        """
        moved = motion.differs(means, self.means, tolerance)
        slivers = motion.samples_differ(
            picture, self.picture, tolerance, len(picture) // len(moved)
        )
        return moved | (slivers & dilate(moved | self.away))


class Steadier:
    """Converts frames in order, in a fixed palette."""

    def __init__(self, entries: tuple[PaletteEntry, ...], flat: bool, kind: FrameKind) -> None:
        self._entries, self._flat, self._kind = entries, flat, kind
        self._shot: tuple[_Held, _Held] | None = None  # its first frame and its latest

    def convert(self, job: Job, tolerance: float) -> Steps[Ints]:
        """The next frame's indices."""
        grid = job.grid
        picture = motion.reduced(job.picture, grid)
        rate = len(picture) // grid.height
        means = motion.cell_means(picture, grid)
        yield
        if self._shot is None or _is_cut(means, self._shot[1].means, tolerance):
            indices = yield from self._indices(replace(job, picture=picture))
            first = _Held(means, picture, indices, np.zeros(indices.shape, bool))
            self._shot = (first, first) if self._kind.steadied else None
            return indices

        first, last = self._shot
        moved = last.left_by(means, picture, tolerance)
        if not moved.any():
            return last.indices
        home = moved & ~first.left_by(means, picture, tolerance)
        means = np.where(home, first.means, np.where(moved, means, last.means))
        picture = _pasted(_pasted(last.picture, picture, moved, rate), first.picture, home, rate)
        away = (last.away | moved) & ~home
        yield
        # Superpixels and outlines each reach a pixel past a change. Diffused error gets no room.
        finish = job.settings.finish
        reach = (finish.dither not in KERNELS) + (finish.outline != "none")
        around = dilate(away, reach)
        indices = np.where(around, last.indices, first.indices)
        if (stirred := around & dilate(moved, reach)).any():
            part, cells = narrowed(replace(job, picture=picture), stirred)
            np.copyto(indices[cells], (yield from self._indices(part)), where=stirred[cells])
        self._shot = first, _Held(means, picture, indices, away)
        return indices

    def _indices(self, job: Job) -> Steps[Ints]:
        base = Artwork.blank(job.grid, self._entries)
        samples = yield from job.sample()
        if not self._entries or not samples.opaque.any():
            return base.indices
        # Whether it is flat art was judged on the full frames, and must not waver.
        flat = samples.to_lab(samples.from_rgb(base.image.palette.colors)) if self._flat else None
        builder = ArtworkBuilder.of(
            job, replace(samples, flat_colors=flat), base, len(self._entries)
        )
        for update in job.settings.method.solve(builder.problem):
            if update is not None:
                solution = update.value
                if job.settings.method.refines and not self._kind.thorough:
                    break
            yield
        return (yield from builder.finished(solution)).indices


def _is_cut(means: Ints, last: Ints, tolerance: float) -> bool:
    return means.shape != last.shape or motion.differs(means, last, tolerance).mean() > _CUT_SHARE


def _pasted(below: Picture, above: Picture, cells: Mask, rate: int) -> Picture:
    if not cells.any():
        return below
    above_words, below_words = (np.ascontiguousarray(p).view(np.uint32) for p in (above, below))
    return np.where(enlarge(cells, rate)[..., None], above_words, below_words).view(np.uint8)
