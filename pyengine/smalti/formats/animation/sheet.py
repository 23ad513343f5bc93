"""A sprite sheet, and the JSON that Aseprite would write for it in its array form."""

import json
import math

import numpy as np

from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.art import check_export, write_art
from smalti.imaging.indexed import TRANSPARENT, IndexedImage
from smalti.steps import Steps


def _layout(animation: ExportFrames) -> tuple[list[tuple[int, int]], tuple[int, int]]:
    """Each frame's corner and the sheet's size.

    Frames from a sheet return to their places. Others fill rows that make it about square.
    """
    (width, height), count = animation.size, len(animation.sizes)
    own, options = animation.timing.layout, animation.sheet
    margin, spacing = options.padding + options.extrude, options.padding + 2 * options.extrude
    closing = [margin, margin]
    if own is None:
        columns = min(count, math.ceil(math.sqrt(count * height / width)))
        rows, places = math.ceil(count / columns), [divmod(n, columns)[::-1] for n in range(count)]
    else:
        (columns, rows), places = own.shape, list(own.places)
        if not margin:
            zoom = max(width, height) / max(own.grid.width, own.grid.height)
            gaps = own.grid.margin, own.grid.spacing, *own.closing
            margin, spacing, *closing = (gap and max(1, round(gap * zoom)) for gap in gaps)
    across, down = width + spacing, height + spacing
    size = (
        margin + columns * across - spacing + closing[0],
        margin + rows * down - spacing + closing[1],
    )
    check_export(size, "png", animation.scale, animation.grid)
    return [(margin + column * across, margin + row * down) for column, row in places], size


def write(animation: ExportFrames) -> Steps[bytes]:
    """The sheet as PNG."""
    corners, size = _layout(animation)
    cells, rim = np.full(size[::-1], TRANSPARENT, np.int16), animation.sheet.extrude
    for number in animation.numbers():
        frame = np.pad(animation.cells(number), rim, "edge")
        left, top = (side - rim for side in corners[number])
        cells[top : top + frame.shape[0], left : left + frame.shape[1]] = frame
        yield
    return write_art(IndexedImage(cells, animation.palette), "png", animation.scale, animation.grid)


def describe(animation: ExportFrames, image_name: str) -> bytes:
    """The JSON."""
    corners, size = _layout(animation)
    timing, scale = animation.timing, int(animation.scale)
    numbered = animation.sheet.atlas == "phaser"
    labels = map(str, range(len(corners))) if numbered else timing.labels
    frames = []
    for label, duration, (left, top), (width, height) in zip(
        labels, timing.durations, corners, animation.sizes, strict=True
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
    tags = [
        {"name": tag.name, "from": tag.first, "to": tag.last, "direction": tag.direction}
        | ({"repeat": str(tag.plays)} if tag.plays else {})
        for tag in timing.runs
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
