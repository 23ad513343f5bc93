"""`smalti palette`: convert a palette."""

from pathlib import Path

import click

from smalti import limits
from smalti.formats.files import write_files
from smalti.formats.palettes import PALETTE_FORMATS, palette_format_for, read_palette, write_palette
from smalti.formats.palettes.classics import CLASSICS, find_palette

_STREAM = "-"


def _list_classics(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        for slug, classic in CLASSICS.items():
            click.echo(f"{slug:16}{len(classic.palette):3} colours  {classic.credit}")
        context.exit()


@click.command("palette")
@click.argument("source", metavar="IN")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="OUT",
    required=True,
    help="The file to write; its extension picks the format. - prints one RRGGBB a line. "
    "Can be repeated.",
)
@click.option(
    "--format",
    type=click.Choice(list(PALETTE_FORMATS), case_sensitive=False),
    help="The format, whatever the extension. A .pal file is JASC unless this is riff.",
)
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_classics,
    help="List the classic palettes and exit.",
)
def command(source: str, outputs: tuple[str, ...], format: str | None) -> None:
    """Convert a palette to another format.

    IN is a palette file, the name of a classic such as pico-8, or - for standard input.
    """
    formats = {
        output: format or ("hex" if output == _STREAM else palette_format_for(output))
        for output in outputs
    }
    if source == _STREAM:
        with click.open_file(_STREAM, "rb") as stream:
            palette = read_palette(stream.read(limits.PALETTE_BYTES + 1))
    else:
        palette = find_palette(source)
    files = {output: write_palette(palette, kind) for output, kind in formats.items()}
    printed = files.pop(_STREAM, b"")
    write_files({Path(output): data for output, data in files.items()}, inputs=[Path(source)])
    click.echo(printed, nl=False)
