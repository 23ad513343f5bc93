"""`smalti serve`: the studio, in a browser on this machine."""

import threading
import webbrowser
from collections.abc import Mapping
from contextlib import suppress

import click

from smalti.errors import SmaltiError
from smalti.site.assemble import assemble
from smalti.site.server import SiteServer

# The browser keeps saved work by address, so the port is always the same when it can be. It is an
# uncommon one, since the page's service worker would also answer for another program there.
DEFAULT_PORT = 8642


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"Port to listen on. By default {DEFAULT_PORT}, or a free one if that is taken.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(port: int | None, no_browser: bool) -> None:
    """Open the studio in a browser, served from this machine."""
    with _listen(assemble(), port) as server, suppress(KeyboardInterrupt):
        click.echo(f"Smalti is at {server.url} (Ctrl-C stops it)")
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()


def _listen(site: Mapping[str, bytes], port: int | None) -> SiteServer:
    try:
        return SiteServer(site, DEFAULT_PORT if port is None else port)
    except OSError as error:
        if port is None:
            return SiteServer(site, 0)
        raise SmaltiError(
            f"Cannot listen on port {port}: {error.strerror}. Choose another with --port."
        ) from error
