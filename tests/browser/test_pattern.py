"""Patterns on the real page."""

import csv
import io
from collections import Counter

import numpy as np
from playwright.sync_api import expect

from smalti.crafts.ranges import load_range
from tests.browser.studio import Studio
from tests.formats.pattern.reading import legend_of, read_pattern
from tests.support.pictures import decoded, encoded, scene

PICTURE = encoded(scene())


def crafting(page, url, craft, name="scene.png", data=PICTURE):
    return Studio(page, url).open(name, data).set("craft", craft)


def codes(studio):
    return {entry["code"] for entry in studio.palette}


def on_screen(studio):
    """Counts by code."""
    palette = studio.palette
    return Counter(palette[place]["code"] for place in studio.grid().ravel() if place >= 0)


def printed_counts(data):
    return {row[0]: int(row[2].replace(",", "")) for row in legend_of(read_pattern(data)).values()}


def open_range(studio):
    studio.page.get_by_role("button", name="Colours I have").click()
    return studio.page.get_by_role("dialog")


def test_a_stitcher_sizes_edits_and_prints(page, site_url):
    studio = Studio(page, site_url).open("scene.png", PICTURE)
    expect(page.locator("[name=craft]")).to_be_hidden()
    studio.unfold("Pattern")
    expect(studio.button("Download pattern PDF")).to_be_hidden()
    studio.set("craft", "cross-stitch")
    assert codes(studio) <= {each.code for each in load_range("dmc").swatches}
    expect(page.get_by_label("Remove lone stitches")).to_be_checked()
    assert page.locator("[name=range] option:enabled").all_inner_texts() == ["DMC threads"]

    studio.set("unit", "in").set("craft_width", 4).set("fabric_count", 18)
    expect(page.locator(".craft-measures")).to_have_text(
        "72 × 54 stitches 10.2 × 7.6 cm (4.0 × 3.0 in)"
    )
    page.get_by_label("Across", exact=True).fill("90")
    page.keyboard.press("Enter")
    assert "28.4 in or less" in studio.wait("error").messages
    expect(page.get_by_label("Across", exact=True)).to_have_value("4")

    page.get_by_label("Hex code").fill("#e01d40")
    studio.press("Enter").set("paper", "letter")
    expect(page.locator(".palette-note")).to_contain_text("666 Bright Red")
    name, data = studio.download("Download pattern PDF")
    assert name == "scene-pattern.pdf"
    assert read_pattern(data)[0].size == (612, 792)
    assert printed_counts(data) == on_screen(studio)
    rows = csv.DictReader(io.StringIO(studio.export("Shopping list CSV")[1].decode()))
    assert {row["code"]: int(row["stitches"]) for row in rows} == on_screen(studio)

    studio.set("craft", "none")
    assert codes(studio) <= {"", "666"}
    expect(studio.button("Download pattern PDF")).to_be_hidden()


def test_unticked_colours_stay_out_of_this_picture_and_the_next(page, site_url):
    studio = crafting(page, site_url, "beads").set("range", "hama")
    lacking = sorted(codes(studio))[:3]
    dialog = open_range(studio)
    dialog.get_by_role("button", name="Untick these").click()
    expect(studio.button("Done")).to_be_disabled()
    studio.button("Tick these").click()
    dialog.get_by_label("Find colours").fill(", ".join(lacking).replace("H0", "h"))
    expect(dialog.get_by_role("checkbox")).to_have_count(3)
    studio.button("Untick these").click()
    studio.button("Done").click()
    expect(studio.button("Colours I have (62 of 65)…")).to_be_visible()
    assert not codes(studio.wait()) & set(lacking)
    assert set(lacking) <= codes(studio.press("Control+z"))
    studio.press("Control+Shift+z").open("next.png", encoded(scene(90, 70)))
    assert not codes(studio) & set(lacking)
    assert all(code.startswith("H") for code in codes(studio))

    styles = page.get_by_role("group", name="Style")  # another style carries no craft over
    styles.get_by_role("button", name="Poster").click()
    studio.wait().open("third.png", PICTURE)
    styles.get_by_role("button", name="Pixel art").click()
    studio.wait().set("craft", "beads").set("range", "hama")
    expect(studio.button("Colours I have (62 of 65)…")).to_be_visible()


def test_a_chart_of_ones_own_stays_text(page, site_url):
    name = "<img src=x> \"Crème\" & 'co'"
    file = io.StringIO()
    rows = [("=A1", name + " 🌸", "#203040"), ("<b>", "Ciel", "#90b0e0")]
    csv.writer(file).writerows([("code", "name", "hex"), *rows])
    studio = crafting(page, site_url, "bricks", "l'été & <i>🌸.png")

    def choose(data):
        with page.expect_file_chooser() as chooser:
            studio.button("Open my own chart…").click()
        chooser.value.set_files({"name": "mine.csv", "mimeType": "", "buffer": data})

    choose(b"code,name,hex\nA,B,#123456\nC,D,nope\n")
    expect(page.locator(".message")).to_contain_text("line 3")
    expect(page.locator("[name=range]")).to_have_value("lego")
    choose(file.getvalue().encode("utf-16"))
    expect(page.locator("[name=range]")).to_have_value("own")
    assert "=A1" not in codes(studio.wait().set("range", "lego"))
    assert codes(studio.set("range", "own")) == {"=A1", "<b>"}
    expect(open_range(studio).get_by_label(f"=A1 {name} 🌸")).to_be_checked()
    studio.press("Escape")
    pages = read_pattern(studio.download("Download pattern PDF")[1])
    assert pages[0].words[0][0] == "l'été & <i>"
    assert ["=A1", name] in [row[:2] for row in legend_of(pages).values()]
    assert b'"\'=A1"' in studio.download("Download shopping list")[1]


def test_the_preview_shades_each_craft_but_not_bare_cells_or_the_png(page, site_url):
    half = np.full((40, 40, 4), (200, 60, 60, 255), np.uint8)
    half[:, 20:, 3] = 0
    studio = crafting(page, site_url, "beads", data=encoded(half)).set("size", 8)

    def cell(x):
        page.mouse.move(0, 0)
        page.evaluate("new Promise(requestAnimationFrame)")
        left, top = studio.cell(x, 3)
        clip = {"x": left - 20, "y": top - 20, "width": 40, "height": 40}
        return decoded(page.screenshot(clip=clip), "L").astype(float)

    bare, looks = cell(6), []
    for craft in ("cross-stitch", "bricks", "beads"):
        studio.set("craft", craft)
        looks.append(cell(1) - cell(1).mean())
        assert looks[-1].std() > 3
    assert np.abs(np.corrcoef([look.ravel() for look in looks]) - np.eye(3)).max() < 0.7
    assert len(np.unique(studio.pixels()[:, :4].reshape(-1, 4), axis=0)) == 1
    studio.set("textured", False)
    assert cell(1).std() == 0
    assert np.array_equal(cell(6), bare)


def test_the_first_pdf_can_be_made_offline(page, server):
    studio = crafting(page, server.url, "bricks").set("unit", "boards").set("craft_width", 1)
    page.wait_for_selector("body[data-offline=ready]")
    server.stop()
    page.reload()
    studio.wait().unfold("Pattern")
    expect(page.locator(".craft-measures")).to_contain_text("32 × 32 plates on 1 × 1 baseplate")
    assert printed_counts(studio.download("Download pattern PDF")[1]) == on_screen(studio)
