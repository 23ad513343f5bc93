"""Converting only the part of a frame in which something moves."""

from dataclasses import replace

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.boxes import box_around
from smalti.imaging.resample import resize_map
from smalti.pixel.job import Job

MARGIN = 5  # cells that the filters see around those that are wanted
_TILE = 8  # the corner keeps to the grid of ordered dithering and of clean-up


def narrowed(job: Job, wanted: Mask) -> tuple[Job, tuple[slice, slice]]:
    """A job that covers `wanted`, and the cells that it covers. The picture is in whole samples."""
    grid, settings = job.grid, job.settings
    rate = len(job.picture) // grid.height
    rows, columns = (
        slice(span.start // _TILE * _TILE, span.stop) for span in box_around(wanted, MARGIN)
    )
    part = job.picture[
        rows.start * rate : rows.stop * rate, columns.start * rate : columns.stop * rate
    ]
    needs_whole = (
        rate < 4  # a small job would be sampled more finely
        or job.faces
        or settings.sampling.match_tones
        or settings.sampling.lines == "on"
        or job.importance is not None  # its relief looks further than the margin
        or settings.finish.cleanup > 0
        or settings.finish.dither == "blue-noise"
        or not settings.method.local
        or part[..., 3].max() < 255  # opacity is judged against the most opaque sample
    )
    if needs_whole:
        return job, (slice(None), slice(None))

    def cut(values: Floats | None) -> Floats | None:
        if values is None:
            return None
        return resize_map(values, grid.width, grid.height)[rows, columns]

    smaller = replace(
        job,
        picture=np.ascontiguousarray(part),
        grid=replace(grid, width=columns.stop - columns.start, height=rows.stop - rows.start),
        importance=cut(job.importance),
        dither_area=cut(job.dither_area),
    )
    return smaller, (rows, columns)
