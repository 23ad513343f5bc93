"""A poster in a fixed palette: which of its colours are used, and the picture moved into them.

The mapping is pixel art's. It judges a small copy, where it can see the picture as a whole, and
each pixel of the large one then follows a cell of its own colour.
"""

from dataclasses import replace

import numpy as np

from smalti.focus.faces import Face
from smalti.imaging.arrays import Bytes, Floats, Ints, Mask, Picture
from smalti.imaging.clustering import Histogram, nearest
from smalti.imaging.color import lab_planes, lab_to_rgb, rgb_to_lab
from smalti.imaging.filters import gaussian_blur
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit
from smalti.pixel.sampling.adapting import adapted
from smalti.pixel.sampling.mapping import best_of
from smalti.pixel.sampling.mapping.flat import map_flat_colors
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.samples import USUAL_BOLDNESS, Samples, SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.poster import entries, posterchild
from smalti.poster.blends import Blends
from smalti.poster.job import PosterJob
from smalti.steps import Steps

_CELLS = 128  # along the longer side: about the size that the mapping is made for
_BETWEEN_EYES = 20  # cells at most: a larger face is not treated as one
_MAPPED_TONES = 140  # blends are left out of the mapping, to have no more tones than this
_GRAIN = 0.8  # pixels of blur, or noise would fray the border between two inks
_PER_CELL = 6.0  # squared CIELAB that it costs to follow a cell one cell further away
_AFAR = 150.0  # the same for any cell at all, which a thin line needs
_BIN_WIDTH = 5.0
_PIXELS_PER_STEP = 40_000


def choose_inks(job: PosterJob, fixed: Palette) -> Steps[Bytes]:
    """All of the palette or its best colours, with the locked ones, from dark to light."""
    options, count = job.options, job.options.most_colors(fixed)
    inks = np.unique(fixed.colors, axis=0)
    if len(inks) > count:
        sampling = _sampling(fixed, options.boldness)
        arguments = job.picture, job.faces, job.importance, sampling
        samples = yield from job.stages.call("cells", _sampled, *arguments)
        colors, wanted = rgb_to_lab(inks), samples.means[:, samples.opaque]
        gamut = Gamut.of(colors, options.boldness / USUAL_BOLDNESS, wanted if wanted.size else None)
        if gamut.is_coarse and not options.steps:
            weights = samples.prior * samples.opaque
            best = (yield from best_of(gamut, samples.means, weights, count)).colors
        else:  # each colour that a free poster would have finds its like
            own = yield from posterchild.free_palette(job, count)
            best = map_flat_colors(rgb_to_lab(own), gamut)
        inks = inks[np.unique((yield from nearest(best.T, colors)))]
    inks = entries.holding(inks, entries.locked_colors(job.earlier, count), count)
    return inks[entries.dark_to_light(inks)]


def in_inks(job: PosterJob, inks: Bytes) -> Steps[PosterJob]:
    """The job with its picture moved to where the nearest ink, or blend, is the right one."""
    if not job.options.boldness:
        return job
    steps = min(job.options.steps, 2 * _MAPPED_TONES // len(inks) ** 2, 3)
    tones = np.rint(Blends.between(len(inks), steps).mix(inks)).astype(np.uint8)
    arguments = job.picture, job.faces, job.importance, tones, job.options.boldness
    picture = yield from job.stages.call("mapped", _mapped, *arguments, steps > 0)
    return replace(job, picture=picture)


def _sampling(palette: Palette, boldness: float) -> SamplingOptions:
    return SamplingOptions(
        saturation=1.1,
        lines="off",
        detail=0.5,
        smoothing=1.0,
        enhanced=True,
        fixed_palette=palette,
        boldness=boldness,
    )


def _sampled(
    picture: Picture, faces: tuple[Face, ...], importance: Floats | None, options: SamplingOptions
) -> Steps[Samples]:
    height, width = picture.shape[:2]
    cells = min(_CELLS, max(width, height))
    if faces:
        apart = abs(np.diff(np.array(faces[0].eyes) @ (width, 1j * height)).item()) + 1e-6
        cells = min(cells, round(_BETWEEN_EYES * max(width, height) / apart) + 1)
    grid = Grid(Framing(), *fit(width, height, cells))
    return (yield from take_samples(picture, grid, options, faces)).emphasized(importance)


def _mapped(
    picture: Picture,
    faces: tuple[Face, ...],
    importance: Floats | None,
    tones: Bytes,
    boldness: float,
    mixed: bool,
) -> Steps[Picture]:
    options = _sampling(Palette.from_colors(tones), boldness)
    faces = () if mixed else faces  # blends can shade skin, which then needs no ramp of its own
    samples = yield from _sampled(picture, faces, importance, options)
    if samples.in_palette or not samples.opaque.any():
        return picture
    moved = yield from adapted(samples, options)
    lab = lab_planes(picture)
    yield
    if samples.flat_colors is not None and moved.flat_colors is not None:
        shown = moved.flat_colors
        places = yield from nearest(lab.reshape(3, -1), samples.flat_colors)
    else:
        plain = yield from _sampled(picture, faces, None, SamplingOptions(plain=True))
        for plane in lab:
            plane[:] = gaussian_blur(plane, _GRAIN)
            yield
        shown = moved.means.reshape(3, -1).T
        places = yield from _followed(lab, plain.means, samples.opaque)
    # Areas are found in sRGB, where a colour that leans away from an ink may be nearer another.
    colors = lab_to_rgb(shown) if mixed else tones[(yield from nearest(shown.T, rgb_to_lab(tones)))]
    return np.dstack([colors[places.reshape(lab.shape[1:])], picture[..., 3]])


def _followed(lab: Floats, cells: Floats, opaque: Mask) -> Steps[Ints]:
    """For each pixel, the cell most like it: one of the nine around it, if any of those will do."""
    (height, width), (rows, columns) = lab.shape[1:], opaque.shape
    colors = np.where(opaque, cells, np.float32(1e3)).reshape(3, -1)
    bins = Histogram.of(lab.reshape(3, -1), np.ones(height * width, np.float32), _BIN_WIDTH, 0)
    yield
    alike = (yield from nearest(bins.points, colors.T))[bins.bin_of].reshape(height, width)
    x = (np.arange(width, dtype=np.float32) + 0.5) * (columns / width)
    band = max(1, _PIXELS_PER_STEP // width)
    for top in range(0, height, band):
        yield
        own, best = lab[:, top : top + band], alike[top : top + band]
        y = (np.arange(top, top + len(best), dtype=np.float32)[:, None] + 0.5) * (rows / height)
        least = ((own - colors[:, best]) ** 2).sum(axis=0) + _AFAR
        for down, across in np.ndindex(3, 3):
            row = (y.astype(np.intp) + down - 1).clip(0, rows - 1)
            column = (x.astype(np.intp) + across - 1).clip(0, columns - 1)
            cell = row * columns + column
            cost = ((own - colors.take(cell, axis=1)) ** 2).sum(axis=0)
            cost += _PER_CELL * ((row + 0.5 - y) ** 2 + (column + 0.5 - x) ** 2)
            np.copyto(best, cell, where=cost < least, casting="unsafe")
            least = np.minimum(least, cost)
    return alike
