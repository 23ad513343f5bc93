"""Outlines as SVG path data."""

from collections.abc import Mapping

import numpy as np

from smalti.steps import Steps
from smalti.tracing.curves import Curves
from smalti.tracing.loops import Loop

_MOST_TWIST = 3.0  # pixels of third difference: a quadratic then strays by under 0.15 pixels
_SEGMENTS_PER_STEP = 1_500


def path_data(curves: Curves, loops: Mapping[int, list[Loop]], units: int) -> Steps[dict[int, str]]:
    """The `d` attribute for each label, in whole numbers of which `units` make a pixel.

    Points are rounded before they are made relative, so both sides of a boundary get the very
    same curve and no error builds up along it.
    """
    start, out, back, end = np.moveaxis(curves.segments, 1, 0)
    is_quadratic = np.hypot(*(end - start + 3 * (out - back)).T) < _MOST_TWIST
    handles = np.where(
        is_quadratic[:, None], (3 * (out + back) - start - end) / 4, np.stack([out, back])
    )
    points = np.rint(np.stack([start, *handles, end], axis=1) * units).astype(np.int32)
    backwards = points[:, ::-1]
    steps = [(way[:, 1:] - way[:, :1]).reshape(-1, 6) for way in (points, backwards)]
    origins = points[:, 0], backwards[:, 0]
    starts = curves.starts.tolist()
    degrees = np.where(curves.is_line, 1, 3 - is_quadratic).tolist()
    data = {}
    written = 0
    for label, outlines in loops.items():
        parts = []
        x = y = 0
        for loop in outlines:
            command = "m"
            for chain in loop:
                if chain >= 0:
                    way, segments = 0, range(starts[chain], starts[chain + 1])
                else:
                    way, segments = 1, range(starts[~chain + 1] - 1, starts[~chain] - 1, -1)
                if command == "m":
                    to_x, to_y = origins[way][segments[0]].tolist()
                    parts.append(f"m{to_x - x} {to_y - y}")
                    x, y = to_x, to_y
                for segment in segments:
                    letter, numbers = _command(steps[way][segment].tolist(), degrees[segment])
                    parts.append((" " if letter == command else letter) + numbers)
                    command = letter
                written += len(segments)
            parts.append("z")
            if written > _SEGMENTS_PER_STEP:
                written = 0
                yield
        data[label] = "".join(parts).replace(" -", "-")
    return data


def _command(step: list[int], degree: int) -> tuple[str, str]:
    x1, y1, x2, y2, x, y = step
    if degree == 2:
        return "q", f"{x1} {y1} {x} {y}"
    if degree == 3:
        return "c", f"{x1} {y1} {x2} {y2} {x} {y}"
    if y == 0:
        return "h", str(x)
    return ("v", str(y)) if x == 0 else ("l", f"{x} {y}")
