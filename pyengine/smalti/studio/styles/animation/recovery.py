"""Recovering all the frames of an animation: their lattice and their cells, cached."""

from collections.abc import Iterator

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.recovery.cells import Cells, read_cells
from smalti.recovery.finding import Finding
from smalti.recovery.frames import find_shared_lattice, settle_shared_colors
from smalti.recovery.placement import Recovery, cropped
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache, view_key
from smalti.studio.document import Document
from smalti.studio.styles.animation.jobs import prepared_frames
from smalti.studio.styles.pixel.recovery import Reader


def _lattice(document: Document, cache: DocumentCache) -> Steps[Finding | None]:
    def pictures() -> Iterator[Picture]:
        for decode in document.source.frames.decoders():
            yield cropped(decode().pixels, document.framing.crop)[0]

    key = document.source, document.framing.crop
    return cache.cached("lattice of frames", key, lambda: find_shared_lattice(pictures()))


def _cells(
    recovery: Recovery, document: Document, cache: DocumentCache, colors: int
) -> Steps[list[Picture]]:
    lattice, at_least = recovery.within(document.framing), recovery.least_colors(colors)
    count = len(document.source.frames)
    if count * lattice.size[0] * lattice.size[1] > limits.ANIMATION_PIXELS:
        raise SmaltiError(
            f"{count} frames of this size pass the limit of {limits.ANIMATION_PIXELS / 1e6:.0f} "
            "million pixels. Crop or shorten the animation."
        )

    def read() -> Steps[list[Cells]]:
        frames = []
        for preparing in prepared_frames(document):
            frames.append((yield from read_cells((yield from preparing), lattice)))
        return frames

    key = view_key(document, Framing()), lattice
    cells = yield from cache.cached("cells of frames", key, read)
    pictures = yield from cache.cached(
        "settled cells of frames", (key, at_least), lambda: settle_shared_colors(cells, at_least)
    )
    return [np.ascontiguousarray(document.framing.orient(each)) for each in pictures]


EVERY_FRAME_READER = Reader(_lattice, _cells)
