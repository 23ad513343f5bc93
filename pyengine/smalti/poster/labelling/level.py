"""The labelling's energy at one resolution."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from smalti.imaging.arrays import Floats, Ints
from smalti.imaging.filters import block_means, pad_edges


@dataclass(frozen=True, eq=False)
class Level:
    """Cells are pixels or square blocks of them. Colours are sRGB from 0 to 255."""

    planes: Floats  # (3, height, width): each cell's mean colour
    spread: Floats  # (height, width): the variance of its pixels; 0 for a pixel
    weights: Floats  # (height, width): how much it counts; 0 if transparent
    tones: Floats  # (labels, 3)
    borders: Floats  # (labels, labels): the cost of one cell's edge between two labels

    @classmethod
    def of(cls, planes: Floats, weights: Floats, tones: Floats, clumping: float) -> "Level":
        """Equation 1 itself, with `clumping` as λ."""
        gaps = np.sqrt(sum((plane[:, None] - plane) ** 2 for plane in tones.T))
        return cls(planes, np.zeros_like(weights), weights, tones, gaps * np.float32(clumping))

    def halved(self) -> "Level":
        """Blocks of 2×2 cells, which hold four times the area behind twice the edge."""
        height, width = self.weights.shape
        planes, spread, weights = (
            pad_edges(each, height % 2, width % 2)[..., height % 2 :, width % 2 :]
            for each in (self.planes, self.spread, self.weights)
        )
        mass = block_means(weights, 2)
        scale = 1 / (mass + np.float32(1e-12))
        means = block_means(planes * weights, 2) * scale
        squares = block_means(((planes * planes).sum(axis=0) + spread) * weights, 2) * scale
        spread = np.abs(squares - (means * means).sum(axis=0))
        return Level(means, spread, mass, self.tones, self.borders / 2)

    @cached_property
    def transposed(self) -> "Level":
        """The same with rows and columns exchanged."""
        planes, spread, weights = (
            np.ascontiguousarray(each.swapaxes(-1, -2))
            for each in (self.planes, self.spread, self.weights)
        )
        return Level(planes, spread, weights, self.tones, self.borders)

    def misfit(self, labels: Ints, columns: slice = slice(None)) -> Floats:
        """Equation 2 for each cell of these columns.

        For a block, the root mean square distance stands in for the mean distance.
        """
        total = self.spread[:, columns].copy()
        # In WebAssembly a gather costs the same for any item, so a tone's channels are one item.
        whole = self.tones.take([0, 1, 2, 2], axis=1).view(np.complex128).ravel()
        colors = whole[labels.ravel()].view(np.float32).reshape(*labels.shape, 4)
        for channel, plane in enumerate(self.planes):
            gap = colors[..., channel] - plane[:, columns]
            gap *= gap
            total += gap
        np.sqrt(total, out=total)
        total *= self.weights[:, columns]
        return total

    def border(self, one: Ints, other: Ints) -> Floats:
        """Equation 3, times λ, for each pair of labels."""
        return np.asarray(self.borders.ravel()[one * len(self.tones) + other])

    def energy(self, labels: Ints) -> float:
        """The mean over the cells."""
        terms = (
            self.misfit(labels),
            self.border(labels[1:], labels[:-1]),
            self.border(labels[:, 1:], labels[:, :-1]),
        )
        return sum(float(term.sum(dtype=np.float64)) for term in terms) / labels.size
