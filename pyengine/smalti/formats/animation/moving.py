"""The frames of one picture file, animated or still."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module

from smalti.animation.timing import Timing
from smalti.formats.animation import apng, aseprite, gif, webp
from smalti.formats.animation.source_frames import USUAL_DURATION, Decoder, SourceFrames
from smalti.formats.files import shown_name
from smalti.formats.pictures import read_picture
from smalti.formats.pictures.decoded import reporting_damage
from smalti.formats.pictures.kinds import identify

_READERS = {"GIF": gif.read, "PNG": apng.read, "WebP": webp.read, "Aseprite": aseprite.read}


def read_moving(data: bytes, name: str) -> SourceFrames | None:
    """The frames of a GIF, PNG, WebP or Aseprite file that has several. None of them is decoded."""
    kind, subject = identify(data, name), shown_name(name)
    if kind is None or kind.label not in _READERS:
        return None
    if kind.plugin:
        import_module(f"PIL.{kind.plugin}ImagePlugin")  # or Pillow would import all fifty
    with reporting_damage(subject, kind.label):
        source = _READERS[kind.label](data, subject)

    def reporting(decode: Decoder) -> Decoder:
        return lambda: reporting_damage(subject, kind.label)(decode)()

    def decoders() -> Iterator[Decoder]:
        with reporting_damage(subject, kind.label):
            yield from map(reporting, source.decoders())

    return replace(source, decoders=decoders) if len(source) > 1 else None


def read_any(data: bytes, name: str) -> SourceFrames:
    """The frames of any picture file. A still picture has one."""
    still = [partial(read_picture, data, name)]
    return read_moving(data, name) or SourceFrames(Timing((USUAL_DURATION,)), lambda: iter(still))
