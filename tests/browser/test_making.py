"""From a sprite to a finished mosaic, on the real page."""

from xml.etree import ElementTree

import numpy as np
from playwright.sync_api import expect

from tests.browser.studio import Studio
from tests.browser.test_pattern import codes, crafting, on_screen, open_range
from tests.crafts.test_sprites import assert_as_drawn
from tests.support.pictures import decoded, encoded, enlarged, sprite

PHONE = {"viewport": {"width": 390, "height": 780}, "is_mobile": True, "has_touch": True}
RULER, CELL = 26, 28


def test_a_builder_swaps_a_colour_counts_a_box_and_copies_the_rest(page, site_url):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    studio = crafting(page, site_url, "bricks", data=encoded(enlarged(sprite(), 5)))
    assert_as_drawn(sprite(), studio.grid())
    before = on_screen(studio)
    studio.button("Swap a colour…").click()
    offer = page.get_by_role("group", name="Nearest").get_by_role("button").nth(1)
    old, new = studio.palette[0]["code"], offer.locator("b").inner_text()
    offer.click()
    expect(page.get_by_role("group", name="In use").locator("b").first).to_have_text(new)
    assert on_screen(studio.click("Done").set("size", 32))[new] == 4 * before[old]

    dialog = open_range(studio)
    with page.expect_file_chooser() as chooser:
        studio.button("Open quantities…").click()
    chooser.value.set_files({"name": "box.csv", "mimeType": "", "buffer": b"26,500\nWhite,400"})
    expect(dialog.get_by_role("checkbox")).to_have_count(2)
    dialog.get_by_label("How many pieces of 1", exact=True).fill("450")
    studio.button("Done").click()
    expect(page.locator(".craft-shortage")).to_contain_text("50 pieces are missing")
    assert codes(studio.wait()) == {"1", "26"}
    studio.set("piece", "tile").button("Copy BrickLink list").click()
    expect(page.locator(".message", has_text="Copied")).to_be_visible()
    wanted = ElementTree.fromstring(page.evaluate("navigator.clipboard.readText()"))
    assert {each.text for each in wanted.iter("ITEMID")} == {"3070"}
    assert sum(int(each.text) for each in wanted.iter("MINQTY")) == 50
    assert studio.download("Download LDraw model")[1].count(b"3070b.dat") == 1000


def test_cells_are_ticked_off_on_a_phone_and_remembered(open_context, site_url):
    with open_context(**PHONE) as context:
        page = context.new_page()
        studio = Studio(page, site_url).open("sprite.png", encoded(sprite(40, 12, 4)))
        studio.click("Settings").set("craft", "beads")
        grid, first = studio.grid(), studio.palette[0]
        studio.button("Make it on screen…").tap()
        chart, status = page.locator(".making canvas"), page.locator(".making output")
        expect(status).to_have_text("0 of 474 beads done")

        def cell(x, y):
            page.evaluate("new Promise(requestAnimationFrame)")
            shown = decoded(chart.screenshot(), "RGB")[RULER + y * CELL :, RULER + x * CELL :]
            return shown[3 : CELL - 3, 3 : CELL - 3]

        def tap(x, y):
            chart.tap(position={"x": RULER + (x + 0.5) * CELL, "y": RULER + (y + 0.5) * CELL})

        (y, x), (other_y, other_x) = (np.argwhere(grid[:8, :8] == n)[0].tolist() for n in (0, 1))
        assert bytes(cell(x, y)[0, 0]).hex() == first["color"]
        assert cell(x, y).std(axis=(0, 1)).max() > 10  # its symbol
        page.locator(".making-key button", has_text=first["code"]).tap()
        assert cell(other_x, other_y).min() > 170
        tap(other_x, other_y)
        tap(x, y)
        expect(status).to_have_text(f"1 of {(grid == 0).sum()} beads done")
        page.get_by_label("Highlight a board").select_option("Board 2")
        studio.button("Tick these").tap()
        done = 1 + (grid[:, 29:] == 0).sum()
        expect(status).to_have_text(f"{done - 1} of {done - 1} beads done")

        page.reload()
        Studio(page).wait().click("Settings").unfold("Pattern").button("Make it on screen…").tap()
        expect(status).to_have_text(f"{done} of 474 beads done")
        page.get_by_role("application", name="Chart").focus()
        for key in ["ArrowDown"] * 11 + ["ArrowLeft"] * 9 + ["Space"]:
            page.keyboard.press(key)
        expect(status).to_have_text(f"{done + 1} of 474 beads done")
