"""`smalti render`: export from a stored file."""

from pathlib import Path

import click

from smalti.formats.files import write_files
from smalti.library.projects import load
from smalti.library.result import encode, format_for

_PATH = click.Path(path_type=Path, readable=False)


@click.command("render")
@click.argument("source", metavar="IN", type=_PATH)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=_PATH,
    help="The file to write; its extension picks the format.",
)
@click.option(
    "--scale",
    default=1.0,
    help="Enlarge this many times; pixel art takes whole numbers. [default: 1]",
)
def command(source: Path, output: Path, scale: float) -> None:
    """Export the result that a .smalti project holds."""
    data = encode(
        load(source), format_for(output), scale=int(scale) if scale.is_integer() else scale
    )
    write_files({output: data}, inputs=[source])
