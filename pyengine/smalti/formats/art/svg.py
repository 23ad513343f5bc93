"""SVG: one filled path a colour, made of runs that are merged across and then down."""

from collections import defaultdict

import numpy as np

from smalti.formats.art.raster import GRID_COLOR
from smalti.imaging.arrays import Ints
from smalti.imaging.color import to_hex
from smalti.imaging.indexed import TRANSPARENT, IndexedImage

_THICKEST_LINE = 0.125  # of a pixel of the art


def write(image: IndexedImage, scale: int, grid: bool) -> bytes:
    height, width = image.indices.shape
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * scale}" '
        f'height="{height * scale}" viewBox="0 0 {width} {height}" shape-rendering="crispEdges">'
    ]
    for index, rectangles in sorted(_rectangles(image.indices).items()):
        color = to_hex(image.palette.swatches[index].rgb)
        lines.append(f'<path fill="#{color}" d="{_outline(rectangles)}"/>')
    if grid:
        lines.append(_grid(width, height, min(1 / scale, _THICKEST_LINE)))
    return "\n".join([*lines, "</svg>\n"]).encode()


def _rectangles(indices: Ints) -> dict[int, list[list[int]]]:
    """For each colour, its [x, y, width, height] in reading order."""
    found = defaultdict(list)
    above: dict[tuple[int, int, int], list[int]] = {}
    for y, row in enumerate(indices):
        starts = [0, *(np.flatnonzero(row[1:] != row[:-1]) + 1).tolist()]
        current = {}
        for run in zip(starts, [*starts[1:], len(row)], row[starts].tolist(), strict=True):
            start, end, index = run
            if index == TRANSPARENT:
                continue
            rectangle = above.get(run)
            if rectangle is None:
                rectangle = [start, y, end - start, 0]
                found[index].append(rectangle)
            rectangle[3] += 1
            current[run] = rectangle
        above = current
    return found


def _outline(rectangles: list[list[int]]) -> str:
    steps = []
    last_x = last_y = 0
    for x, y, width, height in rectangles:
        steps.append(f"m{x - last_x} {y - last_y}h{width}v{height}h-{width}z")
        last_x, last_y = x, y
    return "".join(steps)


def _grid(width: int, height: int, thickness: float) -> str:
    """Lines where the other formats have them: inside each cell's top and left, and the far rim."""

    def centers(count: int) -> list[float]:
        return [*(place + thickness / 2 for place in range(count)), count - thickness / 2]

    steps = [f"M{x:g} 0v{height}" for x in centers(width)]
    steps += [f"M0 {y:g}h{width}" for y in centers(height)]
    return (
        f'<path fill="none" stroke="#{to_hex(GRID_COLOR)}" stroke-width="{thickness:g}" '
        f'd="{"".join(steps)}"/>'
    )
