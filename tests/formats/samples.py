"""Files built byte by byte from the specifications, and the folder of real ones."""

import struct
import zlib
from io import BytesIO

import numpy as np
from hypothesis import strategies as st

# The D50 colorants of the published profiles, one row a primary.
DISPLAY_P3 = ((0.51512, 0.2412, -0.00105), (0.29198, 0.69225, 0.04189), (0.1571, 0.06657, 0.78407))
ADOBE_RGB = ((0.60974, 0.31111, 0.01947), (0.20528, 0.62567, 0.06087), (0.14919, 0.06322, 0.74457))
SRGB = ((0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708), (0.14307, 0.06061, 0.7141))


def noise(*shape, dtype=np.uint8):
    return np.random.default_rng(1).integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def saved(image, format, **settings):
    file = BytesIO()
    image.save(file, format, **settings)
    return file.getvalue()


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(size, depth, color_type, rows, *chunks):
    header = chunk(b"IHDR", struct.pack(">IIBB3x", *size, depth, color_type))
    pixels = chunk(b"IDAT", zlib.compress(b"".join(b"\0" + bytes(row) for row in rows)))
    return b"\x89PNG\r\n\x1a\n" + header + b"".join(chunks) + pixels + chunk(b"IEND", b"")


def fixed(*numbers):
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def parametric(kind, *numbers):
    return b"para" + struct.pack(">4xH2x", kind) + fixed(*numbers)


def sampled(*words):
    return b"curv" + struct.pack(f">4xI{len(words)}H", len(words), *words)


SRGB_CURVE = parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)


def icc(space, tags, connection=b"XYZ ", version=4):
    tags = {b"wtpt": b"XYZ \0\0\0\0" + fixed(0.9642, 1, 0.8249), **tags}
    start = 132 + 12 * len(tags)
    table = bodies = b""
    for name, body in tags.items():
        table += struct.pack(">4sII", name, start + len(bodies), len(body))
        bodies += body + bytes(-len(body) % 4)
    role = b"scnr" if b"A2B0" in tags else b"mntr"
    header = struct.pack(">I4xB3x", start + len(bodies), version) + role + space + connection
    header = (header + bytes(12) + b"acsp" + bytes(28) + fixed(0.9642, 1, 0.8249)).ljust(128, b"\0")
    return header + struct.pack(">I", len(tags)) + table + bodies


def matrix_tags(colorants, curve):
    tags = {}
    for letter, xyz in zip((b"r", b"g", b"b"), colorants, strict=True):
        tags |= {letter + b"XYZ": b"XYZ \0\0\0\0" + fixed(*xyz), letter + b"TRC": curve}
    return tags


def matrix_icc(colorants, curve):
    return icc(b"RGB ", matrix_tags(colorants, curve))


@st.composite
def damaged(draw, files):
    """One of `files`, with bytes changed, inserted, removed or cut off."""
    data = bytearray(files[draw(st.integers(0, len(files) - 1))])
    pieces = st.binary(max_size=4) | st.sampled_from([b"\xff" * 4, b"\0" * 4, b'"', b"\n", b"9e9"])
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        piece = draw(pieces)
        removed = draw(st.sampled_from([len(piece)] * 4 + [0, 3, len(data)]))
        data[start : start + removed] = piece
    return bytes(data)
