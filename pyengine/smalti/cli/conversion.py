"""What `smalti pixelate` does with each picture, or with all that share a palette."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smalti.animation.sheet_grid import SheetGrid
from smalti.cli.batch import outputs_in
from smalti.cli.inputs import CHOOSE, Input
from smalti.cli.outputs import ANIMATED, Files, keeps_frames, write_outputs
from smalti.library.animation import animate, files_apart
from smalti.library.pixel import pixelate
from smalti.library.result import ProgressCallback, Result


@dataclass(frozen=True)
class Conversion:
    """What is done to each picture. It travels to the worker processes.

    Outputs are given with their formats. Each method returns its notices.
    """

    arguments: dict[str, Any]
    settings: dict[str, Any]  # of the files: `scale`, `grid` and `sheet`
    palette_file: Path | None
    inputs: tuple[Path, ...]
    fps: float | None
    frame: int | None
    sheet: SheetGrid | None

    def __call__(
        self, source: Path, outputs: Mapping[Path, str], progress: ProgressCallback | None = None
    ) -> list[str]:
        """Convert one picture. If it moves, so does the result, where the format allows."""
        opened, formats = Input.open(source, self.frame, self.sheet), set(outputs.values())
        art: Result
        tiled = self.arguments.get("hardware", "none") != "none" or self.arguments.get("max_tiles")
        if keeps_frames(formats, lambda: not tiled and opened.moves()):
            art = animate(opened.picture, fps=self.fps, progress=progress, **self.arguments)
        else:
            opened = opened.still()
            art = pixelate(opened.picture, progress=progress, **self.arguments)
        files = Files().encode(art, outputs, **self.settings)
        write_outputs(art, files.contents, self.palette_file, self.inputs)
        return [*opened.notices, *files.notices]

    def together(
        self,
        sources: list[Path],
        outputs: Mapping[Path, str],
        folders: Mapping[Path, str],
        progress: ProgressCallback,
    ) -> list[str]:
        """Convert with one palette, into files that hold all, and a file each in the folders."""
        fps = None if folders else self.fps
        art = animate(sources, fps=fps, progress=progress, **self.arguments)
        files = Files().encode(art._edited("fps", fps=self.fps), outputs, **self.settings)
        scale, grid = self.settings["scale"], self.settings["grid"]
        for folder, format in folders.items():
            paths = outputs_in(folder, sources, format).values()
            files.add(files_apart(art, paths, format, scale, grid, self.fps))
            if format not in ANIMATED and len(art.durations) > len(sources):
                files.notices.append(
                    f"Each .{format} file holds only the first frame of its picture. "
                    f"Convert that picture alone. {CHOOSE}"
                )
        for folder in folders:
            folder.mkdir(parents=True, exist_ok=True)
        write_outputs(art, files.contents, self.palette_file, self.inputs)
        return files.notices
