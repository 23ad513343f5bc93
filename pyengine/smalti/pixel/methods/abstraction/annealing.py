"""Mass-constrained deterministic annealing, section 4.6 of the thesis, on a histogram."""

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.clustering import Histogram, as_ordered_ints, squared_distances

COOLING = 0.7  # alpha
FINAL_TEMPERATURE = 1.0
# The next three are colour distances, as the authors' program sets them.
CONVERGED = 1.0  # the palette's total movement in one step
SPLIT = 1.6  # the gap at which a pair of sub-clusters becomes two colours
PERTURBATION = 0.8


class Annealer:
    """A palette that grows as it cools.

    `centers` holds the held colours and then the free ones. While the palette can still grow, each
    free colour is two neighbouring rows, its sub-clusters.
    """

    def __init__(self, histogram: Histogram, held: Floats, count: int) -> None:
        self.held, self.wanted = len(held), count - len(held)
        mean = histogram.points @ histogram.weights
        variances, _ = _principal_axes(histogram.points, histogram.weights[None], mean[None])
        # The root, because equation 4.2 does not square its distances.
        self.temperature = max(FINAL_TEMPERATURE, 1.1 * float(np.sqrt(2 * variances[0])))
        self.centers = np.concatenate([held, mean[None]])
        self.mass = np.full(len(self.centers), 1 / len(self.centers), np.float32)  # P(c_k)
        self.paired = False
        self._pair_up(histogram)

    @property
    def palette(self) -> Floats:
        """The colours, each pair as its mean."""
        if not self.paired:
            return self.centers
        pairs = self.centers[self.held :].reshape(-1, 2, 3)
        return np.concatenate([self.centers[: self.held], pairs.mean(axis=1)])

    def step(self, histogram: Histogram) -> bool:
        """Associate and refine once (equations 4.2 to 4.4). True if the palette has converged."""
        joint = self._joint(histogram)
        mass = joint.sum(axis=1) + 1e-12
        refined = (joint @ histogram.points.T + 1e-12 * self.centers) / mass[:, None]
        refined[: self.held] = self.centers[: self.held]
        moved = np.sqrt(((refined - self.centers) ** 2).sum(axis=1)).sum()
        self.centers, self.mass = refined, mass
        return bool(moved < CONVERGED)

    def cool(self, histogram: Histogram) -> None:
        """Lower the temperature and split the pairs that have drifted apart, widest first."""
        self.temperature = max(FINAL_TEMPERATURE, self.temperature * COOLING)
        if not self.paired:
            return
        pairs = self.centers[self.held :].reshape(-1, 2, 3)
        masses = self.mass[self.held :].reshape(-1, 2)
        gaps = np.linalg.norm(pairs[:, 0] - pairs[:, 1], axis=1)
        splits = np.zeros(len(pairs), bool)
        splits[np.argsort(-gaps, kind="stable")[: self.wanted - len(pairs)]] = True
        splits &= gaps > SPLIT
        colors = np.where(splits[:, None], pairs[:, 0], pairs.mean(axis=1))
        mass = np.where(splits, masses[:, 0], masses.sum(axis=1))
        self.centers = np.concatenate([self.centers[: self.held], colors, pairs[splits, 1]])
        self.mass = np.concatenate([self.mass[: self.held], mass, masses[splits, 1]])
        self.paired = False
        self._pair_up(histogram)

    def _joint(self, histogram: Histogram) -> Floats:
        """P(c_k | p) P(p), as (centers, points)."""
        joint = np.sqrt(squared_distances(histogram.points, self.centers))
        joint -= as_ordered_ints(joint).min(axis=0).view(np.float32)
        # Underflow is slow, and e⁻⁴⁰ is as good as nothing.
        cap = as_ordered_ints(np.array([40 * self.temperature], np.float32))
        np.minimum(as_ordered_ints(joint), cap, out=as_ordered_ints(joint))
        joint *= -1 / self.temperature
        np.exp(joint, out=joint)
        joint *= self.mass[:, None]
        joint *= histogram.weights / joint.sum(axis=0)
        return joint

    def _pair_up(self, histogram: Histogram) -> None:
        """While there is room, part each free colour along the axis on which it would split."""
        free = self.centers[self.held :]
        if len(free) >= self.wanted:
            return
        _, axes = _principal_axes(histogram.points, self._joint(histogram)[self.held :], free)
        nudge = axes * (PERTURBATION / 2)
        pairs = np.stack([free - nudge, free + nudge], axis=1).reshape(-1, 3)
        self.centers = np.concatenate([self.centers[: self.held], pairs])
        halves = np.repeat(self.mass[self.held :] / 2, 2)
        self.mass = np.concatenate([self.mass[: self.held], halves])
        self.paired = True


def _principal_axes(points: Floats, weights: Floats, means: Floats) -> tuple[Floats, Floats]:
    """The greatest variance (clusters,) and its axis (clusters, 3), given (clusters, points)."""
    gaps = points[None] - means[:, :, None]
    shares = weights / (weights.sum(axis=1, keepdims=True) + 1e-20)
    variances, axes = np.linalg.eigh((gaps * shares[:, None]) @ gaps.transpose(0, 2, 1))
    # The sign of an eigenvector differs between platforms, and would reorder the palette.
    widest = axes[:, :, -1]
    return variances[:, -1].clip(0), np.where(widest.sum(axis=1)[:, None] < 0, -widest, widest)
