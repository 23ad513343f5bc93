"""`smalti pattern`: a picture to a pattern for cross-stitch, beads, bricks or diamonds."""

import warnings
from pathlib import Path
from typing import Any

import click

from smalti.cli.flags import (
    frame_flag,
    given,
    option_flags,
    output_flag,
    picture_flags,
    source_argument,
)
from smalti.cli.inputs import Input
from smalti.cli.outputs import tell
from smalti.cli.progress import progress_bar
from smalti.crafts.options import CRAFTS, CraftOptions
from smalti.crafts.ranges import RANGES
from smalti.errors import SmaltiError
from smalti.formats.files import shown_name, write_files
from smalti.formats.pattern import PATTERN_FORMATS, check_format
from smalti.library.inputs import paths_of
from smalti.library.pattern import pattern, shortage_of
from smalti.library.result import encode, format_for
from smalti.pixel.options import PixelOptions

_FORMATS = (*PATTERN_FORMATS, "png", "smalti")
_PIXEL_FLAGS = {"dither", "dither_strength", "focus", "saturation", "detail", "smoothing", "method"}


@click.command("pattern")
@source_argument
@output_flag(
    "The .pdf pattern, .csv shopping list, .oxs chart, .xml BrickLink list, .ldr model, "
    ".png picture or .smalti project."
)
@click.option(
    "--craft",
    type=click.Choice(list(CRAFTS), case_sensitive=False),
    help="What to make it in. [default: cross-stitch]",
)
@click.option(
    "--size",
    metavar="SIZE",
    help="The longer side, or width x height with a crop: 80, 80x60, 20cm, 8x6in, 2x2boards. "
    "[default: 80 cells, two boards, or pixel art's own size]",
)
@click.option("--colors", type=int, help="The most colours to use. [2 to 256; default: 16]")
@click.option(
    "--range",
    metavar="NAME|FILE",
    help=f"The colours to choose from: {', '.join(RANGES)}, or your own chart as a palette file.",
)
@click.option("--only", metavar="CODE,...", help="Use no colours but these.")
@click.option("--without", metavar="CODE,...", help="Leave out these colours.")
@click.option(
    "--have",
    metavar="FILE|CODE:N,...",
    help="Your colours and how many skeins or pieces of each, typed or as a CSV file.",
)
@click.option(
    "--swap",
    "swaps",
    metavar="CODE=CODE",
    multiple=True,
    help="Make a colour in another. Can be repeated.",
)
@picture_flags("white areas win colours and detail.")
@frame_flag
@option_flags(CraftOptions)
@click.option(
    "--cleanup",
    type=float,
    help="At 1, lone stitches go. [0 to 1; default: 1 for cross-stitch, otherwise 0]",
)
@option_flags(
    PixelOptions,
    leave_out={spec.name for spec in PixelOptions.specs()} - _PIXEL_FLAGS,
)
def command(
    source: Path, outputs: tuple[Path, ...], swaps: tuple[str, ...], frame: int | None, **flags: Any
) -> None:
    """Make a pattern for cross-stitch, fuse beads, bricks or diamond painting."""
    for output in outputs:
        if format_for(output) not in _FORMATS:
            raise SmaltiError(
                f"A pattern cannot be saved as {shown_name(output)}. Use .{', .'.join(_FORMATS)}."
            )
        if format_for(output) in PATTERN_FORMATS:
            check_format(format_for(output), flags["craft"] or "cross-stitch")
    if wrong := [swap for swap in swaps if swap.count("=") != 1]:
        raise SmaltiError(f"--swap must be like 310=3371, not {wrong[0]!r:.40}.")
    opened = Input.open(source, frame).still()
    with progress_bar(shown_name(source.name)) as progress, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* missing", UserWarning)  # told below, after any swap
        made = pattern(opened.picture, progress=progress, **given(flags))
    for swap in swaps:
        made = made.swap(*swap.split("="))
    files = {output: encode(made, format_for(output)) for output in outputs}
    write_files(files, paths_of(source, flags["range"], flags["importance"], flags["have"]))
    tell([*opened.notices, shortage_of(made)])
