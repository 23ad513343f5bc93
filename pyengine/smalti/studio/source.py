"""The file that a document was opened from, and the frames in it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from numbers import Integral

from PIL import Image

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid
from smalti.errors import SmaltiError
from smalti.formats.animation import archive
from smalti.formats.animation.moving import read_any
from smalti.formats.animation.sheet_cutting import cut_sheet
from smalti.formats.animation.source_frames import SourceFrames
from smalti.formats.files import shown_name
from smalti.formats.pictures import Decoded, read_picture
from smalti.formats.saving import save_image
from smalti.imaging.arrays import Picture

_ARCHIVE = "zip"


@dataclass(frozen=True, eq=False)
class Source:
    """The picture as it was opened. `file` is None if it did not come from one."""

    name: str
    decoded: Decoded  # the frame that a still picture is made of
    file: bytes | None = None
    frame: int | None = None  # its number, if the user chose it
    sheet: SheetGrid | None = None  # if the file is a sprite sheet
    _cut_frames: SourceFrames | None = field(default=None, repr=False)

    @classmethod
    def read(cls, data: bytes, name: str) -> "Source":
        """Decode a picture file, or the first frame of an animation or of a zip of pictures."""
        if archive.is_archive(data, name):
            frames = archive.read(data, name)
            first = replace(next(frames.decoders())(), palette=None, ignored=frames.ignored)
            return cls(name, replace(first, format=_ARCHIVE, animated=True), data)
        return cls(name, read_picture(data, name), data)

    def cut(self, sheet: SheetGrid | None) -> "Source":
        """The same file as a sprite sheet, or with None as one picture again."""
        if sheet == self.sheet:
            return self
        if sheet is None:
            return Source.read(self.data, self.name)
        subject = shown_name(self.name, "The picture")
        if self.decoded.animated and self.sheet is None:
            raise SmaltiError(f"{subject} has frames of its own. Only a still picture can be cut.")
        whole = read_picture(self.data, self.name, limits.SOURCE_PIXELS)
        frames = cut_sheet(whole.pixels, sheet, subject)
        first = next(frames.decoders())()
        first = replace(whole, pixels=first.pixels, full_size=first.full_size, animated=True)
        first = replace(first, ignored=(*whole.ignored, *frames.ignored))
        return Source(self.name, first, self.data, None, sheet, frames)

    def at(self, number: object) -> "Source":
        """The same file, standing at the frame with this number, from 0."""
        if not isinstance(number, Integral) or int(number) < 0:
            raise SmaltiError(f"A frame's number must be 0 or more, not {number!r:.20}.")
        frame, decoded = int(number), self.decoded
        if frame != (self.frame or 0):
            if frame >= len(self.frames):
                raise SmaltiError(f"There is no frame {frame}. Use 0 to {len(self.frames) - 1}.")
            chosen = next(islice(self.frames.decoders(), frame, None))()
            decoded = replace(decoded, pixels=chosen.pixels, full_size=chosen.full_size)
        return replace(self, decoded=decoded, frame=frame)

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
        """All its frames. Only here is their number judged, as other styles take just one."""
        read = archive.read if self.decoded.format == _ARCHIVE else read_any
        return self._cut_frames or read(self.data, self.name)

    @cached_property
    def frame_count(self) -> int | None:
        """How many frames it has. None if there are several, and only the first can be read."""
        if not self.decoded.animated:
            return 1
        with suppress(SmaltiError):
            if self.decoded.format != "AVIF":
                return len(self.frames)
        return None

    @property
    def moves(self) -> bool:
        """Whether it has several frames."""
        return self.decoded.animated and len(self.frames) > 1

    @property
    def is_set(self) -> bool:
        """Whether its frames are pictures of their own."""
        return self.decoded.format == _ARCHIVE and self.frames.timing.is_set

    @property
    def notice(self) -> str:
        """What the file has and Smalti leaves out, as a sentence, or nothing."""
        ignored, subject = self.decoded.ignored, shown_name(self.name, "The picture")
        return f"{subject} is read without {' or '.join(ignored)}." if ignored else ""

    def frame_notice(self, way_out: str) -> str:
        """What a still result must say of the other frames, unless the user chose among them."""
        if self.frame is not None or self.frame_count == 1:
            return ""
        subject = shown_name(self.name, "The picture")
        if self.frame_count is None:
            return f"{subject} has several frames, of which only the first can be read."
        return f"{subject} has {self.frame_count} frames, and the first was taken. {way_out}"

    @cached_property
    def data(self) -> bytes:
        """The bytes that a project stores."""
        if self.file is not None:
            return self.file
        return save_image(Image.fromarray(self.picture), compress_level=1)
