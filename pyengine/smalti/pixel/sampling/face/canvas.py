"""The samples around one face, on which its parts are drawn. Points are x + iy, in pixels."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import enlarge, pad_edges
from smalti.pixel.sampling.face.closeup import fill

Pixel: TypeAlias = tuple[int, int]  # row, column
Hint: TypeAlias = tuple[complex, complex]  # a point of the face, and where the grid wants it

_DRAWN_WEIGHT = 6.0  # of a drawn sample in its superpixel
_LICENCE = 17.0  # CIELAB: how far a drawn colour may lie from all that the source has there
_MOST = 0.8  # of the pixels of a part


class Canvas:
    """Views of the picture's samples and weights, which are changed in place."""

    def __init__(
        self, lab: Floats, source: Floats, weights: Floats, rate: int, strength: float, inked: bool
    ) -> None:
        """`source` is `lab` before any lines were drawn into it. `strength` is the skin's."""
        self.lab, self.weights, self.rate, self.strength = lab, weights, rate, strength
        self.solid = weights > 0
        self.source, self._inked = source, inked
        self._padded_source = pad_edges(source, rate // 2, rate // 2)
        self.drawn = np.zeros((len(weights) // rate, weights.shape[1] // rate), np.float32)
        self._hints: Sequence[Hint] = ()
        self._reach = 1.0

    def restore(self, area: Mask) -> None:
        """Take the drawn lines out of an area: on a face they turn creases into scars."""
        self.lab += (self.source - self.lab) * (area * np.float32(self.strength))

    def hint(self, hints: Sequence[Hint], reach: float) -> None:
        """Bend the face by a fraction of a pixel so that its parts fall on the grid, as a font is
        hinted. `reach` is about how far around each point the picture follows."""
        self._hints, self._reach = hints, reach
        height, width = self.drawn.shape
        centers = np.add.outer(1j * (np.arange(height) + 0.5), np.arange(width) + 0.5)
        moves = (self.hinted(centers) - centers) * self.rate
        down, right = (
            enlarge(np.rint(m).astype(np.intp), self.rate) for m in (moves.imag, moves.real)
        )
        rows = (np.arange(height * self.rate)[:, None] - down).clip(0, height * self.rate - 1)
        columns = (np.arange(width * self.rate) - right).clip(0, width * self.rate - 1)
        np.copyto(
            self.lab, self.lab[:, rows, columns], where=self.solid & self.solid[rows, columns]
        )

    def hinted(self, points: Points) -> Points:
        """Where hinting has moved these points."""
        moves, total = np.zeros_like(points), np.ones(points.shape)
        for point, wanted in self._hints:
            pull = (self._reach / (abs(points - point) + 1e-3)) ** 4
            moves, total = moves + pull * (wanted - point), total + pull
        return np.asarray(points + moves / total)

    def mask(self, *outlines: Points) -> Mask:
        """The samples within any of these outlines of the face as it was before hinting."""
        within = np.zeros_like(self.solid)
        for outline in outlines:
            within |= fill(self.hinted(outline) * self.rate, within.shape)
        return within & self.solid

    def line(self, curve: Points) -> Mask:
        """The pixels along closely spaced points of the face as it was before hinting."""
        height, width = self.drawn.shape
        line = np.zeros((height, width), bool)
        for y, x in pixels_along(self.hinted(curve)):
            if 0 <= y < height and 0 <= x < width:
                line[y, x] = True
        return line

    def paint(self, pixels: Iterable[Pixel], color: Floats, say: float = 1.0) -> None:
        """Give whole pixels one colour. `say` is how much they count in the palette, up to 1.

        The colour is toned down until the source has one like it near most of the pixels, except
        in line art, which has none of the source's colours.
        """
        height, width = self.drawn.shape
        inside = [(y, x) for y, x in dict.fromkeys(pixels) if 0 <= y < height and 0 <= x < width]
        if not inside:
            return
        color, rate = color if self._inked else self._licensed(inside, color), self.rate
        for y, x in inside:
            cell = np.s_[..., y * rate : (y + 1) * rate, x * rate : (x + 1) * rate]
            self.lab[cell] = color[:, None, None]
            self.weights[cell] = self.solid[cell] * _DRAWN_WEIGHT
            self.drawn[y, x] = say

    def _licensed(self, pixels: list[Pixel], color: Floats) -> Floats:
        rate, source = self.rate, self._padded_source
        around = np.stack(
            [source[:, y * rate : (y + 2) * rate, x * rate : (x + 2) * rate] for y, x in pixels]
        ).reshape(len(pixels), 3, -1)
        gaps = around - color[:, None]
        distances = np.sqrt((gaps * gaps).sum(axis=1))
        pixel = np.argsort(distances.min(axis=1), kind="stable")[round((len(pixels) - 1) * _MOST)]
        sample = distances[pixel].argmin()
        excess = 1 - _LICENCE / max(_LICENCE, float(distances[pixel, sample]))
        return np.asarray(color + gaps[pixel, :, sample] * excess, np.float32)


def pixels_along(curve: Points) -> list[Pixel]:
    """The pixels of a thin unbroken line through closely spaced points, with no doubled corners."""
    line: list[Pixel] = []
    for point in curve.tolist():
        pixel = int(point.imag // 1), int(point.real // 1)
        if line and pixel == line[-1]:
            continue
        if len(line) > 1 and max(abs(a - b) for a, b in zip(pixel, line[-2], strict=True)) <= 1:
            line.pop()
        line.append(pixel)
    return line
