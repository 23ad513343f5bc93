"""From the first screen to a saved file, by touch, and the layout of small screens."""

import io
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from smalti.studio.goals import GOALS
from tests.browser.studio import ASTRONAUT, Studio
from tests.support.pictures import decoded, encoded, scene

UPRIGHT, SIDEWAYS = {"width": 390, "height": 664}, {"width": 750, "height": 342}
TABLETS = {"width": 820, "height": 1180}, {"width": 1024, "height": 768}
TOUCH = {"has_touch": True, "is_mobile": True, "device_scale_factor": 2}
BOTH_WAYS = pytest.mark.parametrize("screen", [UPRIGHT, SIDEWAYS], ids=["upright", "sideways"])

SMALL_TARGETS = """() =>
    [...document.querySelectorAll("button, select, input:not(.unseen), summary")]
    .filter((each) => each.checkVisibility({ visibilityProperty: true }))
    .filter((each) => {
        const { width, height } = (each.closest("label") ?? each).getBoundingClientRect();
        return Math.min(width, height) < 43.5;
    }).map((each) => each.outerHTML.slice(0, 90))"""


def tap(page, target):
    """Where it is: a user who had to scroll would need another gesture."""
    expect(target).to_be_in_viewport(ratio=1)
    expect(target).to_be_enabled()
    box = target.bounding_box()
    page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


@pytest.fixture
def saved_in_three_taps(open_context, site_url, screen):
    def save(goal, button):
        with open_context(viewport=screen, **TOUCH) as context:
            studio = Studio(page := context.new_page(), site_url)
            with page.expect_file_chooser() as choosing:
                tap(page, page.get_by_role("button", name=goal))
            choosing.value.set_files(ASTRONAUT)
            with page.expect_download() as saving:
                tap(page, studio.button(button))  # as soon as it can be, while the run goes on
            return Path(saving.value.path()).read_bytes()

    return save


@BOTH_WAYS
def test_an_avatar_is_a_sharp_enlargement_of_the_face(saved_in_three_taps):
    pixels = decoded(saved_in_three_taps("Avatar", "Download PNG"), "RGB")
    assert pixels.shape == (528, 528, 3)
    assert np.array_equal(pixels, pixels[::11, ::11].repeat(11, 0).repeat(11, 1))
    red, green, blue = pixels.astype(int).T
    assert ((red > 180) & (green < 130) & (blue < 90)).mean() < 0.02  # the orange suit is a fifth


@BOTH_WAYS
def test_a_sprite_is_cut_out_at_its_true_size(saved_in_three_taps):
    alpha = decoded(saved_in_three_taps("Game sprite", "Download PNG"))[..., 3]
    assert max(alpha.shape) == 48
    assert (alpha[4, 4], alpha[4, -4], alpha[32, len(alpha[0]) // 3]) == (0, 0, 255)


@BOTH_WAYS
def test_a_bead_pattern_is_its_pdf(saved_in_three_taps):
    pdf = PdfReader(io.BytesIO(saved_in_three_taps("Beads", "Download PDF")))
    assert "58 wide × 58 high, 3,364 beads" in pdf.pages[0].extract_text()


def test_the_cards_show_without_the_engine(page, server):
    server.faults = {".wasm": lambda data: data[:1000]}
    Studio(page, server.url)
    expect(page.locator("#goals .card img")).to_have_count(2 * len(GOALS))
    page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
    expect(page.locator("#goals .card").last).to_be_in_viewport(ratio=1)


@pytest.fixture(scope="module")
def phone(open_context, site_url):
    with open_context(viewport=UPRIGHT, **TOUCH) as context:
        page = context.new_page()
        # Chromium on Linux has no share sheet.
        page.add_init_script(
            """navigator.canShare = () => true;
            navigator.share = async ({ files }) => { globalThis.shared = files[0]; };"""
        )
        yield Studio(page, site_url).open()


def choose_goal(studio, label):
    studio.page.locator(".goal-button:visible").click()
    studio.page.locator("dialog").get_by_role("button", name=label).click()
    return studio.wait()


def picture_box(studio):
    studio.evaluate("await new Promise((go) => requestAnimationFrame(() => setTimeout(go)))")
    return (*studio.point("result", 0, 0), *studio.point("result", 1, 1))


@pytest.mark.parametrize("screen", [UPRIGHT, SIDEWAYS, *TABLETS], ids=str)
def test_the_result_is_large_and_stays_whole_and_targets_suit_a_finger(phone, screen):
    page = phone.page
    page.set_viewport_size(screen)
    pane = page.locator("#result").bounding_box()
    _, top, _, bottom = picture_box(phone)
    assert bottom - top >= 0.55 * screen["height"]
    small = page.evaluate(SMALL_TARGETS)
    if screen not in TABLETS:
        assert pane["width"] * pane["height"] >= 0.55 * screen["width"] * screen["height"]
        for tab in ("Crop", "Importance", "Pencil", "Colours", "More", "Settings"):
            tap(page, page.locator("#dock").get_by_role("button", name=tab))
            small += page.evaluate(SMALL_TARGETS)
    assert small == []
    left, top, right, bottom = picture_box(phone.set("size", 40 + screen["width"] % 7))
    pane = page.locator("#result").bounding_box()
    assert 0 <= pane["x"] <= left < right <= pane["x"] + pane["width"] <= screen["width"]
    assert 0 <= pane["y"] <= top < bottom <= pane["y"] + pane["height"] <= screen["height"]
    expect(phone.button("Download PNG")).to_be_in_viewport(ratio=1)
    if screen not in TABLETS:
        phone.click("Settings")


def test_a_tap_flips_to_the_source_and_a_hold_compares(phone):
    page, source = phone.page, phone.page.locator("#source")
    page.set_viewport_size(UPRIGHT)
    tap(page, phone.button("Show source"))
    expect(source).to_be_visible()
    phone.button("Show result").press("Enter")
    expect(source).to_be_hidden()
    phone.button("Show source").hover()
    page.mouse.down()
    expect(source).to_be_visible()
    page.wait_for_timeout(400)
    page.mouse.up()
    expect(source).to_be_hidden()


def test_every_goal_leads_with_its_controls_and_outlasts_the_picture(phone):
    page = phone.page
    page.set_viewport_size(UPRIGHT)
    enlarged = np.random.default_rng(1).integers(0, 2, (9, 12, 3), np.uint8) * 255
    phone.open("art.png", encoded(enlarged.repeat(8, 0).repeat(8, 1))).click("Settings")
    for goal in GOALS.values():
        choose_goal(phone, goal.label)
        expect(phone.button(f"Download {goal.format.upper()}")).to_be_in_viewport(ratio=1)
        expect(page.locator("#dock button")).to_have_count(len(goal.tools) + 3)
        for name in goal.controls:
            first = page.locator(f"#settings > .stack :is([name={name}], .{name})")
            expect(first).to_have_count(1, timeout=5000)
    assert np.array_equal(phone.pixels()[..., :3], enlarged)

    choose_goal(phone, "Avatar").set("size", 20).open("next.png", encoded(scene()))
    phone.click("Share")
    page.wait_for_function("() => globalThis.shared")
    shared = page.evaluate("async () => [...new Uint8Array(await shared.arrayBuffer())]")
    assert decoded(bytes(shared)).shape == (520, 520, 4)
    page.reload()
    expect(page.locator(".goal-button:visible")).to_contain_text("Avatar")
