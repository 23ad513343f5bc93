"""A poster as the page draws it."""

import numpy as np

from smalti.studio.style import Bench, Message
from smalti.studio.styles.poster.work import PosterWork
from smalti.studio.values import swatch_json


def show(bench: Bench[PosterWork]) -> Message:
    """`indices` name rows of the buffer `tones` (RGB). `weights` has each tone's share of each
    palette colour, from 0 to 255."""
    art = bench.work.result
    weights = art.blends.weights(len(art.inks))
    areas = np.bincount(art.indices[::4, ::4].ravel() + 1, minlength=len(weights) + 1)[1:]
    shares = areas @ weights / max(1, areas.sum())
    palette = [
        {
            **swatch_json(ink.shown),
            "locked": ink.locked,
            "recolored": bool(ink.look),
            "share": share,
        }
        for ink, share in zip(art.inks, shares.tolist(), strict=True)
    ]
    header = {
        "width": art.indices.shape[1],
        "height": art.indices.shape[0],
        "palette": palette,
        "box": bench.document.framing.uncropped().box_to_view(art.framing.crop),
    }
    buffers = {
        "indices": art.indices.tobytes(),
        "tones": art.tones.tobytes(),
        "weights": np.rint(weights * 255).astype(np.uint8).tobytes(),
    }
    return Message(header, buffers)
