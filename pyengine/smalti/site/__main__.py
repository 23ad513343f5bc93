"""`python -m smalti.site`: write the static site to a folder."""

import sys
from pathlib import Path

import click

from smalti.errors import SmaltiError
from smalti.site.assemble import assemble
from smalti.site.publish import write_site


@click.command()
@click.option("--out", type=Path, default="dist", show_default=True, help="Where to write it.")
@click.option("--web", type=Path, help="The page's sources, if not Smalti's own.")
def main(out: Path, web: Path | None) -> None:
    """Write the static site to a folder."""
    try:
        write_site(assemble(web), out)
    except (SmaltiError, OSError) as error:
        sys.exit(f"smalti: {error}")
    click.echo(f"The site is in {out}")


if __name__ == "__main__":
    main()
