"""An edit means the same to any engine that is given it, whatever that engine has reached."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.studio import worker
from tests.animation.clips import movie, played, rolling
from tests.studio.test_worker import QUICK, Page
from tests.support.pictures import decoded, encoded, scene

STILL = encoded(scene())
MOVIE = movie(rolling(scene(64, 48), 3)[0], duration=50)


class JournalingPage(Page):
    """Sends changes as the page does, and keeps them."""

    def __init__(self, data=STILL):
        super().__init__()
        self.ask("open", {"data": data}, name="a.png", key="one", edits=QUICK)
        self.autosave = {
            "data": self.of("snapshot")[-1]["project"],
            "source": self.of("snapshot")[0]["source"],
        }
        self.journal = []

    @property
    def frame(self):
        return self.of("frame")[-1]

    @property
    def seen(self):
        colors = [entry["color"] for entry in self.frame["palette"]]
        return {"key": "one", "grid": self.frame["grid"], "colors": colors}

    def change(self, **request):
        reply = self.ask(**request)
        if "failure" not in reply:
            self.journal.append(request)
        return reply

    def edit(self, name, seen=None, **arguments):
        return self.change(type="edit", name=name, arguments=arguments, seen=seen or self.seen)

    def reloaded(self):
        page = Page()
        reply = page.ask("open", self.autosave, name="a.png", key="two", journal=self.journal)
        assert reply["notReplayed"] == []
        return page


def exported(page):
    return page.ask("export", format="png", settings={})["data"]


def pins(frame):
    return np.frombuffer(frame["pins"], "i2").reshape(frame["height"], -1)


place, side = st.integers(0, 3), st.integers(0, 7)
edits = st.one_of(
    st.builds(lambda x, y, p: ("pin", {"cells": [[x, y]], "places": [p]}), side, side, place),
    st.builds(lambda x, y, p: ("fill", {"x": x, "y": y, "places": [p]}), side, side, place),
    st.builds(lambda p: ("lock", {"places": [p], "locked": True}), place),
    st.builds(lambda p: ("recolor", {"place": p, "color": f"0{p}ff00"}), place),
    st.builds(lambda size: ("options", {"values": {"size": size}}), st.integers(12, 20)),
    st.just(("sort_colors", {"by": "use"})),
)


@settings(max_examples=10)
@given(st.lists(edits, min_size=2, max_size=5))
def test_a_replayed_journal_keeps_every_pin_and_colour(edits):
    page = JournalingPage()
    for name, arguments in edits:
        page.edit(name, **arguments)
    replayed = page.reloaded().of("frame")[-1]

    def guidance(frame):
        held = {e["color"] for e in frame["palette"] if e["locked"] or e["recolored"]}
        return frame["grid"], held, "pins" in frame and (pins(frame) > 0).tolist()

    assert guidance(replayed) == guidance(page.frame)


def test_undo_and_iterate_are_replayed_on_the_results_that_they_followed():
    page = JournalingPage()
    page.edit("options", values={"size": 40})
    page.edit("fill", x=39, y=29, places=[1])
    page.edit("pin", cells=[[0, 0]], places=[-1])
    page.change(type="move", steps=-1)
    page.change(type="iterate")
    assert np.array_equal(decoded(exported(page.reloaded())), decoded(exported(page)))


def test_a_pin_on_a_draft_takes_the_nearest_colour_of_the_result(monkeypatch):
    monkeypatch.setattr(worker, "SLICE_SECONDS", 0)
    page = Page()
    page.send("open", {"data": STILL}, name="a.png", key="one", edits=QUICK)
    while not any(len(frame["palette"]) >= 3 for frame in page.of("frame")):
        page.worker.work()
    draft = page.of("frame")[-1]
    colors = [entry["color"] for entry in draft["palette"]]
    pin = {"cells": [[2, 2]], "places": [2]}
    other = JournalingPage()
    final = other.seen["colors"]
    seen = {"grid": draft["grid"], "colors": colors}
    other.ask("edit", name="pin", arguments=pin, seen=seen, replayed=True)

    wanted = bytes.fromhex(colors[2])
    nearest = min(
        final, key=lambda each: np.linalg.norm(np.subtract([*bytes.fromhex(each)], [*wanted]))
    )
    assert nearest != final[2]
    assert decoded(exported(other))[2, 2, :3].tobytes().hex() == nearest


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("options", {"values": {"size": 48}}), [[8, 26], [8, 27], [9, 26], [9, 27]]),
        (("options", {"values": {"size": 8}}), [[1, 4]]),
        (("flip", {"vertically": False}), [[4, 10]]),
    ],
)
def test_a_stroke_lands_where_it_was_drawn_if_the_grid_changed_under_it(edit, expected):
    page = JournalingPage()
    seen = page.seen
    page.edit(edit[0], **edit[1])
    page.edit("pin", seen, cells=[[13, 4]], places=[-1])
    assert np.argwhere(pins(page.frame)).tolist() == expected


def test_a_stroke_is_refused_aloud_if_its_part_of_the_picture_is_gone():
    page = JournalingPage()
    seen = page.seen
    page.edit("crop", box=[0.5, 0, 1, 1])
    assert "outside" in page.edit("fill", seen, x=0, y=0, places=[0])["failure"]["message"]
    page.open("two")
    reply = page.edit("pin", seen, cells=[[0, 0]], places=[0])
    assert "picture before this one" in reply["failure"]["message"]


def test_an_animations_edits_name_their_frame():
    page = JournalingPage(MOVIE)
    page.ask("cursor", frame=1)
    page.edit("options", values={"size": 32})
    page.edit("pin", cells=[[30, 0]], places=[-1], frame=2)
    page.edit("pin", cells=[[31, 0]], places=[-1], frame=2, every_frame=True)
    frames = np.array(played(exported(page.reloaded()))[0])
    assert frames[:, 0, 30:, 3].tolist() == [[255, 0], [255, 0], [0, 0]]


def test_the_first_edit_is_saved_at_once_so_that_the_journal_has_a_start(monkeypatch):
    monkeypatch.setattr(worker, "SLICE_SECONDS", 0)
    page = Page()
    page.send("open", {"data": STILL}, name="a.png", key="one", edits=QUICK)
    page.send("edit", name="turn", arguments={"quarters": 1})
    while len(page.of("reply")) < 2:
        page.worker.work()
    assert [snapshot["served"] for snapshot in page.of("snapshot")][-1:] == [2]
