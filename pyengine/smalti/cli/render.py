"""`smalti render`: export from a stored file."""

from pathlib import Path
from typing import Any

import click

from smalti.cli.flags import (
    frame_flag,
    option_flags,
    output_flag,
    source_argument,
    taken_sheet_options,
)
from smalti.cli.inputs import check_frame
from smalti.cli.outputs import Files, tell
from smalti.errors import SmaltiError
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.art import ART_FORMATS
from smalti.formats.files import shown_name, write_files
from smalti.library.animation import Animation
from smalti.library.drawing import Drawing, drawing_format
from smalti.library.projects import load
from smalti.library.result import format_for


@click.command("render")
@source_argument
@output_flag("The file to write; its extension picks the format.")
@click.option(
    "--scale",
    default=1.0,
    help="Enlarge this many times; pixel art takes whole numbers. [default: 1]",
)
@click.option("--soft", is_flag=True, help="Soft edges, in a drawing's SVG or a poster's PNG.")
@frame_flag
@option_flags(SheetOptions)
def command(
    source: Path,
    outputs: tuple[Path, ...],
    scale: float,
    soft: bool,
    frame: int | None,
    **flags: Any,
) -> None:
    """Export an .smv drawing, or the result that a .smalti project holds."""
    result = load(source)
    drawn = isinstance(result, Drawing)
    targets = {path: drawing_format(path, soft) if drawn else format_for(path) for path in outputs}
    packing = taken_sheet_options(
        flags, targets.values(), result._document.source.sheet is not None
    )
    if frame is not None:
        check_frame(frame, len(result.durations) if isinstance(result, Animation) else 1, source)
        for path, format in targets.items():
            if isinstance(result, Animation) and format not in ART_FORMATS:
                raise SmaltiError(f"{shown_name(path)} holds every frame. Drop --frame.")
    factor = int(scale) if scale.is_integer() else scale
    files = Files().encode(result, targets, frame, scale=factor, soft=soft, sheet=packing)
    write_files(files.contents, inputs=[source])
    tell(files.notices)
