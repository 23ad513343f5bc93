"""Error diffusion, a whole wavefront at a time."""

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import closest, squared_distances
from smalti.steps import Steps

# Where a pixel's error goes, as (down, right, share). Atkinson drops a quarter of it.
KERNELS = {
    "floyd-steinberg": ((0, 1, 7 / 16), (1, -1, 3 / 16), (1, 0, 5 / 16), (1, 1, 1 / 16)),
    "atkinson": tuple(
        (down, right, 1 / 8) for down, right in ((0, 1), (0, 2), (1, -1), (1, 0), (1, 1), (2, 0))
    ),
}
_MARGIN = 2  # pixels: the kernels' reach
_WORK_PER_STEP = 2_000_000  # distances between yields
_WORK_PER_WAVE = 10_000  # numpy's overhead, in distances


def diffuse(
    labels: Ints,
    colors: Floats,
    palette: Floats,
    strengths: Floats,
    kind: str,
    allowed: Mask | None = None,
) -> Steps[Ints]:
    """Dither `colors` (3, height, width). Pixels of no strength keep their label and drop errors.

    Pixels with the same column + 2·row do not depend on each other, and in the flattened picture
    they lie a fixed step apart: each wave is a slice.
    """
    height, width = labels.shape
    margins = (0, _MARGIN), (_MARGIN, _MARGIN)
    pitch = width + 2 * _MARGIN
    wanted = np.pad(colors, ((0, 0), *margins)).reshape(3, -1)
    carried = np.pad(strengths, margins).ravel()
    chosen = np.zeros(len(carried), np.int16)
    barred = (
        None if allowed is None else np.pad(~allowed, ((0, 0), *margins)).reshape(len(palette), -1)
    )
    work = 0
    for wave in range(width + 2 * (height - 1)):
        first, last = max(0, (wave - width + 2) // 2), min(height - 1, wave // 2)
        step = pitch - 2
        start, stop = _MARGIN + wave + first * step, _MARGIN + wave + last * step + 1
        front = np.s_[start:stop:step]
        points = np.ascontiguousarray(wanted[:, front])
        distances = squared_distances(points, palette)
        if barred is not None:
            distances[barred[:, front]] = np.inf
        chosen[front] = nearest = closest(distances)
        error = (points - palette[nearest].T) * carried[front]
        for down, right, share in KERNELS[kind]:
            shift = down * pitch + right
            wanted[:, start + shift : stop + shift : step] += error * share
        work += len(nearest) * len(palette) + _WORK_PER_WAVE
        if work > _WORK_PER_STEP:
            work = 0
            yield
    return np.where(strengths > 0, chosen.reshape(-1, pitch)[:height, _MARGIN:-_MARGIN], labels)
