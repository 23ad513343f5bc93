"""Pixel art out. No format carries any metadata."""

from collections.abc import Callable
from numbers import Integral
from typing import TypeAlias

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.art import aseprite, gif, png, svg, webp
from smalti.formats.format import Format
from smalti.imaging.indexed import IndexedImage

__all__ = ["ART_FORMATS", "Format", "check_export", "write_art"]

_Writer: TypeAlias = Callable[[IndexedImage, int, bool], bytes]  # image, scale, grid

ART_FORMATS: dict[str, Format[_Writer]] = {
    "png": Format("PNG", "png", "image/png", png.write),
    "gif": Format("GIF", "gif", "image/gif", gif.write),
    "webp": Format("WebP", "webp", "image/webp", webp.write),
    "svg": Format("SVG", "svg", "image/svg+xml", svg.write),
    "aseprite": Format("Aseprite", "aseprite", "image/x-aseprite", aseprite.write),
}
GRID_SCALE = 3  # the least at which a pixel still shows between the lines


def check_export(size: tuple[int, int], format: str, scale: int = 1, grid: bool = False) -> None:
    """Raise unless art of this (width, height) can be written so; cheap enough to ask early."""
    if format not in ART_FORMATS:
        raise SmaltiError(f"Cannot save as {format!r:.40}. Use {', '.join(ART_FORMATS)}.")
    given: object = scale
    if not isinstance(given, Integral) or isinstance(given, bool) or scale < 1:
        raise SmaltiError(f"scale must be a whole number of at least 1, not {scale!r:.40}.")
    width, height = size
    side = min(limits.EXPORT_SIDE, webp.LONGEST_SIDE) if format == "webp" else limits.EXPORT_SIDE
    largest = min(side // max(size), int((limits.EXPORT_PIXELS / (width * height)) ** 0.5))
    if scale > largest:
        raise SmaltiError(
            f"At this scale the picture would pass the limit of {side:,} pixels a side or "
            f"{limits.EXPORT_PIXELS / 1e6:g} megapixels. Use a scale of at most {largest}."
        )
    if grid and scale < GRID_SCALE and format != "svg":
        raise SmaltiError(f"A grid would hide the pixels. Use a scale of {GRID_SCALE} or more.")


def write_art(image: IndexedImage, format: str, scale: int = 1, grid: bool = False) -> bytes:
    """Encode `image` with each pixel `scale` pixels wide. A grid does not change the size."""
    height, width = image.indices.shape
    check_export((width, height), format, scale, grid)
    try:
        return ART_FORMATS[format].write(image, int(scale), grid)
    except MemoryError:
        raise SmaltiError("The picture does not fit in memory. Use a smaller scale.") from None
