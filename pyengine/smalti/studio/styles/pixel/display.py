"""Pixel art as the page draws it."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from smalti.imaging.color import Rgb, to_hex
from smalti.imaging.palette import Swatch
from smalti.imaging.resample import fit
from smalti.pixel.artwork import Artwork
from smalti.pixel.steering.iterate import resume
from smalti.steps import Steps, complete
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.pixel import craft, hardware, recovery_edits
from smalti.studio.styles.pixel.state import PixelState, grid_of, sampled, updated
from smalti.studio.values import swatch_json

_THUMBNAIL_SIDE = 64


def show(context: Context[PixelState], overlays: Collection[str]) -> Message:
    """The result, its pins and, if asked for, the superpixels' boundaries."""
    art = context.state.result
    shown = show_artwork(art, context.state.rule.swatches if context.state.craft.active else None)
    pins = art.constraints
    header = {
        **shown.header,
        "box": context.document.framing.uncropped().box_to_view(art.grid.framing.crop),
        "grid": asdict(art.grid),
        "choices": pins.choices,
        "pending": bool(art.pending),
        "tiles": hardware.shown(context.state),
        "lattice": recovery_edits.shown(context),
    }
    buffers = dict(shown.buffers)
    if art.pins.maps:
        buffers["pins"] = pins.marks.tobytes()
    if "superpixels" in overlays and art.grid == grid_of(context) and art.entries:
        focus = context.state.uses_focus and context.cache.knows_focus(context.document)
        _, samples = complete(sampled(context, focus))
        superpixels, palette = resume(samples, art)
        owners = superpixels.owners(art.labels, palette)
        edges = np.zeros(owners.shape, np.uint8)  # bit 0: on the right; bit 1: below
        edges[:, :-1] = owners[:, :-1] != owners[:, 1:]
        edges[:-1] += (owners[:-1] != owners[1:]) * np.uint8(2)
        header["edgeRate"], buffers["edges"] = samples.rate, edges.tobytes()
    return Message(header, buffers)


def show_artwork(art: Artwork, named: Mapping[Rgb, Swatch] | None = None) -> Message:
    """Indices and palette alone. `named` gives a recoloured entry its name and code."""
    missing = art.missing
    palette = [
        {
            **swatch_json((named or {}).get(entry.shown.rgb, entry.shown)),
            "locked": art.is_locked(place),
            "standsFor": [to_hex(e.entry.shown.rgb) for e in missing if e.stand_in == place],
            "recolored": bool(entry.recolored),
            "count": count,
        }
        for place, (entry, count) in enumerate(zip(art.entries, art.counts.tolist(), strict=True))
    ]
    header = {"width": art.grid.width, "height": art.grid.height, "palette": palette}
    return Message(header, {"indices": art.indices.astype(np.int16).tobytes()})


def preview(context: Context[PixelState], options: dict[str, Any]) -> Steps[Message]:
    """What the picture would become with other options."""
    state = replace(context.state.with_options(options), stale=True)
    job, samples = yield from sampled(replace(context, state=state), kind="pixel preview")
    for update in updated(job, samples, state):
        if update is not None:
            art = update.value
        yield
    return show_artwork(art)


def palette_preview(
    context: Context[PixelState], palette: Json, options: Json | None = None
) -> Steps[Message]:
    """A thumbnail of what choosing a fixed palette would give."""
    state = craft.EDITS["use_palette"](context, palette=palette)
    grid, smaller = grid_of(context), {}
    if max(grid.width, grid.height) > _THUMBNAIL_SIDE and state.recovery is None:
        width, height = fit(grid.width, grid.height, _THUMBNAIL_SIDE)
        smaller = {"size": _THUMBNAIL_SIDE, "width": width, "height": height}
    return preview(replace(context, state=state), smaller | (options or {}))
