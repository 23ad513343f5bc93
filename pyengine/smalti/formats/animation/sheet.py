"""A sprite sheet, and the JSON that Aseprite would write for it in its array form."""

import json
import math

import numpy as np

from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.art import check_export, write_art
from smalti.imaging.indexed import TRANSPARENT, IndexedImage
from smalti.steps import Steps


def _layout(animation: ExportFrames) -> tuple[list[tuple[int, int]], tuple[int, int]]:
    """Each frame's corner and the sheet's size: equal cells, in rows that make it about square."""
    (width, height), count = animation.size, len(animation.sizes)
    columns = min(count, math.ceil(math.sqrt(count * height / width)))
    size = columns * width, math.ceil(count / columns) * height
    check_export(size, "png", animation.scale, animation.grid)
    return [(n % columns * width, n // columns * height) for n in range(count)], size


def write(animation: ExportFrames) -> Steps[bytes]:
    """The sheet as PNG."""
    corners, size = _layout(animation)
    cells = np.full(size[::-1], TRANSPARENT, np.int16)
    for number in animation.numbers():
        (left, top), (width, height) = corners[number], animation.sizes[number]
        cells[top : top + height, left : left + width] = animation.cells(number)
        yield
    return write_art(IndexedImage(cells, animation.palette), "png", animation.scale, animation.grid)


def describe(animation: ExportFrames, image_name: str) -> bytes:
    """The JSON. Each picture of a set is a tag, and an animation is one as a whole."""
    corners, size = _layout(animation)
    timing, scale = animation.timing, int(animation.scale)
    frames = []
    for label, duration, (left, top), (width, height) in zip(
        timing.labels, timing.durations, corners, animation.sizes, strict=True
    ):
        extent = {"w": width * scale, "h": height * scale}
        frames.append(
            {
                "filename": label,
                "frame": {"x": left * scale, "y": top * scale, **extent},
                "rotated": False,
                "trimmed": False,
                "spriteSourceSize": {"x": 0, "y": 0, **extent},
                "sourceSize": extent,
                "duration": duration,
            }
        )
    repeat = {"repeat": str(timing.plays)} if timing.plays else {}
    tags = [
        {"name": name or "all", "from": run[0], "to": run[-1], "direction": "forward", **repeat}
        for name, run in timing.parts.items()
    ]
    meta = {
        "app": "Smalti",
        "version": "1",
        "image": image_name,
        "format": "RGBA8888",
        "size": {"w": size[0] * scale, "h": size[1] * scale},
        "scale": "1",
        "frameTags": tags,
        "layers": [],
        "slices": [],
    }
    return json.dumps({"frames": frames, "meta": meta}, indent=1).encode() + b"\n"
