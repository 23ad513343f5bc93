"""`smalti pixelate`: pictures to pixel art."""

import os
from pathlib import Path
from typing import Any

import click

from smalti.cli.batch import convert_all, outputs_in, pictures_in
from smalti.cli.conversion import ANIMATED, ONLY_ANIMATED, Conversion
from smalti.cli.flags import (
    PATH,
    given,
    lock_flag,
    option_flags,
    output_flag,
    picture_flags,
    save_palette_flag,
)
from smalti.cli.outputs import check_palette_output
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.art import ART_FORMATS, check_export
from smalti.formats.files import shown_name
from smalti.formats.pictures import PICTURE_EXTENSIONS
from smalti.library.inputs import paths_of, to_mask, to_palette
from smalti.library.pixel import start_state
from smalti.library.result import format_for
from smalti.pixel.options import PixelOptions
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.state import AnimationState

_FORMATS = [*ART_FORMATS, "smalti", *ONLY_ANIMATED]
_FILE_EXTENSIONS = {*_FORMATS, *PICTURE_EXTENSIONS}


@click.command("pixelate")
@click.argument("inputs", metavar="IN...", nargs=-1, required=True, type=PATH)
@output_flag("A file, whose extension picks the format, or a folder.", str)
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
@option_flags(PixelOptions, leave_out=("size", "colors"))
def command(
    inputs: tuple[Path, ...],
    output: str,
    scale: int,
    grid: bool,
    format: str | None,
    save_palette: Path | None,
    shared_palette: bool,
    fps: float | None,
    **flags: Any,
) -> None:
    """Turn pictures into pixel art.

    IN is a picture, several, or a folder of them. With more than one, or with a final slash,
    OUT is a folder.

    An animated GIF, WebP or PNG stays animated as .gif or .png. It can also become a .zip of
    frames, or a sprite sheet: .json writes its data, and the sheet beside it as .png.
    """
    arguments, sources, target = given(flags), pictures_in(inputs), Path(output)
    many = len(inputs) > 1 or inputs[0].is_dir()
    together = many and shared_palette
    to_folder = _is_folder(output, many, together)
    if len(sources) > 1 and save_palette is not None and not together:
        raise SmaltiError(
            "--save-palette takes one palette. Add --shared-palette, or convert them one by one."
        )
    named = None if to_folder else format_for(target)
    if format and named != format and named in _FILE_EXTENSIONS:
        raise SmaltiError(f"{shown_name(target)} is no name for a {format} file. Drop --format.")
    format = format or ("png" if named is None else named)
    protected = paths_of(*sources, flags["palette"], flags["importance"])
    check_palette_output(save_palette, [target])
    _check_early(arguments, format, scale, grid, fps)

    convert = Conversion(arguments, format, scale, grid, save_palette, protected, fps)
    if together:
        if to_folder and format not in ART_FORMATS:
            raise SmaltiError(f"A .{format} file holds all the pictures. Name one, not a folder.")
        with progress_bar(f"{len(sources)} pictures") as progress:
            convert.together(sources, target, to_folder, progress)
        return
    outputs = outputs_in(target, sources, format) if to_folder else {sources[0]: target}
    if to_folder:
        target.mkdir(parents=True, exist_ok=True)
    if len(outputs) > 1:
        convert_all(convert, outputs)
    else:
        with progress_bar(shown_name(sources[0].name)) as progress:
            convert(sources[0], outputs[sources[0]], progress)


def _is_folder(output: str, many: bool, together: bool) -> bool:
    """Whether OUT is meant as a folder. It is text, since a `Path` forgets a final slash."""
    path = Path(output)
    slashed = output.endswith(("/", os.sep))
    if path.is_dir() or (slashed and not path.exists()):
        return True
    if not many or (together and format_for(path) in ANIMATED):
        return False
    if path.exists() or format_for(path) in _FILE_EXTENSIONS:
        advice = "a .gif, .png, .zip or .json" if together else "add --shared-palette to join them"
        raise SmaltiError(
            f"Several pictures cannot all be {shown_name(path)}. Name a folder, or {advice}."
        )
    return True


def _check_early(
    arguments: dict[str, Any], format: str, scale: int, grid: bool, fps: float | None
) -> None:
    """Refuse once what would fail for every picture, and read the shared files once."""
    if format != "smalti":
        check_export((1, 1), "png" if format in ONLY_ANIMATED else format, scale, grid)
    with_fps(AnimationState(), fps)
    if "palette" in arguments:
        arguments["palette"] = to_palette(arguments["palette"])
    if "importance" in arguments:
        arguments["importance"] = to_mask(arguments["importance"])
    names = {spec.name for spec in PixelOptions.specs()} - {"size", "colors"}
    options = {name: value for name, value in arguments.items() if name in names}
    start_state(arguments["size"], arguments.get("colors"), None, arguments["lock"], options)
