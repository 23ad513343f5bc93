"""`smalti posterize`: a picture to a poster."""

from pathlib import Path
from typing import Any

import click

from smalti.cli.flags import (
    frame_flag,
    given,
    lock_flag,
    option_flags,
    output_flag,
    palette_flag,
    picture_flags,
    save_palette_flag,
    source_argument,
)
from smalti.cli.inputs import Input
from smalti.cli.outputs import check_palette_output, tell, write_outputs
from smalti.cli.progress import progress_bar
from smalti.formats.files import shown_name
from smalti.formats.poster import check_format, export_size
from smalti.library.inputs import paths_of
from smalti.library.poster import posterize
from smalti.library.result import encode, format_for
from smalti.poster.options import PosterOptions


@click.command("posterize")
@source_argument
@output_flag("A .png, an .svg, a .zip of each colour's layer, or a .smalti project.")
@click.option("--scale", default=1.0, help="Times the source's size. [default: 1]")
@click.option("--soft", is_flag=True, help="Mix the colours in the pixels on a boundary.")
@click.option("--no-backing", is_flag=True, help="No lines under an SVG's seams, for a cutter.")
@click.option(
    "--colors", type=int, help="The most colours to use. [2 to 15; default: 6, or all of --palette]"
)
@palette_flag
@save_palette_flag
@lock_flag
@picture_flags("white areas keep detail, and black ones are smoothed.")
@frame_flag
@option_flags(PosterOptions, leave_out=("colors",))
def command(
    source: Path,
    outputs: tuple[Path, ...],
    scale: float,
    soft: bool,
    no_backing: bool,
    save_palette: Path | None,
    frame: int | None,
    **flags: Any,
) -> None:
    """Turn a picture into a poster."""
    for format in map(format_for, outputs):
        if format != "smalti":
            check_format(format)
            export_size(1, 1, min(scale, 1))  # the largest scale depends on the picture
    check_palette_output(save_palette, outputs)
    opened = Input.open(source, frame).still()
    with progress_bar(shown_name(source.name)) as progress:
        poster = posterize(opened.picture, progress=progress, **given(flags))
    settings = {"scale": scale, "soft": soft, "backing": not no_backing}
    files = {output: encode(poster, format_for(output), **settings) for output in outputs}
    write_outputs(
        poster, files, save_palette, paths_of(source, flags["importance"], flags["palette"])
    )
    tell(opened.notices)
