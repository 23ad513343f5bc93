"""A progress bar, on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from smalti.library.result import ProgressCallback

_STEPS = 100


@contextmanager
def progress_bar(label: str) -> Iterator[ProgressCallback]:
    """Yields a function that takes the share done."""
    with click.progressbar(
        length=_STEPS, label=label, file=sys.stderr, hidden=not sys.stderr.isatty(), show_eta=False
    ) as bar:
        yield lambda share: bar.update(max(0, round(share * _STEPS) - bar.pos))
