"""The per-user cache folder, and file operations that are safe between processes."""

import hashlib
import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def cache_folder() -> Path:
    """Where downloads are kept: `SMALTI_CACHE`, or else the platform's place for caches."""
    if chosen := os.environ.get("SMALTI_CACHE"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Caches"
    else:
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base) / "smalti"


def read_if_present(path: Path) -> bytes | None:
    """The file's bytes, or None when there is no such file."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None


def write_whole(path: Path, data: bytes) -> None:
    """Make `path` hold `data`. A reader sees the old bytes or the new, never a part."""
    if read_if_present(path) == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read_checked(path: Path) -> bytes | None:
    """What `write_checked` wrote, or None if that is missing or damaged."""
    checksum, _, data = (read_if_present(path) or b"").partition(b"\n")
    return data if checksum == hashlib.sha256(data).hexdigest().encode() else None


def write_checked(path: Path, data: bytes) -> None:
    """Keep something that took long to make, with its checksum."""
    write_whole(path, hashlib.sha256(data).hexdigest().encode() + b"\n" + data)


@contextmanager
def exclusive(name: str) -> Iterator[None]:
    """Hold the lock called `name`. The system releases it if the process dies."""
    path = cache_folder() / "locks" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab") as file:
        _lock(file.fileno())
        yield


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        while True:
            with suppress(OSError):  # Windows gives up after ten seconds of waiting.
                msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
                return
    else:
        import fcntl

        # Some network file systems have no locks. Writes are whole, so only time is lost.
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
