"""Packs: many files as one download, in a form that the page unpacks without Python's help.

A pack is gzip of: the index's length (4 bytes, little-endian), the index (JSON, a list of
`[path, size]`), then each file's bytes in that order. `web/engine/pack.js` reads it.
"""

import gzip
import io
import json
import re
import zipfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from smalti.site.cache import cache_folder, exclusive, read_checked, write_checked
from smalti.site.fetch import digest

PACKAGE = Path(__file__).parents[1]

_WORTH_CACHING = 3_500_000  # bytes: more than the engine, which changes with every edit
# Tests, type stubs, and what only a compiler or an installer reads. Licences go in the notices.
_UNUSED = re.compile(
    r"(^|/)(tests|include|_examples|_pyinstaller|licenses)/|/RECORD$|/conftest\.py$|/$"
    r"|\.(pyi|pxd|pyx|h|c|a|pc|md|rst|build)$"
    # A second copy of LAPACK that numpy never imports, and FreeType.
    r"|^numpy/linalg/lapack_lite\.|^PIL/_imagingft\."
)
_NATIVE_ONLY = ("cli", "site", "__main__.py")


def pack(files: Mapping[str, bytes]) -> bytes:
    """The pack of `files`. The same files always give the same bytes."""
    paths = sorted(files)
    index = json.dumps([[path, len(files[path])] for path in paths]).encode()
    parts = [len(index).to_bytes(4, "little"), index, *(files[path] for path in paths)]
    return gzipped(b"".join(parts))


def engine_files(leave_out: Collection[str] = ()) -> dict[str, bytes]:
    """The part of this package that runs in the browser, with its data files."""
    names = []
    for path in PACKAGE.rglob("*"):
        parts = path.relative_to(PACKAGE).parts
        hidden = any(part.startswith(".") or part in ("__pycache__", "LICENSE") for part in parts)
        if path.is_file() and not hidden and parts[0] not in _NATIVE_ONLY:
            names.append("/".join(parts))
    return _own(name for name in names if name not in leave_out)


def _own(names: Iterable[str]) -> dict[str, bytes]:
    return {f"smalti/{name}": (PACKAGE / name).read_bytes() for name in names}


def wheel_files(wheels: Iterable[bytes], own_files: Iterable[str] = ()) -> dict[str, bytes]:
    """What the wheels need at run time."""
    files = {name: data for wheel in wheels for name, data in _trim(wheel).items()}
    return files | _own(own_files)


def gzipped(data: bytes) -> bytes:
    """Compressing megabytes takes seconds, so the result is cached."""
    if len(data) < _WORTH_CACHING:
        return gzip.compress(data, compresslevel=6, mtime=0)
    path = cache_folder() / "packs" / digest(data)
    with exclusive(f"pack-{path.name}"):
        if (packed := read_checked(path)) is None:
            write_checked(path, packed := gzip.compress(data, compresslevel=9, mtime=0))
    return packed


def _trim(wheel: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not _UNUSED.search(name)}
