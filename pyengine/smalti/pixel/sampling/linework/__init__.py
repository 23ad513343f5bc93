"""Redrawing a drawing on the grid: areas in their own colours, and strokes one pixel wide."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.clustering import nearest
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import block_means, dilate, enlarge
from smalti.imaging.resample import resize
from smalti.pixel.sampling.linework import areas, symmetry
from smalti.pixel.sampling.linework.glyphs import find_glyphs
from smalti.pixel.sampling.linework.inking import ink_rim, ink_strokes
from smalti.pixel.sampling.linework.rasterizing import without_doubles
from smalti.pixel.sampling.linework.strokes import cover, find_strokes
from smalti.steps import Steps

_BOLD = 22.0  # L* times pixels of width
_BOLD_SHARE = 0.6  # of the strokes of a shaded drawing
_MOST_SAMPLES = 320  # along the longer side, if that leaves three for a pixel


@dataclass(frozen=True, eq=False)
class Redrawn:
    """Maps are (height, width)."""

    colors: Floats  # (3, height, width) CIELAB
    opaque: Mask
    lines: Mask
    flat_colors: Floats | None  # (count, 3): all that there are, if it is flat art


def redraw(picture: Picture, width: int, height: int, insist: bool) -> Steps[Redrawn | None]:
    """None if the picture is pixel art on this very grid, or a painting whose lines are too
    fine to count and the user does not `insist`."""
    rate = min(6, max(3, _MOST_SAMPLES // max(width, height)))
    fine = resize(picture, width * rate, height * rate, Image.Resampling.BOX)
    if (
        enlarge(fine.view(np.uint32)[::rate, ::rate, 0], rate) == fine.view(np.uint32)[..., 0]
    ).all():
        return None
    fine, axes = symmetry.centered(fine, rate)
    lab = lab_planes(fine)
    alpha = fine[..., 3] / np.float32(max(1, picture[..., 3].max()))
    yield
    solid = alpha > 0.5
    even = areas.even_samples(lab, solid)
    shaded = areas.is_shaded(even, solid, rate)
    flat = None if shaded else areas.flat_colors(lab, even, rate)
    strokes = yield from find_strokes(lab[0], alpha, rate, shaded)
    bold = sum(each.length for each in strokes if each.depth * each.width > _BOLD)
    # Hairlines drawn a whole pixel wide would blot out what they describe.
    enough = max(width, height, _BOLD_SHARE * sum(each.length for each in strokes))
    if shaded and not insist and bold < enough:
        return None
    glyphs = yield from find_glyphs(lab, solid & (not shaded), rate)
    lettered = dilate(glyphs.samples, rate // 2)  # the gap between two letters looks like a stroke
    strokes = [each for each in strokes if each.at(lettered, rate).mean() < 0.8]
    ink, lines, done = yield from ink_strokes(strokes, picture, (height, width), rate)
    if axes:  # A tip that lies on an axis is doubled by its mirror image.
        ink, lines = (symmetry.mirrored(each, axes) for each in (ink, lines))
        doubled = lines & ~without_doubles(lines, corners=lines)
        lines &= ~symmetry.on_both_sides(doubled, axes)
    ink, lines = np.where(glyphs.pixels, glyphs.ink, ink), lines | glyphs.pixels
    bare = ~cover(done, alpha.shape, rate)
    colors, opaque = areas.area_colors(glyphs.erased, solid, bare, rate, shaded)
    yield
    colors, opaque = np.where(lines, ink, colors), opaque | lines
    if (toned := areas.hatched(even | glyphs.samples, solid, lines, rate)).any():
        colors, flat = np.where(toned, block_means(lab, rate), colors), None
    areas.fill_pinholes(colors, opaque, lines, solid, rate)
    lines |= ink_rim(colors, opaque, lines, lab, solid, rate)
    if flat is not None and (len(flat) or lines.any()):
        flat = _with_inks(flat, colors[:, lines])
        colors = flat.T[:, (yield from nearest(colors.reshape(3, -1), flat))].reshape(colors.shape)
    colors, opaque, lines = (symmetry.mirrored(each, axes) for each in (colors, opaque, lines))
    return Redrawn(colors * opaque, opaque, lines, flat if flat is not None and len(flat) else None)


def _with_inks(flat: Floats, inks: Floats) -> Floats:
    """A thin stroke has no flat samples, so its colour may be missing."""
    for ink in np.unique(inks, axis=1).T:
        if np.linalg.norm(flat - ink, axis=1).min(initial=np.inf) > 25:
            flat = np.concatenate([flat, ink[None]])
    return flat
