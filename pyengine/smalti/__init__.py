"""Turn a photo into pixel art, a poster or a vector drawing.

The names listed here are the public ones; no submodule is.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from smalti.errors import SmaltiError

if TYPE_CHECKING:
    from smalti.library.animation import Animation, animate
    from smalti.library.drawing import Drawing, vectorize
    from smalti.library.frames import Frames, read_frames
    from smalti.library.pattern import Pattern, pattern
    from smalti.library.pixel import PixelArt, pixelate
    from smalti.library.poster import Poster, posterize
    from smalti.library.projects import load
    from smalti.library.recover import recover, recover_animation

__all__ = [
    "Animation",
    "Drawing",
    "Frames",
    "Pattern",
    "PixelArt",
    "Poster",
    "SmaltiError",
    "animate",
    "load",
    "pattern",
    "pixelate",
    "posterize",
    "read_frames",
    "recover",
    "recover_animation",
    "vectorize",
]

# Each is imported when it is first used, so that the command loads only what it needs.
_NAMES = {
    "animation": ("Animation", "animate"),
    "drawing": ("Drawing", "vectorize"),
    "frames": ("Frames", "read_frames"),
    "pattern": ("Pattern", "pattern"),
    "pixel": ("PixelArt", "pixelate"),
    "poster": ("Poster", "posterize"),
    "projects": ("load",),
    "recover": ("recover", "recover_animation"),
}

if not TYPE_CHECKING:  # which would take any misspelt name for a public one

    def __getattr__(name: str) -> object:
        for module, names in _NAMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"smalti.library.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'smalti' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
