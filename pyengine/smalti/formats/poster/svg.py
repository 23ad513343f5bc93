"""SVG: a layer for each colour. The shapes tile the picture, with no gap and no overlap."""

import numpy as np

from smalti.frames import Steps
from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.indexed import TRANSPARENT
from smalti.tracing.chains import find_chains
from smalti.tracing.curves import fit_curves
from smalti.tracing.loops import find_loops
from smalti.tracing.paths import path_data

UNITS = 5  # in a working pixel: a finer grid lengthens the file and shows no difference
_BACKING_WIDTH = 1.5  # screen pixels: a pixel's diagonal, so it covers any that a boundary crosses
_LAYER = 'inkscape:groupmode="layer" inkscape:label'


def outlines(indices: Ints) -> Steps[dict[int, str]]:
    """The path data of each tone, in `UNITS`."""
    chains = yield from find_chains(indices)
    curves = yield from fit_curves(chains)
    loops = yield from find_loops(chains)
    loops.pop(TRANSPARENT, None)
    return (yield from path_data(curves, loops, UNITS))


def write(indices: Ints, tones: Bytes, size: tuple[int, int], backing: bool) -> Steps[bytes]:
    """`indices` are rows of `tones` (count, 3), and `size` is the (width, height) on screen.

    A viewer smooths each edge by itself, so the ground glints through even an exact seam. The
    `backing` is a bottom layer of thin lines under the seams. A cutter does not want it.
    """
    colors, merged = np.unique(tones, axis=0, return_inverse=True)
    data = yield from outlines(np.append(merged, TRANSPARENT).astype(np.int16)[indices])
    light_to_dark = sorted(data, key=lambda label: -int(colors[label].sum(dtype=int)))
    paths = {colors[label].tobytes().hex(): data[label] for label in light_to_dark}

    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'width="{size[0]}" height="{size[1]}" preserveAspectRatio="none" '
        f'viewBox="0 0 {indices.shape[1] * UNITS} {indices.shape[0] * UNITS}">'
    ]
    if backing:
        lines.append(
            f'<g {_LAYER}="Backing for seams" fill="none" stroke-width="{_BACKING_WIDTH}" '
            'stroke-linejoin="round">'
        )
        lines += [f'<use xlink:href="#c{color}" stroke="#{color}"/>' for color in paths]
        lines.append("</g>")
    effect = ' vector-effect="non-scaling-stroke"' if backing else ""
    lines += [
        f'<g {_LAYER}="#{color}" fill="#{color}"><path id="c{color}"{effect} d="{path}"/></g>'
        for color, path in paths.items()
    ]
    return "\n".join([*lines, "</svg>\n"]).encode()
