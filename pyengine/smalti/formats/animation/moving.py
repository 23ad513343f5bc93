"""One picture file as a clip, whether it moves or not."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module

from smalti.animation.timing import Timing
from smalti.formats.animation import apng, gif, webp
from smalti.formats.animation.clip import USUAL_DURATION, Clip, Decoder
from smalti.formats.files import shown_name
from smalti.formats.pictures import read_picture
from smalti.formats.pictures.decoded import reporting_damage
from smalti.formats.pictures.kinds import identify

_READERS = {"GIF": gif.read, "PNG": apng.read, "WebP": webp.read}


def read_moving(data: bytes, name: str) -> Clip | None:
    """The frames of a GIF, PNG or WebP that has several. None of them is decoded."""
    kind, subject = identify(data, name), shown_name(name)
    if kind is None or kind.label not in _READERS:
        return None
    import_module(f"PIL.{kind.plugin}ImagePlugin")  # or Pillow would import all fifty
    with reporting_damage(subject, kind.label):
        clip = _READERS[kind.label](data, subject)

    def frames() -> Iterator[Decoder]:
        with reporting_damage(subject, kind.label):
            yield from clip.frames()

    return replace(clip, frames=frames) if len(clip) > 1 else None


def read_any(data: bytes, name: str) -> Clip:
    """A still picture is a clip of one frame."""
    still = [partial(read_picture, data, name)]
    return read_moving(data, name) or Clip(Timing((USUAL_DURATION,)), lambda: iter(still))
