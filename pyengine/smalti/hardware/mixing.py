"""What a dither makes of two colours."""

from dataclasses import dataclass

import numpy as np

from smalti.hardware.machines import Machine
from smalti.imaging.arrays import Bytes, Floats
from smalti.imaging.color import linear_to_srgb, rgb_to_lab, srgb_to_linear

_GRAIN = 0.08  # how much a pattern's variance counts against its better average
_CLASH = 2.0  # and how much more between opposite hues, which shimmer
# With two colours to an area, only black ink keeps shading and lines from one area to the next.
_INKED_GRAIN, _INKLESS_GRAIN = 0.02, 0.35


@dataclass(frozen=True, eq=False)
class Mixing:
    """Tables are by pair of colours, in CIELAB times the machine's axes."""

    share: float  # of the gain of a perfect dither, 0 to 1
    halves: Floats  # (colours, colours, 3): how each pair looks half and half
    grains: Floats  # (colours, colours): the cost of a pattern, over its shares' variance

    @classmethod
    def of(cls, colors: Bytes, machine: Machine, share: float) -> "Mixing":
        """The eye mixes light, so red and cyan make grey, which in CIELAB they do not."""
        light, lab = srgb_to_linear(colors / 255), rgb_to_lab(colors) * machine.axes
        mixed = np.rint(255 * linear_to_srgb((light[:, None] + light) / 2)).astype(np.uint8)
        halves = rgb_to_lab(mixed) * machine.axes
        halves[..., 0] = (lab[:, None, 0] + lab[:, 0]) / 2  # as the dither itself reckons
        spans = ((lab[:, None] - lab) ** 2).sum(axis=2)
        opposed = (-lab[:, 1:] @ lab[:, 1:].T).clip(0)
        black = colors.max(axis=1) == 0
        inked = np.where(black[:, None] | black, _INKED_GRAIN, _INKLESS_GRAIN)
        grains = (inked if machine.slots == 2 else _GRAIN) * spans + _CLASH * opposed
        return cls(share, halves, grains.astype(np.float32))
