"""The two-way labelling of least cost on a grid, without a loop over pixels.

Relaxed to values from 0 to 1, a minimum cut is a weighted total variation problem, and any level
of its solution is a best cut (Chan, Esedoglu and Nikolova, 2006). Chambolle and Pock's iteration
(2011) solves it with slices.
"""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.steps import Steps

# Each pixel is linked to these neighbours, as (down, right), and so to all eight.
LINKS = (0, 1), (1, 0), (1, 1), (1, -1)
_ROUNDS_PER_STEP = 20


@dataclass(frozen=True, eq=False)
class Cut:
    """A solution, which is also a start for a like problem."""

    inside: Floats  # (height, width), from 0 to 1
    flows: Floats  # (links, height, width)


def min_cut(gains: Floats, links: Floats, rounds: int, start: Cut | None = None) -> Steps[Cut]:
    """`gains` (height, width) is what each pixel saves by being inside. `links` (4, height, width)
    is the cost of parting it from each neighbour in `LINKS`, and 0 where there is none."""
    width = gains.shape[1]
    shifts = [down * width + right for down, right in LINKS]
    caps, gain = links.reshape(len(LINKS), -1), gains.ravel()
    inside = (gain > 0).astype(np.float32) if start is None else start.inside.ravel().copy()
    flows = np.zeros_like(caps) if start is None else start.flows.reshape(caps.shape).copy()
    # The two step sizes multiply to the most that is stable. Flows are of the links' own size.
    dual = np.float32(max(float(caps.max(initial=0)), 1e-3) / 2)
    primal, ahead, differences = 1 / (12 * dual), inside, np.zeros_like(caps)
    for count in range(1, rounds + 1):
        for difference, shift in zip(differences, shifts, strict=True):
            np.subtract(
                ahead[shift:], ahead[: len(ahead) - shift], out=difference[: len(ahead) - shift]
            )
        differences *= dual
        flows += differences
        flows = (abs(flows + caps) - abs(flows - caps)) * np.float32(0.5)  # a fast clip
        pull = gain + flows.sum(axis=0)
        for flow, shift in zip(flows, shifts, strict=True):
            pull[shift:] -= flow[: len(pull) - shift]
        moved = inside + primal * pull
        moved = (abs(moved) - abs(moved - 1) + 1) * np.float32(0.5)
        ahead, inside = 2 * moved - inside, moved
        if count % _ROUNDS_PER_STEP == 0:
            yield
    return Cut(inside.reshape(gains.shape), flows.reshape(links.shape))
