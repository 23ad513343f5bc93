"""`smalti recover`: an enlarged copy to the pixel art that it was made from."""

from pathlib import Path

import click

from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.art import check_export
from smalti.formats.files import shown_name, write_files
from smalti.formats.palettes import palette_format_for
from smalti.library.inputs import paths_of
from smalti.library.recover import recover
from smalti.library.result import encode, encode_palette, format_for

_PATH = click.Path(path_type=Path, readable=False)


@click.command("recover")
@click.argument("source", metavar="IN", type=_PATH)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=_PATH,
    help="A .png, .gif, .webp, .svg or .aseprite picture, or a .smalti project.",
)
@click.option(
    "--size",
    metavar="N|WxH",
    help="The cells along the longer side, or across x down. [default: found]",
)
@click.option("--colors", type=int, help="The most colours to use. [2 to 256; default: found]")
@click.option("--scale", default=1, help="Enlarge each pixel this many times. [default: 1]")
@click.option("--save-palette", metavar="FILE", type=_PATH, help="Also write the result's palette.")
def command(
    source: Path,
    output: Path,
    size: str | None,
    colors: int | None,
    scale: int,
    save_palette: Path | None,
) -> None:
    """Recover true pixel art from an enlarged copy.

    IN may be blurred, compressed, or an imitation whose cells are uneven.
    """
    format = format_for(output)
    if format != "smalti":
        check_export((1, 1), format, scale)
    if save_palette is not None:
        palette_format_for(save_palette)
        if save_palette == output:
            raise SmaltiError(f"Two outputs are both {shown_name(output)}. Give each a name.")
    with progress_bar(shown_name(source.name)) as progress:
        art = recover(source, size, colors, progress=progress)
    files = {output: encode(art, format, scale=scale)}
    if save_palette is not None:
        files[save_palette] = encode_palette(art, save_palette)
    write_files(files, paths_of(source))
