"""`smalti posterize`: a picture to a poster."""

from pathlib import Path
from typing import Any

import click

from smalti.cli.flags import given, option_flags
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.files import shown_name, write_files
from smalti.formats.palettes import palette_format_for
from smalti.formats.poster import check_format, export_size
from smalti.library.inputs import paths_of
from smalti.library.poster import posterize
from smalti.library.result import encode, encode_palette, format_for
from smalti.poster.options import PosterOptions

_PATH = click.Path(path_type=Path, readable=False)


@click.command("posterize")
@click.argument("source", metavar="IN", type=_PATH)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=_PATH,
    help="A .png, an .svg, a .zip of each colour's layer, or a .smalti project.",
)
@click.option("--scale", default=1.0, help="Times the source's size. [default: 1]")
@click.option("--soft", is_flag=True, help="Mix the colours in the pixels on a boundary.")
@click.option("--no-backing", is_flag=True, help="No lines under an SVG's seams, for a cutter.")
@click.option("--save-palette", metavar="FILE", type=_PATH, help="Also write the poster's palette.")
@click.option(
    "--lock",
    metavar="RRGGBB",
    multiple=True,
    help="A colour that the palette must hold. Can be repeated.",
)
@click.option(
    "--importance",
    metavar="MASK",
    type=_PATH,
    help="A grey picture: white areas keep detail, and black ones are smoothed.",
)
@click.option("--crop-to-face", is_flag=True, help="Crop to a square around the face.")
@click.option(
    "--remove-background", is_flag=True, help="Keep a person, or what stands on a plain ground."
)
@option_flags(PosterOptions)
def command(
    source: Path,
    output: Path,
    scale: float,
    soft: bool,
    no_backing: bool,
    save_palette: Path | None,
    **flags: Any,
) -> None:
    """Turn a picture into a poster."""
    format = format_for(output)
    if format != "smalti":
        check_format(format)
        export_size(1, 1, min(scale, 1))  # the largest scale depends on the picture
    if save_palette is not None:
        palette_format_for(save_palette)
        if save_palette == output:
            raise SmaltiError(f"Two outputs are both {shown_name(output)}. Give each a name.")
    with progress_bar(shown_name(source.name)) as progress:
        poster = posterize(source, progress=progress, **given(flags))
    files = {output: encode(poster, format, scale=scale, soft=soft, backing=not no_backing)}
    if save_palette is not None:
        files[save_palette] = encode_palette(poster, save_palette)
    write_files(files, paths_of(source, flags["importance"]))
