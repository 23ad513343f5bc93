"""Animations and sets of pictures, in and out."""

from collections.abc import Callable

from smalti.errors import SmaltiError
from smalti.formats.animation import apng, archive, aseprite, gif, sheet, webp
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.art import check_export
from smalti.formats.format import Format
from smalti.steps import Steps

ANIMATION_FORMATS: dict[str, Format[Callable[[ExportFrames], Steps[bytes]]]] = {
    "gif": Format("GIF", "gif", "image/gif", gif.write),
    "png": Format("Animated PNG", "png", "image/png", apng.write),
    "webp": Format("Animated WebP", "webp", "image/webp", webp.write),
    "aseprite": Format("Aseprite", "aseprite", "image/x-aseprite", aseprite.write),
    "zip": Format("Zip of frames", "zip", "application/zip", archive.write),
    "sheet": Format("Sprite sheet", "png", "image/png", sheet.write),
}


def write_animation(animation: ExportFrames, format: str) -> Steps[bytes]:
    """Encode all frames, a few at a time."""
    if format not in ANIMATION_FORMATS:
        raise SmaltiError(
            f"Cannot save an animation as {format!r:.40}. "
            "Use gif, png, webp, aseprite, zip, json or smalti."
        )
    check_export(
        animation.size, "webp" if format == "webp" else "png", animation.scale, animation.grid
    )
    return (yield from ANIMATION_FORMATS[format].write(animation))
