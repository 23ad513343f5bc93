"""The .smv file. `docs/smv-format.md` describes it."""

import math
import struct
import zlib
from collections import Counter
from collections.abc import Iterator

import numpy as np

from smalti import limits
from smalti.drawing.artwork import BEYOND, HARD, DrawingArt, Shapes
from smalti.errors import SmaltiError
from smalti.formats.drawing import SIGNATURE
from smalti.formats.drawing.huffman import BitReader, BitWriter, Code
from smalti.formats.files import check_length, shown_name
from smalti.imaging.resample import fit
from smalti.steps import Steps

VERSION = 1
MEDIA_TYPE = "application/x-smalti-drawing"
MOST_BYTES = 1_000_000
MOST_GRID_SIDE = 2048
MOST_GRID_PIXELS = 1 << 20
MOST_POINTS = 300_000
SAFE_BYTES = MOST_BYTES // 4  # a budget under which even noise gives a file that opens again
MOST_TRAVEL = 2_000_000  # |dx| + |dy| over all steps, which bounds the work of drawing

# Signature, version, the file's length, grid, size, ink, paper, and the number of curves.
_HEADER = struct.Struct(">4sBI4H3s3sI")
_CHECKSUM_BYTES = 4
_KIND, _COUNT, _JUMP, _STEP, _SHARPNESS = range(5)  # the tables, in the order that they are stored
_CLASSES = 13  # a number's class is how many bits it has: 0 to 12 for a distance on the grid
_LEVELS = HARD + 1
_POINTS_PER_STEP = 1_000

# A table, a symbol of it, and the (value, bits) that follow as they are.
_Token = tuple[int, int, tuple[tuple[int, int], ...]]


class _TooLarge(Exception):
    """The drawing is past a limit."""


def storable_size(width: float, height: float) -> tuple[int, int]:
    """The nearest whole size of this shape that a file may state."""
    longer = max(1, min(round(max(width, height)), limits.EXPORT_SIDE))
    while math.prod(size := fit(width, height, longer)) > limits.EXPORT_PIXELS:
        longer -= 1
    return size


def measure_smv(shapes: Shapes) -> Steps[int]:
    """The bytes in a file of these curves. Too many points to open again count as `MOST_BYTES`."""
    if len(shapes.points) > MOST_POINTS:
        return MOST_BYTES
    return len((yield from write_smv(DrawingArt(shapes, (1, 1), (0, 0, 0), (0, 0, 0)))))


def write_smv(drawing: DrawingArt) -> Steps[bytes]:
    """Encode a drawing. Decoding gives back every number of it."""
    shapes, tokens = drawing.shapes, []
    for token in _tokens(shapes):
        tokens.append(token)
        if len(tokens) % (4 * _POINTS_PER_STEP) == 0:
            yield
    codes = [Code.fitted(symbol for of, symbol, _ in tokens if of == table) for table in range(5)]
    writer = BitWriter()
    for code in codes:
        code.write_table(writer)
    for done, (table, symbol, extras) in enumerate(tokens):
        codes[table].write(writer, symbol)
        for extra in extras:
            writer.write(*extra)
        if done % (2 * _POINTS_PER_STEP) == 0:
            yield
    body = writer.to_bytes()
    length = _HEADER.size + len(body) + _CHECKSUM_BYTES
    sizes = shapes.width, shapes.height, *drawing.size
    colors = bytes(drawing.ink), bytes(drawing.paper)
    data = _HEADER.pack(SIGNATURE, VERSION, length, *sizes, *colors, len(shapes.left)) + body
    return data + zlib.crc32(data).to_bytes(_CHECKSUM_BYTES)


def _tokens(shapes: Shapes) -> Iterator[_Token]:
    steps = np.diff(shapes.points, axis=0, prepend=0).tolist()
    changes = (np.diff(shapes.sharpness, prepend=HARD) % _LEVELS).tolist()
    kinds = (shapes.is_ring * 16 + shapes.left * 4 + shapes.right).tolist()
    starts = shapes.starts.tolist()
    for kind, first, end in zip(kinds, starts, starts[1:], strict=False):
        yield _KIND, kind, ()
        count = end - first - 1
        yield _COUNT, count.bit_length(), ((count, count.bit_length() - 1),)
        for place in range(first, end):
            dx, dy = steps[place]
            symbol = dx.bit_length() * _CLASSES + dy.bit_length()
            yield _JUMP if place == first else _STEP, symbol, (_signed(dx), _signed(dy))
            yield _SHARPNESS, changes[place], ()


def _signed(number: int) -> tuple[int, int]:
    """The leading bit of the magnitude is always 1, so its place holds the sign: 1 for plus."""
    bits = number.bit_length()
    return (number if number >= 0 else -number - (1 << (bits - 1))), bits


def _read_signed(reader: BitReader, bits: int) -> int:
    value = reader.read(bits)
    return value if bits == 0 or value >> (bits - 1) else -value - (1 << (bits - 1))


