"""On a phone, every control of every style, drawer and dialog suits a finger."""

import pytest
from playwright.sync_api import expect

from tests.animation.clips import movie, rolling
from tests.browser.studio import Studio
from tests.support.pictures import encoded, scene

SCREENS = {"width": 750, "height": 342}, {"width": 390, "height": 664}
SMALL = """() => [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(
        "a, button, select, textarea, input:not(.unseen), summary, [role=slider]")]
    .filter((each) => each.checkVisibility({ visibilityProperty: true }))
    .filter((each) => {
        const { width, height } = (each.closest("label") ?? each).getBoundingClientRect();
        return Math.min(width, height) < 43.5;
    }).map((each) => each.outerHTML.slice(0, 90))"""


@pytest.fixture(scope="module")
def phone(open_context, site_url):
    with open_context(viewport=SCREENS[-1], has_touch=True, is_mobile=True) as context:
        yield Studio(context.new_page(), site_url)


def assert_all_suit_a_finger(phone):
    for screen in SCREENS:
        phone.page.set_viewport_size(screen)
        assert phone.page.evaluate(SMALL) == []


def open_drawer(phone, name):
    tab = phone.page.locator("#dock").get_by_role("button", name=name)
    if tab.get_attribute("aria-pressed") != "true":
        tab.click()


def choose_goal(phone, label):
    phone.page.locator(".goal-button:visible").click()
    phone.page.locator("dialog").get_by_role("button", name=label).click()
    phone.wait()


def test_the_frames_of_an_animation(phone):
    phone.open("ball.gif", movie(rolling(scene(48, 96), 4)[0], "GIF"))
    expect(phone.button("Frame 4")).to_be_visible()
    assert_all_suit_a_finger(phone)
    open_drawer(phone, "Settings")
    assert phone.page.locator("#result").bounding_box()["height"] >= 664 / 3


def test_a_drawing_has_its_tones_first_and_takes_an_ink(phone):
    phone.open("scene.png", encoded(scene()))
    open_drawer(phone, "Settings")
    phone.unfold("Research")
    choose_goal(phone, "Drawing")
    expect(phone.page.get_by_role("slider", name="Midtones")).to_be_in_viewport(ratio=1)
    assert_all_suit_a_finger(phone)
    open_drawer(phone, "Colours")
    phone.page.get_by_label("Hex code").fill("#102060")
    assert phone.press("Enter").palette[0]["color"] == "102060"
    assert_all_suit_a_finger(phone)
    phone.swatch(1).click()
    expect(phone.page.get_by_label("Hex code")).to_be_disabled()


def test_the_dialogs(phone):
    choose_goal(phone.open("scene.png", encoded(scene())), "Beads")
    open_drawer(phone, "Settings")
    phone.unfold("Pattern")
    for name in ("Colours I have", "Swap a colour", "Make it on screen", "More exports", "Help"):
        if name == "Help":
            open_drawer(phone, "More")
        phone.page.get_by_role("button", name=name).click()
        expect(phone.page.locator("dialog > .stack :is(button, a)").first).to_be_attached()
        if name == "Colours I have":
            expect(phone.page.locator(".craft-color").first).to_be_visible()
        assert_all_suit_a_finger(phone)
        phone.button("Close").click()


def test_nothing_lies_over_the_corners_of_the_crop(phone):
    square = scene(96, 96)
    phone.open("square.png", encoded(square))
    open_drawer(phone, "Crop")
    expect(phone.page.locator("#result")).to_be_hidden()
    for corner in (0, 0), (1, 0), (0, 1), (1, 1):
        point = phone.point("source", *corner)
        found = phone.page.evaluate("([x, y]) => document.elementFromPoint(x, y).id", point)
        assert found == "source"
