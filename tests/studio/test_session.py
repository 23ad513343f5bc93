"""Random edits, undo, saving and loading, against a plain record of what must hold."""

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from smalti import SmaltiError
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.history import STEPS
from smalti.studio.project import read_project, write_project
from smalti.studio.session import Session
from smalti.studio.styles import new_document
from tests.support.pictures import encoded, scene

SOURCE = Source.read(encoded(scene(48, 36)), "scene.png")
place = st.integers(0, 5)
share = st.floats(0, 0.99)
color = st.tuples(*[st.integers(0, 255)] * 3)


def started():
    session = Session(new_document(SOURCE))
    complete(session.edit("options", {"values": {"size": 12, "colors": 6, "focus": False}}))
    while session.running:
        session.advance()
    return Session(session.document)


def locks(art):
    return {entry.swatch.rgb for entry in art.guidance.colors if entry.locked}


def assert_pins_hold(art):
    pins = art.constraints
    for mark, choice in enumerate(pins.choices):
        assert not choice or np.isin(art.indices[pins.marks == mark], choice).all()


class Editing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.session = started()
        self.saved, self.at = [write_project(self.session.document)], 0

    @property
    def art(self):
        return self.session.document.state.art

    def edit(self, name, keeps_locks=True, **arguments):
        before, locked = self.session.document, locks(self.art)
        try:
            complete(self.session.edit(name, arguments))
        except SmaltiError:
            assert self.session.document is before
        if self.session.document is not before:
            self.finish(locked if keeps_locks else locks(self.art))

    def finish(self, locked):
        while self.session.running:
            self.session.advance()
            assert_pins_hold(self.session.shown.state.art)
            assert locked <= locks(self.session.shown.state.art)
        self.saved[self.at + 1 :] = [write_project(self.session.document)]
        self.at += 1

    @rule(x=share, y=share, places=st.lists(place, max_size=3) | st.just([-1]))
    def pin(self, x, y, places):
        cell = int(x * self.art.grid.width), int(y * self.art.grid.height)
        self.edit("pin", cells=[cell], places=places)
        if places and max(places) < len(self.art.entries) and not self.art.pending:
            assert self.art.indices[cell[::-1]] in places

    @rule(places=st.lists(place, max_size=2))
    def fill(self, places):
        self.edit("fill", x=0, y=0, places=places)

    @rule(place=place, locked=st.booleans())
    def lock(self, place, locked):
        self.edit("lock", keeps_locks=locked, places=[place], locked=locked)

    @rule(place=place, color=color, locked=st.booleans())
    def set_color(self, **arguments):
        self.edit("set_color", keeps_locks=False, **arguments)

    @rule(place=place, color=color)
    def recolor(self, **arguments):
        self.edit("recolor", **arguments)

    @rule(color=st.none() | color)
    def add(self, color):
        self.edit("add_color", color=color)

    @rule(place=place)
    def delete(self, place):
        self.edit("delete_color", keeps_locks=False, place=place)

    @rule(places=st.lists(place, min_size=2, max_size=3))
    def merge(self, places):
        self.edit("merge_colors", keeps_locks=False, places=places)

    @rule(by=st.sampled_from(["lightness", "hue", "use"]))
    def sort(self, by):
        self.edit("sort_colors", by=by)

    @rule(
        values=st.fixed_dictionaries(
            {},
            optional={
                "size": st.integers(1, 20),
                "colors": st.integers(2, 9),
                "method": st.sampled_from(["abstraction", "features", "nearest", "cubic"]),
                "dither": st.sampled_from(["none", "bayer4", "atkinson"]),
                "outline": st.sampled_from(["none", "selective"]),
                "cleanup": st.sampled_from([0.0, 1.0]),
                "whole_palette": st.booleans(),
            },
        )
    )
    def options(self, values):
        self.edit("options", values=values)

    @rule(colors=st.lists(color, max_size=5))
    def use_palette(self, colors):
        swatches = [{"color": each, "name": "", "code": ""} for each in colors]
        self.edit("use_palette", palette={"name": "", "swatches": swatches} if colors else None)

    @rule(
        x=share,
        y=share,
        layer=st.sampled_from(["importance", "subject", "dither"]),
        value=st.sampled_from([None, 0, 1]),
    )
    def stroke(self, x, y, **brush):
        self.edit("stroke", points=[[x, y, 1], [y, x, 0.5]], radius=0.1, softness=0.5, **brush)

    @rule(left=st.floats(0, 0.6), quarters=st.sampled_from([-1, 1]))
    def reframe(self, left, quarters):
        self.edit("crop", box=(left, 0, 1, 0.8))
        self.edit("turn", quarters=quarters)

    @rule()
    def iterate(self):
        locked = locks(self.art)
        self.session.iterate()
        self.finish(locked)

    @rule(steps=st.sampled_from([-3, -1, 1]))
    def undo_or_redo(self, steps):
        self.session.move(steps)
        self.at = min(max(0, self.at + steps), len(self.saved) - 1)
        assert not self.session.running
        assert write_project(self.session.document) == self.saved[self.at]

    @rule()
    def save_and_load(self):
        self.session = Session(read_project(self.saved[self.at]))
        assert not self.session.running
        assert write_project(self.session.document) == self.saved[self.at]
        self.saved, self.at = [self.saved[self.at]], 0

    @invariant()
    def the_result_is_as_asked(self):
        state = self.session.document.state
        assert_pins_hold(self.art)
        assert max(self.art.indices.shape) == state.options.size
        assert (state.fixed_palette and state.options.whole_palette) or len(
            self.art.entries
        ) <= state.options.colors
        if state.fixed_palette:
            allowed = {swatch.rgb for swatch in state.fixed_palette.swatches}
            allowed |= state.extra_colors
            assert all(entry.swatch.rgb in allowed for entry in self.art.entries)


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=40, stateful_step_count=25)


def test_history_goes_back_at_least_200_steps_and_a_drag_is_one():
    session = started()
    first = session.document
    for step in range(STEPS - 1):
        complete(session.edit("recolor", {"place": 0, "color": (step, 1, 2)}))
    for step in range(5):
        complete(session.edit("recolor", {"place": 1, "color": (step, 3, 4)}, gesture="drag"))
    session.move(-STEPS)
    assert STEPS >= 200
    assert session.document is first


def test_stop_keeps_the_frame_on_screen_and_iterating_completes_it():
    session = Session(new_document(SOURCE))
    while not (session.shown.state.art and len(session.shown.state.art.entries) > 1):
        session.advance()
    shown = session.shown.state.art
    session.stop()
    assert session.document.state.art is shown
    assert len(shown.entries) < 16
    session.iterate()
    while session.running:
        session.advance()
    assert len(session.document.state.art.entries) == 16
