"""The source, resampled once to a few samples for each output pixel.

From here on the cost depends on the output alone. Saturation is applied here, not to the finished
palette, so the optimiser works with the very colours that the user sees and locks.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Bytes, Floats, Mask
from smalti.imaging.color import lab_to_rgb, rgb_to_lab
from smalti.imaging.filters import dilate
from smalti.imaging.palette import Palette
from smalti.imaging.resample import resize_map
from smalti.pixel.sampling import relief

Cells: TypeAlias = tuple[slice, slice]  # rows and columns of the output

IMPORTANCE_RANGE = 12.0  # how many ordinary pixels the most important one counts for
PART_PRIOR = 12.0  # extra say in the palette for the drawn parts of a face
_FOUND_FACE = 0.6  # how far above ordinary a face is by itself
_MOST_DEPTH = 0.52  # of the modelling. More would speckle, so a painted area is lit instead
_CRISPNESS = 3.0  # the power of the taper that is added at full importance
_FAR_MOVE = 10.0  # CIELAB
USUAL_BOLDNESS = 0.6
COLOR_SIGMA = 4.0
LEAST_COLOR_SIGMA = 0.1  # as good as no smoothing


@dataclass(frozen=True)
class SamplingOptions:
    """All that samples depend on besides the picture, so it serves as their cache key."""

    saturation: float = 1.0
    detail: float = 0.0
    smoothing: float = 0.0
    match_tones: bool = False
    plain: bool = False  # whether to do only what the papers do
    enhanced: bool = False  # whether detail, smoothing and faces apply
    fixed_palette: Palette | None = None
    boldness: float = 0.0
    lines: str = "auto"
    most_colors: int | None = None  # of the fixed palette, if not all are used
    steady: bool = False  # whether a colour must be mapped alike in every frame


@dataclass(frozen=True, eq=False)
class Samples:
    """Sample arrays are (sub-row, sub-column, height, width). Colours are in the working space."""

    lab: Floats  # (3, ...)
    weights: Floats  # each sample's say in its superpixel's colour; 0 if transparent
    taper: Floats  # (sub-row, sub-column, 1, 1): the weights where there is no detail
    opaque: Mask  # (height, width)
    prior: Floats  # (height, width): P(p_s), 1 for an ordinary pixel
    emphasis: Floats  # (height, width): 0 for an ordinary pixel, up to 1
    skin: Floats  # (height, width): 1 on a face
    drawn: Mask  # (height, width): the pixels of eyes, lips and other drawn parts
    smoothing: Floats  # (height, width): the bilateral filter's colour sigma
    chroma_weight: float
    compactness: float
    accents: bool  # whether rare and vivid colours count for more than their area
    flat_colors: Floats | None  # (count, 3) CIELAB: all that there are, if the picture is flat art
    in_palette: bool  # whether the picture has only colours of the fixed palette
    faithful: bool  # whether only the user's own strokes may change its tones
    enhanced: bool  # whether importance may change the picture itself
    plain: bool  # whether methods must do only what their papers do
    settled: bool = False  # whether each pixel's samples are of one colour, which is its own
    source: Floats | None = None  # `lab` in CIELAB before faces were drawn, for a free palette
    inked: Mask | None = None  # (height, width): the lines of a face in a coarse palette
    figure: Mask | None = None  # (height, width): the people, if they were found

    @property
    def rate(self) -> int:
        """Samples along each side of a pixel."""
        return len(self.weights)

    @cached_property
    def means(self) -> Floats:
        """The weighted mean of each pixel's own samples, (3, height, width)."""
        total = self.weights.sum(axis=(0, 1)) + 1e-12
        return np.asarray((self.lab * self.weights).sum(axis=(1, 2)) / total)

    def emphasized(self, importance: Floats | None) -> "Samples":
        """Apply a map of any size to samples that were taken without one.

        It comes last, so that a stroke of the brush costs no resampling.
        """
        if importance is None:
            return self
        above = 2 * resize_map(importance, *self.opaque.shape[::-1]) - 1
        emphasis = above.clip(0)
        # Detail counts up to twice as much. A face's drawn features are at full strength already.
        gain = 1 + emphasis * (self.emphasis == 0)
        lift = (self.weights - self.taper) * gain
        more = lift.clip(0)
        weights = (self.taper + more) * self.weights / (self.weights + (more - lift))
        if self.skin.any():  # what matters of a drawn face is drawn, and the rest may be tidied
            emphasis = ((emphasis - _FOUND_FACE) / (1 - _FOUND_FACE)).clip(0)
        weighted = replace(
            self,
            weights=weights,
            prior=self.prior * np.float32(IMPORTANCE_RANGE) ** above,
            emphasis=np.maximum(emphasis * (1 - self.skin), self.emphasis),
        )
        if not self.enhanced or self.in_palette or self.flat_colors is not None:
            return weighted
        return weighted._modelled(above * (self.emphasis == 0))

    def _modelled(self, above: Floats) -> "Samples":
        """Deepen what is above ordinary importance, and flatten what is below."""
        lab, smoothing, emphasis, prior = self.lab.copy(), self.smoothing, self.emphasis, self.prior
        # A face is modelled by its parts, so only the user's own strokes deepen it.
        found = np.float32(_FOUND_FACE) * (dilate(self.skin > 0, 2) | self.faithful)
        more, less = ((above - found) / (1 - found)).clip(0), (-above).clip(0)
        if more.any():
            spots = relief.find_spots(self.means[0], more) & self.opaque
            darkest = self.lab[0][..., spots].min(axis=(0, 1))
            depth = np.minimum(more, _MOST_DEPTH)
            lab[0] += relief.deepened(self.means, self.opaque, depth)
            painted = ((above - _FOUND_FACE) / (1 - _FOUND_FACE)).clip(0) * (1 - self.skin)
            if painted.any():
                lab += relief.lit(self.means, self.opaque, painted)[:, None, None]
            lab[0][..., spots] = np.minimum(lab[0][..., spots], 0.7 * darkest)
            lab[1:, ..., spots] *= 0.5
            smoothing = smoothing * (1 - 0.7 * more) * np.where(spots, 0.1, 1).astype(np.float32)
            emphasis = np.maximum(emphasis, spots)
            prior = prior * (1 + PART_PRIOR / 3 * spots) * relief.tone_claim(self.means[0], depth)
        if less.any():
            lab += (relief.flattened(self.means, self.opaque)[:, None, None] - lab) * less
            smoothing = smoothing + COLOR_SIGMA * less
        # An important pixel looks more to its middle, which is crisper.
        weights = self.weights * self.taper ** (_CRISPNESS * more)
        return replace(
            self,
            lab=lab,
            weights=weights,
            smoothing=smoothing,
            emphasis=emphasis,
            prior=prior.astype(np.float32),
        )

    def moved(self, change: Floats) -> "Samples":
        """With each pixel's colour changed by so much, (3, height, width).

        The samples of a pixel that moves far draw together, or some would overshoot.
        """
        spread = 1 / (1 + (change * change).sum(axis=0) / _FAR_MOVE**2)
        shift = change + self.means * (1 - spread)
        return replace(self, lab=self.lab * spread + shift[:, None, None])

    def within(self, cells: Cells) -> "Samples":
        """Those of some pixels alone."""
        maps = "lab", "weights", "opaque", "prior", "emphasis", "skin", "drawn", "smoothing"
        known = [
            *maps,
            *(name for name in ("source", "inked", "figure") if getattr(self, name) is not None),
        ]
        return replace(self, **{name: getattr(self, name)[..., *cells].copy() for name in known})

    @staticmethod
    def to_rows(samples: NDArray[Any]) -> NDArray[Any]:
        """Lay sample arrays out as a picture, (..., height * rate, width * rate)."""
        *lead, rate, _, height, width = samples.shape
        rows = np.moveaxis(samples, (-4, -3), (-3, -1))
        return rows.reshape(*lead, height * rate, width * rate)

    def from_rgb(self, colors: Bytes) -> Floats:
        """Convert sRGB (count, 3) to the working space."""
        return rgb_to_lab(colors) * self._scale

    def to_lab(self, colors: Floats) -> Floats:
        """Convert the working space (..., 3) to CIELAB."""
        return colors / self._scale

    def to_rgb(self, colors: Floats) -> Bytes:
        """Convert the working space (..., 3) to sRGB."""
        return lab_to_rgb(self.to_lab(colors))

    @property
    def _scale(self) -> Floats:
        return np.array([1, self.chroma_weight, self.chroma_weight], np.float32)
