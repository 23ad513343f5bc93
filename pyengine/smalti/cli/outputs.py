"""Writing all the files of one result, together with its palette."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click

from smalti.cli.inputs import CHOOSE
from smalti.errors import SmaltiError
from smalti.formats.animation import ANIMATION_FORMATS
from smalti.formats.art import ART_FORMATS, check_export
from smalti.formats.files import shown_name, write_files
from smalti.formats.palettes import palette_format_for
from smalti.formats.screens import TILE_FORMATS, check_tile_format
from smalti.hardware.machines import Machine
from smalti.library.animation import Animation, files_of, frame_file
from smalti.library.result import Result, encode_palette

ONLY_ANIMATED = ("zip", "json")
ANIMATED = (*(name for name in ANIMATION_FORMATS if name != "sheet"), "json", "smalti")
PIXEL_FORMATS = (*ART_FORMATS, "smalti", *ONLY_ANIMATED, *TILE_FORMATS)


@dataclass
class Files:
    """The files of one command, gathered so that all are written or none."""

    contents: dict[Path, bytes] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def add(self, files: Mapping[Path, bytes]) -> None:
        """Some formats bring a second file, whose name another output may have."""
        for path, data in files.items():
            if self.contents.setdefault(path, data) != data:
                raise SmaltiError(f"Two outputs are both {shown_name(path)}. Give each a name.")

    def encode(
        self, result: Result, outputs: Mapping[Path, str], frame: int | None = None, **settings: Any
    ) -> "Files":
        """Add a result in each output's format. Of an animation, `frame` takes one, from 1."""
        for path, format in outputs.items():
            still = format in ART_FORMATS and (frame is not None or format not in ANIMATED)
            if not (still and isinstance(result, Animation)):
                self.add(files_of(result, path, format, **settings))
                continue
            scale, grid = settings["scale"], settings.get("grid", False)
            self.add({path: frame_file(result, (frame or 1) - 1, format, scale, grid)})
            if frame is None and (count := len(result.durations)) > 1:
                self.notices.append(
                    f"{shown_name(path)} holds only the first of {count} frames. {CHOOSE}"
                )
        return self


def tell(notices: Iterable[str]) -> None:
    """Print what the results lack."""
    for notice in dict.fromkeys(filter(None, notices)):
        click.echo(f"smalti: {notice}", err=True)


def check_palette_output(palette: Path | None, outputs: Iterable[Path]) -> None:
    """Refuse a bad `--save-palette`. It is cheap enough to ask before any work is done."""
    if palette is not None:
        palette_format_for(palette)
        if palette in outputs:
            raise SmaltiError(f"Two outputs are both {shown_name(palette)}. Give each a name.")


def write_outputs(
    result: Result, files: Mapping[Path, bytes], palette: Path | None, inputs: Iterable[Path]
) -> None:
    """Write `files`, and the result's palette if a file is named for it: all of them or none."""
    check_palette_output(palette, files)
    if palette is not None:
        files = {**files, palette: encode_palette(result, palette)}
    write_files(files, inputs)


def check_formats(formats: Iterable[str], scale: int, grid: bool, machine: Machine | None) -> None:
    """Refuse what no pixel art could be written as. It is cheap enough to ask before any work."""
    for format in sorted(set(formats) - {"smalti"}):
        if not format:
            raise SmaltiError("The output needs an extension. Name a file, such as art.png.")
        if format not in PIXEL_FORMATS:
            raise SmaltiError(f"Cannot save as {format!r:.40}. Use {', '.join(PIXEL_FORMATS)}.")
        check_tile_format(format, machine)
        check_export((1, 1), format if format in ART_FORMATS else "png", scale, grid)


def keeps_frames(formats: Collection[str], moves: Callable[[], bool]) -> bool:
    """Whether to convert all frames for these outputs. Tiles are cut from one picture."""
    of_all, of_one = ({*formats} & {*kinds} for kinds in (ONLY_ANIMATED, TILE_FORMATS))
    if not of_all and (animated := {*formats} & {*ANIMATED}) and moves():
        of_all = animated
    if of_all and of_one:
        raise SmaltiError(f"A .{min(of_one)} holds one picture. Write the .{min(of_all)} apart.")
    return bool(of_all)
