"""Portraits in a palette with only two or three colours of skin."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw

import smalti
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.mapping.materials import with_clear_backdrop
from smalti.pixel.sampling.mapping.shades import GROUND, SUBJECT, Shades
from smalti.pixel.sampling.mapping.touching_up import without_crumbs
from tests.focus.photos import photo

ndimage = pytest.importorskip("scipy.ndimage")
PEACH, BROWN, BLACK = (255, 204, 170), (171, 82, 54), (0, 0, 0)
EIGHT = np.ones((3, 3))
# In the result at 64 pixels, read off by eye.
CHEEK, NOSE, UNDER_CHIN, SUIT = (
    (30, 24),
    np.s_[26:33, 28:36],
    np.s_[40:46, 28:35],
    np.s_[52:, 24:40],
)


@cache
def head():
    return Image.fromarray(photo("astronaut")[20:250, 110:340, :3])


def shown(image=None, **options):
    art = smalti.pixelate(image or head(), 64, **{"palette": "pico-8", **options})
    return np.asarray(art.to_image().convert("RGBA"))


def has(pixels, color):
    return (pixels[..., :3] == color).all(axis=-1)


def longest(mask):
    return np.bincount(ndimage.label(mask, EIGHT)[0][mask], minlength=1).max()


def test_the_nose_and_the_chin_are_unbroken_lines_on_one_tone():
    art = shown()
    assert tuple(art[CHEEK][:3]) == PEACH
    assert (has(art[NOSE], PEACH) | has(art[NOSE], BROWN)).all()
    assert 5 <= longest(has(art[NOSE], BROWN)) <= 14
    assert (~has(art[UNDER_CHIN], PEACH)).any(axis=0).all()


@pytest.mark.parametrize(
    "options",
    [{"boldness": 0}, {"boldness": 0.1}, {"match_tones": True}, {"palette": "sweetie-16"}],
    ids=str,
)
def test_there_is_a_nose_however_the_palette_is_used(options):
    assert len(np.unique(shown(**options)[NOSE].reshape(-1, 4), axis=0)) > 1


def test_a_dim_face_is_not_taken_for_a_dark_one():
    assert tuple(shown(head().point(lambda level: level * 0.75))[CHEEK][:3]) == PEACH


def test_a_face_in_orange_light_is_not_orange():
    warm = Image.fromarray((np.asarray(head()) * (1, 0.8, 0.5)).astype(np.uint8))
    assert tuple(shown(warm)[CHEEK][:3]) in (PEACH, BROWN)


def test_coloured_light_leaves_no_patch_on_a_cheek():
    lit = np.asarray(head()).astype(float)
    lit[98:120, 76:94] *= 0.95, 0.85, 1.15
    assert has(shown(Image.fromarray(lit.clip(0, 255).astype(np.uint8)))[28:32, 22:25], PEACH).all()


def test_red_lips_are_red_and_bare_ones_are_not():
    painted = np.asarray(head()).astype(float)
    lips = painted[118:140, 92:138]
    lips[lips[..., 0] - lips[..., 1] > 48] *= 0.95, 0.6, 0.75
    reds = [
        (has(art, (255, 0, 77)) | has(art, (255, 119, 168)))[32:40, 24:40].sum()
        for art in (shown(), shown(Image.fromarray(painted.astype(np.uint8))))
    ]
    assert reds[0] == 0
    assert reds[1] >= 6


def test_a_hand_has_the_colour_of_its_face():
    picture = np.asarray(head()).copy()
    picture[190:220, 90:130] = picture[100:112, 80:92].mean(axis=(0, 1)) * 0.85
    assert has(shown(Image.fromarray(picture))[55:59, 27:34], PEACH).all()


def test_the_clothes_of_a_cut_out_do_not_take_the_skins_colour():
    """Skin that was followed into the clear part once gave its colour to the first shade."""
    cut, alpha = head().convert("RGBA"), Image.new("L", head().size)
    ImageDraw.Draw(cut).rectangle((0, 170, 230, 230), (12, 12, 14))
    ImageDraw.Draw(alpha).ellipse((72, 30, 158, 160), 255)
    ImageDraw.Draw(alpha).rectangle((60, 150, 170, 230), 255)
    cut.putalpha(alpha)
    assert has(shown(cut)[SUIT], BLACK).all()


def test_a_muted_palette_is_used_by_hue_too():
    muted = [
        "1c1a1e",
        "55413a",
        "3c5058",
        "8c6a58",
        "5c7c88",
        "a89890",
        "c8a088",
        "90b0c0",
        "e8e4e0",
    ]
    red, _, blue = shown(palette=muted)[28:33, 23:26, :3].astype(int).T
    assert (red > blue + 40).all()


@settings(max_examples=30)
@given(st.integers(0, 999))
def test_crumbs_go_and_shapes_stay(seed):
    chance = np.random.default_rng(seed)
    clean = np.zeros((24, 24), np.intp)
    clean[:, 12:], clean[2, 3:20] = 1, 2
    dirty = clean.copy()
    for top in (6, 12, 18):
        left, width = chance.integers(1, 20), chance.integers(1, 4)
        dirty[top, left : left + width] = 3
    everywhere = np.ones(clean.shape, bool)
    mended = without_crumbs(dirty, everywhere, everywhere)
    assert 3 not in mended
    assert (mended == clean)[dirty != 3].all()


def test_a_backdrop_gives_way_to_a_sitter_of_its_colour():
    numbers = np.zeros((20, 20), np.intp)
    numbers[5:, 5:15] = 1
    materials = Shades(numbers, np.ones((20, 20), np.float32), np.array([GROUND, SUBJECT]))
    gamut = Gamut.of(np.array([[0, 0, 0], [40, 0, 0], [75, 0, 0]], np.float32), 1.0)
    costs = np.array([[9, 0, 5], [9, 0, 5]], np.float32)
    for mains, wanted in (([1, 1], [2, 1]), ([1, 0], [1, 0])):
        chosen = with_clear_backdrop(materials, np.array(mains), costs, numbers == 1, gamut)
        assert chosen.tolist() == wanted


def test_the_scene_around_a_full_figure_is_not_wiped_as_a_backdrop():
    result = smalti.pixelate(photo("camera"), 64, palette="pico-8").indices
    sky, lawn = np.median(result[:8, 40:]), np.median(result[40:, 54:])
    assert sky != lawn
    assert (result[38:56, 30:50] != lawn).any(axis=1).all()  # the tripod
