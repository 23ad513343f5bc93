import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageChops

import smalti
from smalti.errors import SmaltiError
from smalti.formats.animation.moving import read_any
from smalti.formats.palettes import is_palette, read_palette, write_palette
from smalti.formats.pictures import read_picture
from tests.support import aseprite as ase
from tests.support.aseprite import cel, document, layer

RED, GREEN, BLUE, CLEAR = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255), (0, 0, 0, 0)


def frames_of(data):
    return [decode().pixels for decode in read_any(data, "a.aseprite").decoders()]


def row(data):
    return [tuple(pixel) for pixel in read_picture(data).pixels[0].tolist()]


def layered(depth, seed=0):
    """Three layers, of which the second is hidden, with cels that overhang the canvas."""
    random, shape = np.random.default_rng(seed), (7, 6, depth // 8)
    top = 8 if depth == 8 else 256
    colors = [(*random.integers(0, 256, 3).tolist(), 255) for _ in range(8)]
    first = [ase.palette(colors), layer(), layer(flags=0), layer()]
    first.append(ase.tags(("idle", 0, 0, 0, 0), ("Épée", 1, 2, 2, 3)))
    frames = [
        [cel(n, random.integers(0, top, shape), *random.integers(-3, 6, 2)) for n in range(3)]
        for _ in range(3)
    ]
    frames[0] = first + frames[0]
    return document((9, 8), frames, depth, clear=3, durations=[5, 120, 1000])


@pytest.mark.native
def test_a_file_that_aseprite_wrote():
    data = ase.SAVED_BY_ASEPRITE.read_bytes()
    theirs = ase.parsed(data)
    assert np.array_equal(frames_of(data), ase.shown(theirs))
    colors = [each for each in theirs["palette"]["colors"] if each["alpha"]]
    wanted = [[each["red"], each["green"], each["blue"]] for each in colors]
    assert read_palette(data, "indexed.ase").colors.tolist() == wanted


@pytest.mark.native
@pytest.mark.parametrize("depth", [8, 16, 32])
def test_layers_flatten_as_an_independent_reader_has_them(depth):
    data = layered(depth)
    ours, theirs = np.array(frames_of(data), float), np.array(ase.shown(ase.parsed(data)), float)
    assert np.abs(ours[..., 3] - theirs[..., 3]).max() <= 1
    # The two round differently, which shows most in the colour of a faint pixel.
    assert (np.abs(ours - theirs)[..., :3] * theirs[..., 3:] / 255).max() <= 1


@pytest.mark.native
@pytest.mark.parametrize("grid", [False, True])
def test_an_independent_reader_finds_every_frame_duration_and_tag(tmp_path, grid):
    clip = smalti.recover_animation(layered(8), size=(9, 8))
    clip.save(tmp_path / "out.aseprite", 3, grid=grid)
    theirs = ase.parsed((tmp_path / "out.aseprite").read_bytes())
    assert np.array_equal(np.array(ase.shown(theirs))[:, 1::3, 1::3], frames_of(layered(8)))
    assert [frame["frameDuration"] for frame in theirs["frames"]] == [5, 120, 1000]
    keys = "name", "from", "to", "animDirection", "repeat"
    assert [tuple(tag[key] for key in keys) for tag in theirs["tags"]] == [
        ("idle", 0, 0, "Forward", 0),
        ("Épée", 1, 2, "Ping-pong", 3),
    ]
    assert np.array_equal(clip.palette, read_palette(layered(8)).colors)


def test_tags_outlive_a_project_and_a_zip(tmp_path):
    wanted = [("idle", 0, 0, "forward", 0), ("Épée", 1, 2, "pingpong", 3)]
    clip = smalti.animate(layered(32), 8, 4)
    clip.save(tmp_path / "a.smalti")
    clip.save(tmp_path / "a.zip")
    assert smalti.load(tmp_path / "a.smalti").tags == wanted
    assert smalti.animate(tmp_path / "a.zip", 8, 4).tags == wanted


def test_a_linked_cel_follows_its_frames_palette():
    first = [ase.palette([CLEAR, RED]), layer(), cel(0, [[[1], [0]]])]
    data = document((2, 1), [first, [], [ase.palette([CLEAR, BLUE]), cel(0, link=0)]], 8)
    assert np.array_equal(frames_of(data), [[[RED, CLEAR]], [[CLEAR, CLEAR]], [[BLUE, CLEAR]]])


@pytest.mark.parametrize(("flags", "wanted"), [(1, CLEAR), (1 | 8, GREEN)])
def test_only_a_background_shows_the_transparent_index(flags, wanted):
    chunks = [ase.palette([RED, GREEN]), layer(flags=flags), cel(0, [[[0], [1]]])]
    assert row(document((2, 1), [chunks], 8, clear=1)) == [RED, wanted]


def test_an_old_palette_of_six_bits():
    old = ase.chunk(0x0011, struct.pack("<HBB3B", 1, 1, 1, 63, 32, 0))
    assert row(document((1, 1), [[old, layer(), cel(0, [[[1]]])]], 8)) == [(255, 130, 0, 255)]


def test_a_hidden_group_hides_all_within_it():
    layers = [
        layer(kind=1, flags=0),
        layer(kind=1, level=1),
        layer(level=2),
        layer(level=1),
        layer(),
    ]
    cels = [cel(place, [[RED]], x) for x, place in enumerate((2, 3, 4))]
    assert row(document((3, 1), [layers + cels])) == [CLEAR, CLEAR, RED]


@pytest.mark.parametrize(("flags", "alpha"), [(0, 255), (1, 255), (3, 128)])
def test_a_groups_opacity_counts_if_the_header_says_so(flags, alpha):
    layers = [layer(kind=1, opacity=128), layer(level=1), layer(level=1)]
    data = document((1, 1), [[*layers, cel(1, [[RED]]), cel(2, [[BLUE]])]], flags=flags)
    assert row(data) == [(0, 0, 255, alpha)]


def test_the_opacities_of_cel_and_layer_multiply():
    assert row(document((1, 1), [[layer(opacity=128), cel(0, [[RED]], opacity=128)]])) == [
        (255, 0, 0, 64)
    ]


@pytest.mark.parametrize(("z", "wanted"), [(0, BLUE), (1, RED)])
def test_a_z_index_lifts_a_cel(z, wanted):
    chunks = [layer(), layer(), cel(0, [[RED]], z=z), cel(1, [[BLUE]])]
    assert row(document((1, 1), [chunks])) == [wanted]


def blended(below, above, mode):
    chunks = [layer(), layer(blend=mode), cel(0, below), cel(1, above)]
    return read_picture(document(np.shape(below)[1::-1], [chunks])).pixels.astype(int)


@pytest.mark.parametrize(
    ("mode", "name"),
    {
        1: "multiply", 2: "screen", 3: "overlay", 4: "darker", 5: "lighter", 8: "hard_light",
        10: "difference", 16: "add", 17: "subtract",
    }.items(),
)  # fmt: skip
def test_blend_modes_agree_with_pillows(mode, name):
    below, above = np.random.default_rng(mode).integers(0, 256, (2, 16, 16, 4), np.uint8)
    below[..., 3] = above[..., 3] = 255
    wanted = getattr(ImageChops, name)(*(Image.fromarray(each[..., :3]) for each in (below, above)))
    assert np.abs(blended(below, above, mode)[..., :3] - wanted).max() <= 2


@pytest.mark.parametrize(
    ("mode", "below", "above", "wanted"),
    [
        (6, (51, 0, 200), (128, 255, 200), (102, 0, 255)),  # dodge
        (7, (204, 255, 10), (128, 0, 100), (153, 255, 0)),  # burn
        (9, (102, 102, 102), (0, 128, 255), (41, 102, 161)),  # soft light
        (11, (255, 0, 51), (100, 100, 51), (155, 100, 82)),  # exclusion
        (12, (150, 50, 50), (0, 0, 255), (69, 69, 169)),  # hue
        (13, (150, 50, 50), (9, 9, 9), (80, 80, 80)),  # saturation
        (14, (80, 80, 80), (255, 0, 0), (255, 5, 5)),  # colour
        (15, (150, 50, 50), (100, 100, 100), (170, 70, 70)),  # luminosity
        (18, (50, 0, 200), (100, 0, 100), (127, 0, 255)),  # divide
    ],
)
def test_the_other_blend_modes_by_their_formulas(mode, below, above, wanted):
    found = blended([[(*below, 255), CLEAR]], [[(*above, 255)] * 2], mode)
    assert np.abs(found[0, :, :3] - [wanted, above]).max() <= 1


def test_a_tilemap_with_flips():
    tiles = zlib.compress(np.array([[CLEAR] * 4, [RED, GREEN, BLUE, CLEAR]], np.uint8).tobytes())
    head = struct.pack("<3I2Hh14x", 0, 2 | 4, 2, 2, 2, 1) + ase.text("")
    tileset = ase.chunk(0x2023, head + struct.pack("<I", len(tiles)) + tiles)
    masks = 0x1FFFFFFF, 1 << 29, 1 << 30, 1 << 31
    words = zlib.compress(struct.pack("<4I", 1, 1 | masks[1], 1 | masks[2], 1 | masks[3]))
    tilemap = struct.pack("<HhhBHh5x3H4I10x", 0, 0, 0, 255, 3, 0, 4, 1, 32, *masks) + words
    data = document((8, 2), [[tileset, layer(kind=2), ase.chunk(0x2005, tilemap)]])
    assert row(data) == [RED, GREEN, GREEN, RED, BLUE, CLEAR, RED, BLUE]


def test_what_is_not_drawn_gets_a_notice():
    chunks = [layer(), layer("Photo", flags=1 | 64), cel(0, [[RED]]), cel(1, [[BLUE]])]
    with pytest.warns(UserWarning, match="pixel ratio of 2:1 or the reference layer 'Photo'"):
        art = smalti.recover(document((1, 1), [chunks], ratio=(2, 1)), size=1)
    assert art.palette.tolist() == [[255, 0, 0]]


def test_a_document_and_an_adobe_palette_are_told_apart_by_content():
    swatches = write_palette(read_palette(b"ff8800"), "ase")
    assert is_palette(swatches, "a.ase")
    assert not is_palette(layered(8), "a.ase")
    with pytest.raises(SmaltiError, match="an Adobe palette"):
        read_picture(swatches, "a.aseprite")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (document((20_000, 20_000), [[layer()]]), "120 megapixels"),
        (document((1, 1), [[layer(), cel(0, [[RED]], size=(60_000, 60_000))]]), "120 megapixels"),
        (
            document((1, 1), [[layer()] * 5 + [cel(n, [], size=(10_000,) * 2) for n in range(5)]]),
            "480 a frame",
        ),
        (document((1, 1), [[layer()]] + [[]] * 600), "600 frames"),
    ],
    ids=["canvas", "cel", "layers", "frames"],
)
def test_limits_are_applied_before_anything_is_inflated(monkeypatch, data, message):
    monkeypatch.delattr(zlib, "decompressobj")
    with pytest.raises(SmaltiError, match=message):
        frames_of(data)


@given(st.sampled_from([8, 16, 32]), st.data())
def test_a_damaged_document_opens_or_is_refused(depth, drawing):
    data = bytearray(layered(depth))
    # The header's size is left alone, as a large canvas is slow and no fault.
    for place in drawing.draw(st.lists(st.integers(12, len(data) - 1), max_size=4)):
        data[place] = drawing.draw(st.integers(0, 255))
    try:
        frames = frames_of(bytes(data[: drawing.draw(st.sampled_from([None, 100, 300, -9]))]))
    except SmaltiError:
        return
    assert np.shape(frames) == (3, 8, 9, 4)


def test_an_empty_palette_is_no_damage():
    empty = ase.chunk(0x2019, bytes(20))
    assert row(document((1, 1), [[empty, layer(), cel(0, [[RED]])]])) == [RED]
