"""`smalti pixelate`: pictures to pixel art."""

import os
from pathlib import Path
from typing import Any

import click

from smalti.cli.batch import convert_all, outputs_in, pictures_in
from smalti.cli.conversion import Conversion
from smalti.cli.flags import (
    PATH,
    frame_flag,
    given,
    lock_flag,
    option_flags,
    output_flag,
    palette_flag,
    picture_flags,
    save_palette_flag,
    sheet_flags,
    taken_sheet_options,
)
from smalti.cli.outputs import ANIMATED, PIXEL_FORMATS, check_formats, check_palette_output, tell
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.art import ART_FORMATS
from smalti.formats.files import shown_name
from smalti.formats.pictures import PICTURE_EXTENSIONS
from smalti.formats.screens import TILE_FORMATS
from smalti.library.frames import sheet_grid
from smalti.library.inputs import paths_of, to_mask, to_palette
from smalti.library.pixel import start_state
from smalti.library.result import format_for
from smalti.pixel.options import PixelOptions
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.state import AnimationState

_USUAL_SIZE = 64
_FILE_EXTENSIONS = {*PIXEL_FORMATS, *PICTURE_EXTENSIONS}


@click.command("pixelate")
@click.argument("inputs", metavar="IN...", nargs=-1, required=True, type=PATH)
@output_flag("A file, whose extension picks the format, or a folder.", str)
@click.option(
    "--size",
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
    type=click.Choice(PIXEL_FORMATS),
    help="The format of files put in a folder. [default: png]",
)
@palette_flag
@save_palette_flag
@lock_flag
@picture_flags("white areas win colours and detail.")
@click.option(
    "--shared-palette",
    is_flag=True,
    help="Give all pictures one palette. OUT can then be one animated file too.",
)
@click.option(
    "--fps", type=float, help="Frames a second, in place of an animation's own timing. [0.1 to 50]"
)
@frame_flag
@sheet_flags
@option_flags(SheetOptions)
@option_flags(PixelOptions, leave_out=("size", "colors"))
def command(
    inputs: tuple[Path, ...],
    outputs: tuple[str, ...],
    scale: int,
    grid: bool,
    format: str | None,
    save_palette: Path | None,
    shared_palette: bool,
    fps: float | None,
    frame: int | None,
    sheet: str | None,
    margin: int,
    spacing: int,
    **flags: Any,
) -> None:
    """Turn pictures into pixel art.

    IN is a picture, several, or a folder of them. With more than one, or with a final slash,
    OUT is a folder.

    An animation stays one as .gif, .png, .webp or .aseprite. It can also become a .zip of frames,
    or a sprite sheet: .json writes its data, and the sheet beside it as .png. With --sheet, a .png
    is the sheet in its own layout.

    A .tmx is a map for Tiled. With --hardware, .2bpp, .chr and .scr are the machine's own data.
    Their other files are written beside them.
    """
    sources, cells = pictures_in(inputs), sheet_grid(sheet, margin, spacing)
    many = len(inputs) > 1 or inputs[0].is_dir()
    together = many and shared_palette
    files, folders = _targets(outputs, format, many, together)
    if len(sources) > 1 and save_palette is not None and not together:
        raise SmaltiError(
            "--save-palette takes one palette. Add --shared-palette, or convert them one by one."
        )
    if together and (cells or frame):
        raise SmaltiError("--sheet and --frame take one picture at a time. Drop --shared-palette.")
    if together and (flags["hardware"] not in (None, "none") or flags["max_tiles"]):
        raise SmaltiError("--hardware and --max-tiles fit one picture. Drop --shared-palette.")
    formats = {*files.values(), *folders.values()}
    packing = taken_sheet_options(flags, formats, cells is not None)
    arguments = given(flags)
    if (
        cells is not None and arguments.get("hardware", "none") == "none"
    ):  # a frame is not to be enlarged
        arguments.setdefault("size", min(_USUAL_SIZE, max(cells.width, cells.height)))
    protected = paths_of(*sources, flags["palette"], flags["importance"])
    check_palette_output(save_palette, files)
    _check_early(arguments, formats, scale, grid, fps)

    settings = {"scale": scale, "grid": grid, "sheet": packing}
    convert = Conversion(arguments, settings, save_palette, protected, fps, frame, cells)
    if together:
        with progress_bar(f"{len(sources)} pictures") as progress:
            notices = convert.together(sources, files, folders, progress)
        tell(notices)
        return
    by_source = {source: dict(files) for source in sources}
    for folder, kind in folders.items():
        folder.mkdir(parents=True, exist_ok=True)
        for source, path in outputs_in(folder, sources, kind).items():
            by_source[source][path] = kind
    if len(sources) > 1:
        convert_all(convert, by_source)
        return
    with progress_bar(shown_name(sources[0].name)) as progress:
        notices = convert(sources[0], by_source[sources[0]], progress)
    tell(notices)


def _targets(
    outputs: tuple[str, ...], format: str | None, many: bool, together: bool
) -> tuple[dict[Path, str], dict[Path, str]]:
    """The files and the folders among the outputs, each with its format."""
    folders = {Path(each): format or "png" for each in outputs if _is_folder(each, many, together)}
    files = {}
    for path in (Path(each) for each in outputs if Path(each) not in folders):
        named = format_for(path)
        if format and named != format and named in _FILE_EXTENSIONS and not folders:
            raise SmaltiError(f"{shown_name(path)} is no name for a {format} file. Drop --format.")
        files[path] = named if named in _FILE_EXTENSIONS else format or named
    for kind in folders.values():
        if together and kind in TILE_FORMATS:
            raise SmaltiError(f"A .{kind} file holds one picture. Drop --shared-palette.")
        if together and kind not in ART_FORMATS:
            raise SmaltiError(f"A .{kind} file holds all the pictures. Name one, not a folder.")
    return files, folders


def _is_folder(output: str, many: bool, together: bool) -> bool:
    """Whether OUT is meant as a folder. It is text, since a `Path` forgets a final slash."""
    path = Path(output)
    slashed = output.endswith(("/", os.sep))
    if path.is_dir() or (slashed and not path.exists()):
        return True
    if not many or (together and format_for(path) in ANIMATED):
        return False
    if path.exists() or format_for(path) in _FILE_EXTENSIONS:
        advice = "a file that holds frames" if together else "add --shared-palette to join them"
        raise SmaltiError(
            f"Several pictures cannot all be {shown_name(path)}. Name a folder, or {advice}."
        )
    return True


def _check_early(
    arguments: dict[str, Any], formats: set[str], scale: int, grid: bool, fps: float | None
) -> None:
    """Refuse once what would fail for every picture, and read the shared files once."""
    with_fps(AnimationState(), fps)
    if "palette" in arguments:
        arguments["palette"] = to_palette(arguments["palette"])
    if "importance" in arguments:
        arguments["importance"] = to_mask(arguments["importance"])
    names = {spec.name for spec in PixelOptions.specs()} - {"size", "colors"}
    options = {name: value for name, value in arguments.items() if name in names}
    size, colors = arguments.get("size", _USUAL_SIZE), arguments.get("colors")
    state = start_state(size, colors, arguments.get("palette"), arguments["lock"], options)
    check_formats(formats, scale, grid, state.options.machine)
