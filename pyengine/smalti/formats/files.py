"""Reading and writing files so that a failure loses nothing."""

import os
import re
import stat
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from smalti.errors import SmaltiError

_STEM_BYTES = 200  # file systems allow 255, and the suffix and extension need room
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')  # on Windows, the strictest
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def shown_name(name: str | Path, fallback: str = "The file") -> str:
    """A file's name as it may stand in a message of one line."""
    return "".join(char if char.isprintable() else "?" for char in str(name)) or fallback


def check_length(length: int, limit: int, name: str | Path) -> None:
    """Refuse a file of more than `limit` bytes."""
    if length > limit:
        raise SmaltiError(
            f"{shown_name(name)} is larger than the limit of {limit / 1e6:g} MB. "
            "Use a smaller file."
        )


def read_file(path: str | Path, limit: int) -> bytes:
    """The bytes of a file that has at most `limit` of them."""
    path = Path(path)
    try:
        status = path.stat()
        if not stat.S_ISDIR(status.st_mode):
            check_length(status.st_size, limit, path)
            with path.open("rb") as file:
                # A pipe tells no size, so its end is found by reading.
                data = file.read(status.st_size or limit + 1)
            check_length(len(data), limit, path)
            return data
    except SmaltiError:
        raise
    except FileNotFoundError:
        raise SmaltiError(f"{shown_name(path)} does not exist. Check the path.") from None
    except (OSError, ValueError) as error:
        raise _failure("read", path, error) from error
    raise SmaltiError(f"{shown_name(path)} is a folder. Name a file in it.")


def write_files(outputs: Mapping[Path, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write every file whole, or none. No file of `inputs` is replaced, under any of its names.

    Each is written beside its target, and all are renamed once all are complete.
    """
    staged: list[tuple[Path, Path, Path]] = []  # as named, draft, target
    created: list[Path] = []
    path = Path()
    try:
        protected = {_identity(source) for source in inputs} - {None}
        targets: dict[Path, Path] = {}
        for path in outputs:
            _check_output(path, protected)
            target = Path(os.path.realpath(path))  # a link keeps pointing at the new file
            if target in targets.values():
                raise SmaltiError(f"Two outputs are both {shown_name(path)}. Give each a name.")
            targets[path] = target
        streams = [path for path in outputs if path.exists() and not path.is_file()]
        for path, target in targets.items():
            if path not in streams:
                draft = target.with_name(f".smalti-{os.urandom(6).hex()}.part")
                staged.append((path, draft, target))
                _write_draft(draft, outputs[path], target)
        for path in streams:  # a pipe or a device cannot be replaced
            path.write_bytes(outputs[path])
        for named, draft, target in staged:
            path = named
            if not target.exists():
                created.append(target)
            draft.replace(target)
        created.clear()
    except SmaltiError:
        raise
    except (OSError, ValueError) as error:
        raise _failure("write", path, error) from error
    finally:
        for leftover in [draft for _, draft, _ in staged] + created:
            with suppress(OSError):
                leftover.unlink()


def export_name(source_name: str, suffix: str, extension: str) -> str:
    """A safe name for a file made from another: ("me.jpg", "-64", "png") gives "me-64.png"."""
    base = re.split(r"[/\\]", source_name)[-1]
    stem = _UNSAFE.sub("_", re.sub(r"\.[A-Za-z0-9]{1,8}$", "", base))
    stem = stem.encode()[:_STEM_BYTES].decode(errors="ignore").strip(". ") or "smalti"
    if suffix[:1].isalnum():
        suffix = "-" + suffix
    name = f"{stem}{suffix}.{extension.lstrip('.')}"
    return "_" + name if _DEVICE.fullmatch(name) else name


def _identity(path: Path) -> tuple[int, int] | str | None:
    """What all the names of one file share, or None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    # Some network drives give no inode numbers.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def _check_output(path: Path, protected: set[tuple[int, int] | str | None]) -> None:
    if _identity(path) in protected:
        problem = "is an input and would be overwritten. Choose another output name."
    elif path.is_dir():
        problem = "is a folder. Name a file in it."
    elif not path.parent.is_dir():
        problem = "is in a folder that does not exist. Create the folder first."
    elif path.exists() and not os.access(path, os.W_OK):
        problem = "is read-only. Choose another output name."
    else:
        return
    raise SmaltiError(f"{shown_name(path)} {problem}")


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    with draft.open("xb") as file:
        file.write(data)
        file.flush()
        with suppress(OSError):  # not every file system can
            os.fsync(file.fileno())
    with suppress(OSError):  # a replaced file keeps its permissions
        draft.chmod(stat.S_IMODE(target.stat().st_mode))


def _failure(verb: str, path: Path, error: Exception) -> SmaltiError:
    reason = getattr(error, "strerror", None) or str(error)
    return SmaltiError(
        f"Cannot {verb} {shown_name(path)}: {reason.lower()}. Check the path and its permissions."
    )
