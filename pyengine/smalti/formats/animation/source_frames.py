"""Frames that are counted and timed, but not yet decoded."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from PIL import Image

from smalti import limits
from smalti.animation.timing import Timing
from smalti.errors import SmaltiError
from smalti.formats.pictures import Decoded, from_pillow

Decoder: TypeAlias = Callable[[], Decoded]  # valid until the next one is taken
Disposal: TypeAlias = Literal["keep", "clear", "restore"]
USUAL_DURATION = 100  # ms


@dataclass(frozen=True, eq=False)
class SourceFrames:
    """An animation or a set of pictures. Each call of `decoders` streams it from the start."""

    timing: Timing
    decoders: Callable[[], Iterator[Decoder]]
    ignored: tuple[str, ...] = ()  # what the file has and the frames lack, in the user's words

    def __len__(self) -> int:
        return len(self.timing.durations)


@dataclass(frozen=True)
class Patch:
    """What one frame of a GIF or an APNG draws, and what becomes of it afterwards."""

    box: tuple[int, int, int, int]
    decode: Callable[[], Image.Image]  # to RGBA
    blends: bool
    disposal: Disposal


def compose(
    size: tuple[int, int], patches: Iterable[Patch], exif: bytes = b""
) -> Iterator[Decoder]:
    """Draw as browsers do. Pillow's own way loses transparency that the first frame lacks."""
    canvas = Image.new("RGBA", size)
    canvas.info["exif"] = exif
    for patch in patches:
        below = canvas.crop(patch.box)
        if below.width and below.height:
            drawn = patch.decode()
            canvas.paste(Image.alpha_composite(below, drawn) if patch.blends else drawn, patch.box)
        yield lambda: from_pillow(canvas)
        if patch.disposal != "keep":
            canvas.paste(below if patch.disposal == "restore" else (0, 0, 0, 0), patch.box)


def as_played(milliseconds: float) -> int:
    """Browsers slow down a frame of 10 ms or less, and many files count on that."""
    return round(milliseconds) if milliseconds > 10 else USUAL_DURATION


def check_count(count: int, subject: str) -> None:
    """Refuse too many frames."""
    if count > limits.ANIMATION_FRAMES:
        raise SmaltiError(
            f"{subject} has more than the limit of {limits.ANIMATION_FRAMES} frames. "
            "Shorten it, or split it into parts."
        )
