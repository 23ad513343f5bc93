"""A zip of pictures. `frames.json`, if it is there, orders and times them."""

import json
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from pathlib import PurePosixPath
from typing import Any

from smalti import limits
from smalti.animation.timing import LONGEST_DURATION, Timing
from smalti.errors import SmaltiError
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.manifest import FORMAT, MANIFEST, VERSION, Manifest
from smalti.formats.animation.moving import read_any
from smalti.formats.animation.source_frames import Decoder, SourceFrames, check_count
from smalti.formats.art import write_art
from smalti.formats.aseprite.parsing import parse
from smalti.formats.files import check_length, export_name, shown_name
from smalti.formats.pictures import PICTURE_EXTENSIONS, read_picture
from smalti.formats.pictures.decoded import reporting_damage
from smalti.formats.pictures.kinds import ADOBE_SWATCHES, identify
from smalti.formats.zips import is_readable, list_entries, read_entry, write_zip
from smalti.imaging.indexed import IndexedImage
from smalti.steps import Steps


def is_archive(data: bytes, name: str) -> bool:
    """Whether a file is meant as a zip of frames. Many documents are zips with pictures too."""
    named = name.lower().endswith(".zip") or not name
    return data.startswith(b"PK\3\4") and (named or MANIFEST.encode() in data[:64])


def read(data: bytes, name: str) -> SourceFrames:
    """List the frames. An animation among the pictures brings all of its own."""
    subject = shown_name(name)
    check_length(len(data), limits.SOURCE_BYTES, name)
    with reporting_damage(subject, "zip"):
        file = zipfile.ZipFile(BytesIO(data))
        check_length(sum(entry.file_size for entry in file.infolist()), limits.SOURCE_BYTES, name)
        manifest, entries = _manifest(file, name)
        frames = manifest.frames()
        check_count(len(frames), subject)
        for listed in frames:
            if _key(listed.file) not in entries:
                raise manifest.fault(
                    f"it lists {shown_name(listed.file)}, which the zip lacks. Add or unlist it."
                )
        if not all(is_readable(entries[_key(listed.file)]) for listed in frames):
            raise SmaltiError(
                f"{subject} has a password, or is packed in an unusual way. "
                "Unpack it and open the pictures."
            )
        durations: list[int] = []
        names: list[str] = []
        ignored: list[str] = []
        for listed in frames:
            picture = read_entry(file, entries[_key(listed.file)])
            if (kind := identify(picture, listed.file)) is None:
                read_picture(picture, listed.file)  # says what it is instead
            elif kind.label == "Aseprite":
                left_out = parse(picture, subject, 1).ignored
                ignored += [f"{each} in {shown_name(listed.file)}" for each in left_out]
            own = read_any(picture, listed.file).timing.durations
            durations += [listed.duration or min(n, LONGEST_DURATION) for n in own]
            names += [_unused(PurePosixPath(listed.file).stem, names)] * len(own)
            check_count(len(durations), subject)
    if not durations:
        raise SmaltiError(f"{subject} is an archive with no pictures. Open one that holds some.")

    def decoders() -> Iterator[Decoder]:
        with reporting_damage(subject, "zip"):
            for listed in frames:
                picture = read_entry(file, entries[_key(listed.file)])
                yield from read_any(picture, listed.file).decoders()

    shown = tuple(names) if manifest.is_set else ()
    return SourceFrames(
        Timing(tuple(durations), manifest.plays, shown, manifest.tags(len(durations))),
        decoders,
        tuple(dict.fromkeys(ignored)),
    )


def _manifest(file: zipfile.ZipFile, name: str) -> tuple[Manifest, dict[str, zipfile.ZipInfo]]:
    """The archive's own, or else a set of all its pictures in the order of their names.

    With it come the entries, by the names that it knows them under.
    """
    entries = {_key(path): entry for path, entry in list_entries(file).items()}
    found = [path for path in entries if PurePosixPath(path).name == MANIFEST]
    # Zipping the unpacked folder puts everything one level down.
    folder = found[0].removesuffix(MANIFEST) if len(found) == 1 else ""
    if (entry := entries.get(folder + MANIFEST)) and (
        manifest := Manifest.parse(read_entry(file, entry), name)
    ):
        return manifest, {path.removeprefix(folder): each for path, each in entries.items()}
    pictures = [
        each
        for each in entries
        if (path := PurePosixPath(each)).suffix[1:].lower() in PICTURE_EXTENSIONS
        and not path.name.startswith(".")
        and not (path.suffix.lower() == ".ase" and _holds_swatches(file, entries[each]))
    ]
    frames = [{"file": each} for each in sorted(pictures, key=counting_order)]
    return Manifest(name, {"set": True, "frames": frames}), entries


def _key(path: str) -> str:
    """A Mac may store an accent apart from its letter."""
    return unicodedata.normalize("NFC", path)


def _holds_swatches(file: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bool:
    return is_readable(entry) and read_entry(file, entry).startswith(ADOBE_SWATCHES)


def counting_order(name: str) -> list[Any]:
    """A key that sorts walk2 before walk10."""
    parts = re.split(r"(\d{1,18})", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _unused(stem: str, taken: Iterable[str]) -> str:
    """Some file systems do not tell capitals from small letters."""
    folded, name, number = {each.casefold() for each in taken}, stem, 1
    while name.casefold() in folded:
        number += 1
        name = f"{stem}-{number}"
    return name


def gather(
    pictures: Sequence[tuple[str, bytes]],
    durations: Sequence[int | None] | None = None,
    plays: int = 0,
) -> bytes:
    """Named picture files as one source: a set or, given `durations`, an animation."""
    check_count(len(pictures), "The set")
    check_length(sum(len(data) for _, data in pictures), limits.SOURCE_BYTES, "The set")
    files = _file_names(name for name, _ in pictures)
    timed = zip(files, durations or [None] * len(files), strict=True)
    frames = [{"file": file, "duration": duration} for file, duration in timed]
    manifest = {"set": durations is None, "plays": plays, "frames": frames}
    return _zip(manifest, zip(files, (data for _, data in pictures), strict=True))


def write(animation: ExportFrames) -> Steps[bytes]:
    """A PNG for each frame, at its own size."""
    timing, pictures = animation.timing, []
    for number in animation.numbers():
        image = IndexedImage(animation.cells(number), animation.palette)
        pictures.append(write_art(image, "png", animation.scale, animation.grid))
        yield
    files = _file_names(f"{label}.png" for label in timing.labels)
    frames = [{"file": f, "duration": n} for f, n in zip(files, timing.durations, strict=True)]
    manifest = {"set": bool(timing.names), "plays": timing.plays, "frames": frames}
    if timing.tags:
        manifest["tags"] = [tag._asdict() for tag in timing.tags]
    return _zip(manifest, zip(files, pictures, strict=True))


def _file_names(names: Iterable[str]) -> list[str]:
    """Safe to unpack anywhere, and distinct even without their extensions."""
    stems: list[str] = []
    files = []
    for name in names:
        extension = re.search(r"\.([A-Za-z0-9]{1,8})$", name)
        safe = PurePosixPath(export_name(name, "", extension[1] if extension else "png"))
        stems.append(_unused(safe.stem, stems))
        files.append(stems[-1] + safe.suffix)
    return files


def _zip(manifest: dict[str, Any], files: Iterable[tuple[str, bytes]]) -> bytes:
    text = json.dumps({"format": FORMAT, "version": VERSION, **manifest}, indent=1)
    return write_zip([(MANIFEST, text.encode()), *files])
