"""Measuring how cells were blurred and undoing it, by least squares, one channel at a time."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.filters import pad_edges
from smalti.recovery.lattice import Lines
from smalti.steps import Steps

RATE = 4  # samples along each side of a cell
_TRUST = np.array([0.25, 1, 1, 0.25])  # sample weights: a cell's rim is less sure
_REACH = 3  # cells over which blur is undone
_SPAN = 12  # cells in each strip on which the kernels are tried
_MOST_STRIPS = 192
_BUSY = 0.1  # of the strips' mean variance: a calmer one says nothing of the blur
_DAMPING = 0.004  # keeps noise from growing without bound under a wide blur
_OVERSHOOT = 0.08  # the cost of impossible colours, beside that of a poor fit
_BAND = 1 << 17  # cells between yields


@dataclass(frozen=True, eq=False)
class Kernel:
    """One way in which a cell may have been spread over its neighbours."""

    mixing: Floats  # takes a strip of cells to its samples
    inverse: Floats  # and back
    taps: Floats  # take the samples within `_REACH` of a cell to its colour
    interpolates: bool  # it leaves the middle of a cell as it was


@cache
def known_kernels() -> list[Kernel]:
    """Gaussian blurs of square cells, and the usual ways to enlarge."""
    erf = np.vectorize(math.erf)

    def blurred(sigma: float) -> Callable[[Lines], Lines]:
        return lambda x: (erf((x + 0.5) / (sigma * 2**0.5)) - erf((x - 0.5) / (sigma * 2**0.5))) / 2

    def bilinear(x: Lines) -> Lines:
        return (1 - x).clip(0)

    def bicubic(x: Lines) -> Lines:
        return np.where(
            x < 1, (1.5 * x - 2.5) * x * x + 1, -0.5 * (x - 1) * (x - 2).clip(None, 0) ** 2
        )

    def lanczos(x: Lines) -> Lines:
        return np.sinc(x) * np.sinc(x / 3) * (x < 3)

    sigmas = (0.01, 0.08, 0.12, 0.16, 0.2, 0.24, 0.28, 0.33, 0.38, 0.44, 0.5)  # in cells
    return [
        *(_kernel(blurred(sigma), False) for sigma in sigmas),
        *(_kernel(spread, True) for spread in (bilinear, bicubic, lanczos)),
    ]


def _kernel(spread: Callable[[Lines], Lines], interpolates: bool) -> Kernel:
    """`spread` gives a cell's share in the picture at a distance from its middle."""
    fine = 3  # points averaged in each sample
    reach = _SPAN + 3
    shares = spread(
        np.abs((np.arange(2 * reach * RATE * fine) + 0.5) / (RATE * fine) - reach - 0.5)
    )
    shares = shares.reshape(-1, fine).mean(axis=1)

    def solved(span: int, trust: Lines, damping: float) -> tuple[Floats, Floats]:
        cells = np.arange(-2, span + 2)
        mixing = shares[np.arange(span * RATE)[:, None] + (reach - cells) * RATE]
        mixing /= mixing.sum(axis=1, keepdims=True)
        weighted = mixing.T * np.tile(trust / trust.sum(), span)
        steps = np.diff(np.eye(len(cells)), axis=0)
        inverse = np.linalg.solve(weighted @ mixing + damping * steps.T @ steps, weighted)
        return mixing.astype(np.float32), inverse.astype(np.float32)

    taps = solved(2 * _REACH + 1, _TRUST, _DAMPING)[1][_REACH + 2]
    return Kernel(*solved(_SPAN, np.ones(RATE), 1e-5), taps, interpolates)


def best_kernel(
    samples: Floats, kernels: list[Kernel], bounded: bool
) -> Steps[tuple[Kernel, float]]:
    """The kernel that explains the busiest strips best, and the root mean square that it leaves."""
    length, found = _SPAN * RATE, []
    for plane in (samples, samples.T):
        rows = plane[RATE // 2 :: RATE]
        rows = pad_edges(rows, 0, RATE * -(-max(0, length - rows.shape[1]) // (2 * RATE)))
        spare = rows.shape[1] % length // (2 * RATE) * RATE
        found.append(rows[:, spare : spare + rows.shape[1] // length * length].reshape(-1, length))
    strips = np.concatenate(found)
    busy = strips.var(axis=1)
    strips = strips[busy >= _BUSY * busy.mean()]
    strips = strips[:: -(-len(strips) // _MOST_STRIPS)]
    yield
    misses, costs = [], []
    for kernel in kernels:
        cells = strips @ kernel.inverse.T
        misses.append(float(np.mean((strips - cells @ kernel.mixing.T) ** 2)))
        # A wide blur explains any smooth picture, but with cells that are darker than black.
        inner = cells[:, 4:-4]
        beyond = float(np.mean((inner - inner.clip(0, 255)) ** 2)) if bounded else 0
        costs.append(misses[-1] + _OVERSHOOT * beyond)
    yield
    best = int(np.argmin(costs))
    return kernels[best], math.sqrt(misses[best])


def unblur(samples: Floats, kernel: Kernel) -> Steps[Floats]:
    """The cells (down, across) that the kernel spread into `samples`."""
    return (yield from _unblur_rows((yield from _unblur_rows(samples, kernel)), kernel))


def _unblur_rows(samples: Floats, kernel: Kernel) -> Steps[Floats]:
    """Turn the rows of samples into rows of cells, and transpose."""
    padded, count = pad_edges(samples, _REACH * RATE, 0), len(samples)
    cells = np.zeros((count // RATE, samples.shape[1]), np.float32)
    for place, tap in enumerate(kernel.taps):
        cells += tap * padded[place : place + count : RATE]
        if cells.size > _BAND:
            yield
    return np.ascontiguousarray(cells.T)
