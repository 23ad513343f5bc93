"""A drawing as SVG. Paper, middle tone and ink lie on top of each other, so no seam can show."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from smalti.drawing.artwork import INK, MIDDLE, PAPER, SHADES, DrawingArt, Shapes, color_ramp
from smalti.drawing.painting import Coverage
from smalti.drawing.splines import spans_of
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import dilate
from smalti.imaging.resample import resize_map
from smalti.steps import Steps
from smalti.tracing.chains import find_chains
from smalti.tracing.curves import fit_curves
from smalti.tracing.loops import find_loops
from smalti.tracing.paths import path_data
from smalti.tracing.regions import remove_specks

_UNITS = 2  # in a pixel of the grid, which makes every midpoint whole
# How far each band of a gradient is from its tone. Faint bands are wide, so they need fine steps.
_BANDS = (0.014 * np.arange(12) ** 1.6).tolist()
_BAND_PIXELS = 2  # of the grid, in a pixel of the map in which they are traced
_BAND_BLUR = 1.8  # pixels of the grid: enough to melt the bands together
_NAMES = {PAPER: "paper", MIDDLE: "middle", INK: "ink"}


def write_flat(drawing: DrawingArt, size: tuple[int, int]) -> Steps[bytes]:
    """Three flat tones. `size` is the (width, height) on screen."""
    lines = []
    for tone, name in _NAMES.items():
        outline = yield from _outline(drawing.shapes, tone)
        lines.append(f'<path id="{name}" fill="{_color(drawing, SHADES[tone])}" d="{outline}"/>')
    return _document(drawing.shapes, size, lines)


def write_soft(
    drawing: DrawingArt, fields: Sequence[Floats], size: tuple[int, int]
) -> Steps[bytes]:
    """Each tone holds blurred contours of its field, and its own outline cuts them off sharply."""
    shapes = drawing.shapes
    small = -(-shapes.width // _BAND_PIXELS), -(-shapes.height // _BAND_PIXELS)
    shares = Coverage(shapes, small, 2).shares(0, small[1])
    stretch = f"scale({shapes.width / small[0] / 2:.6g} {shapes.height / small[1] / 2:.6g})"
    margin = math.ceil(4 * _BAND_BLUR * _UNITS)
    across, down = (side * _UNITS + 2 * margin for side in (shapes.width, shapes.height))
    area = f'x="{-margin}" y="{-margin}" width="{across}" height="{down}"'
    lines = [
        f'<filter id="melt" filterUnits="userSpaceOnUse" {area} color-interpolation-filters="sRGB">'
        f'<feGaussianBlur stdDeviation="{_BAND_BLUR * _UNITS:g}"/></filter>'
    ]
    for tone, name in _NAMES.items():
        outline = yield from _outline(shapes, tone)
        lines += [
            f'<clipPath id="{name}-area"><path d="{outline}"/></clipPath>',
            f'<g id="{name}" clip-path="url(#{name}-area)">',
            # Outside the filter the flat tone would be clipped by itself, and show as a hairline.
            f'<g filter="url(#melt)"><rect {area} fill="{_color(drawing, SHADES[tone])}"/>',
            f'<g transform="{stretch}">',
        ]
        excess = resize_map(fields[tone], *small) - SHADES[tone]
        excess = excess * dilate(shares[..., tone] > 0, 2)
        for way in (-1, 1):
            for fainter, band in pairwise(_BANDS):
                inside = excess * way > (fainter + band) / 2
                if inside.any() and (path := (yield from _traced(inside))):
                    color = _color(drawing, SHADES[tone] + way * band)
                    lines.append(f'<path fill="{color}" d="{path}"/>')
        lines.append("</g></g></g>")
    return _document(shapes, size, lines)


def _document(shapes: Shapes, size: tuple[int, int], lines: list[str]) -> bytes:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
        f'viewBox="0 0 {shapes.width * _UNITS} {shapes.height * _UNITS}" '
        'preserveAspectRatio="none">'
    )
    return "\n".join([opening, *lines, "</svg>\n"]).encode()


def _color(drawing: DrawingArt, shade: float) -> str:
    place = round(255 * min(max(shade, 0), 1))
    return f"#{color_ramp(drawing.ink, drawing.paper)[place].tobytes().hex()}"


def _traced(mask: Mask) -> Steps[str]:
    chains = yield from find_chains((yield from remove_specks(mask.astype(np.int8), 4)))
    curves = yield from fit_curves(chains, tolerance=0.9)
    loops = yield from find_loops(chains)
    return (yield from path_data(curves, {1: loops.get(1, [])}, 2 * _UNITS))[1]


def _outline(shapes: Shapes, lightest: int) -> Steps[str]:
    """The path around all that has this tone or a darker one."""
    if lightest == PAPER:
        return f"M0 0H{shapes.width * _UNITS}V{shapes.height * _UNITS}H0z"
    spans = np.rint(spans_of(shapes) * _UNITS).astype(np.int32)
    leaving = defaultdict(list)
    for curve in np.flatnonzero((shapes.left <= lightest) != (shapes.right <= lightest)):
        walk = spans[shapes.starts[curve] : shapes.starts[curve + 1]]
        walk = walk if shapes.left[curve] <= lightest else walk[::-1, ::-1]
        leaving[tuple(walk[0, 0].tolist())].append(walk)
    parts = []
    for point, walks in list(leaving.items()):
        if walks:
            parts.append(f"M{point[0]} {point[1]}q")
            while leaving[point]:  # as many curves reach a point as leave it, so the loop closes
                walk = leaving[point].pop()
                parts.append(" ".join(map(str, (walk[:, 1:] - walk[:, :1]).ravel().tolist())) + " ")
                point = tuple(walk[-1, 2].tolist())
            parts.append("z")
            yield
    return "".join(parts).replace(" -", "-").replace(" z", "z")
