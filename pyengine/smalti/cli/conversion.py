"""What `smalti pixelate` does with each picture, or with all that share a palette."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smalti import limits
from smalti.cli.batch import outputs_in
from smalti.cli.outputs import write_outputs
from smalti.formats.animation.archive import is_archive
from smalti.formats.animation.moving import read_moving
from smalti.formats.files import read_file
from smalti.library.animation import animate, files_apart, files_of
from smalti.library.pixel import pixelate
from smalti.library.result import ProgressCallback, Result

ONLY_ANIMATED = ("zip", "json")
ANIMATED = ("gif", "png", "smalti", *ONLY_ANIMATED)


@dataclass(frozen=True)
class Conversion:
    """What is done to each picture. It travels to the worker processes."""

    arguments: dict[str, Any]
    format: str
    scale: int
    grid: bool
    palette_file: Path | None
    inputs: tuple[Path, ...]
    fps: float | None

    def __call__(
        self, source: Path, output: Path, progress: ProgressCallback | None = None
    ) -> None:
        """Convert one picture. If it moves, so does the result, where the format allows."""
        art: Result
        if self.format in ONLY_ANIMATED or (self.format in ANIMATED and _moves(source)):
            art = animate(source, fps=self.fps, progress=progress, **self.arguments)
        else:
            art = pixelate(source, progress=progress, **self.arguments)
        files = files_of(art, output, self.format, scale=self.scale, grid=self.grid)
        write_outputs(art, files, self.palette_file, self.inputs)

    def together(
        self, sources: list[Path], output: Path, apart: bool, progress: ProgressCallback
    ) -> None:
        """Convert with one palette, into one file or, if `apart`, into a file each in a folder."""
        art = animate(sources, fps=None if apart else self.fps, progress=progress, **self.arguments)
        if apart:
            paths = outputs_in(output, sources, self.format).values()
            files = files_apart(art, paths, self.format, self.scale, self.grid, self.fps)
            output.mkdir(parents=True, exist_ok=True)
        else:
            files = files_of(art, output, self.format, scale=self.scale, grid=self.grid)
        write_outputs(art, files, self.palette_file, self.inputs)


def _moves(source: Path) -> bool:
    """Whether a file holds several frames. A pipe is not looked at, as it can be read only once."""
    if not source.is_file():
        return False
    data = read_file(source, limits.SOURCE_BYTES)
    return is_archive(data, source.name) or read_moving(data, source.name) is not None
