"""Writing an assembled site to a folder."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from smalti.errors import SmaltiError
from smalti.site.assemble import SERVICE_WORKER
from smalti.site.cache import exclusive, read_if_present, write_whole
from smalti.site.fetch import digest

# Lists what a build wrote, so that the next one removes those files and no others.
_RECORD = ".smalti-site.json"
_ENTRY_POINTS = ("index.html", SERVICE_WORKER)


def write_site(site: Mapping[str, bytes], out: Path) -> None:
    """Make `out` hold `site`. Files that others put there stay, and are never overwritten."""
    out = out.resolve()
    with exclusive(f"site-{digest(bytes(out))}"):
        earlier = _read_record(out)
        for path in site.keys() - earlier:
            if read_if_present(out / path) not in (None, site[path]):
                raise SmaltiError(f"{out / path} is not from a Smalti site. Choose another folder.")
        _write_record(out, earlier | site.keys())
        # Entry points go last, so a browser never learns of a file before it is there.
        for path in sorted(site, key=lambda path: path in _ENTRY_POINTS):
            write_whole(out / path, site[path])
        for path in earlier - site.keys():
            _remove(out, path)
        _write_record(out, set(site))


def _read_record(out: Path) -> set[str]:
    try:
        paths = json.loads((out / _RECORD).read_bytes())["files"]
        return {path for path in paths if (out / path).resolve().is_relative_to(out)}
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return set()


def _write_record(out: Path, paths: set[str]) -> None:
    write_whole(out / _RECORD, json.dumps({"version": 1, "files": sorted(paths)}).encode())


def _remove(out: Path, path: str) -> None:
    (out / path).unlink(missing_ok=True)
    with suppress(OSError):  # Stops at the first folder that is not empty.
        for folder in Path(path).parents[:-1]:
            (out / folder).rmdir()
