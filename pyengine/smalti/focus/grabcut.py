"""Rother, Kolmogorov and Blake, "GrabCut" (2004): colour models and a cut, fitted in turn.

The paper starts from a box. Here any guess will do, and the guess keeps a say in the cut. The
models are fitted on a small copy, and only the last cut is made at full size.
"""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from smalti.focus.mincut import LINKS, Cut, min_cut
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.clustering import Histogram
from smalti.imaging.color import lab_planes
from smalti.imaging.resample import fit, resize_map
from smalti.steps import Steps

_SIDES = 72, 144  # pixels
_ITERATIONS = 3
_ROUNDS = 50, 40  # of each cut, on the small copy and the large one
_COMPONENTS = 5
_NOISE = 5.0  # variance in CIELAB that every component has at least
_SMOOTHNESS = 5.0, 9.0  # gamma
_SUREST_COLOR = 5.0  # log-odds
_DOUBT = 0.1, 0.88
_CERTAIN = 200.0


@dataclass(frozen=True, eq=False)
class Guess:
    """Maps of any size over the picture."""

    likely: Floats  # from 0 to 1: the models start from its two ends
    odds: Floats  # log-odds that are added to those of the colours
    fixed: Floats  # 1 where it is the subject for certain, -1 where it is not
    majority: (
        float  # how far a colour that both sides have goes to the ground, if it has more of it
    )


def grab_cut(image: Image.Image, guess: Guess) -> Steps[Floats]:
    """The subject, from 0 to 1, at a size of its own."""
    cut: Cut | None = None
    likely = guess.likely
    for side, smoothness, rounds, iterations in zip(
        _SIDES, _SMOOTHNESS, _ROUNDS, (_ITERATIONS, 1), strict=True
    ):
        size = fit(*image.size, side)
        size = max(3, size[0]), max(3, size[1])
        lab = lab_planes(np.asarray(image.resize(size, Image.Resampling.HAMMING)))
        links = smoothness * link_costs(lab)
        odds, fixed, likely = (
            resize_map(each, *size) for each in (guess.odds, guess.fixed, likely)
        )
        fixed = np.sign(fixed) * (abs(fixed) > 0.4)
        colors = Histogram.of(lab.reshape(3, -1), np.ones(fixed.size, np.float32), 3.0, 0)
        cut = Cut(likely, np.zeros_like(links))
        for _ in range(iterations):
            # Neither model learns from what is still in doubt.
            inside = np.where(fixed == 0, cut.inside > _DOUBT[1], fixed > 0)
            outside = np.where(fixed == 0, cut.inside < _DOUBT[0], fixed < 0)
            if not (inside.any() and outside.any()):
                break
            ratio = _log_likelihood(colors, inside) - _log_likelihood(colors, outside)
            ratio += guess.majority * min(0, np.log(inside.sum() / outside.sum()))
            yield
            gains = ratio.clip(-_SUREST_COLOR, _SUREST_COLOR)[colors.bin_of].reshape(fixed.shape)
            cut = yield from min_cut(gains + odds + _CERTAIN * fixed, links, rounds, cut)
            likely = cut.inside if (cut.inside > 0.5).any() else likely
    return likely


def link_costs(lab: Floats) -> Floats:
    """Equation 11 without gamma: little across an edge, and 1 within an even area."""
    height, width = lab.shape[1:]
    squares = np.full((len(LINKS), height, width), np.inf, np.float32)
    for square, (down, right) in zip(squares, LINKS, strict=True):
        own = np.s_[..., : height - down, max(0, -right) : width - max(0, right)]
        other = np.s_[..., down:, max(0, right) : width - max(0, -right)]
        square[own] = ((lab[own] - lab[other]) ** 2).sum(axis=0)
    usual = squares[np.isfinite(squares)].mean() + 1e-3
    lengths = np.hypot(*np.array(LINKS, np.float32).T)[:, None, None]
    return np.asarray(
        (0.04 + np.exp(-squares / (2 * usual))) * np.isfinite(squares) / lengths, np.float32
    )


def _log_likelihood(colors: Histogram, chosen: Mask) -> Floats:
    """Of each bin, under a mixture of Gaussians that is fitted to the chosen pixels.

    The components come from splitting the widest one along its axis (Orchard and Bouman, 1991).
    """
    counts = np.bincount(colors.bin_of[chosen.ravel()], minlength=len(colors.weights))
    points, weights = colors.points[:, counts > 0].astype(float), counts[counts > 0].astype(float)
    parts = [_Gaussian.of(points, weights)]
    while (
        len(parts) < _COMPONENTS and (widest := max(parts, key=lambda each: each.spread)).spread > 0
    ):
        side = widest.axes[:, -1] @ (widest.points - widest.mean) > 0
        if side.all() or not side.any():
            break
        parts.remove(widest)
        parts += [
            _Gaussian.of(widest.points[:, half], widest.weights[half]) for half in (side, ~side)
        ]
    logs = np.stack([each.log_density(colors.points) for each in parts]) - np.log(weights.sum())
    return np.asarray(np.logaddexp.reduce(logs), np.float32)


@dataclass(frozen=True, eq=False)
class _Gaussian:
    points: Floats
    weights: Floats
    mean: Floats  # (3, 1)
    variances: Floats  # along `axes`, rising
    axes: Floats

    @classmethod
    def of(cls, points: Floats, weights: Floats) -> "_Gaussian":
        mean = (points @ weights / weights.sum())[:, None]
        gaps = points - mean
        return cls(
            points, weights, mean, *np.linalg.eigh((gaps * weights) @ gaps.T / weights.sum())
        )

    @property
    def spread(self) -> float:
        return float(self.variances[-1] * np.sqrt(self.weights.sum()))

    def log_density(self, points: Floats) -> Floats:
        """Times its weight."""
        variances = self.variances + _NOISE
        squares = (1 / variances) @ (self.axes.T @ (points - self.mean)) ** 2
        return np.asarray(np.log(self.weights.sum()) - (squares + np.log(variances).sum()) / 2)
