"""Lossless WebP."""

from importlib import import_module

from smalti.formats.art.raster import Raster
from smalti.imaging.indexed import IndexedImage

LONGEST_SIDE = 16_383  # pixels; libwebp's own limit


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    import_module("PIL.WebPImagePlugin")  # or Pillow would import every plugin to find it
    return Raster.of(image, grid).encode(scale, "WEBP", indexed=False, lossless=True)
