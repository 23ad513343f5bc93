"""A first impression, for a conversion whose own first frames are slow to come."""

from dataclasses import replace

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Floats, Ints, Picture
from smalti.imaging.clustering import nearest
from smalti.imaging.color import lab_planes, rgb_to_lab
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.imaging.palette import Palette, Swatch
from smalti.imaging.resample import fit, resize
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance import Guidance, PaletteEntry
from smalti.pixel.palette.rules import PaletteRule
from smalti.steps import Steps

_MOST_COLORS = 32
_MOST_SIDE = 256


def sketch(picture: Picture, grid: Grid, rule: PaletteRule, guidance: Guidance) -> Steps[Artwork]:
    """The picture shrunk and quantized by Pillow, then held to the rule and the pins."""
    base = rule.start(guidance, grid)
    most = rule.size(len(base.entries))
    # A fixed palette takes the nearest of many, and free colours only what is left to them.
    colors = _MOST_COLORS if rule.palette else max(2, most - len(base.entries))
    size = grid.width, grid.height
    small = Image.fromarray(resize(picture, *fit(*size, min(_MOST_SIDE, max(size)))))
    quantized = small.convert("RGB").quantize(min(colors, _MOST_COLORS), Image.Quantize.FASTOCTREE)
    indices = np.asarray(quantized.resize(size, Image.Resampling.NEAREST)).astype(np.int16)
    table = np.array(quantized.getpalette(), np.uint8).reshape(-1, 3)[: indices.max() + 1]
    lab = lab_planes(table)
    offers = Palette.from_colors(table).swatches
    if rule.palette:
        allowed = list(rule.swatches.values())
        offers = tuple(allowed[place] for place in (yield from nearest(lab, _lab_of(allowed))))
    entries = {entry.swatch.rgb: entry for entry in base.entries}
    for place in np.argsort(-np.bincount(indices[::4, ::4].ravel(), minlength=len(table))):
        if len(entries) < most:
            entries.setdefault(offers[place].rgb, PaletteEntry(offers[place]))

    palette = _lab_of([entry.swatch for entry in entries.values()])
    labels: Ints = (yield from nearest(lab, palette)).astype(np.int16)[indices]
    opacity = np.asarray(small.getchannel("A").resize(size, Image.Resampling.NEAREST))
    labels[opacity < 128] = TRANSPARENT
    if base.pins.maps:
        labels = yield from base.constraints.enforce(labels, lab.take(indices, axis=1), palette)
    return replace(base, entries=tuple(entries.values()), labels=labels, indices=labels)


def _lab_of(swatches: list[Swatch]) -> Floats:
    return rgb_to_lab(np.array([swatch.rgb for swatch in swatches], np.uint8))
