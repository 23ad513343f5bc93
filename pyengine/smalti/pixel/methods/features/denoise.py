"""Total-variation denoising (equations 3 and 4), by Chambolle's dual method (2004)."""

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.steps import Steps

_TIME_STEP = 0.25  # the largest that converges in two dimensions
_SAMPLES_PER_STEP = 1 << 20


def denoise(plane: Floats, weight: float, rounds: int) -> Steps[Floats]:
    """Flatten one channel (rows, columns). A spot r samples in radius fades by 2·weight / r."""
    flow_down, flow_right = np.zeros_like(plane), np.zeros_like(plane)
    down, right = np.zeros_like(plane), np.zeros_like(plane)
    smooth = plane
    work = 0
    for _ in range(rounds):
        np.subtract(smooth[1:], smooth[:-1], out=down[:-1])
        np.subtract(smooth[:, 1:], smooth[:, :-1], out=right[:, :-1])
        damping = 1 + np.sqrt(down * down + right * right) * (_TIME_STEP / weight)
        for flow, slope in ((flow_down, down), (flow_right, right)):
            flow -= _TIME_STEP * slope
            flow /= damping
        smooth = plane - flow_down - flow_right
        smooth[1:] += flow_down[:-1]
        smooth[:, 1:] += flow_right[:, :-1]
        work += plane.size
        if work > _SAMPLES_PER_STEP:
            work = 0
            yield
    return smooth
