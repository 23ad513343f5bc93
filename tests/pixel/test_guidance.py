"""The user's colours and pins outlive every palette."""

import numpy as np
import pytest

import smalti
from smalti.pixel.methods import METHODS
from tests.support.pictures import scene

RED, ORANGE = [255, 0, 0], [255, 60, 0]
GREENS = smalti.pixelate(np.zeros((2, 2)), 2, palette="game-boy", focus=False).palette.tolist()


def shown(art, x, y):
    return art.palette[art.indices[y, x]].tolist()


def pinned(locked):
    art = smalti.pixelate(scene(), 16, 6, focus=False)
    art = art.set_color(0, RED, lock=locked).set_color(1, ORANGE, lock=locked)
    return art.pin([(1, 1)], 0).pin([(9, 9)], 1)


@pytest.mark.parametrize("locked", [False, True])
def test_two_colours_with_one_stand_in_both_return_after_saving(locked, tmp_path):
    with pytest.warns(UserWarning, match="lacks ff0000, ff3c00"):
        green = pinned(locked).iterate(palette="game-boy")
    assert all(color in GREENS for color in green.palette.tolist())
    assert shown(green, 1, 1) == shown(green, 9, 9)
    green.sort_colors("use").iterate(size=16, dither="bayer2").save(tmp_path / "a.smalti")
    free = smalti.load(tmp_path / "a.smalti").iterate(palette=None)
    assert [shown(free, 1, 1), shown(free, 9, 9)] == [RED, ORANGE]


@pytest.mark.filterwarnings("ignore:The palette lacks")
def test_a_recoloured_entry_does_not_enter_a_fixed_palette():
    art = smalti.pixelate(scene(), 16, focus=False).recolor(2, RED).iterate(palette="game-boy")
    assert art.palette.tolist() == GREENS
    assert RED in art.iterate(palette=None).palette.tolist()


@pytest.mark.filterwarnings("ignore:The palette lacks")
def test_only_a_colour_given_with_the_palette_extends_it():
    given = smalti.pixelate(scene(), 16, palette="game-boy", lock=RED, focus=False)
    added = given.add_color(ORANGE).iterate(size=12)
    assert added.palette.tolist() == [*GREENS, RED, ORANGE]
    assert len(added.iterate(palette="pico-8").palette) == 16


@pytest.mark.filterwarnings("ignore:The palette lacks")
def test_an_animations_pin_returns_too(tmp_path):
    clip = smalti.animate([scene(), scene()[::-1]], 16, 6, fps=5)
    clip = clip.set_color(0, RED).pin([(2, 2)], 0, frame=1).iterate(palette="game-boy")
    assert clip.palette[clip.frames[1][2, 2]].tolist() in GREENS
    clip.sort_colors("hue").save(tmp_path / "a.smalti")
    free = smalti.load(tmp_path / "a.smalti").iterate(palette=None)
    assert free.palette[free.frames[1][2, 2]].tolist() == RED


@pytest.mark.parametrize("method", METHODS)
def test_every_method_goes_on_from_an_edited_palette(method):
    # Two colours cannot serve three bands, so where the palette starts decides where it ends.
    bands = np.array([[200, 0, 0], [0, 200, 0], [0, 0, 200]], np.uint8).repeat(16, axis=0)
    noise = np.random.default_rng(0).integers(0, 30, (48, 48, 3), np.uint8)
    art = smalti.pixelate(bands + noise, 12, 2, method=method, focus=False)
    for column, color in ((1, "d70f0f"), (5, "0fd70f"), (10, "0f0fd7")):
        edited = art.set_color(0, color, lock=False).set_color(1, "777777", lock=False)
        for result in (edited.iterate(), edited.iterate().iterate()):
            assert result.indices[6, column] == 0
            assert result.palette[0].argmax() == column // 4
            assert result.palette[1].tolist() != [0x77] * 3


def test_plain_takes_no_short_cut_on_flat_art():
    y, x = np.indices((240, 240)) - 119.5
    disc = np.where((np.hypot(x, y) < 90)[..., None], np.uint8([220, 0, 0]), np.uint8(255))
    assert len(smalti.pixelate(disc, 24, 8).palette) == 2
    assert len(smalti.pixelate(disc, 24, 8, plain=True).palette) > 2
