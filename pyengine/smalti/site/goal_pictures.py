"""The pictures on the goals' cards, made by the engine from the sample photos."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

from PIL import Image

from smalti.site.cache import cache_folder, exclusive, read_checked, write_checked
from smalti.site.fetch import digest
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.goals import GOALS, Goal
from smalti.studio.session import Session
from smalti.studio.styles import STYLES, new_document

_PHOTO_SIDE = 320  # twice that of a card
_CRAFT_CELLS = 36  # few enough for each stitch or bead to show
_ENLARGED = 5.3  # as a web page might, by no whole number
_KEPT = 8  # sets in the cache: each edit of the engine makes another


def goal_pictures(sources: Mapping[str, bytes], engine: bytes) -> dict[str, bytes]:
    """By path in the site. They take seconds, so they are cached for this `engine` pack."""
    photos = {goal.sample: sources[f"samples/{goal.sample}"] for goal in GOALS.values()}
    inputs = [engine, Path(__file__).read_bytes(), *photos.values()]
    path = cache_folder() / "goals" / digest("".join(map(digest, inputs)).encode())
    with exclusive(f"goals-{path.name[:2]}"):
        if (packed := read_checked(path)) is None:
            write_checked(path, packed := _zipped(_pictures(photos)))
            by_age = sorted(path.parent.glob("[!.]*"), key=lambda each: each.stat().st_mtime)
            for old in by_age[:-_KEPT]:
                old.unlink(missing_ok=True)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _pictures(photos: Mapping[str, bytes]) -> dict[str, bytes]:
    pictures = {}
    for key, goal in GOALS.items():
        before = _before(goal, photos[goal.sample])
        after = _made(key, before, **({"size": _CRAFT_CELLS} if goal.craft else {}))
        smooth = goal.style != "pixel"
        pictures[f"goals/{key}-before.webp"] = _webp(before.resize((160, 160)), quality=70)
        pictures[f"goals/{key}.webp"] = _webp(after, lossless=not smooth, quality=80)
    return pictures


def _before(goal: Goal, photo: bytes) -> Image.Image:
    image = Image.open(io.BytesIO(photo)).convert("RGB")
    side = min(image.size)
    left, top = (image.width - side) // 2, (image.height - side) // 2
    image = image.crop((left, top, left + side, top + side))
    if not goal.recovers:
        return image if goal.frames_face else image.resize((_PHOTO_SIDE, _PHOTO_SIDE))
    art = _made("avatar", image, size=24).convert("RGB")
    enlarged = (round(art.width * _ENLARGED),) * 2
    blurred = art.resize(enlarged, Image.Resampling.BILINEAR)
    return Image.open(io.BytesIO(_webp(blurred, quality=90)))


def _made(goal: str, image: Image.Image, **options: int) -> Image.Image:
    session = Session(new_document(Source.read(_webp(image, lossless=True, method=0), "card.webp")))
    complete(session.edit("goal", {"goal": goal}))
    complete(session.edit("options", {"values": options}))
    complete(session.finish())
    result = Image.fromarray(STYLES[session.document.style].picture(session.document.state))
    result.thumbnail((_PHOTO_SIDE, _PHOTO_SIDE))
    return result


def _webp(image: Image.Image, **settings: int) -> bytes:
    file = io.BytesIO()
    image.save(file, "WEBP", **settings)
    return file.getvalue()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()
