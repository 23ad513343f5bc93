"""`smalti pixelate`: pictures to pixel art."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from smalti.cli.batch import convert_all, outputs_in, pictures_in
from smalti.cli.flags import given, option_flags
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.art import ART_FORMATS, check_export
from smalti.formats.files import shown_name, write_files
from smalti.formats.palettes import palette_format_for
from smalti.library.inputs import paths_of, to_mask, to_palette
from smalti.library.pixel import pixelate, start_work
from smalti.library.result import Progress, encode, encode_palette, format_for
from smalti.pixel.options import PixelOptions

_PATH = click.Path(path_type=Path, readable=False)
_FORMATS = [*ART_FORMATS, "smalti"]


@dataclass(frozen=True)
class _Conversion:
    """What is done to each picture. It travels to the worker processes."""

    arguments: dict[str, Any]
    format: str
    scale: int
    grid: bool
    palette_file: Path | None
    inputs: tuple[Path, ...]

    def __call__(self, source: Path, output: Path, progress: Progress | None = None) -> None:
        art = pixelate(source, progress=progress, **self.arguments)
        files = {output: encode(art, self.format, scale=self.scale, grid=self.grid)}
        if self.palette_file == output:
            raise SmaltiError(f"Two outputs are both {shown_name(output)}. Give each a name.")
        if self.palette_file is not None:
            files[self.palette_file] = encode_palette(art, self.palette_file)
        write_files(files, self.inputs)


@click.command("pixelate")
@click.argument("inputs", metavar="IN...", nargs=-1, required=True, type=_PATH)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=_PATH,
    help="A file, whose extension picks the format, or a folder.",
)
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
@click.option("--save-palette", metavar="FILE", type=_PATH, help="Also write the result's palette.")
@click.option(
    "--lock",
    metavar="RRGGBB",
    multiple=True,
    help="A colour that the result must hold. Can be repeated.",
)
@click.option(
    "--importance",
    metavar="MASK",
    type=_PATH,
    help="A grey picture: white areas win colours and detail.",
)
@click.option("--crop-to-face", is_flag=True, help="Crop to a square around the face.")
@click.option(
    "--remove-background", is_flag=True, help="Keep a person, or what stands on a plain ground."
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
    **flags: Any,
) -> None:
    """Turn pictures into pixel art.

    IN is a picture, several, or a folder of them. With more than one, OUT is a folder.
    """
    arguments, sources = given(flags), pictures_in(inputs)
    many = len(inputs) > 1 or inputs[0].is_dir()
    to_folder = many or output.is_dir()
    if many and not output.is_dir() and (output.exists() or format_for(output) in _FORMATS):
        raise SmaltiError(f"Several pictures cannot all be {shown_name(output)}. Name a folder.")
    if len(sources) > 1 and save_palette is not None:
        raise SmaltiError(
            "--save-palette takes the palette of one picture. Convert them one by one."
        )
    format = format or ("png" if to_folder else format_for(output))
    protected = paths_of(*sources, flags["palette"], flags["importance"])
    _check_early(arguments, format, scale, grid, save_palette)

    convert = _Conversion(arguments, format, scale, grid, save_palette, protected)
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
        check_export((1, 1), format, scale, grid)
    if palette_file is not None:
        palette_format_for(palette_file)
    if "palette" in arguments:
        arguments["palette"] = to_palette(arguments["palette"])
    if "importance" in arguments:
        arguments["importance"] = to_mask(arguments["importance"])
    names = {spec.name for spec in PixelOptions.specs()} - {"size", "colors"}
    options = {name: value for name, value in arguments.items() if name in names}
    start_work(arguments["size"], arguments.get("colors"), None, arguments["lock"], options)
