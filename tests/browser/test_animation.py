"""Animations, sets and videos on the real page."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.animation.clips import movie, played, rolling
from tests.browser.studio import Studio
from tests.support.pictures import decoded, encoded, scene

MOVIE = movie(rolling(scene(96, 72), 4)[0], "GIF", duration=[50, 100, 150, 200], loop=0)
# One second of VP8: a red square crosses a blue ground. Like any recording, it states no length.
VIDEO = Path(__file__).parents[1] / "samples" / "animation-video.webm"


@pytest.fixture
def tab(page, site_url):
    return Studio(page, site_url)


def frames_of(tab):
    return np.array(played(tab.download("Save GIF")[1])[0])


def test_an_animation_plays_is_edited_and_comes_back(tab):
    expect(tab.page.get_by_role("button", name="Animation")).to_have_count(0)
    tab.open("ball.gif", MOVIE)
    counter = tab.page.locator("[name=frame-number]")
    expect(counter).not_to_have_text("1 / 4")
    name, data = tab.download("Save GIF")
    before, durations = played(data)
    assert (name, durations) == ("ball-64x48.gif", [50, 100, 150, 200])
    assert np.array_equal(played(tab.download()[1])[0], before)

    tab.button("Frame 2").click()
    for key in ("ArrowRight", ".", ","):
        tab.page.keyboard.press(key)
    expect(counter).to_have_text("3 / 4")
    colors = np.array([list(bytes.fromhex(entry["color"])) for entry in tab.palette])
    assert np.array_equal(colors[tab.grid()], before[2][..., :3])
    tab.click("Transparent pencil").drag(tab.cell(2, 2))
    tab.page.get_by_label("Pin on all frames").check()
    tab.drag(tab.cell(5, 2))
    pinned = frames_of(tab)
    assert pinned[:, 2, 2, 3].tolist() == [255, 255, 0, 255]
    assert not pinned[:, 2, 5, 3].any()
    tab.press("Control+z")
    assert frames_of(tab)[:, 2, 5, 3].all()
    tab.set("fps", 4)
    assert [f["duration"] for f in json.loads(tab.export("Sheet's JSON")[1])["frames"]] == [250] * 4

    kept = frames_of(tab)
    tab.evaluate("await modules['storage/autosave.js'].allSaved()")
    tab.page.reload()
    assert np.array_equal(frames_of(tab.wait()), kept)

    tab.button("Frame 2").click()
    tab.button("Open this frame alone").click()
    expect(tab.page.locator("#document-name")).to_have_text("ball-2.png")
    assert tab.wait().evaluate("return state.style") == "pixel"
    expect(tab.button("Play")).to_have_count(0)


def test_pictures_dropped_together_share_a_palette(tab):
    pictures = {"b10.png": scene(30, 60, 1), "b9.png": scene(60, 30)}
    tab.drop({name: encoded(picture) for name, picture in pictures.items()})
    tab.button("Frame 2").click()
    tab.wait()
    expect(tab.button("Frame 2")).to_have_attribute("title", "b10")
    name, data = tab.download("Save all")
    file = zipfile.ZipFile(io.BytesIO(data))
    assert (name, file.namelist()) == ("b-64x64.zip", ["frames.json", "b9.png", "b10.png"])
    wide, tall = (decoded(file.read(each), "RGB") for each in file.namelist()[1:])
    assert (wide.shape, tall.shape) == ((32, 64, 3), (64, 32, 3))
    used = {bytes(color).hex() for picture in (wide, tall) for color in picture.reshape(-1, 3)}
    assert used <= {entry["color"] for entry in tab.palette}

    tab.open(
        "long.gif", movie([np.full((1, 1), n % 2 * 255, "u1") for n in range(601)], "GIF"), "error"
    )
    assert "600 frames" in tab.messages
    assert tab.download("Save all")[1] == data


def test_a_video_is_decoded_by_the_browser(tab):
    tab.open("broken.mp4", b"no video", "error")
    assert "cannot play broken.mp4" in tab.messages
    tab.open(VIDEO)
    frames, durations = played(tab.download("Save GIF")[1])
    assert 10 <= len(frames) <= 14
    assert set(durations) == {80}
    places = [np.nonzero(frame[..., 0] > 150)[1].mean() for frame in frames]
    assert places == sorted(places)
    assert places[-1] - places[0] > 25


def test_a_slow_video_does_not_replace_a_picture_that_was_dropped_after_it(tab):
    tab.open("first.png", encoded(scene()))
    tab.evaluate(
        """const { openFile } = modules["engine/opening.js"];
        const files = argument.map(([name, bytes]) => new File([new Uint8Array(bytes)], name));
        const held = Promise.withResolvers();
        const { toBlob } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.toBlob = function (...request) {
            held.promise.then(() => toBlob.apply(this, request));
        };
        await Promise.all([openFile(files[0]), openFile(files[1]).then(held.resolve)]);""",
        [["slow.webm", list(VIDEO.read_bytes())], ["last.png", list(encoded(scene()))]],
    )
    assert tab.wait().page.title() == "last.png – Smalti"


def test_thumbnails_are_drawn_as_they_come_into_view(tab):
    tab.page.emulate_media(reduced_motion="reduce")  # so that it does not play
    tab.set("size", 8, wait=False)
    tab.open("long.gif", movie([np.full((8, 8), 4 * n, "u1") for n in range(60)], "GIF"))
    first, last = (tab.button(f"Frame {n}").locator("canvas") for n in (1, 60))
    expect(first).to_have_attribute("width", "8")
    expect(last).to_have_attribute("width", "1")
    last.scroll_into_view_if_needed()
    expect(last).to_have_attribute("width", "8")