def read_smv(data: bytes, name: str = "") -> Steps[DrawingArt]:
    """Decode a drawing, or raise `SmaltiError`. Whatever this returns can be drawn."""
    shown = shown_name(name)
    check_length(len(data), MOST_BYTES, name)
    if not data or not SIGNATURE.startswith(data[:4]):
        raise SmaltiError(f"{shown} is not a Smalti drawing. Open an .smv file that Smalti saved.")
    if len(data) > 4 and data[4] > VERSION:
        raise SmaltiError(f"{shown} is from a newer Smalti, or damaged. Update Smalti to open it.")
    if len(data) < max(_HEADER.size, int.from_bytes(data[5:9])):
        raise SmaltiError(f"{shown} is cut off. Copy or download it again.")
    _, version, length, width, height, across, down, ink, paper, count = _HEADER.unpack_from(data)
    end = length - _CHECKSUM_BYTES
    try:
        if end < _HEADER.size or zlib.crc32(data[:end]) != int.from_bytes(data[end:length]):
            raise ValueError("wrong checksum")
        if 0 in (version, width, height, across, down, count):
            raise ValueError("an empty drawing")
        if (
            max(width, height) > MOST_GRID_SIDE
            or width * height > MOST_GRID_PIXELS
            or max(across, down) > limits.EXPORT_SIDE
            or across * down > limits.EXPORT_PIXELS
            or 2 * count > MOST_POINTS
        ):
            raise _TooLarge
        shapes = yield from _read_shapes(BitReader(data[_HEADER.size : end]), width, height, count)
        _check_geometry(shapes)
    except ValueError as error:
        raise SmaltiError(f"{shown} is damaged. Use another copy of it.") from error
    except _TooLarge:
        raise SmaltiError(
            f"{shown} holds a drawing larger than Smalti can draw. Save it again with less detail."
        ) from None
    return DrawingArt(shapes, (across, down), tuple(ink), tuple(paper))


def _read_shapes(reader: BitReader, width: int, height: int, curves: int) -> Steps[Shapes]:
    codes = [Code.read_table(reader) for _ in range(5)]
    alphabets = 32, 20, _CLASSES**2, _CLASSES**2, _LEVELS
    if any(len(code.lengths) > most for code, most in zip(codes, alphabets, strict=True)):
        raise ValueError("a table has unknown symbols")
    kinds, starts, steps, changes = [], [0], [], []
    for _ in range(curves):
        kinds.append(codes[_KIND].read(reader))
        if (bits := codes[_COUNT].read(reader)) == 0:
            raise ValueError("a curve of one point")
        count = (1 << (bits - 1) | reader.read(bits - 1)) + 1
        starts.append(starts[-1] + count)
        if starts[-1] > MOST_POINTS:
            raise _TooLarge
        for place in range(count):
            x_bits, y_bits = divmod(codes[_STEP if place else _JUMP].read(reader), _CLASSES)
            steps.append((_read_signed(reader, x_bits), _read_signed(reader, y_bits)))
            changes.append(codes[_SHARPNESS].read(reader))
            if len(steps) % _POINTS_PER_STEP == 0:
                yield
    if reader.remaining >= 8:
        raise ValueError("bytes are left over")
    kind = np.array(kinds)
    return Shapes(
        width,
        height,
        np.cumsum(steps, axis=0, dtype=np.int32),
        (HARD + np.cumsum(changes, dtype=np.int32)) % _LEVELS,
        np.array(starts),
        kind >> 2 & 3,
        kind & 3,
        kind >= 16,
    )


def _check_geometry(shapes: Shapes) -> None:
    """Every tone's outline must close, and that of what lies beyond must be the frame."""
    points, corner = shapes.points.astype(np.int64), (shapes.width, shapes.height)
    if points.min() < 0 or (points > corner).any() or (shapes.left == shapes.right).any():
        raise ValueError("a curve is off the grid, or divides nothing")
    first, last = points[shapes.starts[:-1]], points[shapes.starts[1:] - 1]
    steps = np.abs(np.diff(points, axis=0, prepend=0))
    steps[shapes.starts[:-1]] = np.abs(last - first) * shapes.is_ring[:, None]
    if steps.sum() > MOST_TRAVEL:
        raise _TooLarge

    balance: Counter[tuple[int, int, int]] = Counter()
    for side, sign in ((shapes.left, 1), (shapes.right, -1)):
        for ends, way in ((first, 1), (last, -1)):
            for tone, x, y in np.column_stack([side, ends])[~shapes.is_ring].tolist():
                balance[tone, x, y] += sign * way
    winding = (shapes.left == BEYOND).astype(np.int64) - (shapes.right == BEYOND)
    on_a_side = ((first == last) & ((first == 0) | (first == corner))).any(axis=1)
    is_straight = on_a_side & (np.diff(shapes.starts) == 2) & ~shapes.is_ring
    twice_area = winding @ (first[:, 0] * last[:, 1] - last[:, 0] * first[:, 1])
    if (
        any(balance.values())
        or not is_straight[winding != 0].all()
        or twice_area != 2 * shapes.width * shapes.height
    ):
        raise ValueError("an outline is open")
