"""Pixel art as the page draws it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from smalti.frames import Steps, complete
from smalti.pixel.artwork import Artwork
from smalti.pixel.iterate import resume
from smalti.studio.style import Bench, Message
from smalti.studio.styles.pixel import recovery_edits
from smalti.studio.styles.pixel.work import PixelWork, grid_of, sampled, under, updated
from smalti.studio.values import swatch_json


def show(bench: Bench[PixelWork], overlays: Collection[str]) -> Message:
    """The result, its pins and, if asked for, the superpixels' boundaries."""
    art = bench.work.result
    shown = show_artwork(art)
    pins = art.pins.on(art.grid)
    header = {
        **shown.header,
        "box": bench.document.framing.uncropped().box_to_view(art.grid.framing.crop),
        "choices": pins.choices,
        "pending": bool(art.pending),
        "lattice": recovery_edits.shown(bench),
    }
    buffers = dict(shown.buffers)
    if art.pins.sheets:
        buffers["pins"] = pins.marks.tobytes()
    if "superpixels" in overlays and art.grid == grid_of(bench) and art.inks:
        focus = bench.work.uses_focus and bench.materials.knows_focus(bench.document)
        _, samples = complete(sampled(bench, focus))
        superpixels, palette = resume(samples, art)
        owners = superpixels.owners(art.labels, palette)
        edges = np.zeros(owners.shape, np.uint8)  # bit 0: on the right; bit 1: below
        edges[:, :-1] = owners[:, :-1] != owners[:, 1:]
        edges[:-1] += (owners[:-1] != owners[1:]) * np.uint8(2)
        header["edgeRate"], buffers["edges"] = samples.rate, edges.tobytes()
    return Message(header, buffers)


def show_artwork(art: Artwork) -> Message:
    """Indices and palette alone."""
    palette = [
        {
            **swatch_json(ink.shown),
            "locked": ink.locked,
            "recolored": bool(ink.look),
            "count": count,
        }
        for ink, count in zip(art.inks, art.counts.tolist(), strict=True)
    ]
    header = {"width": art.grid.width, "height": art.grid.height, "palette": palette}
    return Message(header, {"indices": art.indices.astype(np.int16).tobytes()})


def preview(bench: Bench[PixelWork], options: dict[str, Any]) -> Steps[Message]:
    """What the picture would become with other options."""
    work = replace(under(bench.work, bench.work.options.changed(options)), stale=True)
    job, samples = yield from sampled(replace(bench, work=work), kind="pixel preview")
    for frame in updated(job, samples, work):
        if frame is not None:
            art = frame.value
        yield
    return show_artwork(art)
