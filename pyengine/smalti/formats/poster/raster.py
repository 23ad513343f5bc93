"""A poster as pixels at any size, drawn from its curves: the picture, and its colour layers."""

import numpy as np
from PIL import Image

from smalti.formats.saving import save_image
from smalti.formats.zips import write_zip
from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.steps import Steps
from smalti.tracing.chains import find_chains
from smalti.tracing.curves import fit_curves
from smalti.tracing.raster import Scan

_SAMPLES_PER_STEP = 500_000
_SOFT_SAMPLES = 40_000_000  # soft edges take 4×4 samples a pixel up to this many, and then 2×2
_INDEXED_COLORS = 256


class Painter:
    """Draws one map of tones with any table of colours."""

    def __init__(self, indices: Ints, size: tuple[int, int], soft: bool) -> None:
        self._indices, self._size = indices, size
        self._rate = 1 if not soft else 4 if 16 * size[0] * size[1] <= _SOFT_SAMPLES else 2
        self._scan: Scan | None = None

    def paint(self, table: Bytes, mode: str) -> Steps[Image.Image]:
        """`table` has a row for each tone and a last one for transparency, in Pillow's `mode`."""
        (width, height), rate = self._size, self._rate
        if self._scan is None and (height * rate, width * rate) != self._indices.shape:
            chains = yield from find_chains(self._indices)
            curves = yield from fit_curves(chains)
            self._scan = Scan(chains, curves, width * rate, height * rate)
        image = Image.new(mode, self._size)
        band = max(1, _SAMPLES_PER_STEP // (width * rate * rate))
        for top in range(0, height, band):
            yield
            first, end = top * rate, min(height, top + band) * rate
            labels = self._scan.rows(first, end) if self._scan else self._indices[first:end]
            rows = Image.frombytes(mode, labels.shape[::-1], table.take(labels, axis=0).tobytes())
            image.paste(rows.reduce(rate) if rate > 1 else rows, (0, top))
        return image


def draw(indices: Ints, tones: Bytes, size: tuple[int, int], soft: bool) -> Steps[Image.Image]:
    """RGB, or RGBA if any part is transparent. Unless `soft`, it holds no colour but `tones`."""
    mode = "RGBA" if indices.min() < 0 else "RGB"
    table = np.zeros((len(tones) + 1, 4), np.uint8)
    table[:-1, :3], table[:-1, 3] = tones, 255
    return (yield from Painter(indices, size, soft).paint(table[:, : len(mode)].copy(), mode))


def write_png(indices: Ints, tones: Bytes, size: tuple[int, int], soft: bool) -> Steps[bytes]:
    """Indexed where that is possible, which takes a quarter of the memory."""
    if soft or len(tones) >= _INDEXED_COLORS:
        return save_image((yield from draw(indices, tones, size, soft)))
    table = np.arange(len(tones) + 1).astype(np.uint8)
    image = yield from Painter(indices, size, soft).paint(table, "P")
    if indices.min() < 0:
        image.putpalette(tones.tobytes() + bytes(3))
        image.info["transparency"] = len(tones)
    else:
        image.putpalette(tones.tobytes())
    return save_image(image)


def write_layers(
    indices: Ints, weights: Floats, palette: Bytes, size: tuple[int, int], soft: bool
) -> Steps[bytes]:
    """A zip of grey PNGs, white where a colour is pure. `weights` is (tones, colours)."""
    painter, files = Painter(indices, size, soft), []
    for number, (color, shares) in enumerate(zip(palette, weights.T, strict=True), 1):
        table = np.append(np.rint(shares * 255), 0).astype(np.uint8)
        layer = save_image((yield from painter.paint(table, "L")))
        files.append((f"{number:02}-{color.tobytes().hex()}.png", layer))
    return write_zip(files)
