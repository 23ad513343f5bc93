"""Pins, locks and palette edits, through the library."""

import numpy as np
import pytest

import smalti
from smalti.pixel.methods import METHODS
from tests.support.pictures import scene

BLOCK = [(x, y) for x in range(2, 7) for y in (2, 3)]


@pytest.fixture(scope="module")
def art():
    return smalti.pixelate(scene(), 32, 8, focus=False)


def colors(art):
    return np.asarray(art.to_image().convert("RGBA"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("finish", [{}, {"dither": "floyd-steinberg", "cleanup": 1}])
def test_pinning_ten_pixels_changes_nothing_far_away(method, finish):
    art = smalti.pixelate(scene(), 32, 8, focus=False, method=method, **finish)
    after = art.pin(BLOCK, 7).iterate()
    assert (after.indices[2:4, 2:7] == 7).all()
    changed = (colors(after) != colors(art)).any(axis=2)
    assert not changed[6:].any()
    assert not changed[:, 9:].any()


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(("left", "columns"), [(17, [5]), (15, [3]), (16, [])])
def test_neighbours_adapt_to_a_pin(plain, left, columns):
    """As in figure 6.1 of the thesis: a line that is pinned away moves to the pixel that shares it.
    It never comes back on both sides."""
    picture = np.full((64, 64), 240, np.uint8)
    picture[:, left : left + 4] = 0
    before = smalti.pixelate(picture, 16, 3, plain=plain, focus=False, lines="off")
    assert np.flatnonzero(before.indices[8] == 0).tolist() == [4]
    after = before.pin([(4, y) for y in range(16)], 1).iterate()
    assert np.flatnonzero(after.indices[8] == 0).tolist() == columns


def test_several_colours_restrict_and_the_eraser_frees(art):
    everywhere = np.ones(art.indices.shape, bool)
    restricted = art.pin(everywhere, [0, 7]).iterate()
    assert set(restricted.indices.ravel().tolist()) == {0, 7}
    assert (restricted.unpin(everywhere).iterate().indices == art.indices).mean() > 0.85


def test_transparent_pins_and_pins_on_transparency(art):
    cleared = art.pin(BLOCK, -1).iterate()
    assert (cleared.indices == -1).sum() == 10
    assert (cleared.unpin(BLOCK).iterate().indices >= 0).all()
    empty = smalti.pixelate(np.zeros((8, 8, 4), np.uint8), 8, lock=["ff0000"])
    assert empty.pin([(1, 2)], 0).iterate().to_image().getpixel((1, 2)) == (255, 0, 0, 255)


def test_pins_survive_any_change_of_size_and_return_exactly(art):
    pinned = art.set_color(0, "ff00ff").pin([(9, 5)], 0).iterate()
    magenta = [255, 0, 255, 255]
    larger = pinned.iterate(size=64)
    assert (colors(larger)[10:12, 18:20] == magenta).all()
    smaller = larger.iterate(size=8)
    assert colors(smaller)[1, 2].tolist() == magenta
    assert np.array_equal(colors(smaller.iterate(size=32))[5, 8:11, 1] == 0, [False, True, False])


def test_pins_follow_their_colours(art):
    pinned = art.pin(BLOCK, 5)
    wanted = colors(pinned)[2, 2]
    for edited in (pinned.sort_colors("hue"), pinned.delete_color(1), pinned.merge_colors(0, 2)):
        assert np.array_equal(colors(edited.lock().iterate())[2, 2], wanted)
    assert np.array_equal(
        colors(pinned.merge_colors(0, 5).lock().iterate())[2, 2, :3], art.palette[0]
    )
    assert (pinned.delete_color(5).iterate().indices[2:4, 2:7] >= 0).all()


def test_free_colours_adapt_to_a_locked_one_and_an_unlocked_one_moves_on(art):
    locked = art.set_color(3, "00ff00").iterate()
    assert locked.palette[3].tolist() == [0, 255, 0]
    assert not np.array_equal(np.delete(locked.palette, 3, 0), np.delete(art.palette, 3, 0))
    nudged = art.palette[3].astype(int) // 8 * 7
    freed = art.set_color(3, nudged, lock=False).iterate()
    assert (
        np.abs(freed.palette[3].astype(int) - art.palette[3]).max()
        < np.abs(nudged - art.palette[3]).max() / 2
    )


def test_an_unlocked_colour_of_ones_own_joins_a_fixed_palette():
    art = smalti.pixelate(scene(), 16, palette=["000000", "808080", "ffffff"], focus=False)
    for edited in (
        art.set_color(1, "4060c0", lock=False),
        art.set_color(1, "4060c0").unlock(1),
    ):
        assert [64, 96, 192] in edited.iterate().iterate(size=20).palette.tolist()


def test_recolouring_and_sorting_move_no_pixel(art):
    recolored = art.recolor(2, "123456")
    assert np.array_equal(recolored.indices, art.indices)
    assert recolored.palette[2].tolist() == [0x12, 0x34, 0x56]
    assert np.array_equal(recolored.recolor(2, None).palette, art.palette)
    by_use = art.sort_colors("use")
    assert np.array_equal(colors(by_use), colors(art))
    assert (np.diff(np.bincount(by_use.indices.ravel())) <= 0).all()


def test_adding_and_deleting_change_the_count_for_good(art):
    assert len(art.add_color().iterate().palette) == 9
    assert art.add_color("ffffff").iterate(size=20).palette.shape == (9, 3)
    assert len(art.delete_color(0).iterate().iterate(size=20).palette) == 7


def test_a_colour_is_taken_from_the_superpixel_that_was_clicked():
    picture = scene()
    picture[20:40, 20:40] = (201, 17, 99)
    art = smalti.pixelate(picture, 24, 2, saturation=1, focus=False)
    x = y = 30 * art.indices.shape[1] // 96
    assert art.take_color(0, x, y).palette[0].tolist() == [201, 17, 99]


def test_a_change_of_finish_keeps_the_palette(art):
    dithered = art.iterate(dither="bayer4")
    assert np.array_equal(dithered.palette, art.palette)
    assert not np.array_equal(dithered.indices, art.indices)
    # Clean-up judges by colours that are measured again, so a borderline pixel may differ.
    assert (dithered.iterate(dither="none").indices == art.indices).mean() > 0.99


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda art: art.pin([(32, 0)], 0), "outside the picture"),
        (lambda art: art.pin([(0, 0)], 8), "no colour 8"),
        (lambda art: art.pin(np.ones((2, 3), bool), 0), "mask of shape"),
        (lambda art: art.take_color(0, 0.5, 0.5), "whole numbers"),
        (lambda art: art.take_color(0, 99, 0), "within"),
        (lambda art: art.lock().iterate(colors=4), "8 colours are locked"),
        (lambda art: art.merge_colors(*range(8)), "needs two colours"),
        (lambda art: art.recolor(0, art.palette[1]), "already"),
        (lambda art: art.sort_colors("size"), "lightness, hue"),
    ],
)
def test_impossible_edits_say_why(art, edit, message):
    with pytest.raises(smalti.SmaltiError, match=message):
        edit(art)


def test_a_ragged_list_of_pixels_is_explained(art):
    with pytest.raises(smalti.SmaltiError, match=r"\(x, y\) pairs"):
        art.pin([(1, 2), (3,)], 0)
