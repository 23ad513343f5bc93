"""Which colour of a free palette each pixel of a face takes.

The nearest can be a stranger there: a shirt's white in a dim eye, or the lips' red in a shadow.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import closest, squared_distances
from smalti.imaging.filters import dilate, neighbors, pad_edges
from smalti.pixel.sampling.samples import Samples

_TINT = 1.6  # how much more a* and b* count on a face than elsewhere
_FOREIGN = 19.5  # CIELAB from all that the source has within half a pixel
_LIGHT = 0.4  # of a face is darker than the whites of its eyes
_MOST_FADING = 28.0  # L*
_EVEN, _HOLE = 2.0, 12.0  # L* between two pixels of one line, and from which one is a hole
_DETOUR = 100.0  # how much further a colour may be, to avoid a foreign one


def assign_faces(labels: Ints, samples: Samples, colors: Floats, palette: Floats) -> Ints:
    """Mend the nearest `labels` (height, width) of `colors` (3, height, width)."""
    if samples.source is None:
        return labels
    rows, columns = np.nonzero(_on_faces(samples))
    if not len(rows):
        return labels
    scale = np.array([1, _TINT, _TINT], np.float32)
    distances = squared_distances(colors[:, rows, columns] * scale[:, None], palette * scale)
    chosen = closest(distances)

    lab, around = samples.to_lab(palette), _around(samples.source, rows, columns)
    strange = _is_foreign(lab[chosen], around)
    apart = squared_distances(around[:, strange].reshape(3, -1), lab)
    foreign = (apart.reshape(len(lab), -1, around.shape[2]) > _FOREIGN**2).all(axis=2)
    # The middle of a dark line stays dark, or a mouth would break into dashes.
    line = samples.drawn & (colors[0] < np.quantile(colors[0, rows, columns], _LIGHT))
    beside = neighbors(line, False)
    dark = (line & np.any(beside[1:4], axis=0) & np.any(beside[5:], axis=0))[rows, columns]
    foreign |= dark[strange] & (lab[:, :1] > lab[chosen[strange], 0] + _MOST_FADING)
    chosen[strange] = (np.sqrt(distances[:, strange]) + _DETOUR * foreign).argmin(axis=0)
    labels = labels.copy()
    labels[rows, columns] = chosen
    return _without_holes(labels, line & (samples.emphasis == 1), colors[0], lab[:, 0])


def _without_holes(labels: Ints, line: Mask, wanted: Floats, levels: Floats) -> Ints:
    """A light pixel in the lips' line takes the colour of both its sides. The floats are L*."""
    right, left = neighbors(labels)[2::4]
    even = (abs(np.stack(neighbors(wanted)[2::4]) - wanted) < _EVEN).all(axis=0)
    holes = line & even & (left == right) & (levels[labels] > levels[left] + _HOLE)
    return np.where(holes, left, labels)


def foreign_among(pixels: Mask, labels: Ints, samples: Samples, palette: Floats) -> Mask:
    """Those of the `pixels` that lie on a face and have a foreign colour."""
    found = np.zeros_like(pixels)
    if samples.source is not None:
        rows, columns = np.nonzero(pixels & _on_faces(samples))
        colors = samples.to_lab(palette)[labels[rows, columns]]
        found[rows, columns] = _is_foreign(colors, _around(samples.source, rows, columns))
    return found


def _on_faces(samples: Samples) -> Mask:
    return np.asarray(dilate(samples.skin > 0.5, 2) | samples.drawn)


def _around(source: Floats, rows: Ints, columns: Ints) -> Floats:
    """The samples within half a pixel of each of these pixels, (3, pixels, samples)."""
    rate = source.shape[1]
    padded = pad_edges(Samples.to_rows(source), rate // 2, rate // 2)
    windows = sliding_window_view(padded, (2 * rate, 2 * rate), (1, 2))[:, ::rate, ::rate]
    return np.asarray(windows[:, rows, columns].reshape(3, len(rows), 4 * rate * rate))


def _is_foreign(colors: Floats, around: Floats) -> Mask:
    gaps = around - colors.T[..., None]
    return np.asarray(((gaps * gaps).sum(axis=0) > _FOREIGN**2).all(axis=1))
