"""An Aseprite document with all its frames, their durations and its tags."""

from functools import partial

from smalti import limits
from smalti.animation.timing import Timing
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.source_frames import SourceFrames, check_count
from smalti.formats.aseprite.drawing import draw
from smalti.formats.aseprite.parsing import parse
from smalti.formats.aseprite.writing import write_document
from smalti.steps import Steps


def read(data: bytes, subject: str) -> SourceFrames:
    """List the frames."""
    check_count(parse(data, subject, 0).frame_count, subject)
    sprite = parse(data, subject, limits.ANIMATION_FRAMES)
    timing = Timing(tuple(frame.duration for frame in sprite.frames), tags=tuple(sprite.tags))
    numbers = range(len(sprite.frames))
    return SourceFrames(timing, lambda: (partial(draw, sprite, number) for number in numbers))


def write(animation: ExportFrames) -> Steps[bytes]:
    """One layer, with a cel in every frame."""
    raster, rows = yield from animation.table(needs_clear=animation.grid)
    timing = animation.timing
    frames = ((rows[animation.centered(n)], timing.durations[n]) for n in animation.numbers())
    return (
        yield from write_document(raster, animation.palette, frames, animation.scale, timing.runs)
    )
