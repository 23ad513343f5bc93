"""`smalti recover`: an enlarged copy to the pixel art that it was made from."""

from pathlib import Path
from typing import Any

import click

from smalti.cli.flags import (
    frame_flag,
    option_flags,
    output_flag,
    save_palette_flag,
    sheet_flags,
    source_argument,
    taken_sheet_options,
)
from smalti.cli.inputs import Input
from smalti.cli.outputs import (
    Files,
    check_formats,
    check_palette_output,
    keeps_frames,
    tell,
    write_outputs,
)
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.files import shown_name
from smalti.formats.screens import TILE_FORMATS
from smalti.library.frames import sheet_grid
from smalti.library.inputs import paths_of
from smalti.library.recover import check_size_and_colors, recover, recover_animation
from smalti.library.result import Result, format_for


@click.command("recover")
@source_argument
@output_flag("A file in any format that pixelate writes, but a console's own.")
@click.option(
    "--size",
    metavar="N|WxH",
    help="The cells along the longer side, or across x down. [default: found]",
)
@click.option("--colors", type=int, help="The most colours to use. [2 to 256; default: found]")
@click.option("--scale", default=1, help="Enlarge each pixel this many times. [default: 1]")
@save_palette_flag
@frame_flag
@sheet_flags
@option_flags(SheetOptions)
def command(
    source: Path,
    outputs: tuple[Path, ...],
    size: str | None,
    colors: int | None,
    scale: int,
    save_palette: Path | None,
    frame: int | None,
    **flags: Any,
) -> None:
    """Recover true pixel art from an enlarged copy.

    IN may be blurred, compressed, or an imitation whose cells are uneven. All the frames of an
    animation share one grid and one palette.
    """
    targets = {output: format_for(output) for output in outputs}
    formats, cells = (
        set(targets.values()),
        sheet_grid(flags["sheet"], flags["margin"], flags["spacing"]),
    )
    if own := formats & {*TILE_FORMATS} - {"tmx"}:
        raise SmaltiError(f"Recover to a .png, and make the .{min(own)} with pixelate --hardware.")
    check_formats(formats, scale, False, None)
    packing = taken_sheet_options(flags, formats, cells is not None)
    check_palette_output(save_palette, outputs)
    check_size_and_colors(size, colors)
    opened = Input.open(source, frame, cells)
    art: Result
    with progress_bar(shown_name(source.name)) as progress:
        if keeps_frames(formats, opened.moves):
            art = recover_animation(opened.picture, size, colors, progress=progress)
        else:
            opened = opened.still()
            art = recover(opened.picture, size, colors, progress=progress)
    files = Files().encode(art, targets, scale=scale, sheet=packing)
    write_outputs(art, files.contents, save_palette, paths_of(source))
    tell([*opened.notices, *files.notices])
