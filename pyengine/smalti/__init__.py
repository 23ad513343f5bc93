"""Turn a photo into pixel art, a poster or a vector drawing.

The names listed here are the public ones; no submodule is.
"""

from smalti.errors import SmaltiError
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
