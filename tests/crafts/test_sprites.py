"""Pixel art is charted as it was drawn."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti import SmaltiError
from smalti.crafts.matching import assignment
from smalti.crafts.options import CRAFTS
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.opening import open_document
from smalti.studio.session import Session
from smalti.studio.styles import STYLES, new_document
from tests.crafts.test_editing import cells, edit
from tests.support.data import DATA, needs_data
from tests.support.pictures import decoded, encoded, enlarged, scene, sprite


def pairs(drawn, indices):
    """Each drawn colour with each place that it has in the chart."""
    assert indices.shape == drawn.shape[:2]
    assert np.array_equal(indices < 0, drawn[..., 3] == 0)
    shown = indices >= 0
    return set(zip(map(bytes, drawn[shown]), indices[shown].tolist(), strict=True))


def assert_as_drawn(drawn, indices):
    found = pairs(drawn, indices)
    assert len(found) == len({color for color, _ in found}) == len({place for _, place in found})


def codes(made):
    named = {each.color: each.code for each in made.shopping_list}
    return np.array([*(named.get(tuple(rgb)) for rgb in made.palette.tolist()), ""])[made.indices]


@settings(max_examples=20)
@given(st.integers(0, 99), st.sampled_from(list(CRAFTS)), st.integers(1, 7), st.integers(2, 16))
def test_a_sprite_at_any_scale_has_its_cells_and_its_colours_apart(seed, craft, scale, colors):
    drawn = sprite(19, 14, colors, seed)
    made = smalti.pattern(enlarged(drawn, scale), craft, saturation=2, cleanup=1)
    assert_as_drawn(drawn, made.indices)
    for size, times in ((57, 3), ((38, 28), 2)):
        assert np.array_equal(codes(made.iterate(size=size)), enlarged(codes(made), times))


@needs_data
@pytest.mark.parametrize("craft", CRAFTS)
def test_real_sprites(craft):
    for path in sorted(DATA.glob("sprites/*.png")):
        assert_as_drawn(decoded(path.read_bytes()), smalti.pattern(path, craft).indices)


def test_a_screen_of_pixel_art_is_one_too():
    drawn = np.tile(np.pad(sprite(16, 16, 4), ((8, 0), (16, 0), (0, 0))), (6, 5, 1))
    assert_as_drawn(drawn, smalti.pattern(drawn).indices)


def test_photos_and_smooth_art_are_converted():
    disc = (np.hypot(*np.mgrid[-100:100, -100:100]) < 70).astype(np.uint8) * 255
    for picture in (scene(48, 36), scene(60, 60)[..., 1], disc):
        assert max(smalti.pattern(picture, colors=2, focus=False).indices.shape) == 80
    assert smalti.pattern(sprite(), as_drawn=False, focus=False).indices.shape == (80, 80)


@pytest.mark.parametrize("limit", [{"colors": 4}, {"only": "310,321,Blanc,797"}], ids=str)
def test_with_too_few_colours_some_are_joined_and_none_is_split(limit):
    drawn = sprite(colors=9)
    found = pairs(drawn, smalti.pattern(drawn, **limit).indices)
    assert (len(found), len({place for _, place in found})) == (9, 4)


@pytest.mark.parametrize(
    ("craft", "black", "white"),
    [("cross-stitch", "310", "B5200"), ("beads", "80-19018", "80-19001"), ("bricks", "26", "1")],
)
def test_black_and_white_are_the_ranges_own_however_few(craft, black, white):
    drawn = np.repeat(np.array([[0, 30, 30, 30, 240, 240, 240, 255]], np.uint8), 3, axis=0)
    assert codes(smalti.pattern(drawn, craft))[0, [0, -1]].tolist() == [black, white]


def test_a_ramp_of_blues_stays_blue():
    ramp = np.array([[(0, 0, 130), (0, 40, 200), (30, 100, 255), (140, 190, 255)]], np.uint8)
    for each in smalti.pattern(ramp, "beads").shopping_list:
        red, green, blue = each.color
        assert red < green < blue, each


def test_a_swap_outlasts_a_new_size_and_a_project_file(tmp_path):
    made = smalti.pattern(sprite(), "beads", range="hama")
    old = made.shopping_list[2].code
    nearest = made.alternatives(old)
    assert len(nearest) == 12
    assert not set(nearest) & set(codes(made).ravel())
    made.swap(old, nearest[3].lower()).save(tmp_path / "a.smalti")
    larger = smalti.load(tmp_path / "a.smalti").iterate(size=32)
    expected = np.where(codes(made) == old, nearest[3], codes(made))
    assert np.array_equal(codes(larger), enlarged(expected, 2))
    with pytest.raises(SmaltiError, match="already"):
        made.swap(old, made.shopping_list[0].code)


def test_a_typed_colour_keeps_its_cells_and_a_freed_pin_returns():
    made = smalti.pattern(sprite())
    pinned = made.pin([(0, 0), (8, 8), (8, 9)], 0).iterate()
    assert (pinned.indices[[0, 8, 9], [0, 8, 8]] == 0).all()
    assert np.array_equal(pinned.unpin([(0, 0), (8, 8), (8, 9)]).iterate().indices, made.indices)
    red = codes(made.set_color(1, "e31d42").iterate(size=32)) == "666"
    assert np.array_equal(red, enlarged(made.indices == 1, 2))


def test_on_the_page_a_sprites_size_follows_its_crop_and_stays_with_it():
    session = Session(new_document(Source.read(encoded(enlarged(sprite(), 4)), "a.png")))
    assert cells(edit(session, "craft", values={"craft": "cross-stitch", "unit": "in"})) == (16, 16)
    assert cells(edit(session, "craft", values={"fabric_count": 18})) == (16, 16)
    state = edit(session, "crop", box=[0.25, 0, 1, 0.5])
    assert (cells(state), state.options.size) == ((12, 8), 12)

    shown = STYLES["pixel"].settings(state)
    restore = {"stored": shown["craft"], "size": shown["sprite"]["sizeBefore"]}
    edits = [
        {"name": "options", "arguments": {"values": {"size": 12}}},
        {"name": "craft_restore", "arguments": restore},
    ]
    for picture, size in ((scene(), 64), (sprite(20, 9), 20)):
        opened = complete(
            open_document({"name": "b.png", "edits": edits}, {"data": encoded(picture)})
        )
        assert opened.state.options.size == size
    assert cells(edit(session, "craft", values={"craft": "none"})) == (64, 43)


def test_ticks_last_while_their_cells_do():
    session = Session(new_document(Source.read(encoded(sprite()), "a.png")))
    edit(session, "craft", values={"craft": "beads"})

    def done(state):
        return np.argwhere(state.progress.done(state.art))[:, ::-1].tolist()

    state = edit(session, "craft_tick", cells=[[0, 0], [7, 8], [8, 8], [9, 8]], done=True)
    assert done(state) == [[7, 8], [8, 8], [9, 8]]  # the corner is bare
    edit(session, "craft_tick", cells=[[7, 8]], done=False)
    assert done(edit(session, "options", values={"size": 32})) == []
    assert done(edit(session, "options", values={"size": 16})) == [[8, 8], [9, 8]]
    other = (int(state.art.indices[8, 8]) + 1) % len(state.art.entries)
    assert done(edit(session, "pin", cells=[[8, 8]], places=[other])) == [[9, 8]]


@given(st.integers(0, 999), st.integers(1, 9), st.integers(0, 4))
def test_the_assignment_is_the_cheapest(seed, rows, spare):
    optimize = pytest.importorskip("scipy.optimize")
    costs = np.random.default_rng(seed).integers(-5, 9, (rows, rows + spare)).astype(float)
    chosen = complete(assignment(costs))
    assert len(set(chosen.tolist())) == rows
    assert costs[range(rows), chosen].sum() == costs[optimize.linear_sum_assignment(costs)].sum()
