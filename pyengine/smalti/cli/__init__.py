"""The `smalti` command: finds the subcommands, and turns every failure into one line."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from smalti.errors import SmaltiError

# Modules of this package. Each exposes a `command`, and is imported only when it is asked for.
SUBCOMMANDS = (
    "pixelate",
    "posterize",
    "vectorize",
    "recover",
    "pattern",
    "palette",
    "render",
    "serve",
)

_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

FAILED = 1
INTERRUPTED = 130  # The shell's convention: 128 + SIGINT.


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUBCOMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except KeyboardInterrupt:
            # Left to Click, an interrupt would print an empty line first.
            raise click.Abort from None


@click.group(
    "smalti",
    cls=_LazyGroup,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="smalti", message="smalti %(version)s")
@click.pass_context
def group(context: click.Context) -> None:
    """Turn a photo into pixel art, a poster or a vector drawing."""
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command on `arguments` (by default the process's own) and exit with its status."""
    try:
        status = group.main(arguments, prog_name="smalti", standalone_mode=False)
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else "smalti"
        _fail(f"{error.format_message().rstrip('.')}. See '{path} --help'.", error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except SmaltiError as error:
        _fail(str(error))
    except OSError as error:
        _fail(_describe(error))
    except MemoryError:
        _fail("Out of memory. Try a smaller picture or a smaller size.")
    except (click.Abort, KeyboardInterrupt):
        _fail("Stopped.", INTERRUPTED)
    except Exception as error:
        if os.environ.get("SMALTI_DEBUG"):
            raise
        _fail(f"Internal error, {type(error).__name__}: {error}. Set SMALTI_DEBUG=1 for details.")
    sys.exit(status if isinstance(status, int) else 0)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """The library's notices are plain lines here, without the place in the source."""
    click.echo(f"smalti: {message}", err=True)


def run() -> NoReturn:
    """`main` as a process of its own, whose settings are ours to choose."""
    for setting in _THREAD_SETTINGS:
        os.environ.setdefault(setting, "1")  # Starting threads takes longer than they would save.
    gc.set_threshold(100_000)  # Importing makes many objects, and next to no garbage.
    try:
        main()
    finally:
        gc.freeze()  # Or Python would look through them all once more as it ends.


def _describe(error: OSError) -> str:
    cause = error.strerror or str(error)
    name = error.filename2 or error.filename
    return f"{name}: {cause}." if name else f"{cause}."


def _fail(message: str, status: int = FAILED) -> NoReturn:
    click.echo(f"smalti: {' '.join(message.split())}", err=True)
    sys.exit(status)
