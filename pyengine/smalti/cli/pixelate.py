"""`smalti pixelate`: pictures to pixel art."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from smalti.cli.animation import ANIMATED, ONLY_ANIMATED, files_apart, moves
from smalti.cli.batch import convert_all, outputs_in, pictures_in
from smalti.cli.flags import (
    PATH,
    given,
    lock_flag,
    option_flags,
    output_flag,
    picture_flags,
    save_palette_flag,
)
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.art import ART_FORMATS, check_export
from smalti.formats.files import shown_name, write_files
from smalti.formats.palettes import palette_format_for
from smalti.library.animation import animate, files_of
from smalti.library.inputs import paths_of, to_mask, to_palette
from smalti.library.pixel import pixelate, start_work
from smalti.library.result import Progress, Result, encode_palette, format_for
from smalti.pixel.options import PixelOptions
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.work import AnimationWork

_FORMATS = [*ART_FORMATS, "smalti", *ONLY_ANIMATED]


@dataclass(frozen=True)
class _Conversion:
    """What is done to each picture. It travels to the worker processes."""

    arguments: dict[str, Any]
    format: str
    scale: int
    grid: bool
    palette_file: Path | None
    inputs: tuple[Path, ...]
    fps: float | None

    def __call__(self, source: Path, output: Path, progress: Progress | None = None) -> None:
        art: Result
        if self.format in ONLY_ANIMATED or (self.format in ANIMATED and moves(source)):
            art = animate(source, fps=self.fps, progress=progress, **self.arguments)
        else:
            art = pixelate(source, progress=progress, **self.arguments)
        self._write(art, files_of(art, output, self.format, scale=self.scale, grid=self.grid))

    def together(self, sources: list[Path], output: Path, apart: bool, progress: Progress) -> None:
        """Convert with one palette, into one file or, if `apart`, into a file each in a folder."""
        art = animate(sources, fps=None if apart else self.fps, progress=progress, **self.arguments)
        if apart:
            art = art._edited("fps", fps=self.fps)
            files = files_apart(art, sources, output, self.format, self.scale, self.grid)
            output.mkdir(parents=True, exist_ok=True)
        else:
            files = files_of(art, output, self.format, scale=self.scale, grid=self.grid)
        self._write(art, files)

    def _write(self, art: Result, files: dict[Path, bytes]) -> None:
        if self.palette_file is not None and self.palette_file in files:
            name = shown_name(self.palette_file)
            raise SmaltiError(f"Two outputs are both {name}. Give each a name.")
        if self.palette_file is not None:
            files[self.palette_file] = encode_palette(art, self.palette_file)
        write_files(files, self.inputs)


@click.command("pixelate")
@click.argument("inputs", metavar="IN...", nargs=-1, required=True, type=PATH)
@output_flag("A file, whose extension picks the format, or a folder.")
@click.option(
    "--size",
    default="64",
    metavar="N|WxH",
    help="The longer side, or width x height with a crop. [default: 64]",
)
@click.option(
    "--colors",
    type=int,
    help="The most colours to use. [2 to 256; default: 16, or all of --palette]",
)
@click.option("--scale", default=1, help="Enlarge each pixel this many times. [default: 1]")
@click.option("--grid", is_flag=True, help="Draw lines between the pixels.")
@click.option(
    "--format",
    type=click.Choice(_FORMATS),
    help="The format of files put in a folder. [default: png]",
)
@click.option(
    "--palette", metavar="NAME|FILE", help="Work in a fixed palette. See 'smalti palette --list'."
)
@save_palette_flag
@lock_flag
@picture_flags("white areas win colours and detail.")
@click.option(
    "--shared-palette",
    is_flag=True,
    help="Give all pictures one palette. OUT can then be one .gif, .png, .zip or .json too.",
)
@click.option(
    "--fps", type=float, help="Frames a second, in place of an animation's own timing. [0.1 to 50]"
)
@option_flags(
    PixelOptions, leave_out=("size", "width", "height", "exact", "colors", "whole_palette")
)
def command(
    inputs: tuple[Path, ...],
    output: Path,
    scale: int,
    grid: bool,
    format: str | None,
    save_palette: Path | None,
    shared_palette: bool,
    fps: float | None,
    **flags: Any,
) -> None:
    """Turn pictures into pixel art.

    IN is a picture, several, or a folder of them. With more than one, OUT is a folder.

    An animated GIF, WebP or PNG stays animated as .gif or .png. It can also become a .zip of
    frames, or a sprite sheet: .json writes its data, and the sheet beside it as .png.
    """
    arguments, sources = given(flags), pictures_in(inputs)
    many = len(inputs) > 1 or inputs[0].is_dir()
    together = many and shared_palette
    to_folder = output.is_dir() or (many and not (together and format_for(output) in ANIMATED))
    if to_folder and not output.is_dir() and (output.exists() or format_for(output) in _FORMATS):
        advice = "a .gif, .png, .zip or .json" if together else "add --shared-palette to join them"
        raise SmaltiError(
            f"Several pictures cannot all be {shown_name(output)}. Name a folder, or {advice}."
        )
    if len(sources) > 1 and save_palette is not None and not together:
        raise SmaltiError(
            "--save-palette takes one palette. Add --shared-palette, or convert them one by one."
        )
    format = format or ("png" if to_folder else format_for(output))
    protected = paths_of(*sources, flags["palette"], flags["importance"])
    _check_early(arguments, format, scale, grid, save_palette)
    with_fps(AnimationWork(), fps)

    convert = _Conversion(arguments, format, scale, grid, save_palette, protected, fps)
    if together:
        if to_folder and format not in ART_FORMATS:
            raise SmaltiError(f"A .{format} file holds all the pictures. Name one, not a folder.")
        with progress_bar(f"{len(sources)} pictures") as progress:
            convert.together(sources, output, to_folder, progress)
        return
    outputs = outputs_in(output, sources, format) if to_folder else {sources[0]: output}
    if to_folder:
        output.mkdir(parents=True, exist_ok=True)
    if len(outputs) > 1:
        convert_all(convert, outputs)
    else:
        with progress_bar(shown_name(sources[0].name)) as progress:
            convert(sources[0], outputs[sources[0]], progress)


def _check_early(
    arguments: dict[str, Any], format: str, scale: int, grid: bool, palette_file: Path | None
) -> None:
    """Refuse once what would fail for every picture, and read the shared files once."""
    if format != "smalti":
        check_export((1, 1), "png" if format in ONLY_ANIMATED else format, scale, grid)
    if palette_file is not None:
        palette_format_for(palette_file)
    if "palette" in arguments:
        arguments["palette"] = to_palette(arguments["palette"])
    if "importance" in arguments:
        arguments["importance"] = to_mask(arguments["importance"])
    names = {spec.name for spec in PixelOptions.specs()} - {"size", "colors"}
    options = {name: value for name, value in arguments.items() if name in names}
    start_work(arguments["size"], arguments.get("colors"), None, arguments["lock"], options)
