"""A pattern stays within the pieces at hand."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti import SmaltiError
from smalti.crafts.matching import appearance, differences
from smalti.crafts.ranges import load_range
from tests.support.pictures import scene, sprite

LEGO = {each.code: each.rgb for each in load_range("lego").swatches}


def built(picture, have, size=None, **options):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        made = smalti.pattern(picture, "bricks", size, have=have, focus=False, **options)
    return made, " ".join(str(each.message) for each in told)


@settings(max_examples=40)
@given(
    st.dictionaries(st.sampled_from(list(LEGO)), st.integers(0, 120), min_size=1, max_size=12),
    st.integers(2, 12),
    st.sampled_from(["photo", "dithered", "sprite"]),
)
def test_no_quantity_is_passed_or_the_message_says_by_how_much(have, colors, kind):
    picture, size = (sprite(), None) if kind == "sprite" else (scene(), 18)
    dither = "bayer4" if kind == "dithered" else "none"
    made, told = built(picture, have, size, colors=colors, dither=dither)
    used = {each.code: each.quantity for each in made.shopping_list}
    assert used.keys() <= have.keys()
    assert len(used) <= colors
    assert made.to_buy == {code: n - have[code] for code, n in used.items() if n > have[code]}
    least = max(0, sum(used.values()) - sum(sorted(have.values())[-colors:]))
    assert sum(made.to_buy.values()) == least
    assert told.startswith(f"{least} piece") if least else not told


def test_a_full_box_is_used_nearly_as_well_as_it_can_be():
    optimize = pytest.importorskip("scipy.optimize")
    have = {"1": 30, "26": 40, "21": 20, "23": 50, "24": 22, "194": 30}
    made, _ = built(scene(), have, 16, saturation=1, plain=True)
    cells = appearance(scene().reshape(12, 6, 16, 6, 3).mean((1, 3)).astype(np.uint8)).reshape(
        -1, 3
    )
    pieces = np.repeat(np.array([LEGO[code] for code in have], np.uint8), list(have.values()), 0)
    costs = differences(cells, appearance(pieces))
    reached = differences(cells, appearance(made.palette))[range(192), made.indices.ravel()]
    assert reached.sum() <= 1.05 * costs[optimize.linear_sum_assignment(costs)].sum()


def test_edits_stay_within_the_quantities_and_pins_come_first():
    made, _ = built(scene(), {"1": 100, "26": 60, "23": 60}, 16)
    black = made.palette.tolist().index(list(LEGO["26"]))
    top = np.indices(made.indices.shape)[0] < 3
    pinned = made.pin(top, black).iterate()
    assert (pinned.indices[top] == pinned.palette.tolist().index(list(LEGO["26"]))).all()
    assert pinned.to_buy == {}
    with pytest.warns(UserWarning, match="212 pieces are missing"):
        made.iterate(size=24)
    assert made.iterate(size=24, have="1: 300, 21: 300").to_buy == {}


def test_a_sprite_takes_a_colour_that_there_is_enough_of():
    drawn = np.array([[(180, 0, 0)] * 9 + [(255, 255, 255)]], np.uint8)
    made, _ = built(drawn, {"21": 8, "154": 9, "1": 1})
    assert [(each.code, each.quantity) for each in made.shopping_list] == [("1", 1), ("154", 9)]


def test_thread_is_counted_in_skeins_and_a_colour_without_a_number_is_to_buy(tmp_path):
    made = smalti.pattern(np.zeros((200, 200)), size=40, have={310: 1}, only=3371, focus=False)
    assert [each[::3] for each in made.shopping_list] == [("310", 1000), ("3371", 600)]
    made.save(tmp_path / "list.csv")
    assert (tmp_path / "list.csv").read_text().splitlines() == [
        '"code","name","hex","stitches","skeins","fewest skeins","have","to buy"',
        '"310","Black","#000000",1000,1,1,1,0',
        '"3371","Black Brown","#1e1108",600,1,1,"",1',
    ]


@pytest.mark.parametrize("have", [{"26": -1}, {"26": 1.5}, {"26": "9"}, ["26"], {}], ids=str)
def test_bad_quantities_are_refused(have):
    with pytest.raises(SmaltiError, match=r"whole number|must be like|at least one"):
        built(scene(), have)
