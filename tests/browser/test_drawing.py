"""Drawings on the real page."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import smalti
from smalti.drawing.artwork import DrawingArt, color_ramp
from smalti.drawing.painting import paint
from smalti.formats.drawing.smv import write_smv
from smalti.steps import complete
from tests.drawing.pictures import SAMPLE, head, one_edge
from tests.support.pictures import encoded


def grey(data):
    return np.asarray(Image.open(io.BytesIO(data)).convert("L"), float)


@pytest.fixture
def studio(tab):
    """A photo drawn with the default settings."""
    styles = tab.page.get_by_role("group", name="Style")
    if tab.page.get_attribute("body", "data-state") != "empty":
        styles.get_by_role("button", name="Pixel art").click()  # or the settings would carry over
    tab.open("head.png", encoded(head()))
    styles.get_by_role("button", name="Drawing").click()
    return tab.wait()


def smv(studio):
    return studio.download("Save .smv")[1]


def on_screen(studio):
    return grey(studio.page.locator("#result").screenshot())


def until(studio, condition):
    for _ in range(100):
        if condition(on_screen(studio)):
            return
        studio.page.wait_for_timeout(200)
    pytest.fail("the result pane never showed it")


def test_the_page_agrees_with_the_library_and_shows_the_size(studio):
    name, data = studio.download("Save .smv")
    assert name == "head.smv"
    expect(studio.page.locator("#result-label")).to_contain_text(f"{len(data) / 1000:.2f} kB")
    native = smalti.vectorize(head())
    assert len(data) == pytest.approx(len(native.to_bytes()), rel=0.05)
    assert np.abs(studio.pixels()[..., :3] - np.asarray(native.to_image(), float)).mean() < 2
    studio.set("budget", 0.5)
    assert len(smv(studio)) <= 500 < len(data)


def test_tone_handles_and_undo(studio):
    before, automatic = smv(studio), studio.page.get_by_label("Automatic")
    handle = studio.page.get_by_role("slider", name="Highlights")
    start, box = int(handle.get_attribute("aria-valuenow")), handle.bounding_box()
    x, y = box["x"] + 9, box["y"] + 9
    studio.drag((x, y), (x - 20, y), (x - 50, y))
    assert int(handle.get_attribute("aria-valuenow")) < start - 15
    expect(automatic).not_to_be_checked()
    assert smv(studio) != before
    studio.press("Control+z")
    expect(automatic).to_be_checked()
    assert smv(studio) == before

    handle.focus()
    studio.press("Home")  # it pushes the other two ahead of it
    assert studio.evaluate("return state.frame.tones") == pytest.approx([0, 0.01, 0.02])
    automatic.check()
    assert smv(studio.wait()) == before


def test_stages_can_be_viewed_and_zoom_stays_sharp(studio):
    def flat_share(screen):
        return np.isin(screen[150:-150, 50:-50], (28, 148, 247)).mean()

    studio.button("Sharpened").click()
    until(studio, lambda screen: flat_share(screen) < 0.1)
    studio.button("Shapes").click()
    until(studio, lambda screen: flat_share(screen) > 0.85)
    studio.page.get_by_role("group", name="Stage").get_by_role("button", name="Drawing").click()
    until(studio, lambda screen: 0.1 < flat_share(screen) < 0.85)
    studio.set("softness", 0)
    for _ in range(4):
        studio.button("Zoom in").click()
    # The frame is now enlarged about nine times, so only curves drawn again can step like this.
    until(studio, lambda screen: (np.abs(np.diff(screen[50:-50, 20:-20])) > 80).sum() > 100)


def test_crop_and_autosave(studio):
    studio.open("wide.png", encoded(np.pad(head(), ((0, 0), (0, 80), (0, 0)), "edge")))
    studio.unfold("Picture").click("Crop to face")
    before = smv(studio.set("paper", "#ffeecc"))
    assert smalti.load(before).to_image().width <= 80
    studio.evaluate("await modules['storage/autosave.js'].allSaved()")
    studio.page.reload()
    assert smv(studio.wait()) == before


def test_a_dropped_file_is_drawn_and_a_bad_one_loses_nothing(tab):
    data = SAMPLE.read_bytes()
    tab.drop({"sample.smv": data})
    expect(tab.page.locator("#document-name")).to_have_text("sample.smv", timeout=60_000)
    expected = np.asarray(smalti.load(data).to_image(), float)
    assert np.abs(tab.wait().pixels()[..., :3] - expected).max() <= 2
    for bad, message in ((data[:300], "cut off"), (data[:-1] + b"?", "damaged"), (b"", "not a")):
        tab.drop({"bad.smv": bad})
        expect(tab.page.locator(".message p", has_text=f"bad.smv is {message}")).to_be_visible()
    assert "cut off" in tab.open("bad.smv", data[:300], state="error").messages
    assert smv(tab) == data


@pytest.mark.parametrize("soft", [False, True])
def test_a_browser_draws_the_svg_as_the_engine_does(browser, tmp_path, soft):
    drawing = smalti.load(SAMPLE)
    drawing.save(tmp_path / "a.svg", scale=6, soft=soft)
    page = browser.new_page(viewport={"width": 480, "height": 480})
    page.goto((tmp_path / "a.svg").as_uri())
    seen = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), float)
    page.close()
    stored = drawing._state.drawing
    flat = color_ramp(stored.ink, stored.paper)[complete(paint(stored.shapes, None, (480, 480)))]
    from_flat, from_soft = (np.abs(seen - each).mean() for each in (flat, drawing.to_image(6)))
    near, far = (from_soft, from_flat) if soft else (from_flat, from_soft)
    assert near < (3 if soft else 0.7)
    assert near < far / 2


def test_a_soft_edge_in_an_svg_has_no_hairline(browser, tmp_path):
    edge = DrawingArt(
        one_edge(1, 120, 40, top=50, bottom=67), (120, 40), (0, 0, 0), (255, 255, 255)
    )
    smalti.load(complete(write_smv(edge))).save(tmp_path / "a.svg", scale=3, soft=True)
    page = browser.new_page(viewport={"width": 360, "height": 120})
    page.goto((tmp_path / "a.svg").as_uri())
    steps = np.diff(grey(page.screenshot())[30:-30])
    page.close()
    assert steps.sum(axis=1).min() > 240
    assert steps.min() > -5
