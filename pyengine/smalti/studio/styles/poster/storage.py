"""A poster in a project file. `docs/project-format.md` describes it."""

from dataclasses import asdict

import numpy as np

from smalti.formats.project import Archive
from smalti.imaging.indexed import TRANSPARENT
from smalti.poster.artwork import PosterArt
from smalti.poster.blends import Blends
from smalti.poster.options import LONGEST_SIDE, MOST_INKS, PosterOptions
from smalti.studio import values
from smalti.studio.style import Json
from smalti.studio.styles.pixel.storage import entry_from, entry_json
from smalti.studio.styles.poster.state import PosterState
from smalti.studio.values import array_from, typed, whole

_MOST = np.iinfo(np.int16).max


def pack(state: PosterState) -> Archive:
    """The options, and the result with its mixing weights."""
    manifest: Json = {"options": asdict(state.options), "stale": state.stale, "art": None}
    if state.fixed_palette is not None:
        manifest["stock"] = values.palette_json(state.fixed_palette)
    if (art := state.art) is None:
        return Archive(manifest, {})
    manifest["art"] = {
        "framing": asdict(art.framing),
        "width": art.indices.shape[1],
        "height": art.indices.shape[0],
        "inks": [entry_json(entry) for entry in art.entries],
        "tones": len(art.blends),
        "parts": art.blends.parts,
    }
    arrays = {"indices": art.indices, "blends": art.blends.rows}
    return Archive(manifest, {name: each.astype("<i2").tobytes() for name, each in arrays.items()})


def unpack(archive: Archive) -> PosterState:
    """Undo `pack`."""
    stored = archive.manifest
    options = values.options_from(PosterOptions(), stored["options"])
    art = None if stored["art"] is None else _artwork(stored["art"], archive.parts)
    fixed = None if stored.get("stock") is None else values.palette_from(stored["stock"])
    return PosterState(options, art, fixed, stale=typed(stored["stale"], bool) or art is None)


def _artwork(stored: Json, parts: dict[str, bytes]) -> PosterArt:
    shape = tuple(whole(stored[side], 1, LONGEST_SIDE) for side in ("height", "width"))
    colors = whole(len(stored["inks"]), 0, MOST_INKS)
    tones, total = whole(stored["tones"], 0, _MOST), whole(stored["parts"], 1, _MOST)
    rows = array_from(parts["blends"], "<i2", (tones, 3), 0, _MOST)
    if (rows >= (colors, colors, total)).any():
        raise ValueError("a tone mixes what is not there")
    return PosterArt(
        values.framing_from(stored["framing"]),
        tuple(map(entry_from, stored["inks"])),
        Blends(rows, total),
        array_from(parts["indices"], "<i2", shape, TRANSPARENT, tones - 1),
    )
