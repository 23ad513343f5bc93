"""Opening a command's picture: whole, cut into frames, or at one frame."""

from dataclasses import dataclass
from pathlib import Path

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid
from smalti.errors import SmaltiError
from smalti.formats.files import read_file, shown_name
from smalti.library.inputs import Opened, paths_of
from smalti.studio.document import Source

CHOOSE = "Choose one with --frame N."


@dataclass(frozen=True)
class Input:
    """An opened picture, and what the user must be told once the outputs are written."""

    picture: Opened
    notices: list[str]

    @classmethod
    def open(cls, path: Path, frame: int | None = None, sheet: SheetGrid | None = None) -> "Input":
        """`frame` counts from 1, as editors do."""
        source = Source.read(read_file(path, limits.SOURCE_BYTES), path.name).cut(sheet)
        if frame is not None:
            check_frame(frame, len(source.frames) if frame > 1 else 1, path)
            source = source.at(frame - 1)
        return cls(Opened(source, paths_of(path)), [source.notice])

    def moves(self) -> bool:
        """Whether there are several frames to convert."""
        source = self.picture._source
        return source.frame is None and source.moves

    def still(self) -> "Input":
        """At the chosen frame, or else at the first."""
        source = self.picture._source
        chosen = Opened(source.at(source.frame or 0), self.picture._inputs)
        return Input(chosen, [*self.notices, source.frame_notice(CHOOSE)])


def check_frame(frame: int, count: int, path: Path) -> None:
    """Refuse a `--frame` past the last."""
    if frame > count:
        advice = f"Use 1 to {count}." if count > 1 else "It is a still picture."
        raise SmaltiError(f"{shown_name(path)} has no frame {frame}. {advice}")
