"""Any sequence of edits and settings, against a plain model of what the user has fixed."""

from dataclasses import dataclass, replace

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from smalti import SmaltiError
from smalti.formats.palettes.classics import find_palette
from smalti.pixel.methods import METHODS
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.project import read_project, write_project
from smalti.studio.session import Session
from smalti.studio.styles import new_document
from smalti.studio.values import palette_json
from tests.support.pictures import encoded, scene

SOURCE = Source.read(encoded(scene(48, 48)), "scene.png")
PALETTES = [None, *(palette_json(find_palette(name)) for name in ("game-boy", "pico-8"))]
OPTIONS = [
    *({"size": size} for size in (8, 16)),
    *({"method": name} for name in METHODS),
    *({"colors": count} for count in (3, 8)),
    *({"whole_palette": whole} for whole in (False, True)),
    {"dither": "bayer2", "outline": "selective", "cleanup": 1.0},
]
colors = st.sampled_from([(255, 0, 0), (255, 40, 0), (0, 51, 153), (1, 2, 3), (250, 0, 250)])
spots = st.sampled_from([(0, 0), (1, 3), (3, 2)])  # quarters of the picture


@dataclass(frozen=True)
class Model:
    locks: frozenset = frozenset()
    pins: tuple = ()  # (spot, colour)
    added: frozenset = frozenset()  # while the present palette was in use


def run(session):
    while session.running:
        session.advance()


def reopened(session):
    return Session(read_project(write_project(session.document)))


def pixel_at(art, spot):
    row, column = (int((at + 0.5) * art.grid.width / 4) for at in spot)
    return art.entries[art.indices[row, column]].shown.rgb


class Studio(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.session = Session(new_document(SOURCE))
        values = {"size": 8, "colors": 8, "focus": False}
        complete(self.session.edit("options", {"values": values}))
        run(self.session)
        self.models = [Model()]  # one for each step that can be undone
        self.snapshot, self.journal = write_project(self.session.document), []

    @property
    def state(self):
        return self.session.document.states["pixel"]

    def edit(self, name, **arguments):
        """Returns whether it was taken. The model of the new step starts as a copy."""
        before, palette = self.session.document, self.state.fixed_palette
        try:
            complete(self.session.edit(name, arguments))
        except SmaltiError:
            assert self.session.document is before
            return False
        if self.session.document is not before:
            self.models.append(self.models[-1])
        run(self.session)
        self.journal.append((name, arguments))
        if name in ("use_palette", "craft") and self.state.fixed_palette != palette:
            self.models[-1] = replace(self.models[-1], added=frozenset())
        return True

    @rule(color=colors)
    def lock(self, color):
        if self.edit("add_color", color=color):
            model = self.models[-1]
            self.models[-1] = replace(
                model, locks=model.locks | {color}, added=model.added | {color}
            )

    @rule(spot=spots, place=st.integers(0, 2))
    def pin(self, spot, place):
        if place >= len(self.state.art.entries):
            return
        side, color = self.state.art.grid.width // 4, self.state.art.entries[place].shown.rgb
        # Locked, or iterating would be free to shift it.
        if not self.state.art.entries[place].locked and self.state.fixed_palette is None:
            self.edit("lock", places=[place], locked=True)
            self.models[-1] = replace(self.models[-1], locks=self.models[-1].locks | {color})
        cells = [[spot[1] * side + x, spot[0] * side + y] for x, y in np.ndindex(side, side)]
        assert self.edit("pin", cells=cells, places=[place])
        pins = {**dict(self.models[-1].pins), spot: color}
        self.models[-1] = replace(self.models[-1], pins=tuple(pins.items()))

    @precondition(lambda self: self.state.fixed_palette is not None)
    @rule(by=st.sampled_from(["hue", "use"]))
    def sort(self, by):
        self.edit("sort_colors", by=by)

    @rule(values=st.sampled_from(OPTIONS))
    def change_options(self, values):
        self.edit("options", values=values)

    @rule(palette=st.sampled_from(PALETTES))
    def choose_palette(self, palette):
        assert self.edit("use_palette", palette=palette)

    @rule(craft=st.sampled_from(["none", "beads", "bricks"]))
    def choose_craft(self, craft):
        assert self.edit("craft", values={"craft": craft})

    @rule()
    def visit_another_style(self):
        for style in ("poster", "pixel"):
            complete(self.session.edit("style", {"style": style}))
            self.journal.append(("style", {"style": style}))
        run(self.session)
        self.models += [None, self.models[-1]]

    @precondition(lambda self: len(self.models) > 1)
    @rule()
    def undo(self):
        steps = 2 if self.models[-2] is None else 1
        self.session.move(-steps)
        run(self.session)
        del self.models[-steps:]
        self.snapshot, self.journal = write_project(self.session.document), []

    @rule()
    def save_and_open(self):
        self.session, self.models = reopened(self.session), self.models[-1:]
        self.snapshot, self.journal = write_project(self.session.document), []

    @rule()
    def replay(self):
        again = Session(read_project(self.snapshot))
        for name, arguments in self.journal:
            complete(again.edit(name, arguments))
            if again.document.style == "pixel":
                run(again)
        pictures = (each.document.state.art.image.to_picture() for each in (again, self.session))
        assert np.array_equal(*pictures)

    @invariant()
    def the_result_obeys_the_palette(self):
        state, model = self.state, self.models[-1]
        shown = {entry.shown.rgb for entry in state.art.entries}
        if state.fixed_palette is not None:
            allowed = {each.rgb for each in state.fixed_palette.swatches}
            assert shown <= (allowed if state.craft.active else allowed | model.added)
        if state.fixed_palette is None or not state.options.whole_palette:
            assert len(shown) <= state.options.colors

    @invariant()
    def guidance_comes_back_whole(self):
        free = reopened(self.session)
        complete(free.edit("use_palette", {"palette": None}))
        run(free)
        art, model = free.document.state.art, self.models[-1]
        assert model.locks <= {entry.shown.rgb for entry in art.entries if entry.locked}
        assert [(spot, pixel_at(art, spot)) for spot, _ in model.pins] == list(model.pins)


TestStudio = Studio.TestCase
TestStudio.settings = settings(max_examples=25, stateful_step_count=14, derandomize=True)
