"""What a pixel art method is given, and what it gives back.

Colours here are in the working space: CIELAB with a and b times `Samples.chroma_weight`.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from smalti.imaging.arrays import Floats, Ints, Mask
from smalti.imaging.clustering import Histogram, nearest
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.guidance.pins import Constraints
from smalti.pixel.sampling.face.assigning import assign_faces
from smalti.pixel.sampling.samples import Cells, Samples
from smalti.steps import Steps

_LARGE_JOB = 2_000_000  # pixels times colours, from which binning the pixels saves time
_ROUGH_BIN_WIDTH = 2.0
_ERROR_PIXELS = 1024  # the error is only plotted, so about this many pixels stand for all


@dataclass(frozen=True, eq=False)
class Solution:
    """A palette and each pixel's place in it."""

    labels: Ints  # (height, width) int16, or TRANSPARENT
    palette: Floats  # (colours, 3); the held colours come first
    colors: Floats  # (3, height, width): the colour that each pixel stands for
    shifts: Floats | None = None  # (2, height, width): superpixel positions, in pixels


@dataclass(frozen=True, eq=False)
class Problem:
    """Find at most `count` colours, `held` among them, and give one to each pixel."""

    samples: Samples
    count: int
    held: Floats  # (colours, 3): these keep their values and places; pins name only these
    constraints: Constraints
    fixed_palette: Floats | None = None  # (colours, 3): if given, all other colours come from here

    @cached_property
    def visible(self) -> Mask:
        """The pixels that show a part of the source, (height, width)."""
        return self.samples.opaque & ~self.constraints.clear

    @cached_property
    def weights(self) -> Floats:
        """Each pixel's say in the palette, P(p_s). A pinned pixel has none, or painting in red over
        blue would turn the red purple."""
        return np.where(self.visible & ~self.constraints.pinned, self.samples.prior, np.float32(0))

    def within(self, cells: Cells) -> "Problem":
        """The same for some pixels alone."""
        constraints = replace(self.constraints, marks=self.constraints.marks[cells])
        return replace(self, samples=self.samples.within(cells), constraints=constraints)

    def assign(self, colors: Floats, palette: Floats, rough: bool = False) -> Steps[Ints]:
        """Give each pixel the nearest colour that it may take, or if `rough`, one about as near."""
        points = colors.reshape(3, -1)
        if rough and points.shape[1] * len(palette) > _LARGE_JOB:
            bins = Histogram.of(points, np.ones(points.shape[1], np.float32), _ROUGH_BIN_WIDTH, 0)
            yield
            labels = (yield from nearest(bins.points, palette))[bins.bin_of]
        else:
            labels = yield from nearest(points, palette)
        labels = labels.reshape(self.visible.shape)
        if not rough:
            labels = assign_faces(labels, self.samples, colors, palette)
        return (yield from self.constrain(labels, colors, palette))

    def constrain(self, labels: Ints, colors: Floats, palette: Floats) -> Steps[Ints]:
        """Make `labels` obey transparency and the pins."""
        labels = np.where(self.visible, labels, TRANSPARENT).astype(np.int16)
        return (yield from self.constraints.enforce(labels, colors, palette))

    @cached_property
    def _some_pixels(self) -> Ints:
        places = np.flatnonzero(self.visible)
        return places[:: len(places) // _ERROR_PIXELS | 1]  # odd, so as not to follow a column

    def error(self, solution: Solution) -> float:
        """The root mean square CIELAB distance between the pixels and what they stand for."""
        some = self._some_pixels
        gaps = solution.palette.T[:, solution.labels.ravel()[some]]
        gaps -= solution.colors.reshape(3, -1)[:, some]
        gaps[1:] /= self.samples.chroma_weight
        return float(np.sqrt((gaps * gaps).sum() / max(1, gaps.shape[1])))
