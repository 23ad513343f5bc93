import re
import struct
import zlib
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from smalti.errors import SmaltiError
from smalti.formats.art import ART_FORMATS, write_art
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from tests.formats.samples import noise


def art(indices, colors):
    table = noise(colors, 3)
    table[0] = 0  # opaque black, which must not be taken for the transparent entry
    return IndexedImage(np.array(indices, np.int16), Palette.from_colors(table))


def paint_svg(data):
    root = ElementTree.fromstring(data)
    _, _, width, height = map(int, root.get("viewBox").split())
    pixels = np.zeros((height, width, 4), np.uint8)
    for path in root:
        x = y = 0
        for step in re.findall(r"m(-?\d+) (-?\d+)h(\d+)v(\d+)h-\3z", path.get("d")):
            right, down, across, tall = map(int, step)
            x, y = x + right, y + down
            assert not pixels[y : y + tall, x : x + across].any()
            pixels[y : y + tall, x : x + across] = (*bytes.fromhex(path.get("fill")[1:]), 255)
    return pixels.repeat(int(root.get("height")) // height, 0).repeat(
        int(root.get("width")) // width, 1
    )


def paint_aseprite(data):
    size, magic, frames, width, height, depth = struct.unpack_from("<I5H", data)
    assert (size, magic, frames) == (len(data), 0xA5E0, 1)
    size, magic, count = struct.unpack_from("<IHH", data, 128)
    assert (size, magic) == (len(data) - 128, 0xF1FA)
    pixels = np.zeros((height, width, 4), np.uint8)
    start, backgrounds = 144, []
    for _ in range(count):
        size, kind = struct.unpack_from("<IH", data, start)
        body, start = data[start + 6 : start + size], start + size
        if kind == 0x2019:
            table = np.frombuffer(body[20:], np.uint8).reshape(-1, 6)[:, 2:]
        elif kind == 0x2004:
            backgrounds.append(body[0] & 8)
        elif kind == 0x2005:
            cel = np.frombuffer(zlib.decompress(body[20:]), np.uint8).reshape(height, width, -1)
            if depth == 32:
                shown = cel[..., 3] > 0
            else:
                shown = (cel[..., 0] != data[28]) | bool(backgrounds[body[0]])
                cel = table[cel[..., 0]]
            pixels[shown] = cel[shown]
    assert start == len(data)
    return pixels


def paint(data, format):
    if format in ("svg", "aseprite"):
        return paint_svg(data) if format == "svg" else paint_aseprite(data)
    pixels = np.array(Image.open(BytesIO(data)).convert("RGBA"))
    pixels[pixels[..., 3] == 0] = 0
    return pixels


def enlarged(image, scale):
    return image.to_picture().repeat(scale, 0).repeat(scale, 1)


@pytest.mark.parametrize("format", ART_FORMATS)
@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    shape=st.tuples(st.integers(1, 12), st.integers(1, 12)),
    colors=st.sampled_from([1, 2, 3, 4, 16, 17, 255, 256]),
    lowest=st.integers(-1, 0),
    scale=st.integers(1, 5),
)
def test_what_is_written_reads_back(format, shape, colors, lowest, scale):
    image = art(np.random.default_rng(scale).integers(lowest, colors, shape), colors)
    assert np.array_equal(paint(write_art(image, format, scale), format), enlarged(image, scale))


@pytest.mark.parametrize("format", ["png", "gif"])
def test_the_palette_keeps_its_order_and_unused_colors(format):
    image = art([[4, -1, 2]], 5)
    file = Image.open(BytesIO(write_art(image, format)))
    assert np.asarray(file).tolist() == [[4, 5, 2]]
    assert file.getpalette()[:15] == image.palette.colors.ravel().tolist()
    assert file.info["transparency"] == 5
    assert set(file.info) <= {"transparency", "version", "background", "duration"}


@pytest.mark.parametrize("format", ART_FORMATS)
def test_all_256_colors_with_transparency(format):
    image = art([range(-1, 256)], 256)
    if format == "gif":
        with pytest.raises(SmaltiError, match="255 colours"):
            write_art(image, format)
    else:
        assert np.array_equal(paint(write_art(image, format), format), image.to_picture())


@pytest.mark.parametrize("format", ["png", "gif", "webp", "aseprite"])
@pytest.mark.parametrize("image", [art([[0, -1], [1, 2]], 3), art([range(256)], 256)])
def test_the_grid_is_one_color_and_leaves_the_cells(format, image):
    pixels = paint(write_art(image, format, 4, grid=True), format)
    lines = np.zeros(pixels.shape[:2], bool)
    lines[::4] = lines[:, ::4] = lines[-1] = lines[:, -1] = True
    assert np.array_equal(pixels[~lines], enlarged(image, 4)[~lines])
    assert (pixels[lines] == (*pixels[0, 0, :3], 255)).all()
    assert np.abs(pixels[0, 0, :3].astype(int) - 96).max() < 32


def test_svg_merges_runs_and_draws_its_grid():
    fill, grid = ElementTree.fromstring(write_art(art(np.zeros((3, 9)), 2), "svg", 10, grid=True))
    assert fill.get("d") == "m0 0h9v3h-9z"
    assert (grid.get("d").count("M"), grid.get("stroke-width")) == (10 + 4, "0.1")


@pytest.mark.parametrize(
    ("shape", "arguments", "cause"),
    [
        ((1, 512), ("png", 33), "at most 32"),
        ((1, 512), ("webp", 32), "at most 31"),
        ((512, 512), ("svg", 22), "at most 21"),
        ((1, 1), ("png", 0), "whole number"),
        ((1, 1), ("png", 1.5), "whole number"),
        ((1, 1), ("png", 2, True), "grid"),
        ((1, 1), ("jpg",), "png, gif"),
    ],
)
def test_refusals(shape, arguments, cause):
    with pytest.raises(SmaltiError, match=cause):
        write_art(art(np.zeros(shape), 2), *arguments)
