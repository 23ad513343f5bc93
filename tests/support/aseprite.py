"""Aseprite documents for the tests: read by `ase-parser` from npm, or assembled from the spec."""

import json
import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).parents[2]
SAVED_BY_ASEPRITE = ROOT / "node_modules" / "ase-parser" / "indexed.aseprite"

_PARSE = """
const sprite = new (require("ase-parser"))(require("fs").readFileSync(0), "");
sprite.parse();
console.log(JSON.stringify({ ...sprite, _buffer: null }));
"""


def parsed(data):
    """All that `ase-parser` finds in a file."""
    import subprocess

    command = ["node", "--input-type=commonjs", "-e", _PARSE]
    done = subprocess.run(command, input=data, capture_output=True, cwd=ROOT, check=True)
    return json.loads(done.stdout)


def shown(sprite):
    """Its frames as RGBA, with the visible layers laid over each other by Pillow."""
    colors = (sprite.get("palette") or {"colors": []})["colors"]
    table = np.array([[each[k] for k in ("red", "green", "blue", "alpha")] for each in colors])
    frames = []
    for frame in sprite["frames"]:
        canvas = Image.new("RGBA", (sprite["width"], sprite["height"]))
        for cel in frame["cels"]:
            flags = sprite["layers"][cel["layerIndex"]]["flags"]
            values = np.array(cel["rawCelData"]["data"]).reshape(cel["h"], cel["w"], -1)
            if sprite["colorDepth"] == 8:
                clear = (values == sprite["paletteIndex"]) & (not flags["background"])
                values = table[values[..., 0]] * ~clear
            elif sprite["colorDepth"] == 16:
                values = values[..., [0, 0, 0, 1]]
            layer = Image.new("RGBA", canvas.size)
            layer.paste(Image.fromarray(values.astype(np.uint8)), (cel["xpos"], cel["ypos"]))
            if flags["visible"]:
                canvas.alpha_composite(layer)
        frames.append(np.asarray(canvas))
    return frames


def chunk(kind, body):
    return struct.pack("<IH", len(body) + 6, kind) + body


def text(words):
    return struct.pack("<H", len(words.encode())) + words.encode()


def layer(name="Layer", flags=1, kind=0, level=0, blend=0, opacity=255):
    head = struct.pack("<6HB3x", flags, kind, level, 0, 0, blend, opacity)
    return chunk(0x2004, head + text(name) + bytes(4 if kind == 2 else 0))


def cel(place, pixels=None, x=0, y=0, opacity=255, z=0, link=None, size=None):
    head = struct.pack("<HhhBHh5x", place, x, y, opacity, 2 if link is None else 1, z)
    if link is not None:
        return chunk(0x2005, head + struct.pack("<H", link))
    pixels = np.asarray(pixels, np.uint8)
    sides = struct.pack("<HH", *(size or pixels.shape[1::-1]))
    return chunk(0x2005, head + sides + zlib.compress(pixels.tobytes()))


def palette(colors):
    entries = b"".join(struct.pack("<H4B", 0, *color) for color in colors)
    return chunk(0x2019, struct.pack("<3I8x", len(colors), 0, len(colors) - 1) + entries)


def tags(*runs):
    """Each is (name, first, last, direction, repeats)."""
    listed = b"".join(struct.pack("<HHBH10x", *run[1:]) + text(run[0]) for run in runs)
    return chunk(0x2018, struct.pack("<H8x", len(runs)) + listed)


def document(size, frames, depth=32, flags=1, clear=0, durations=None, ratio=(1, 1)):
    """Each frame is a list of chunks."""
    body = b""
    for chunks, duration in zip(frames, durations or [100] * len(frames), strict=True):
        joined, count = b"".join(chunks), len(chunks)
        body += struct.pack("<IHHH2xI", len(joined) + 16, 0xF1FA, count, duration, count) + joined
    head = struct.pack("<I5HIH8x", len(body) + 128, 0xA5E0, len(frames), *size, depth, flags, 100)
    return (head + struct.pack("<B3xHBB", clear, 0, *ratio)).ljust(128, b"\0") + body
