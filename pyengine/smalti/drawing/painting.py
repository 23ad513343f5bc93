"""Pixels at any size. The curves decide each sample's tone, and that tone's field its shade."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from smalti.drawing.artwork import BEYOND, PAPER, SHADES, Shapes
from smalti.drawing.splines import to_curves
from smalti.imaging.arrays import Bytes, Floats
from smalti.imaging.framing import WHOLE, Box
from smalti.steps import Steps
from smalti.tracing.chains import OUTSIDE, Chains
from smalti.tracing.raster import Scan

_SAMPLES_PER_STEP = 400_000
_FINE_SAMPLES = 120_000_000  # a pixel has 4×4 samples up to this many in all, and then 2×2
_ONE_CHANNEL_EACH = bytes([255, 0, 0, 0, 255, 0, 0, 0, 255])


class Coverage:
    """Which tones lie where, in a picture of `size` that shows `box` of the drawing."""

    def __init__(self, shapes: Shapes, size: tuple[int, int], rate: int, box: Box = WHOLE) -> None:
        self._rate = rate
        left, top, right, bottom = box
        curves, grid = to_curves(shapes), np.array([shapes.width, shapes.height])
        segments = (curves.segments - grid * (left, top)) / (right - left, bottom - top)
        on_left, on_right = (
            np.where(side == BEYOND, OUTSIDE, side) for side in (shapes.left, shapes.right)
        )
        chains = Chains(
            shapes.width,
            shapes.height,
            shapes.points,
            shapes.starts,
            on_left,
            on_right,
            shapes.is_ring,
        )
        self._scan = Scan(
            chains, replace(curves, segments=segments), size[0] * rate, size[1] * rate
        )

    def tones(self, top: int, bottom: int) -> Bytes:
        """The tone of each sample in these rows of pixels."""
        labels = self._scan.rows(top * self._rate, bottom * self._rate)
        return np.minimum(labels.astype(np.uint8), PAPER)

    def shares(self, top: int, bottom: int) -> Bytes:
        """Each tone's share (rows, width, 3) of each pixel, from 0 to 255."""
        image = Image.fromarray(self.tones(top, bottom))
        image.putpalette(_ONE_CHANNEL_EACH)
        return np.asarray(image.convert("RGB").reduce(self._rate))


def paint(
    shapes: Shapes, fields: Sequence[Floats] | None, size: tuple[int, int], box: Box = WHOLE
) -> Steps[Bytes]:
    """Shades (height, width) from 0 to 255. `fields` come from `shade`; None gives flat tones."""
    width, height = size
    rate = 4 if 16 * width * height <= _FINE_SAMPLES else 2
    coverage = Coverage(shapes, size, rate, box)
    images = [Image.fromarray(field) for field in fields or ()]
    left, right = box[0] * shapes.width, box[2] * shapes.width
    rows = np.linspace(box[1] * shapes.height, box[3] * shapes.height, height + 1).tolist()
    painted = np.empty((height, width), np.uint8)
    band = max(1, _SAMPLES_PER_STEP // (width * rate * rate))
    for top in range(0, height, band):
        yield
        bottom = min(height, top + band)
        shares = coverage.shares(top, bottom)
        total = np.full((bottom - top, width), 0.5, np.float32)
        for tone, flat in enumerate(SHADES):
            if images:
                part = left, rows[top], right, rows[bottom]
                field = images[tone].resize(total.shape[::-1], Image.Resampling.BICUBIC, part)
                total += np.asarray(field) * shares[..., tone]
            else:
                total += np.float32(flat) * shares[..., tone]
        painted[top:bottom] = total.astype(np.int32).clip(0, 255)
    return painted
