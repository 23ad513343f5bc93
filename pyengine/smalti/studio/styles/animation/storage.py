"""An animation in a project file. `docs/project-format.md` describes it."""

import zlib
from dataclasses import asdict, replace
from itertools import accumulate, pairwise

from smalti import limits
from smalti.animation.frames import EVERY_FRAME, PackedFrame, ResultFrames
from smalti.animation.palette import KEY_GRID
from smalti.formats.project import Archive
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.artwork import Artwork
from smalti.studio.style import Json
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.state import AnimationState
from smalti.studio.styles.pixel import storage as still
from smalti.studio.values import array_from, typed, whole


def pack(state: AnimationState) -> Archive:
    """The frames are stored as they are held, so that saving does not slow with their number."""
    base, frames = still.pack(state), state.frames
    grids = {grid: place for place, grid in enumerate(dict.fromkeys(c.grid for c in frames.packed))}
    manifest = {
        **{name: base.manifest[name] for name in ("options", "stale", "stock", "art")},
        **({"extra": base.manifest["extra"]} if state.fixed_palette else {}),
        **({"recovery": base.manifest["recovery"]} if state.recovery else {}),
        "fps": state.fps,
        "stopped": state.stopped,
        "grids": [asdict(grid) for grid in grids],
        "cels": [[grids[frame.grid], len(frame.deflated)] for frame in frames.packed],
        "places": frames.places,
        "owners": frames.owners[: len(state.art.pins.maps) if state.art else 0],
    }
    return Archive(
        manifest, {**base.parts, "cels": b"".join(frame.deflated for frame in frames.packed)}
    )


def unpack(archive: Archive) -> AnimationState:
    """Undo `pack`."""
    base, stored = still.unpack(archive), archive.manifest
    frames = (
        ResultFrames()
        if base.art is None
        else _frames_from(stored, archive.parts["cels"], base.art)
    )
    state = AnimationState(
        base.options,
        base.fixed_palette,
        base.art and replace(base.art, grid=KEY_GRID),
        frames,
        extra_colors=base.extra_colors,
        recovery=base.recovery,
        stopped=typed(stored["stopped"], bool),
        stale=base.stale or not frames.packed,
    )
    return with_fps(state, stored["fps"] if stored["fps"] is None else float(stored["fps"]))


def _frames_from(stored: Json, data: bytes, key: Artwork) -> ResultFrames:
    whole(len(stored["cels"]), 0, limits.ANIMATION_FRAMES)
    places = tuple(whole(place, 0, len(key.entries) - 1) for place in stored["places"])
    owners = tuple(whole(n, EVERY_FRAME, limits.ANIMATION_FRAMES) for n in stored["owners"])
    if asdict(key.grid) != asdict(KEY_GRID) or len(owners) != len(key.pins.maps):
        raise ValueError("the key does not fit")
    grids = [still.grid_from(each) for each in stored["grids"]]
    ends = accumulate((whole(length, 1, len(data)) for _, length in stored["cels"]), initial=0)
    packed = tuple(
        PackedFrame(grids[whole(place, 0, len(grids) - 1)], data[start:end])
        for (place, _), (start, end) in zip(stored["cels"], pairwise(ends), strict=True)
    )
    whole(sum(frame.grid.width * frame.grid.height for frame in packed), 0, limits.ANIMATION_PIXELS)
    for frame in packed:
        shape, inflater = (frame.grid.height, frame.grid.width), zlib.decompressobj()
        raw = inflater.decompress(frame.deflated, 2 * shape[0] * shape[1] + 2)
        array_from(raw, "<i2", shape, TRANSPARENT, len(places) - 1)
        if not inflater.eof:
            raise ValueError("a frame is cut off")
    return ResultFrames(packed, places, owners)
