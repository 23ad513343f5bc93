"""The open document, as a value. An edit makes a new one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from PIL import Image

from smalti.focus.faces import Point
from smalti.formats.animation import archive
from smalti.formats.animation.moving import read_any
from smalti.formats.animation.source_frames import SourceFrames
from smalti.formats.pictures import Decoded, read_picture
from smalti.formats.saving import save_image
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Box, Framing
from smalti.imaging.layer import Layer
from smalti.options import Options, option

LAYERS = ("importance", "subject", "dither")
_ARCHIVE = "zip"
_AMOUNT = {"low": -1, "high": 1, "step": 0.05, "group": "Picture"}


@dataclass(frozen=True, eq=False)
class Source:
    """The picture as it was opened. `file` is None if it did not come from one."""

    name: str
    decoded: Decoded
    file: bytes | None = None

    @classmethod
    def read(cls, data: bytes, name: str) -> "Source":
        """Decode a picture file, or the first frame of an animation or of a zip of pictures."""
        if archive.is_archive(data, name):
            first = next(archive.read(data, name).decoders())()
            return cls(name, replace(first, format=_ARCHIVE, animated=True), data)
        return cls(name, read_picture(data, name), data)

    @property
    def picture(self) -> Picture:
        """The working copy, which is reduced if the source is very large."""
        return self.decoded.pixels

    @property
    def size(self) -> tuple[int, int]:
        """The source's own (width, height)."""
        return self.decoded.full_size

    @cached_property
    def frames(self) -> SourceFrames:
        """All its frames. Only here is their number judged, as other styles take just the first."""
        read = archive.read if self.decoded.format == _ARCHIVE else read_any
        return read(self.data, self.name)

    @property
    def moves(self) -> bool:
        """Whether it has several frames."""
        return self.decoded.animated and len(self.frames) > 1

    @property
    def is_set(self) -> bool:
        """Whether its frames are pictures of their own."""
        return self.decoded.format == _ARCHIVE and self.frames.timing.is_set

    @cached_property
    def data(self) -> bytes:
        """The bytes that a project stores."""
        if self.file is not None:
            return self.file
        return save_image(Image.fromarray(self.picture), compress_level=1)


@dataclass(frozen=True)
class Adjustments(Options):
    """What is done to the source before any style sees it."""

    brightness: float = option(0.0, "Brightness", "Lightens or darkens the source.", **_AMOUNT)
    contrast: float = option(0.0, "Contrast", "Spreads or flattens its tones.", **_AMOUNT)
    warmth: float = option(0.0, "Warmth", "Tints it towards orange or blue.", **_AMOUNT)
    remove_background: bool = option(
        False,
        "Remove background",
        "Keeps a person, or whatever stands on a plain ground.",
        group="Picture",
    )


@dataclass(frozen=True, eq=False)
class State:
    """One style's part of the document. Each style adds its options, guidance and result."""

    stale: bool = field(default=True, kw_only=True)  # the result is missing or out of date


@dataclass(frozen=True, eq=False)
class Setup:
    """What a goal had set when the user left it for another."""

    style: str
    crop: Box
    remove_background: bool
    pixel: State | None  # pixel art's settings, without a result


@dataclass(frozen=True, eq=False)
class Document:
    """Layers cover the whole source, so they outlive any crop or size."""

    source: Source
    style: str
    states: Mapping[str, State]  # by style; each is kept when another is chosen
    framing: Framing = field(default_factory=Framing)
    adjustments: Adjustments = field(default_factory=Adjustments)
    layers: Mapping[str, Layer] = field(default_factory=dict)  # those of LAYERS that are painted
    eyes: tuple[Point, ...] = ()  # the user's marks, as fractions of the source
    goal: str = ""  # a key of `GOALS`, or none
    setups: Mapping[str, Setup] = field(default_factory=dict)  # by goal, the latest last

    @property
    def state(self) -> State:
        """The state of the chosen style."""
        return self.states[self.style]

    def with_state(self, state: State) -> "Document":
        """Replace the state of the chosen style."""
        return (
            self
            if state is self.state
            else replace(self, states={**self.states, self.style: state})
        )
