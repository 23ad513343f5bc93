"""PosterChild's rough regions (section 3.3): the labels that minimise equation 1.

The paper uses graph cuts. Line and region moves, from coarse to fine, come within a few per cent
of their energy, and are made of whole-array operations.
"""

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.clustering import Histogram, nearest
from smalti.imaging.filters import enlarge, gaussian_blur
from smalti.poster.labelling.areas import relabel_regions
from smalti.poster.labelling.level import Level
from smalti.poster.labelling.lines import sweep
from smalti.steps import Steps, Update, Updates

_LINE_CLUMPING = 0.7  # under about this λ a single line can afford to start a new region
_BIN_WIDTH = 5.0  # proposals need only be nearly the nearest
_BINS = 1_000
_CALM_SIGMA = 1.2  # cells
_STAGE = "Finding areas"


def label(planes: Floats, weights: Floats, tones: Floats, clumping: float) -> Updates[Ints]:
    """Give each pixel of `planes` (3, height, width) a row of `tones`; `clumping` is λ.

    Each update's error is the energy for each pixel.
    """
    levels = [Level.of(planes, weights, tones, clumping)]
    while clumping / 2 ** (len(levels) - 1) > _LINE_CLUMPING:
        yield None
        levels.append(levels[-1].halved())
    done, work = 0, sum(level.weights.size for level in levels)
    labels = None
    for depth, level in reversed(list(enumerate(levels))):
        height, width = level.weights.shape
        sharp = yield from _nearest(level.planes, tones)
        calm = sharp
        if depth > 0:  # cheap here, and it finds areas that texture hides
            blurred = gaussian_blur(level.planes, _CALM_SIGMA)
            calm = yield from _nearest(blurred, tones)
        labels = sharp if labels is None else enlarge(labels, 2)[:height, :width]
        # Pixels that start from the level above need only one sweep.
        proposals = (sharp, calm, sharp) if depth else (sharp,) * (2 if len(levels) == 1 else 1)
        for number, proposal in enumerate(proposals, 1):
            labels = yield from sweep(level, labels, proposal)
            if depth > 0 or number < len(proposals):
                labels = yield from relabel_regions(level, labels)
            yield None
            shown = enlarge(labels, 2**depth)[: weights.shape[0], : weights.shape[1]]
            progress = (done + labels.size * number / len(proposals)) / work
            yield Update(shown, progress, _STAGE, levels[0].energy(shown))
        done += labels.size


def _nearest(planes: Floats, tones: Floats) -> Steps[Ints]:
    colors = planes.reshape(3, -1)
    yield
    histogram = Histogram.of(colors, np.ones(colors.shape[1], np.float32), _BIN_WIDTH, _BINS)
    yield
    places = yield from nearest(histogram.points, tones)
    return places.astype(np.intp)[histogram.bin_of].reshape(planes.shape[1:])
