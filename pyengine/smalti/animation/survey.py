"""The first pass over the frames: which colours they hold, and how noisy they are."""

from dataclasses import dataclass, replace

import numpy as np

from smalti.animation import motion
from smalti.animation.kinds import FrameKind
from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.imaging.clustering import nearest
from smalti.imaging.color import lab_to_rgb
from smalti.pixel.job import Job
from smalti.steps import Steps

POOL_SIDE = 80  # the colours are boiled down to a square of this many
_KEY_FRAMES = 8  # evenly spread; frames that bring new colours join them
_MOVING_WEIGHT = 3.0  # the eye follows what moves
_NEW_SHARE = 0.002  # of a frame's cells, in colours that no key frame had
_MOVING = 24.0  # sRGB levels by which a cell that moves differs from the last key frame
_SPRITE_COLORS = 64  # a GIF of a photo can pass for flat art, but has more colours
_MOST_POOLED = 16 * POOL_SIDE**2


@dataclass(frozen=True, eq=False)
class Survey:
    """All that the second pass must know of the whole."""

    colors: Bytes  # (count, 3): each as often as it matters; none if all is transparent
    tolerances: tuple[float, ...]
    flat: bool  # whether the frames are flat art


class Surveyor:
    """Takes the frames in order, and keeps a bounded amount of each."""

    def __init__(self, count: int, kind: FrameKind) -> None:
        spread = np.linspace(0, count - 1, count if kind.independent else min(count, _KEY_FRAMES))
        self._keys = set(np.rint(spread).astype(int).tolist())
        self._recent: list[Ints] = []
        self._last_key: Ints | None = None
        self._noises: list[float] = []
        self._seen = np.zeros(1 << 12, bool)  # colours, at four bits a channel
        self._colors = np.zeros((0, 3), np.uint8)
        self._weights = np.zeros(0, np.float32)
        self._flat, self._kind = True, kind

    def add(self, job: Job) -> Steps[None]:
        """Look at the next frame."""
        means = motion.cell_means(job.picture, job.grid)
        alike = [each for each in self._recent[-2:] if each.shape == means.shape]
        self._recent = [*alike, means]
        self._noises.append(motion.noise_of(self._recent) if alike else 0.0)
        red, green, blue = means[:3, means[3] > 127] >> 4
        bins = red << 8 | green << 4 | blue
        yield
        number, unseen = len(self._noises) - 1, (~self._seen[bins]).sum()
        if number in self._keys or unseen > _NEW_SHARE * len(bins):
            self._seen[bins] = True
            yield from self._pool(job, means)

    def finish(self) -> Survey:
        """Sum up."""
        colors = _drawn(self._colors, self._weights, POOL_SIDE**2)
        noises = self._noises[1:]
        if self._flat and len(np.unique(colors, axis=0)) <= _SPRITE_COLORS:
            noises = [0.0] * len(noises)  # a slight change in a sprite is a glow or a blink
        return Survey(colors, motion.tolerances(noises), self._flat)

    def _pool(self, job: Job, means: Ints) -> Steps[None]:
        if not (self._flat or self._kind.independent):  # spares the slow search for flat colours
            job = replace(job, picture=motion.reduced(job.picture, job.grid))
        samples = yield from job.sample()
        weights = samples.prior
        if self._last_key is not None and self._last_key.shape == means.shape:
            moving = motion.differs(means, self._last_key, _MOVING)
            weights = np.where(moving, weights, weights / _MOVING_WEIGHT)
        self._last_key = means
        if not samples.opaque.any():
            return
        lab = samples.to_lab(samples.means[:, samples.opaque].T)
        if samples.flat_colors is None:
            self._flat = False
        else:  # blends along the edges are no colours of its own
            lab = samples.flat_colors[(yield from nearest(lab.T.copy(), samples.flat_colors))]
        self._colors = np.concatenate([self._colors, lab_to_rgb(lab)])
        self._weights = np.concatenate([self._weights, weights[samples.opaque]], dtype=np.float32)
        yield
        if len(self._weights) > _MOST_POOLED:
            count, total = _MOST_POOLED // 4, self._weights.sum()
            self._colors = _drawn(self._colors, self._weights, count)
            self._weights = np.full(count, total / count, np.float32)
            yield


def _drawn(colors: Bytes, weights: Floats, count: int) -> Bytes:
    """`count` colours in proportion to their weights, similar ones side by side.

    While there is room, every distinct colour is among them, be it one pixel of a sprite.
    """
    if not len(colors):
        return colors
    red, green, blue = colors.T.astype(np.int32)
    coarse = (green >> 5) << 6 | (red >> 5) << 3 | blue >> 5
    keys = coarse << 15 | (green & 31) << 10 | (red & 31) << 5 | blue & 31
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    sure = np.arange(len(firsts) if len(firsts) <= count // 8 else 0)
    running = np.cumsum(np.bincount(groups, weights))
    rest = count - len(sure)
    picks = np.searchsorted(running, (np.arange(rest) + 0.5) * (running[-1] / rest))
    return colors[firsts[np.sort(np.concatenate([sure, picks]))]]
