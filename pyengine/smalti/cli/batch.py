"""Converting many files on all cores."""

import os
import signal
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from smalti.cli.outputs import tell
from smalti.cli.progress import progress_bar
from smalti.errors import SmaltiError
from smalti.formats.animation.archive import counting_order
from smalti.formats.files import shown_name
from smalti.formats.pictures import PICTURE_EXTENSIONS
from smalti.formats.pictures.kinds import ADOBE_SWATCHES


def pictures_in(inputs: Sequence[Path]) -> list[Path]:
    """The files named, and the pictures directly inside the folders named: 2 before 10."""
    found: list[Path] = []
    for path in inputs:
        if not path.is_dir():
            found.append(path)
            continue
        inside = [
            each
            for each in sorted(path.iterdir(), key=lambda each: (counting_order(each.name), each))
            if each.is_file()
            and each.suffix[1:].lower() in PICTURE_EXTENSIONS
            and each.name[0] != "."
            and not _holds_swatches(each)
        ]
        if not inside:
            raise SmaltiError(f"{shown_name(path)} holds no picture. Name a folder that does.")
        found += inside
    return list(dict.fromkeys(found))


def _holds_swatches(path: Path) -> bool:
    if path.suffix.lower() != ".ase":
        return False
    with path.open("rb") as file:
        return file.read(len(ADOBE_SWATCHES)) == ADOBE_SWATCHES


def outputs_in(folder: Path, sources: Sequence[Path], extension: str) -> dict[Path, Path]:
    """An output for each source, named after it. Sources of one name get a number."""
    outputs, taken = {}, set()
    for source in sources:
        stem, number = source.stem, 1
        while stem.casefold() in taken:
            number += 1
            stem = f"{source.stem}-{number}"
        taken.add(stem.casefold())
        outputs[source] = folder / f"{stem}.{extension}"
    return outputs


def convert_all(
    convert: Callable[[Path, dict[Path, str]], list[str]], outputs: dict[Path, dict[Path, str]]
) -> None:
    """Convert every source to its outputs. Failures get a line each, and do not stop the rest."""
    # Here, as a single picture need not wait for them.
    from concurrent.futures import ProcessPoolExecutor, as_completed
    from multiprocessing import get_context

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(len(outputs), cores or 1, 61)  # Windows allows no more
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _leave_interrupts_to_parent)
    failures, notices = [], []
    try:
        with progress_bar(f"{len(outputs)} pictures") as progress:
            futures = {pool.submit(convert, *pair): pair[0] for pair in outputs.items()}
            for done, future in enumerate(as_completed(futures), 1):
                if (error := future.exception()) is not None:
                    failures.append(_describe(futures[future], error))
                else:
                    notices += future.result()
                progress(done / len(outputs))
    finally:
        pool.shutdown(cancel_futures=True)
    tell(sorted(notices))
    for failure in sorted(failures):
        click.echo(f"smalti: {failure}", err=True)
    if failures:
        raise click.exceptions.Exit(1)


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _describe(source: Path, error: BaseException) -> str:
    from concurrent.futures import BrokenExecutor

    if isinstance(error, MemoryError | BrokenExecutor):
        return f"{shown_name(source)}: Out of memory. Convert it on its own."
    message = " ".join(str(error).split())
    return message if shown_name(source.name) in message else f"{shown_name(source)}: {message}"
