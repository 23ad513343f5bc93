"""Guided editing of an animation, with undo and project files."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti import limits
from smalti.formats.project import Archive, read_archive, write_archive
from smalti.library.animation import animate
from smalti.library.result import encode
from smalti.studio import worker
from tests.animation.clips import movie, played, rolling
from tests.studio.test_worker import Page
from tests.support.pictures import encoded, scene

FRAMES = rolling(scene(64, 48), 4)[0]
MOVIE = movie(FRAMES, duration=[40, 60, 80, 100], loop=3)
SAMPLES = Path(__file__).parents[1] / "samples"
QUICK = [{"name": "options", "arguments": {"values": {"size": 16, "colors": 6, "focus": False}}}]


@pytest.fixture(scope="module")
def clip():
    return animate(MOVIE, 16, 6)


def colors_of(clip):
    return clip.palette[np.array(clip.frames)]


def test_a_pin_holds_on_its_frame_or_on_all_through_a_new_size(clip):
    clip = clip.add_color("00ff00").pin([(1, 1)], 6).pin([(3, 1)], 6, frame=2).pin([(1, 1)], [], 0)
    for each, at in ((clip, 1), (clip.iterate(), 1), (clip.iterate(size=32), 2)):
        green = (colors_of(each) == (0, 255, 0)).all(axis=3)
        assert green[:, at, at].tolist() == [False, True, True, True]
        assert green[:, at, 3 * at].tolist() == [False, False, True, False]


def test_a_pinned_free_colour_survives_a_new_palette(clip):
    color = clip.palette[4]
    again = clip.pin([(0, 0)], 4, frame=1).iterate(colors=3)
    assert len(again.palette) == 3
    assert np.array_equal(colors_of(again)[1, 0, 0], color)


def test_palette_edits_show_at_once_in_every_frame(clip):
    before, cells = colors_of(clip), np.array(clip.frames)
    assert np.array_equal(colors_of(clip._edited("sort_colors", by="hue")), before)
    for edited in (clip.recolor(2, "123456"), clip.set_color(2, "123456")):
        assert np.array_equal(
            colors_of(edited), np.where(cells[..., None] == 2, (18, 52, 86), before)
        )
    merged = np.where(cells[..., None] == 0, clip.palette[5], before)
    assert np.array_equal(colors_of(clip.merge_colors(5, 0)), merged)


def test_locks_fixed_palettes_and_importance():
    assert [255, 0, 255] in animate(MOVIE, 16, 4, lock=["f0f"]).iterate(colors=3).palette.tolist()
    fixed = animate(MOVIE, 16, palette="pico-8")
    assert np.array_equal(fixed.palette, smalti.pixelate(FRAMES[0], 4, palette="pico-8").palette)
    mask = np.zeros((48, 64))
    mask[:, :20] = 1

    def error_on_left(**arguments):
        result = colors_of(animate(MOVIE, 32, 5, saturation=1, **arguments))
        return np.abs(result.astype(int) - np.array(FRAMES)[:, ::2, ::2])[:, :, :10].mean()

    assert error_on_left(importance=mask) < 0.9 * error_on_left()


PLACE = st.integers(0, 6)
COLOR = st.sampled_from(["ff0000", "00ff00", "101010"])
EDITS = st.one_of(
    st.tuples(st.just("pin"), st.just([(2, 3)]), st.lists(PLACE, max_size=2), st.integers(0, 3)),
    st.tuples(st.just("pin"), st.just([(2, 3), (0, 0)]), st.integers(-1, 3)),
    st.tuples(st.sampled_from(["set_color", "recolor"]), PLACE, COLOR),
    st.tuples(st.sampled_from(["delete_color", "lock"]), PLACE),
    st.tuples(st.just("merge_colors"), PLACE, PLACE),
    st.sampled_from([("add_color",), ("add_color", "0000ff"), ("iterate",)]),
)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(EDITS, max_size=6))
def test_any_edits_survive_a_project_file(clip, edits):
    for name, *arguments in edits:
        try:
            clip = getattr(clip, name)(*arguments)
        except smalti.SmaltiError:
            continue
    loaded = smalti.load(encode(clip, "smalti"))
    assert np.array_equal(colors_of(loaded), colors_of(clip))
    assert (loaded.durations, loaded.plays) == ([40, 60, 80, 100], 3)


def test_the_stored_sample_opens_and_goes_on():
    clip = smalti.load((SAMPLES / "animation-v1.smalti").read_bytes())
    assert clip.durations == [40, 60, 80, 100]
    for each in (clip, clip.iterate()):
        assert (colors_of(each)[:, 1, 3] == (0, 255, 0)).all(axis=1).tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(
    "damage",
    [{"places": [0]}, {"places": [99] * 6}, {"cels": [[0, 5]]}, {"owners": [1]}, {"fps": -1}],
)
def test_a_damaged_project_is_refused(clip, damage):
    archive = read_archive(encode(clip, "smalti"))
    archive.manifest["works"]["animation"].update(damage)
    with pytest.raises(smalti.SmaltiError, match=r"damaged|fps"):
        smalti.load(write_archive(Archive(archive.manifest, archive.parts)))


def test_a_set_keeps_each_shape_and_shares_one_palette():
    clip = animate([scene(60, 30), scene(30, 60, 1), np.zeros((9, 9, 4), "u1")], 20, 5, focus=False)
    assert [cells.shape for cells in clip.frames] == [(10, 20), (20, 10), (20, 20)]
    assert len(clip.palette) == 5
    assert (clip.frames[2] == -1).all()


def test_a_clip_with_nothing_in_it():
    clip = animate([np.zeros((9, 9, 4), "u1")] * 2, 4, fps=5)
    assert not np.any(played(encode(clip, "gif"))[0])


def test_too_large_a_result_is_refused_before_any_frame_is_converted(monkeypatch):
    monkeypatch.setattr(limits, "ANIMATION_PIXELS", 4 * 16 * 12)
    with pytest.raises(smalti.SmaltiError, match="at most 16"):
        animate(MOVIE, 32, progress=pytest.fail)


def opened(data=MOVIE, edits=QUICK):
    page = Page()
    page.ask("open", {"data": data}, name="a.png", key="one", edits=edits)
    return page


def edit(page, name, **arguments):
    assert "failure" not in page.ask("edit", name=name, arguments=arguments)
    return page.of("document")[-1]


def exported(page, format="png"):
    return np.array(played(page.ask("export", format=format, settings={})["data"])[0])


def test_it_stands_in_for_pixel_art_only_when_the_source_moves():
    def style(name):
        return [{"name": "style", "arguments": {"style": name}}, *QUICK[: name != "poster"]]

    assert opened(encoded(FRAMES[0]), style("animation")).of("document")[-1]["style"] == "pixel"
    assert opened(MOVIE, style("pixel")).of("document")[-1]["style"] == "animation"
    assert edit(opened(MOVIE, style("poster")), "style", style="pixel")["style"] == "animation"


def test_a_strip_of_swatches_dropped_with_pictures_is_their_palette():
    colors = np.array([[[0, 0, 0], [255, 0, 0], [0, 0, 255], [255, 255, 255]]], np.uint8)
    files = {"0": encoded(FRAMES[0]), "1": encoded(colors), "2": encoded(FRAMES[1])}
    page = Page()
    page.ask("open", files, name="set", names=["a.png", "p.png", "b.png"], key="1", edits=QUICK)
    frame = page.of("frame")[-1]
    assert frame["total"] == 2
    assert [entry["color"] for entry in frame["palette"]] == [
        bytes(each).hex() for each in colors[0]
    ]


def test_tools_work_on_the_frame_that_they_name_and_undo():
    page = opened()
    before = exported(page)
    page.ask("cursor", frame=1)
    assert page.of("frame")[-1]["number"] == 1
    edit(page, "pin", cells=[[0, 0]], places=[-1], frame=2)
    assert exported(page)[:, 0, 0, 3].tolist() == [255, 255, 0, 255]
    edit(page, "take_color", place=0, x=0.5, y=0.6, frame=2)  # the ball is here in this frame alone
    red, green, _ = bytes.fromhex(page.of("frame")[-1]["palette"][0]["color"])
    assert red > 200 > 60 > green
    edit(page, "crop", box=[0, 0, 0.5, 1])
    assert exported(page).shape == (4, 16, 11, 4)
    page.ask("move", steps=-3)
    assert np.array_equal(exported(page), before)


def test_stop_keeps_the_frames_so_far_and_iterate_finishes(monkeypatch):
    monkeypatch.setattr(worker, "SLICE_SECONDS", 0)
    page = Page()
    page.send("open", {"data": MOVIE}, name="a.png", key="one", edits=QUICK)
    while not any(frame["converted"] == 2 for frame in page.of("frame")):
        page.worker.work()
    page.ask("stop")
    assert len(exported(page)) == 2
    shares = [
        each["fraction"] for each in page.of("progress") if each["stage"] not in ("", "Saving")
    ]
    assert shares == sorted(shares)
    page.ask("iterate")
    assert np.array_equal(exported(page), exported(opened()))


def test_an_export_can_be_stopped():
    page = opened()
    page.send("export", format="gif", settings={})
    page.ask("stop")
    assert "stopped" in json.dumps(page.of("reply")[-2]["failure"])
    assert not page.of("progress")[-1]["running"]


def test_the_library_has_the_other_edits_of_pixel_art(clip):
    shown = clip.palette[np.array(clip.frames)]
    by_hue = clip.sort_colors("hue")
    assert by_hue.palette.tolist() != clip.palette.tolist()
    assert np.array_equal(by_hue.palette[np.array(by_hue.frames)], shown)
    freed = clip.pin([(0, 0)], -1).unpin([(0, 0)], frame=1)
    assert [frame[0, 0] < 0 for frame in freed.frames] == [True, False, True, True]
    mask = np.zeros((48, 64), bool)
    mask[30:, 40:] = True
    assert clip.set_importance(mask).iterate().palette.tolist() != clip.iterate().palette.tolist()
