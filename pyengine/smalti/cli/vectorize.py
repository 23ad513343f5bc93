"""`smalti vectorize`: a picture to a drawing."""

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
from smalti.drawing.options import DrawingOptions
from smalti.formats.drawing import check_format, export_size
from smalti.formats.files import shown_name, write_files
from smalti.library.drawing import drawing_format, vectorize
from smalti.library.inputs import paths_of
from smalti.library.result import encode, format_for


@click.command("vectorize")
@source_argument
@output_flag("An .smv, an .svg, a .png, or a .smalti project.")
@click.option("--scale", default=1.0, help="Times the source's size. [default: 1]")
@click.option("--soft", is_flag=True, help="Give an SVG soft edges, and not only flat tones.")
@click.option(
    "--tones",
    metavar="INK MIDDLE PAPER",
    nargs=3,
    type=float,
    help="The greys, 0 to 1, that become each tone. [default: automatic]",
)
@picture_flags("white areas keep detail, and black ones lose it.")
@frame_flag
@option_flags(DrawingOptions)
def command(
    source: Path,
    outputs: tuple[Path, ...],
    scale: float,
    soft: bool,
    frame: int | None,
    **flags: Any,
) -> None:
    """Turn a picture into a few kilobytes of curves."""
    for format in map(format_for, outputs):
        if format != "smalti":
            check_format(format)
            export_size(1, 1, min(scale, 1))  # the largest scale depends on the picture
    opened = Input.open(source, frame).still()
    with progress_bar(shown_name(source.name)) as progress:
        drawing = vectorize(opened.picture, progress=progress, **given(flags))
    files = {path: encode(drawing, drawing_format(path, soft), scale=scale) for path in outputs}
    write_files(files, paths_of(source, flags["importance"]))
    tell(opened.notices)
