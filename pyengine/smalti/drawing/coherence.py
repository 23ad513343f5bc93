"""Weickert's coherence-enhancing diffusion (section 6.2), which irons out the grid's ripples."""

from collections.abc import Sequence

import numpy as np

from smalti.drawing.flow import edge_directions, structure_tensor
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import pad_edges
from smalti.steps import Steps

_ALPHA = 0.001  # the diffusion across an edge
_TIME = 1.2  # square pixels. The paper's 3.6 is for pixels that are 1.5 times as fine, and jagged
_STEPS = 4  # each is stable up to a time of 0.5
_TENSOR_SIGMA = 2.0
_CONTRAST = 1e-9  # the squared gap between the eigenvalues, below which there is no direction


def enhance_coherence(planes: Sequence[Floats], guide: Floats) -> Steps[list[Floats]]:
    """Diffuse each plane (height, width) along the edges of `guide`."""
    xx, xy, yy = yield from structure_tensor(guide, _TENSOR_SIGMA)
    yield
    x, y = edge_directions(xx, xy, yy)
    yield
    along = (1 - _ALPHA) * np.exp(-_CONTRAST / ((xx - yy) ** 2 + 4 * xy * xy + _CONTRAST / 50))
    step = _TIME / _STEPS
    across, down = step * (_ALPHA + along * x * x), step * (_ALPHA + along * y * y)
    mixed, centre = step / 2 * along * x * y, 1 - 2 * (across + down)
    smoothed = []
    for plane in planes:
        for _ in range(_STEPS):
            yield
            padded = pad_edges(plane)
            slope = padded[:, 2:] - padded[:, :-2]
            plane = centre * plane + mixed * (slope[2:] - slope[:-2])
            plane += across * (padded[1:-1, 2:] + padded[1:-1, :-2])
            plane += down * (padded[2:, 1:-1] + padded[:-2, 1:-1])
        smoothed.append(plane)
    return smoothed
