"""The worker's protocol, without a browser."""

import json
from pathlib import Path

import numpy as np
import pytest

from smalti import on_demand
from smalti.studio import worker as worker_module
from smalti.studio.worker import Worker
from tests.support.pictures import decoded, encoded, scene

ASTRONAUT = Path(__file__).parents[2] / "web" / "samples" / "astronaut.jpg"
QUICK = [{"name": "options", "arguments": {"values": {"size": 24, "colors": 8, "focus": False}}}]


class Page:
    def __init__(self):
        self.messages, self.sent = [], 0
        self.worker = Worker(
            lambda text, buffers: self.messages.append({**json.loads(text), **buffers})
        )

    def send(self, type, buffers=None, **fields):
        self.sent += 1
        self.worker.receive(json.dumps({"id": self.sent, "type": type, **fields}), buffers or {})

    def ask(self, *arguments, **fields):
        self.send(*arguments, **fields)
        while self.worker.work() == "busy":
            pass
        return self.of("reply")[-1]

    def open(self, key="one"):
        return self.ask("open", {"data": encoded(scene())}, name="a.png", key=key, edits=QUICK)

    def of(self, type):
        return [message for message in self.messages if message["type"] == type]


def test_frames_stream_with_a_growing_palette_and_the_last_is_exported(monkeypatch):
    monkeypatch.setattr(worker_module, "SLICE_SECONDS", 0)
    page = Page()
    page.open()
    counts = [len(frame["palette"]) for frame in page.of("frame")]
    assert counts == sorted(counts)
    assert counts[0] <= 2 < counts[-1] == 8
    last = page.of("frame")[-1]
    palette = np.array([list(bytes.fromhex(entry["color"])) for entry in last["palette"]])
    file = page.ask("export", format="png", settings={})
    assert file["name"] == "a-24x18.png"
    assert np.array_equal(
        decoded(file["data"], "RGB"), palette[np.frombuffer(last["indices"], "i2").reshape(18, 24)]
    )


def test_the_newest_request_wins(monkeypatch):
    monkeypatch.setattr(worker_module, "SLICE_SECONDS", 0)
    page = Page()
    page.open()
    page.send("edit", name="options", arguments={"values": {"size": 50}})
    for _ in range(5):
        page.worker.work()
    page.ask("edit", name="options", arguments={"values": {"size": 10}})
    assert {frame["width"] for frame in page.of("frame")} == {24, 10}


def test_a_refusal_changes_nothing():
    page = Page()
    page.open()
    before = len(page.messages)
    assert "empty" in page.ask("open", {"data": b""}, name="b.png", key="two")["failure"]["message"]
    assert (
        "2 to 256"
        in page.ask("edit", name="options", arguments={"values": {"colors": 1}})["failure"][
            "message"
        ]
    )
    assert [message["type"] for message in page.messages[before:]] == ["reply", "reply"]


def test_a_snapshot_restores_the_work_in_another_worker_without_a_run():
    page, other = Page(), Page()
    page.open()
    page.ask("edit", name="pin", arguments={"cells": [[1, 1]], "places": [-1]})
    snapshots = page.of("snapshot")
    assert ["source" in snapshot for snapshot in snapshots] == [True] + [False] * (
        len(snapshots) - 1
    )
    other.ask(
        "open",
        {"data": snapshots[-1]["project"], "source": snapshots[0]["source"]},
        name="",
        key="one",
    )
    (frame,) = other.of("frame")
    assert all(frame[part] == page.of("frame")[-1][part] for part in ("indices", "pins", "palette"))


def test_an_edit_is_saved_before_another_picture_replaces_it():
    page = Page()
    page.open()
    page.send("edit", name="lock", arguments={"places": [0], "locked": True})
    page.open("two")
    assert [snapshot["served"] for snapshot in page.of("snapshot") if snapshot["key"] == "one"][
        -1
    ] == 2


def test_a_query_of_the_style_that_was_left_is_outdated():
    page = Page()
    page.open()
    page.send("query", name="preview", arguments={"options": {}})
    reply = page.ask("edit", name="style", arguments={"style": "poster"})
    assert reply.get("outdated") is True


def test_a_large_job_shows_a_likeness_first_and_never_a_blank(monkeypatch):
    monkeypatch.setattr(worker_module, "SLICE_SECONDS", 0)
    page, picture = Page(), scene(200, 150)
    large = [{"name": "options", "arguments": {"values": {"size": 200, "saturation": 1}}}]
    page.ask("open", {"data": encoded(picture)}, name="a.png", key="one", edits=large)
    for frame in page.of("frame"):
        palette = np.array([list(bytes.fromhex(entry["color"])) for entry in frame["palette"]])
        shown = palette[np.frombuffer(frame["indices"], "i2").reshape(150, 200)]
        assert np.abs(shown - picture).mean() < 20


@pytest.mark.parametrize("arrives", [True, False])
def test_an_overlay_waits_for_its_model(monkeypatch, tmp_path, arrives):
    page = Page()
    edits = [*QUICK, {"name": "adjust", "arguments": {"values": {"remove_background": True}}}]
    page.ask("open", {"data": ASTRONAUT.read_bytes()}, name="a.jpg", key="one", edits=edits)
    project = page.ask("export", format="smalti", settings={})["data"]
    page = Page()  # as after a reload: there is a result, and nothing has been found yet
    page.ask("open", {"data": project}, name="a.smalti", key="two")
    monkeypatch.setattr(on_demand, "IN_PAGE", True)
    monkeypatch.setitem(on_demand.FILES, "people", (tmp_path / "model",))

    page.send("watch", overlays=["subject"], automatic=True)
    assert page.worker.work() == "people"
    if arrives:
        (tmp_path / "model").touch()
    else:
        page.worker.bundle_failed("people", "No connection.")
    assert page.worker.work() == "idle"
    assert len(page.of("layer")) == arrives
    assert [each["message"] for each in page.of("failure")] == ["No connection."] * (not arrives)
