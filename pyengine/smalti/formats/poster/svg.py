"""SVG: a group for each colour. The shapes tile the picture, with no gap and no overlap."""

import numpy as np

from smalti.imaging.arrays import Bytes, Ints
from smalti.imaging.indexed import TRANSPARENT
from smalti.steps import Steps
from smalti.tracing.chains import find_chains
from smalti.tracing.curves import fit_curves
from smalti.tracing.loops import find_loops
from smalti.tracing.paths import path_data

UNITS = 5  # in a working pixel: a finer grid lengthens the file and shows no difference
_BACKING_WIDTH = 2  # screen pixels, so that it covers any pixel that a boundary crosses


def outlines(indices: Ints) -> Steps[dict[int, str]]:
    """The path data of each tone, in `UNITS`."""
    chains = yield from find_chains(indices)
    curves = yield from fit_curves(chains)
    loops = yield from find_loops(chains)
    loops.pop(TRANSPARENT, None)
    return (yield from path_data(curves, loops, UNITS))


def write(indices: Ints, tones: Bytes, size: tuple[int, int], backing: bool) -> Steps[bytes]:
    """`indices` are rows of `tones` (count, 3), and `size` is the (width, height) on screen.

    A viewer smooths each edge by itself, so the background shows through even an exact seam. The
    `backing` is a bottom group of thin lines under the seams. A cutter does not want it.
    """
    colors, merged = np.unique(tones, axis=0, return_inverse=True)
    data = yield from outlines(np.append(merged, TRANSPARENT).astype(np.int16)[indices])
    light_to_dark = sorted(data, key=lambda label: -int(colors[label].sum(dtype=int)))
    names = [colors[label].tobytes().hex() for label in light_to_dark]

    width, height = indices.shape[1] * UNITS, indices.shape[0] * UNITS
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{size[0]}" height="{size[1]}" viewBox="0 0 {width} {height}" '
        'preserveAspectRatio="none">'
    ]
    if backing:
        lines += [
            "<style>.shape{vector-effect:non-scaling-stroke}</style>",
            f'<g id="seam-backing" fill="none" stroke-width="{_BACKING_WIDTH}" '
            'stroke-linejoin="round">',
        ]
        if indices.min() != TRANSPARENT:  # for the last trace, where many thin lines meet
            middle = names[len(names) // 2]
            lines.append(f'<rect width="{width}" height="{height}" fill="#{middle}"/>')
        lines += [f'<use xlink:href="#s{at}" stroke="#{name}"/>' for at, name in enumerate(names)]
        lines.append("</g>")
    for at, (name, label) in enumerate(zip(names, light_to_dark, strict=True)):
        path = f'<path id="s{at}" class="shape" d="{data[label]}"/>'
        lines.append(f'<g id="color-{name}" fill="#{name}">{path}</g>')
    return "\n".join([*lines, "</svg>\n"]).encode()
