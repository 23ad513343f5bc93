"""Files that are pinned by hash: taken from the cache, or else from their sources in turn."""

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
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from smalti.errors import SmaltiError
from smalti.site.cache import cache_folder, exclusive, read_if_present, write_whole

NETWORK_TIMEOUT_SECONDS = 60


@dataclass(frozen=True)
class Release:
    """A wheel on the package index. It is read as an archive and never installed."""

    requirement: str
    platforms: tuple[str, ...] = ("any",)
    mirror_setting: str | None = None  # Environment variable: a folder or URL to use instead.
    other_versions: tuple[str, ...] = ()  # They carry the same files. Makers remove old releases.

    @property
    def requirements(self) -> list[str]:
        """Each release to try, in turn."""
        project = self.requirement.partition("==")[0]
        return [self.requirement, *(f"{project}=={version}" for version in self.other_versions)]


@dataclass(frozen=True)
class Pinned:
    """One file, known by its hash: a `member` of its source, or without one the wheel itself."""

    source: Release
    sha256: str
    member: str | None = None
    url: str | None = None  # The maker's own download, for when no release can be had.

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
            if missing:
                found |= _download(source, missing)
    return found


def _cache_path(file: Pinned) -> Path:
    return cache_folder() / "files" / file.sha256


def _cached(files: Sequence[Pinned]) -> dict[Pinned, bytes]:
    stored = ((file, read_if_present(_cache_path(file))) for file in files)
    return {file: data for file, data in stored if data and digest(data) == file.sha256}


class _Unavailable(Exception):
    """Why one source did not give its files."""


def _download(source: Release, files: Sequence[Pinned]) -> dict[Pinned, bytes]:
    """Ask each source for what is still missing. A mirror, if one is named, is the only source."""
    setting = source.mirror_setting
    mirror = os.environ.get(setting) if setting else None
    readers: list[Callable[[Sequence[Pinned]], dict[Pinned, bytes]]]
    if mirror:
        readers = [partial(_read_mirror, mirror)]
    else:
        readers = [partial(_read_wheel, each, source.platforms) for each in source.requirements]
        readers += [partial(_read_makers, file) for file in files if file.url]
    found: dict[Pinned, bytes] = {}
    causes = []
    for read in readers:
        try:
            offered = read([file for file in files if file not in found])
        except _Unavailable as error:
            causes.append(str(error))
            continue
        for file, data in offered.items():
            if digest(data) == file.sha256:
                write_whole(_cache_path(file), data)
                found[file] = data
            else:
                causes.append(f"a copy of {file.name} is not the pinned one: its SHA-256 differs")
        if len(found) == len(files):
            return found
    names = ", ".join(file.name for file in files if file not in found)
    advice = "Check the connection and run again"
    if mirror:
        advice = f"Check {setting}"
    elif setting:
        advice += f", or set {setting} to a folder or URL that has a copy"
    tried = mirror or (f"any of {len(readers)} sources" if readers[1:] else source.requirement)
    cause = causes[0] if causes else "it is not there"
    raise SmaltiError(f"Could not get {names} from {tried} ({cause}). {advice}.")


def _read_wheel(
    requirement: str, platforms: Sequence[str], files: Sequence[Pinned]
) -> dict[Pinned, bytes]:
    folder = cache_folder() / "incoming" / requirement
    shutil.rmtree(folder, ignore_errors=True)  # What an interrupted run left behind.
    try:
        wheel = _pip_download(requirement, platforms, folder)
        with zipfile.ZipFile(wheel) as archive:
            return {
                file: archive.read(file.member) if file.member else wheel.read_bytes()
                for file in files
                if file.member in (None, *archive.namelist())
            }
    except (zipfile.BadZipFile, zlib.error) as error:
        raise _Unavailable(f"the download of {requirement} is damaged") from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _read_makers(file: Pinned, missing: Sequence[Pinned]) -> dict[Pinned, bytes]:
    if file not in missing or file.url is None:
        return {}
    print(f"Downloading {file.url}...", file=sys.stderr)
    return {file: _read_url(file.url)}


def _read_mirror(mirror: str, files: Sequence[Pinned]) -> dict[Pinned, bytes]:
    if urllib.parse.urlsplit(mirror).scheme not in ("http", "https", "file"):
        mirror = Path(mirror).absolute().as_uri()
    return {file: _read_url(f"{mirror.rstrip('/')}/{file.name}") for file in files}


def _read_url(url: str) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=NETWORK_TIMEOUT_SECONDS) as response:
            return bytes(response.read())
    except (OSError, http.client.HTTPException) as error:
        raise _Unavailable(f"{url}: {getattr(error, 'reason', error)}") from error


def _pip_download(requirement: str, platforms: Sequence[str], folder: Path) -> Path:
    if (pip := _pip()) is None:
        raise _Unavailable("pip is not installed beside Smalti")
    print(f"Downloading {requirement}, once, for files that it carries...", file=sys.stderr)
    # The version and the platforms choose one fixed wheel, whatever machine this is.
    choice = ["--only-binary=:all:", "--python-version=3.12"]
    choice += [f"--platform={platform}" for platform in platforms]
    options = ["--no-deps", "--disable-pip-version-check", "--dest", str(folder), *choice]
    result = subprocess.run(
        [*pip, "download", *options, requirement],
        stdout=sys.stderr if sys.stderr.isatty() else subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
    )
    wheel = next(folder.glob("*.whl"), None)
    if result.returncode or wheel is None:
        raise _Unavailable(result.stderr.strip().rpartition("\n")[2].removeprefix("ERROR: "))
    return wheel


def _pip() -> list[str] | None:
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    # Environments made by uv or pipx have no pip, but Python carries one that runs from its wheel.
    folders = [Path(sysconfig.get_path("stdlib")) / "ensurepip" / "_bundled"]
    if system_wheels := sysconfig.get_config_var("WHEEL_PKG_DIR"):
        folders.append(Path(system_wheels))
    for folder in folders:
        if wheel := next(folder.glob("pip-*.whl"), None):
            return [sys.executable, str(wheel / "pip")]
    return None
