"""A message about a change offers Undo, for as long as Undo would take that change back."""

from playwright.sync_api import expect

from tests.animation.clips import movie, rolling
from tests.support.pictures import encoded, scene

MOVIE = movie(rolling(scene(96, 72), 4)[0], "GIF")


def message(tab, words):
    return tab.page.locator(".message", has_text=words)


def undo_in(tab, words):
    return message(tab, words).get_by_role("button", name="Undo")


def choose_goal(tab, label):
    tab.page.locator(".goal-button:visible").click()
    tab.page.locator("dialog").get_by_role("button", name=label).click()
    return tab.wait()


def test_a_displaced_colour_is_taken_back(tab):
    tab.open("scene.png", encoded(scene())).page.get_by_label("Hex code").fill("ff00aa")
    before = tab.press("Enter").palette
    choose_goal(tab, "Retro console")
    undo_in(tab, "lacks your colour #ff00aa").click()
    assert tab.wait().palette == before
    expect(message(tab, "lacks")).to_have_count(0)


def test_a_shortage_is_taken_back(tab):
    choose_goal(tab.open("scene.png", encoded(scene())), "Bricks").unfold("Pattern")
    before = tab.palette
    tab.page.get_by_role("button", name="Colours I have").click()
    with tab.page.expect_file_chooser() as chooser:
        tab.button("Open quantities…").click()
    chooser.value.set_files({"name": "box.csv", "mimeType": "", "buffer": b"26,5\nWhite,4"})
    expect(tab.page.locator("dialog").get_by_role("checkbox")).to_have_count(2)
    tab.click("Done")
    undo_in(tab, "are missing").click()
    assert tab.wait().palette == before
    choose_goal(tab, "No goal")


def test_the_offer_ends_with_the_next_change_and_an_opening_has_none(tab):
    choose_goal(tab.open("ball.gif", MOVIE), "Beads")
    undo_in(tab, "frame 1 of 4").click()
    expect(tab.wait().button("Frame 4")).to_be_visible()

    choose_goal(tab, "Beads")
    expect(undo_in(tab, "frame 1 of 4")).to_be_visible()
    tab.set("colors", 5, wait=False)
    assert undo_in(tab, "frame 1 of 4").count() == 0

    tab.wait().open("again.gif", MOVIE)
    expect(message(tab, "frame 1 of 4")).to_be_visible()
    assert undo_in(tab, "frame 1 of 4").count() == 0
