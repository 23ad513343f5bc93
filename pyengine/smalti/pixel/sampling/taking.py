"""Taking the samples of a photo, or of a drawing."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti import limits
from smalti.focus.faces import Face, Point
from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.color import lab_planes, lab_to_rgb, rgb_to_lab
from smalti.imaging.filters import enlarge
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.imaging.resample import resize
from smalti.pixel.sampling import detail
from smalti.pixel.sampling.edges import to_one_side
from smalti.pixel.sampling.eye_marks import draw_eye_marks
from smalti.pixel.sampling.face import Tones, draw_faces
from smalti.pixel.sampling.linework import Redrawn, redraw
from smalti.pixel.sampling.linework.detection import is_drawing, is_inked
from smalti.pixel.sampling.linework.hairline import with_outline
from smalti.pixel.sampling.mapping.gamut import SMALL_PALETTE, Gamut
from smalti.pixel.sampling.samples import (
    COLOR_SIGMA,
    LEAST_COLOR_SIGMA,
    PART_PRIOR,
    Samples,
    SamplingOptions,
)
from smalti.pixel.sampling.tones import deepen_monochrome, match_tones
from smalti.steps import Steps

FINE_PIXELS = 144 * 144  # outputs up to this take 4×4 samples a pixel, larger ones 2×2
_LEAST_SHRINKING = 2  # a drawing with fewer of its own pixels to one of ours has no strokes to find
PAPER_COMPACTNESS = 45.0  # m in equation 4.1
PAPER_COLOR_SIGMA = 0.87
COMPACTNESS = 80.0
CHROMA_WEIGHT = 1.4  # without it, skin and a grey wall of the same lightness share a colour
RIM_WEIGHTS = 0.2, 0.55  # of a pixel's outer samples, at a smoothing of 0 and 1: less is crisper
_MOST_BLENDED = 0.3  # of a flat colour's samples may lie on its edges
_INKED = 0.3  # the boldness from which a face in a small palette is line art
_BAND = 1 << 16  # samples converted between yields


def sample_rate(width: int, height: int) -> int:
    """Samples along each side of a pixel, for an output of this size."""
    return 4 if width * height <= FINE_PIXELS else 2


def take_samples(
    picture: Picture,
    grid: Grid,
    options: SamplingOptions,
    faces: tuple[Face, ...] = (),
    eyes: tuple[Point, ...] = (),
) -> Steps[Samples]:
    """Resample the picture and prepare it as the options ask."""
    width, height = grid.width, grid.height
    rate = sample_rate(width, height)
    if lined := _has_lines(picture, grid, options):
        redrawn = yield from redraw(picture, width, height, insist=options.lines == "on")
        if redrawn is not None:
            return _from_redrawn(redrawn, rate, options, eyes)
    rgba = resize(picture, width * rate, height * rate, Image.Resampling.BOX)
    yield
    lab = np.empty((3, height * rate, width * rate), np.float32)
    rows = max(1, _BAND // (width * rate))
    for top in range(0, height * rate, rows):
        lab[:, top : top + rows] = lab_planes(rgba[top : top + rows])
        yield
    # Judged against the most opaque sample, a picture that is all translucent still shows.
    threshold = max(1, int(rgba[..., 3].max())) / 2
    solid = rgba[..., 3] >= threshold
    opaque = _by_pixel(rgba[..., 3], rate).mean(axis=(0, 1), dtype=np.float32) >= threshold
    weights = solid.astype(np.float32)
    skin, features, inked = np.zeros((3, height, width), np.float32)
    smoothing = np.full_like(skin, PAPER_COLOR_SIGMA)

    faithful = options.fixed_palette is not None and not options.boldness
    in_palette = bool(options.boldness) and _is_in(picture, options.fixed_palette)
    if in_palette:
        options = replace(options, saturation=1.0, match_tones=False)
    lab[1:] *= options.saturation
    source = lab
    flat_colors = None if options.plain else _flat_colors(picture, rgba, solid, options.saturation)
    shrinks = picture.shape[0] > height or picture.shape[1] > width
    if options.enhanced and (flat_colors is not None or in_palette) and not shrinks:
        smoothing[:] = LEAST_COLOR_SIGMA  # a sprite at its own size: every pixel is meant
    elif options.enhanced:
        smoothing[:] = max(LEAST_COLOR_SIGMA, COLOR_SIGMA * options.smoothing)
        source = lab.copy()
        if options.detail > 0:
            weights *= yield from detail.keep_detail(lab, solid, options.detail, rate)
        tones = _tones(options)
        if faces and options.detail > 0:
            look = options.saturation, options.detail, tones
            maps = yield from draw_faces(picture, faces, source, lab, weights, rate, *look)
            skin, features, inked = maps.skin, maps.parts, maps.inked
        # The mapping to a coarse palette spreads the tones itself.
        kept = faithful or in_palette or options.steady
        if flat_colors is None and tones < Tones.FEW and not kept:
            deepen_monochrome(lab, solid, min(1.0, options.detail), rate)
    if eyes:
        features = np.maximum(features, draw_eye_marks(lab, weights, eyes, rate))
    smoothing[features > 0] = LEAST_COLOR_SIGMA
    if options.fixed_palette is not None and options.match_tones and solid.any():
        lab = match_tones(lab, solid, rgb_to_lab(options.fixed_palette.colors))
    # A fixed palette is judged in true CIELAB: there is no colour to win for the skin.
    chroma_weight = CHROMA_WEIGHT if options.enhanced and options.fixed_palette is None else 1.0
    yield
    lab[1:] *= chroma_weight

    across = np.ones(rate, np.float32)
    if options.enhanced and rate == 4:
        across[[0, -1]] = np.interp(options.smoothing, (0, 1), RIM_WEIGHTS)
    taper = np.outer(across, across)[:, :, None, None]
    lab, weights = _by_pixel(lab, rate), _by_pixel(weights, rate) * taper
    prior = 1 + PART_PRIOR * features**2
    yield
    samples = Samples(
        lab, weights, taper, opaque, prior, features, skin, features > 0, smoothing, chroma_weight,
        compactness=COMPACTNESS if options.enhanced else PAPER_COMPACTNESS,
        accents=options.enhanced and options.fixed_palette is None,
        flat_colors=flat_colors, in_palette=in_palette,
        faithful=faithful,
        enhanced=options.enhanced, plain=options.plain, inked=inked > 0 if inked.any() else None,
        source=_by_pixel(source, rate) if skin.any() and options.fixed_palette is None else None,
    )  # fmt: skip
    if options.enhanced and shrinks and faces:
        free = ((features == 0) & (skin < 0.9)) * np.float32(min(1.0, options.detail))
        samples = samples.moved(to_one_side(samples.lab, samples.means, opaque) * free)
    return with_outline(samples) if lined and is_inked(picture) else samples


def _tones(options: SamplingOptions) -> Tones:
    if (palette := options.fixed_palette) is None:
        return Tones.FREE
    gamut = Gamut.of(rgb_to_lab(palette.colors), 1.0)
    if not gamut.is_coarse:
        return Tones.FREE
    if len(palette) > SMALL_PALETTE or not gamut.has_few_skin_tones:
        return Tones.FIXED
    mapped = options.boldness >= _INKED and not (options.steady or options.match_tones)
    return Tones.INK if mapped else Tones.FEW


def _has_lines(picture: Picture, grid: Grid, options: SamplingOptions) -> bool:
    shrinks = picture.shape[1] >= _LEAST_SHRINKING * grid.width
    if not (options.enhanced and shrinks) or options.lines == "off":
        return False
    # In an animation, what is found by itself could come and go.
    return options.lines == "on" or (
        options.detail > 0 and not options.steady and is_drawing(picture)
    )


def _from_redrawn(
    redrawn: Redrawn, rate: int, options: SamplingOptions, eyes: tuple[Point, ...]
) -> Samples:
    palette = options.fixed_palette
    lab, weights = enlarge(redrawn.colors, rate), enlarge(redrawn.opaque.astype(np.float32), rate)
    flat = redrawn.flat_colors
    in_palette = flat is not None and _is_in(
        np.pad(lab_to_rgb(flat)[None], ((0, 0), (0, 0), (0, 1)), constant_values=255), palette
    )
    saturation = np.array([1, *[1 if in_palette else options.saturation] * 2], np.float32)
    lab *= saturation[:, None, None]
    marked = draw_eye_marks(lab, weights, eyes, rate)
    if palette is not None and options.match_tones and weights.any():
        lab, flat = match_tones(lab, weights > 0, rgb_to_lab(palette.colors)), None
    chroma_weight = CHROMA_WEIGHT if palette is None else 1.0
    lab[1:] *= chroma_weight
    emphasis = np.maximum(marked, redrawn.lines)
    sigma = COLOR_SIGMA * options.smoothing * (flat is None) * (emphasis == 0)
    return Samples(
        _by_pixel(lab, rate),
        _by_pixel(weights, rate),
        taper=np.ones((rate, rate, 1, 1), np.float32),
        opaque=redrawn.opaque,
        prior=1 + PART_PRIOR * marked + redrawn.lines,
        emphasis=emphasis,
        skin=np.zeros_like(marked),
        drawn=emphasis > 0,
        smoothing=sigma.clip(LEAST_COLOR_SIGMA).astype(np.float32),
        chroma_weight=chroma_weight,
        compactness=COMPACTNESS,
        accents=palette is None,
        flat_colors=None if flat is None or eyes else flat * saturation,
        in_palette=in_palette,
        faithful=True,
        enhanced=True,
        plain=False,
        settled=True,
    )


def _is_in(picture: Picture, palette: Palette | None) -> bool:
    if palette is None:
        return False
    allowed = {swatch.rgb for swatch in palette.swatches}
    for pixels in (picture[::7, ::7], picture):  # a glance rules most pictures out
        found: Any = Image.fromarray(pixels[pixels[..., 3] > 0][None, :, :3]).getcolors(
            len(allowed)
        )
        if found is None or any(color not in allowed for _, color in found):
            return False
    return True


def _flat_colors(picture: Picture, rgba: Picture, solid: Mask, saturation: float) -> Floats | None:
    """The colours of a logo or a sprite, which should not gain blends along its edges.

    A dithered picture or thin line art has few colours too, but there the blends carry the picture.
    """
    rows, columns = (
        ((np.arange(count) + 0.5) * (length / count)).astype(np.intp)
        for count, length in zip(solid.shape, picture.shape, strict=False)
    )
    glance = picture[rows[::4, None], columns[::4]][solid[::4, ::4]]
    if not solid.any() or Image.fromarray(glance[None, :, :3]).getcolors(limits.ART_COLORS) is None:
        return None
    picked = picture[rows[:, None], columns]
    solid = solid & (picked[..., 3] > 0)
    found: Any = Image.fromarray(picked[solid][None, :, :3]).getcolors(limits.ART_COLORS)
    if not found:
        return None
    blended = (np.abs(picked[solid][:, :3] - rgba[solid][:, :3].astype(np.int16)) > 2).any(axis=1)
    mixed: Any = Image.fromarray(picked[solid][blended][None, :, :3]).getcolors(limits.ART_COLORS)
    totals = {color: count for count, color in found}
    if any(count > _MOST_BLENDED * totals[color] for count, color in mixed or ()):
        return None
    colors = np.array(sorted(color for _, color in found), np.uint8)
    return rgb_to_lab(colors) * np.array([1, saturation, saturation], np.float32)


def _by_pixel(rows: NDArray[Any], rate: int) -> NDArray[Any]:
    """Undo `Samples.to_rows`."""
    *lead, height, width = rows.shape
    blocks = rows.reshape(*lead, height // rate, rate, width // rate, rate)
    return np.ascontiguousarray(np.moveaxis(blocks, (-3, -1), (-4, -3)))
