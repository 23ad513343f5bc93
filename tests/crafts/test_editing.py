"""Crafts in the studio, as the page drives them."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti import SmaltiError
from smalti.crafts.ranges import RANGES, load_range
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.project import read_project, write_project
from smalti.studio.session import Session
from smalti.studio.styles import new_document, style_of
from smalti.studio.styles.pixel.craft import chart_of
from tests.support.pictures import encoded, scene


def edit(session, name, **arguments):
    complete(session.edit(name, arguments))
    while session.running:
        session.advance()
    return session.document.state


def started(width=48, height=36, **craft):
    session = Session(new_document(Source.read(encoded(scene(width, height)), "scene.png")))
    edit(session, "options", values={"size": 12, "colors": 5, "focus": False})
    edit(session, "craft", values=craft)
    return session


def cells(state):
    return state.art.indices.shape[::-1]


place = st.integers(0, 4)
color = st.binary(min_size=3, max_size=3).map(bytes.hex)
swatch = st.fixed_dictionaries({"color": color, "name": st.just("Mine"), "code": st.just("")})
chart = st.fixed_dictionaries({"name": st.just(""), "swatches": st.lists(swatch, min_size=1)})
crafts = [{"craft": each.craft, "range": key} for key, each in RANGES.items()]
looks = [{"saturation": 1.6}, {"colors": 3}, {"whole_palette": True}, {"dither": "bayer4"}]
EDITS = {
    "craft": {"values": st.sampled_from([*crafts, {"craft": "none"}, {"range": "own"}])},
    "craft_missing": {"keys": st.just([each.code for each in load_range("dmc").swatches[9:]])},
    "options": {"values": st.sampled_from(looks)},
    "use_palette": {"palette": chart},
    "set_color": {"place": place, "color": color, "locked": st.booleans()},
    "recolor": {"place": place, "color": color},
    "add_color": {"color": st.none() | color},
    "delete_color": {"place": place},
    "merge_colors": {"places": st.lists(place, min_size=2, max_size=2, unique=True)},
    "lock": {"places": st.lists(place), "locked": st.just(True)},
    "pin": {"cells": st.just([[1, 1], [5, 4]]), "places": st.lists(place, max_size=2)},
}
edits = st.one_of(
    st.tuples(st.just(name), st.fixed_dictionaries(given)) for name, given in EDITS.items()
)


@settings(max_examples=60)
@given(st.lists(edits, min_size=3, max_size=8))
def test_whatever_is_edited_the_legend_is_of_owned_colours(steps):
    session = started(craft="cross-stitch")
    for name, arguments in steps:
        with suppress(SmaltiError):
            edit(session, name, **arguments)
        craft = session.document.state.craft
        if craft.active:
            chart = chart_of(style_of(session.document, session.cache)[1])
            assert set(chart.legend) <= set(craft.owned.swatches)
            assert sum(chart.counts()) == 12 * 9
    assert read_project(write_project(session.document)).state.craft == craft


def test_a_size_in_inches_outlasts_a_change_of_fabric():
    session = started(craft="cross-stitch", unit="in")
    assert cells(edit(session, "craft_size", width=2)) == (28, 21)
    assert cells(edit(session, "craft", values={"fabric_count": 18})) == (36, 27)


def test_boards_are_filled_whole():
    session = started(craft="bricks", studs=8, unit="boards")
    assert cells(edit(session, "craft_size", width=4)) == (32, 24)
    assert cells(edit(session, "craft_size", height=1)) == (32, 8)
    assert edit(session, "craft", values={"craft": "cross-stitch"}).craft.options.unit == "cells"


@pytest.mark.parametrize("shape", [(48, 36), (37, 50), (90, 11)])
def test_the_side_that_is_asked_for_is_exact(shape):
    session = started(*shape, craft="beads")
    for count in (3, 7, 10):
        assert cells(edit(session, "craft_size", width=count))[0] == count
        assert cells(edit(session, "craft_size", height=count))[1] == count


def test_the_documents_ticks_come_before_the_usual_ones():
    session = started(craft="beads")
    edit(session, "craft_missing", keys=[])
    usual = {"perler": ["80-19001"], "hama": ["H01"]}
    assert len(edit(session, "craft", values={"usually_missing": usual}).fixed_palette) == 102
    assert edit(session, "craft", values={"range": "hama"}).fixed_palette.swatches[0].code == "H02"


def test_leaving_the_craft_frees_the_colours_and_keeps_the_ticks():
    session = started(craft="cross-stitch")
    edit(session, "craft_missing", keys=["310"])
    state = edit(session, "craft", values={"craft": "none"})
    assert (state.fixed_palette, state.options.cleanup) == (None, 0)
    state = edit(session, "craft", values={"craft": "cross-stitch"})
    assert "310" not in [each.code for each in state.fixed_palette.swatches]
