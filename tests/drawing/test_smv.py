"""The .smv format."""

import struct
import zlib
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti import SmaltiError
from smalti.drawing.artwork import DrawingArt
from smalti.drawing.painting import paint
from smalti.drawing.shading import shade
from smalti.drawing.trace import trace
from smalti.formats.drawing.huffman import BitReader, BitWriter, Code
from smalti.formats.drawing.smv import MOST_BYTES, read_smv, write_smv
from smalti.steps import complete
from tests.drawing.pictures import SAMPLE, one_edge


def read(data):
    return complete(read_smv(bytes(data), "a.smv"))


def written(shapes, size=(30, 20)):
    return complete(write_smv(DrawingArt(shapes, size, (1, 2, 3), (250, 251, 252))))


def signed(data):
    """With the right checksum, so that damage reaches the decoder."""
    return bytes(data[:-4]) + zlib.crc32(data[:-4]).to_bytes(4)


def decode_by_the_document(data):
    """A second decoder, which follows docs/smv-format.md step by step."""
    bits = iter("".join(f"{byte:08b}" for byte in data[27:-4]))

    def number(count):
        return int("0" + "".join(next(bits) for _ in range(count)), 2)

    def table():
        lengths = [number(4) if number(1) else 0 for _ in range(number(8))]
        codes, code = {}, 0
        for length in range(1, 16):
            for symbol in (at for at, each in enumerate(lengths) if each == length):
                codes[f"{code:0{length}b}"] = symbol
                code += 1
            code *= 2
        return codes

    def symbol(codes):
        code = ""
        while code not in codes:
            code += next(bits)
        return codes[code]

    def offset(size):
        return size and (1 if number(1) else -1) * (2 ** (size - 1) + number(size - 1))

    kinds, counts, jumps, steps, changes = (table() for _ in range(5))
    x, y, level, curves = 0, 0, 6, []
    for _ in range(int.from_bytes(data[23:27])):
        kind, size, points = symbol(kinds), symbol(counts), []
        for place in range(2 ** (size - 1) + number(size - 1) + 1):
            across, down = divmod(symbol(steps if place else jumps), 13)
            x, y = x + offset(across), y + offset(down)
            level = (level + symbol(changes)) % 7
            points.append([x, y, level])
        curves.append((kind // 16, kind // 4 % 4, kind % 4, points))
    return curves


def test_the_sample_of_version_1_reads_as_documented():
    data = SAMPLE.read_bytes()
    drawing = read(data)
    shapes = drawing.shapes
    assert struct.unpack(">4sBI4H", data[:17]) == (b"\x89SMV", 1, len(data), 240, 240, 80, 80)
    assert (drawing.size, drawing.ink, drawing.paper) == ((80, 80), (27, 42, 85), (253, 243, 220))
    points = np.split(np.column_stack([shapes.points, shapes.sharpness]), shapes.starts[1:-1])
    curves = zip(
        shapes.is_ring, shapes.left, shapes.right, map(np.ndarray.tolist, points), strict=True
    )
    assert list(curves) == decode_by_the_document(data)
    assert len(points) > 50


@settings(max_examples=40)
@given(st.integers(0, 999), st.integers(1, 50), st.integers(1, 50), st.floats(0.1, 3))
def test_decoding_returns_exactly_what_was_encoded(seed, width, height, coarseness):
    rng = np.random.default_rng(seed)
    noise = rng.random((height, width), np.float32).repeat(2, axis=0).repeat(2, axis=1)
    shapes = complete(trace(noise, np.zeros_like(noise), coarseness, rng.choice([0.1, 2])))
    drawing = read(written(shapes))
    np.testing.assert_equal(asdict(drawing.shapes), asdict(shapes))
    assert (drawing.size, drawing.ink, drawing.paper) == ((30, 20), (1, 2, 3), (250, 251, 252))


@given(st.lists(st.integers(1, 30), min_size=2, max_size=5))
def test_huffman_codes_are_the_shortest(counts):
    lengths = Code.fitted(np.arange(len(counts)).repeat(counts).tolist()).lengths
    possible = product(range(1, 5), repeat=len(counts))
    best = min(np.dot(each, counts) for each in possible if sum(0.5**n for n in each) <= 1)
    assert np.dot(lengths, counts) == best


def test_very_uneven_counts_still_fit_the_table():
    code, writer = Code.fitted(np.arange(18).repeat(2 ** np.arange(18)).tolist()), BitWriter()
    code.write_table(writer)
    for symbol in range(18):
        code.write(writer, symbol)
    reader = BitReader(writer.to_bytes())
    again = Code.read_table(reader)
    assert [again.read(reader) for _ in range(18)] == list(range(18))


def test_every_cut_is_named():
    data = SAMPLE.read_bytes()
    for length in range(1, len(data)):
        with pytest.raises(SmaltiError, match=r"^a\.smv is cut off"):
            read(data[:length])


def test_every_damaged_byte_is_refused():
    data = SAMPLE.read_bytes()
    for place in range(len(data)):
        with pytest.raises(SmaltiError, match=r"^a\.smv [^\n]+$"):
            read(data[:place] + bytes([data[place] ^ 1 << place % 8]) + data[place + 1 :])


@pytest.mark.slow
def test_damage_behind_a_right_checksum_is_refused_or_drawn():
    rng = np.random.default_rng(7)
    noise = rng.random((5, 6), np.float32).repeat(6, axis=0).repeat(6, axis=1)
    original, drawn = written(complete(trace(noise, np.zeros_like(noise), 1, 0.5))), 0
    for _ in range(2500):
        data = bytearray(original)
        for place in rng.integers(4, len(data), rng.integers(1, 3)):
            data[place] ^= 1 << int(rng.integers(8))
        with suppress(SmaltiError):
            shapes = read(signed(data)).shapes
            assert complete(paint(shapes, complete(shade(shapes)), (47, 31))).shape == (31, 47)
            drawn += 1
    assert 20 < drawn < 1000


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (0, b"GIF8", "not a Smalti drawing"),
        (4, b"\2", "newer Smalti"),
        (9, b"\0\0", "damaged"),
        (9, b"\x08\x00\x08\x00", "larger than"),
        (13, b"\xff\xff", "larger than"),
        (23, b"\xff\xff\xff\xff", "larger than"),
    ],
)
def test_headers_that_cannot_be_used(place, value, message):
    data = bytearray(SAMPLE.read_bytes())
    data[place : place + len(value)] = value
    with pytest.raises(SmaltiError, match=message):
        read(signed(data))


def test_an_oversized_file_is_refused():
    with pytest.raises(SmaltiError, match="limit of 1 MB"):
        read(SAMPLE.read_bytes() + bytes(MOST_BYTES))


def test_an_endless_scribble_is_refused():
    edge = one_edge(0, 2000, 20)
    points = np.vstack([edge.points[:-1], [(0, 5), (2000, 5)] * 600, edge.points[-1:]])
    starts = np.append(edge.starts[:-1], len(points))
    scribble = replace(edge, points=points, starts=starts, sharpness=np.zeros(len(points), int))
    with pytest.raises(SmaltiError, match="larger than"):
        read(written(scribble))


def test_outlines_must_close():
    edge = one_edge(0)
    assert read(written(edge)).shapes.width == 240
    moved = edge.points.copy()
    moved[-1] -= 1
    for broken in (replace(edge, points=moved), replace(edge, left=edge.right, right=edge.left)):
        with pytest.raises(SmaltiError, match="damaged"):
            read(written(broken))
