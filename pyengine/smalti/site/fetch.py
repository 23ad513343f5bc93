"""Files that are pinned by hash: taken from the cache, or else from the package index."""

import hashlib
import http.client
import importlib.util
import os
import shutil
import subprocess
import sys
import sysconfig
import urllib.parse
import urllib.request
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from smalti.errors import SmaltiError
from smalti.site.cache import cache_folder, exclusive, read_if_present, write_whole

NETWORK_TIMEOUT_SECONDS = 60


@dataclass(frozen=True)
class Release:
    """A wheel on the package index. It is read as an archive and never installed."""

    requirement: str
    platform: str = "any"
    mirror_setting: str | None = None  # Environment variable: a folder or URL to use instead.


@dataclass(frozen=True)
class Pinned:
    """One file, known by its hash: a `member` of its source, or without one the wheel itself."""

    source: Release
    sha256: str
    member: str | None = None

    @property
    def name(self) -> str:
        """The file's name, without folders."""
        return (self.member or self.source.requirement).rpartition("/")[2]


def digest(data: bytes) -> str:
    """SHA-256, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()


def fetch(files: Sequence[Pinned]) -> dict[Pinned, bytes]:
    """The bytes of each file. What is missing or damaged in the cache is downloaded again."""
    found = _cached(files)
    for source in dict.fromkeys(file.source for file in files if file not in found):
        with exclusive(f"fetch-{source.requirement}"):
            # Another process may have fetched them while this one waited.
            found |= _cached([file for file in files if file not in found])
            missing = [file for file in files if file.source == source and file not in found]
            for file, data in _download(source, missing) if missing else ():
                if digest(data) != file.sha256:
                    raise SmaltiError(
                        f"{file.name} is not the file that Smalti pins: its SHA-256 differs. "
                        "Run again, or check where it comes from."
                    )
                write_whole(_cache_path(file), data)
                found[file] = data
    return found


def _cache_path(file: Pinned) -> Path:
    return cache_folder() / "files" / file.sha256


def _cached(files: Sequence[Pinned]) -> dict[Pinned, bytes]:
    stored = ((file, read_if_present(_cache_path(file))) for file in files)
    return {file: data for file, data in stored if data and digest(data) == file.sha256}


def _download(source: Release, files: Sequence[Pinned]) -> list[tuple[Pinned, bytes]]:
    if source.mirror_setting and (mirror := os.environ.get(source.mirror_setting)):
        return [(file, _read_mirror(mirror, file.name, source.mirror_setting)) for file in files]
    folder = cache_folder() / "incoming" / source.requirement
    shutil.rmtree(folder, ignore_errors=True)  # What an interrupted run left behind.
    try:
        return list(_read_members(_pip_download(source, folder), files))
    except (zipfile.BadZipFile, KeyError) as error:
        raise SmaltiError(f"The download of {source.requirement} is damaged. Run again.") from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _read_members(wheel: Path, files: Sequence[Pinned]) -> Iterator[tuple[Pinned, bytes]]:
    with zipfile.ZipFile(wheel) as archive:
        for file in files:
            yield file, archive.read(file.member) if file.member else wheel.read_bytes()


def _read_mirror(mirror: str, name: str, setting: str) -> bytes:
    try:
        if urllib.parse.urlsplit(mirror).scheme not in ("http", "https", "file"):
            return (Path(mirror) / name).read_bytes()
        url = f"{mirror.rstrip('/')}/{name}"
        with urllib.request.urlopen(url, timeout=NETWORK_TIMEOUT_SECONDS) as response:
            return bytes(response.read())
    except (OSError, http.client.HTTPException) as error:
        raise SmaltiError(f"Could not read {name} from {mirror}. Check {setting}.") from error


def _pip_download(source: Release, folder: Path) -> Path:
    print(f"Downloading {source.requirement}, once, for files that it carries...", file=sys.stderr)
    # The version and the platform choose one fixed wheel, whatever machine this is.
    choice = ["--only-binary=:all:", "--python-version=3.12", f"--platform={source.platform}"]
    options = ["--no-deps", "--disable-pip-version-check", "--dest", str(folder), *choice]
    result = subprocess.run(
        [*_pip(), "download", *options, source.requirement],
        stdout=sys.stderr if sys.stderr.isatty() else subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
    )
    wheel = next(folder.glob("*.whl"), None)
    if result.returncode or wheel is None:
        cause = result.stderr.strip().rpartition("\n")[2].removeprefix("ERROR: ")
        raise SmaltiError(
            f"Could not download {source.requirement} ({cause}). "
            "Check the connection and run again."
        )
    return wheel


def _pip() -> list[str]:
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    # Environments made by uv or pipx have no pip, but Python carries one that runs from its wheel.
    folders = [Path(sysconfig.get_path("stdlib")) / "ensurepip" / "_bundled"]
    if system_wheels := sysconfig.get_config_var("WHEEL_PKG_DIR"):
        folders.append(Path(system_wheels))
    for folder in folders:
        if wheel := next(folder.glob("pip-*.whl"), None):
            return [sys.executable, str(wheel / "pip")]
    raise SmaltiError("Downloading the page's runtime needs pip. Install it beside Smalti.")
