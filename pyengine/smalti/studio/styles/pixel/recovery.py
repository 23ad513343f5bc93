"""Pixel art that is recovered from an enlarged copy, and not converted from a photo.

The job's picture is then the cells themselves, so the rest of the style works as ever.
"""

from dataclasses import dataclass, replace

import numpy as np

from smalti import limits
from smalti.imaging.arrays import Picture
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.convert import convert, prepare
from smalti.pixel.job import Job
from smalti.pixel.options import PixelOptions
from smalti.pixel.pins import Grid
from smalti.pixel.problem import Solution
from smalti.pixel.samples import Samples
from smalti.recovery.cells import Cells, read_cells
from smalti.recovery.colors import settle_colors
from smalti.recovery.lattice import Lattice
from smalti.recovery.pixels import distinct_colors
from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import DocumentCache, view_key
from smalti.studio.document import Document
from smalti.studio.style import Json
from smalti.studio.values import typed, whole

# The options that mean nothing to recovery. Changing one goes back to converting.
CONVERTING = (
    "size", "width", "height", "exact", "method", "saturation", "detail", "smoothing", "focus",
    "plain",
)  # fmt: skip
_FURTHEST = 4.0  # times the source's side: a stored line beyond this is damaged
_NEAREST = 1e-9  # and so are two lines as close as this


@dataclass(frozen=True)
class Recovery:
    """Lengths are fractions of the source, so the cells stay put under a crop or a turn."""

    lattice: Lattice
    offset: tuple[float, float]  # by which the user moved it
    colors_found: int
    colors_before: int  # the option, to which converting returns

    def within(self, framing: Framing) -> Lattice:
        """The cells that a crop leaves."""
        return self.lattice.moved(*self.offset).over(framing.crop)

    def grid(self, framing: Framing) -> Grid:
        """One output pixel for each of them."""
        lattice = self.within(framing)
        across, down = lattice.size[:: -1 if framing.turns % 2 else 1]
        return Grid(replace(framing, crop=lattice.box), across, down)

    def picture(self, document: Document, cache: DocumentCache, colors: int) -> Steps[Picture]:
        """The cells, in all the colours that were found, or in `colors` if those are more."""
        lattice = self.within(document.framing)

        def read() -> Steps[Cells]:
            return (yield from read_cells((yield from cache.view(document, Framing())), lattice))

        key = view_key(document, Framing()), lattice
        cells = yield from cache.cached("cells", key, read)
        at_least = colors if colors > self.colors_found else 0
        picture = yield from cache.cached(
            "settled cells", (key, at_least), lambda: settle_colors(cells, at_least)
        )
        return np.ascontiguousarray(document.framing.orient(picture))


def faithful(options: PixelOptions) -> PixelOptions:
    """The options under which no cell is blended, sharpened or made more vivid."""
    return replace(options, method="cubic", plain=True, saturation=1.0)


def recover(job: Job, samples: Samples, art: Artwork | None, stale: bool) -> Updates[Artwork]:
    """Like `convert` if stale, and otherwise like `iterate`."""
    # With one sample for each pixel, the method resamples nothing.
    samples = replace(samples, lab=samples.lab[:, :1, :1], weights=samples.weights[:1, :1])
    if art is None or stale or art.grid != job.grid or not art.entries or _lacks_colors(job, art):
        yield from convert(_in_own_colors(job, art), samples, art)
        return
    # The cells are right as they are, so only those whose pins changed choose again.
    builder = prepare(job, samples, art, len(art.entries))
    problem, labels = builder.problem, art.labels
    if art.edited is not None:
        labels = np.where(
            art.edited, (yield from problem.assign(samples.means, problem.held)), labels
        )
    labels = yield from problem.constrain(labels, samples.means, problem.held)
    yield Update((yield from builder.finished(Solution(labels, problem.held, samples.means))), 1.0)


def _lacks_colors(job: Job, art: Artwork) -> bool:
    return art.pending == Scope.REHEAT and len(art.entries) < job.options.colors


def _in_own_colors(job: Job, art: Artwork | None) -> Job:
    """The sprite's colours as a fixed palette. If fewer are asked for, the best of them stay."""
    own = distinct_colors(job.picture)
    if job.fixed_palette is not None or not len(own):
        return job
    fixed_palette = Palette.from_colors(own[np.argsort(rgb_to_lab(own)[:, 0], kind="stable")])
    wanted = {swatch.rgb for swatch in fixed_palette.swatches}
    wanted |= {entry.swatch.rgb for entry in (art.entries if art else ()) if entry.locked}
    options = replace(job.options, whole_palette=len(wanted) <= job.options.colors)
    return replace(job, fixed_palette=fixed_palette, options=options)


def recovery_from(stored: Json | None) -> Recovery | None:
    """Undo `asdict`. See `docs/sprites.md`."""
    if stored is None:
        return None
    axes = [np.array(typed(stored["lattice"][axis], list), float) for axis in ("columns", "rows")]
    for lines in axes:
        whole(len(lines), 2, limits.ART_SIDE + 1)
        if (
            lines.ndim > 1
            or not (np.abs(lines) < _FURTHEST).all()
            or np.diff(lines).min() < _NEAREST
        ):
            raise ValueError("the lines must rise, near the source")
    right, down = (float(each) for each in stored["offset"])
    if not (abs(right) <= 1 and abs(down) <= 1):
        raise ValueError("the offset is out of range")
    found, before = (
        whole(stored[key], 2, limits.ART_COLORS) for key in ("colors_found", "colors_before")
    )
    return Recovery(Lattice.of(*axes), (right, down), found, before)
