"""All that making a poster reads, and what it remembers."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from smalti.focus.faces import Face
from smalti.imaging.arrays import Bytes, Floats, Ints, Mask, Picture
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette
from smalti.pixel.guidance import PaletteEntry
from smalti.poster.blends import Blends
from smalti.poster.options import PosterOptions
from smalti.poster.portrait import Portrait, portrait
from smalti.stages import StageCache


@dataclass(frozen=True, eq=False)
class PosterJob:
    """The picture is the view at the working size. The maps, of any size, cover it."""

    picture: Picture
    framing: Framing
    options: PosterOptions
    earlier: tuple[PaletteEntry, ...] = ()  # their locks and recolouring carry over
    painted: Floats | None = None  # 0 to 1, where a half is ordinary
    importance: Floats | None = None  # `painted` over the found importance, for superpixels
    faces: tuple[Face, ...] = ()
    fixed_palette: Palette | None = None
    stages: StageCache = field(default_factory=StageCache)

    @cached_property
    def opaque(self) -> Mask:
        """Pixels over half as opaque as the most opaque one, so a translucent picture shows."""
        alpha = self.picture[..., 3]
        return alpha > int(alpha.max()) // 2

    @cached_property
    def portrait(self) -> Portrait:
        """The faces as maps."""
        return portrait(self.faces, self.picture.shape[1], self.picture.shape[0])

    @cached_property
    def weights(self) -> Floats:
        """How much each pixel counts in the labelling, (height, width)."""
        return self.opaque * self.portrait.data_weights


def planes_of(pixels: Bytes) -> Floats:
    """RGBA pixels (..., 4) as sRGB planes (3, ...) from 0 to 255."""
    return np.ascontiguousarray(np.moveaxis(pixels[..., :3], -1, 0), np.float32)


@dataclass(frozen=True, eq=False)
class Areas:
    """What a method finds. Transparent pixels have labels too, so that smoothing can read them."""

    palette: Bytes  # (colours, 3) sRGB
    blends: Blends
    labels: Ints  # (height, width): a row of `blends`
