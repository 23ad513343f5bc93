"""Every tool, with real mouse, pen, touch and keyboard events."""

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.ndimage import label

from tests.browser.studio import Studio
from tests.support.pictures import decoded, encoded

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}


@pytest.fixture
def studio(tab):
    """One tab for all, on a fresh document."""
    return tab.open().set("size", 32).set("dither", "none").click("Move").press("0")


def pinned(studio):
    return {(x, y) for y, x in np.argwhere(studio.grid("pins")).tolist()}


def test_a_fast_pencil_stroke_has_no_gaps_and_changes_nothing_far_away(studio):
    before = studio.pixels()
    studio.swatch(15).click()
    studio.press("b").drag(studio.cell(2, 2), studio.cell(11, 2), wait=False).wait()
    assert pinned(studio) == {(x, 2) for x in range(2, 12)}
    assert (studio.grid()[2, 2:12] == 15).all()
    assert np.array_equal(studio.pixels()[5:], before[5:])

    studio.press("e").drag(studio.cell(2, 2), studio.cell(6, 2))
    assert pinned(studio) == {(x, 2) for x in range(7, 12)}
    assert not pinned(studio.click("Free all"))


def test_a_stroke_shows_while_the_button_is_still_down(studio):
    studio.swatch(0).click()
    studio.press("b").page.mouse.move(*studio.cell(24, 3))
    studio.page.mouse.down()
    studio.page.mouse.move(*studio.cell(28, 3))
    x, y = studio.cell(25, 3)
    shot = studio.page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})
    studio.page.mouse.up()
    assert decoded(shot, "RGB").tobytes().hex() == studio.wait().palette[0]["color"]


def test_line_fill_and_transparency(studio):
    studio.press("l").drag(studio.cell(1, 1), studio.cell(20, 3), studio.cell(6, 6))
    assert pinned(studio) == {(step, step) for step in range(1, 7)}

    before = studio.grid()
    areas, _ = label(before == before[5, 25])
    studio.swatch(0).click()
    studio.press("g").drag(studio.cell(25, 5))
    assert (studio.grid()[areas == areas[5, 25]] == 0).all()

    studio.press("t").press("]").drag(studio.cell(10, 20))
    studio.press("[")
    assert np.argwhere(studio.pixels()[..., 3] == 0).tolist() == [
        [20, 10],
        [20, 11],
        [21, 10],
        [21, 11],
    ]


def test_several_swatches_restrict_pixels_to_those(studio):
    studio.swatch(0).click()
    studio.swatch(15).click(modifiers=["Shift"])
    studio.press("b").drag(studio.cell(0, 20), studio.cell(31, 20))
    assert set(studio.grid()[20]) == {0, 15}


def test_the_eyedropper_selects_on_the_result_and_takes_from_the_source(studio):
    place = studio.grid()[25, 8]
    studio.press("i").drag(studio.cell(8, 25))
    expect(studio.swatch(place)).to_have_attribute("aria-pressed", "true")
    studio.drag(studio.point("source", 0.95, 0.75))
    assert studio.palette[place]["locked"]
    assert max(bytes.fromhex(studio.palette[place]["color"])) < 70


def test_the_palette_is_edited_locked_merged_and_sorted(studio):
    studio.swatch(3).click()
    hex_code = studio.page.get_by_label("Hex code")
    hex_code.fill("#12ab34")
    hex_code.press("Enter")
    studio.wait().click("Refit the picture to this colour").set("size", 20)
    assert [entry["color"] for entry in studio.palette if entry["locked"]] == ["12ab34"]
    assert len(studio.click("Add a colour").palette) == 17
    expect(studio.swatch(16)).to_have_attribute("aria-pressed", "true")
    studio.swatch(5).click()
    assert len(studio.click("Delete colour").palette) == 16
    studio.swatch(1).click()
    studio.swatch(2).click(modifiers=["Shift"])
    assert len(studio.click("Merge selected colours").palette) == 15

    before = studio.pixels()
    studio.page.get_by_label("Sort colours").select_option("use")
    counts = [entry["count"] for entry in studio.wait().palette]
    assert counts == sorted(np.bincount(studio.grid().ravel(), minlength=15), reverse=True)
    assert np.array_equal(studio.pixels(), before)
    studio.swatch(0).hover()
    expect(studio.page.locator(".palette-note")).to_contain_text(f"{counts[0]} pixels")

    indices = studio.grid()
    studio.swatch(0).click()
    hex_code.fill("ff00ff")
    hex_code.press("Enter")
    assert studio.wait().palette[0]["color"] == "ff00ff"
    assert np.array_equal(studio.grid(), indices)
    assert (studio.pixels()[indices == 0] == (255, 0, 255, 255)).all()
    studio.set("colors", 16)


def test_a_colour_from_the_picker_goes_only_where_it_is_drawn(studio):
    before = studio.pixels()
    studio.press("b").page.get_by_label("Draw in").fill("#ff00aa")
    assert np.array_equal(studio.wait().pixels(), before)
    after = studio.drag(studio.cell(2, 2), studio.cell(5, 2)).pixels()
    assert np.argwhere((after == (255, 0, 170, 255)).all(axis=2)).tolist() == [
        [2, x] for x in range(2, 6)
    ]
    assert np.array_equal(after[5:], before[5:])
    studio.open().set("colors", 16)


def test_an_eye_marks_ring_comes_and_goes_with_no_move_of_the_pointer(studio):
    def source():
        return studio.evaluate("""
            await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
            return document.getElementById("source").toDataURL()""")

    studio.press("y").page.mouse.move(*(spot := studio.point("source", 0.3, 0.6)))
    before = source()
    studio.drag(spot)
    assert source() != before
    studio.press("Control+z")
    assert source() == before


def test_an_eye_mark_is_set_and_removed_by_a_click(studio):
    before = studio.pixels()
    studio.press("y").drag(spot := studio.point("source", 0.3, 0.6))
    assert studio.evaluate("return state.doc.eyes") == [pytest.approx([0.3, 0.6], abs=0.01)]
    assert studio.pixels()[19, 9, :3].max() < before[19, 9, :3].max() / 2
    assert studio.drag(spot).evaluate("return state.doc.eyes") == []
    assert np.array_equal(studio.pixels(), before)


def test_importance_is_painted_exported_cleared_and_imported(studio):
    def colors_of_patch():
        return len(np.unique(studio.grid()[19:27, 7:14]))

    before, palette = colors_of_patch(), studio.palette
    studio.press("m").drag(studio.point("source", 0.3, 0.68), studio.point("source", 0.34, 0.76))
    assert studio.palette != palette
    assert colors_of_patch() >= before
    _, mask = studio.download("Export mask")
    levels = decoded(mask, "L")
    assert levels[int(0.72 * len(levels)), int(0.32 * len(levels))] == 255
    assert levels[-1, -1] < 200
    assert studio.click("Clear").download("Export mask")[1] != mask
    with studio.page.expect_file_chooser() as choosing:
        studio.button("Import mask").click()
    choosing.value.set_files({"name": "mask.png", "mimeType": "", "buffer": mask})
    expect(studio.button("Clear")).to_be_enabled()
    assert (
        np.abs(decoded(studio.wait().download("Export mask")[1], "L") - levels.astype(int)).max()
        <= 2
    )


def test_the_dither_and_background_brushes_act_where_they_paint(studio):
    before = studio.grid()
    studio.press("d").drag(studio.point("source", 0.1, 0.8), studio.point("source", 0.5, 0.8))
    changed = studio.grid() != before
    assert changed[23:29].sum() > 5
    assert changed[:16].mean() < 0.02
    studio.press("k").page.get_by_label("Exact", exact=True).check()
    studio.drag(studio.point("source", 0.9, 0.1))
    assert studio.grid()[3, 28] == -1
    assert (studio.grid()[10:] >= 0).all()


def test_a_box_finds_the_subject_and_a_stroke_spreads_over_its_region(studio):
    picture = np.full((300, 300, 3), 235, np.uint8)
    picture[60:240, 30:130], picture[60:240, 170:270] = (200, 40, 40), (40, 60, 200)
    studio.open("two.png", encoded(picture)).press("k")
    studio.page.get_by_label("Exact", exact=True).uncheck()
    studio.drag(studio.point("source", 0.25, 0.45), studio.point("source", 0.27, 0.55))
    assert (studio.grid()[8:24, 5:12] == -1).all()
    assert (studio.grid()[:, 18:] >= 0).all()
    studio.click("Clear").page.get_by_text("Box", exact=True).click()
    studio.drag(studio.point("source", 0.05, 0.1), studio.point("source", 0.5, 0.9))
    assert (studio.grid()[8:24, 5:12] >= 0).all()
    assert (studio.grid()[:, 15:] == -1).all()


def test_crop_turn_and_flip(studio):
    quarters = np.array([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 255]]], np.uint8)
    studio.set("saturation", 1).open("q.png", encoded(quarters.repeat(200, 0).repeat(300, 1)))
    studio.press("c").click("Rotate right").click("Flip left to right")
    assert studio.pixels().shape == (32, 21, 4)
    assert np.array_equal(studio.pixels()[::31, ::20, :3], quarters.transpose(1, 0, 2))
    studio.drag(studio.point("source", 0.1, 0.1), studio.point("source", 0.4, 0.9))
    assert studio.pixels().shape == (32, 8, 4)
    assert studio.pixels()[::31, 0, :3].tolist() == [[255, 0, 0], [0, 255, 0]]
    studio.page.get_by_label("Shape").select_option("1:1")
    assert studio.wait().pixels().shape == (32, 32, 4)
    studio.page.get_by_label("Shape").select_option("free")
    studio.wait().set("saturation", 1.1)


def test_undo_and_redo_are_exact_and_run_nothing(studio):
    steps = [studio.pixels()]
    steps.append(studio.press("b").drag(studio.cell(4, 4), studio.cell(9, 9)).pixels())
    steps.append(studio.set("brightness", 0.5).pixels())
    steps.append(studio.click("Crop to face").pixels())
    runs = studio.evaluate("return state.progress.run")
    for expected in reversed(steps[:-1]):
        assert np.array_equal(studio.press("Control+z").pixels(), expected)
    for expected in steps[1:]:
        assert np.array_equal(studio.press("Control+y").pixels(), expected)
    assert studio.evaluate("return state.progress.run") == runs


def test_with_the_switch_off_a_stroke_waits_for_the_button(studio):
    switch = studio.unfold("Research").page.get_by_label("After each stroke")
    switch.uncheck()
    before = studio.grid()
    studio.swatch(15).click()
    studio.press("b").drag(studio.cell(0, 7), studio.cell(31, 7))
    assert np.array_equal(np.delete(studio.grid(), 7, 0), np.delete(before, 7, 0))
    assert not np.array_equal(
        np.delete(studio.click("Iterate").grid(), 7, 0), np.delete(before, 7, 0)
    )
    switch.check()


def test_wheel_and_space_move_both_panes_together(studio):
    studio.press("b").page.mouse.move(*(held := studio.cell(8, 8)))
    studio.page.mouse.wheel(0, -400)
    studio.wait_until("state.camera.zoom > 2")
    assert studio.cell(8, 8) == pytest.approx(held, abs=2)
    source = studio.point("source", 0.5, 0.5)
    studio.page.keyboard.down("Space")
    studio.drag(held, (held[0] - 40, held[1] - 30))
    studio.page.keyboard.up("Space")
    assert np.subtract(studio.point("source", 0.5, 0.5), source) == pytest.approx([-40, -30], abs=2)
    assert not pinned(studio)


def test_painting_by_keyboard(studio):
    studio.press("b").page.locator("#result").focus()
    studio.press("ArrowUp").press("Enter")
    ((x, y),) = pinned(studio)
    studio.page.keyboard.down("Shift")
    studio.press("ArrowRight").press("ArrowRight")
    studio.page.keyboard.up("Shift")
    assert pinned(studio.wait()) == {(x, y), (x + 1, y), (x + 2, y)}


def test_a_pen_paints_wider_as_it_presses_harder(studio):
    devtools = studio.page.context.new_cdp_session(studio.page)
    studio.press("b").page.get_by_label("Brush size").fill("5")
    for cell, force in (((5, 5), 0.2), ((20, 20), 1)):
        x, y = studio.cell(*cell)
        for kind in ("mousePressed", "mouseReleased"):
            event = {"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1}
            devtools.send(
                "Input.dispatchMouseEvent", event | {"pointerType": "pen", "force": force}
            )
    pins = studio.wait().grid("pins") > 0
    assert (pins[:10].sum(), pins[10:].sum()) == (1, 25)
    studio.page.get_by_label("Brush size").fill("1")


def test_on_a_phone_one_finger_paints_and_two_pinch(open_context, site_url):
    with open_context(**PHONE) as context:
        studio = Studio(context.new_page(), site_url).open().click("Pencil")
        devtools = context.new_cdp_session(studio.page)

        def touch(*moments):
            for turn, fingers in enumerate([*moments, []]):
                kind = "touchMove" if turn else "touchStart"
                points = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(fingers)]
                event = {"type": kind if fingers else "touchEnd", "touchPoints": points}
                devtools.send("Input.dispatchTouchEvent", event)

        touch([studio.cell(10, 30)], [studio.cell(40, 30)])
        studio.wait_until("state.frame.buffers.pins")
        assert pinned(studio.wait()) == {(x, 30) for x in range(10, 41)}
        touch([studio.cell(24, 9), studio.cell(40, 9)], [studio.cell(16, 9), studio.cell(48, 9)])
        studio.wait_until("state.camera.zoom > 1.8")
        assert len(pinned(studio.wait())) == 31
        assert studio.page.evaluate("document.documentElement.scrollWidth") == 390
        expect(studio.button("Download PNG")).to_be_in_viewport(ratio=1)
        expect(studio.click("More").button("Recover")).to_be_in_viewport(ratio=1)


def test_both_panes_share_a_scale_at_every_width(studio):
    for width in range(1276, 1284):  # here the fit passes 14 screen pixels a cell
        studio.page.set_viewport_size({"width": width, "height": 800})
        studio.evaluate("await new Promise((go) => requestAnimationFrame(() => setTimeout(go)))")
        source, result = (
            studio.point(pane, 1, 1)[1] - studio.point(pane, 0, 0)[1]
            for pane in ("source", "result")
        )
        assert source == pytest.approx(result, abs=2)  # another scale is 32 off
    studio.page.set_viewport_size({"width": 1280, "height": 800})


def test_a_tool_takes_its_name_from_the_style(studio):
    studio.click("Importance brush").choose_style("Poster")
    expect(studio.page.locator("#tool-options strong")).to_have_text("Detail brush")
    studio.choose_style("Pixel art")


@pytest.mark.parametrize("width", [1280, 900])
def test_no_control_of_a_tool_is_cut_off(studio, width):
    studio.page.set_viewport_size({"width": width, "height": 800})
    for tool in studio.page.locator("#tools button").all():
        tool.click()
        for control in studio.page.locator("#tool-bar :is(button, input, select)").all():
            expect(control).to_be_in_viewport(ratio=0.99, timeout=5000)
    studio.page.set_viewport_size({"width": 1280, "height": 800})


def test_a_line_with_shift_starts_at_the_last_stroke_of_this_picture_only(studio):
    def shift_click(x, y):
        studio.page.keyboard.down("Shift")
        studio.drag(studio.cell(x, y))
        studio.page.keyboard.up("Shift")
        return pinned(studio)

    studio.press("b").drag(studio.cell(2, 2))
    assert shift_click(4, 2) == {(2, 2), (3, 2), (4, 2)}
    studio.open()
    assert shift_click(9, 9) == {(9, 9)}


def test_a_press_beside_the_picture_is_no_edit(studio):
    studio.open().press("b").drag(studio.cell(5, -2))
    expect(studio.button("Undo")).to_be_disabled()


def test_a_brush_stroke_shows_while_the_button_is_still_down(studio):
    def shown():
        x, y = studio.point("source", 0.8, 0.9)
        clip = {"x": x, "y": y, "width": 1, "height": 1}
        return decoded(studio.page.screenshot(clip=clip), "RGB")[0, 0].astype(int)

    studio.press("m").page.mouse.move(*studio.point("source", 0.8, 0.9))
    before = shown()
    studio.page.mouse.down()
    assert shown()[0] > before[0] + 60
    studio.page.mouse.up()
    studio.wait()


def test_shortcuts_work_from_a_field_and_on_a_cyrillic_keyboard(studio):
    studio.page.locator("[name=size]").focus()
    with studio.page.expect_download() as saving:
        studio.page.keyboard.press("Control+s")
    assert saving.value.suggested_filename.endswith(".smalti")
    studio.page.locator("body").dispatch_event("keydown", {"key": "и", "code": "KeyB"})
    expect(studio.button("Pencil")).to_have_attribute("aria-pressed", "true")


def test_a_refused_hex_code_gives_way_to_the_real_one(studio):
    hex_code = studio.page.get_by_label("Hex code")
    studio.swatch(0).click()
    hex_code.fill("fish")
    hex_code.press("Enter")
    expect(hex_code).to_have_value(f"#{studio.wait('error').palette[0]['color']}")


def test_a_dialog_closes_at_a_click_beside_it_but_not_on_its_edge(studio):
    dialog = studio.click("Help").page.get_by_role("dialog")
    box = dialog.bounding_box()
    right, middle = box["x"] + box["width"], box["y"] + box["height"] / 2
    studio.page.mouse.click(right - 0.5, middle)  # the same target as its scroll bar
    assert dialog.evaluate("(dialog) => dialog.open")
    studio.page.mouse.click(right + 20, middle)
    expect(dialog).to_have_count(0)


COUNT_WORK = """
globalThis.work = { photo: 0, canvases: 0, swatches: 0 };
const { drawImage } = CanvasRenderingContext2D.prototype, { createElement } = document;
CanvasRenderingContext2D.prototype.drawImage = function (image, ...place) {
    work.photo += image instanceof ImageBitmap;
    return drawImage.call(this, image, ...place);
};
document.createElement = (tag) => {
    work.canvases += tag === "canvas";
    return createElement.call(document, tag);
};
new MutationObserver((changes) => (work.swatches += changes.length))
    .observe(document.querySelector(".swatches"), { subtree: true, attributes: true });
"""


def test_a_stroke_redraws_only_what_it_changes(studio):
    studio.press("b").drag(studio.cell(0, 0))
    studio.evaluate(f"await new Promise(requestAnimationFrame); {COUNT_WORK}")
    studio.drag(*(studio.cell(x, 5) for x in range(20)))
    work = studio.page.evaluate("work")
    assert (work["photo"], work["canvases"]) == (0, 1)  # the one holds the stroke's preview
    assert work["swatches"] <= 16 * 2 * 2  # a label and a title, before and after the run
    studio.press("m").drag(*(studio.point("source", x / 20, 0.5) for x in range(1, 20)))
    assert 0 < studio.page.evaluate("work.photo") < 8


def test_a_colour_that_a_fixed_palette_lacks_is_marked_and_explained(studio):
    studio.swatch(3).click()
    own = studio.click("Lock colour").palette[3]["color"]
    studio.unfold("Palette").button("Choose a palette…").click()
    studio.page.locator("dialog .card", has_text="Game Boy").first.click()
    assert len(studio.wait().palette) == 4
    note = studio.page.locator(".missing-colors")
    expect(note).to_contain_text(f"lacks your colour #{own}")
    expect(studio.page.locator(".message")).to_contain_text(f"#{own}")
    stand_in = studio.page.get_by_role("button", name=f"nearest to your #{own}")
    expect(stand_in.locator("svg")).to_have_count(1)

    studio.click("Use free colours")
    expect(note).to_be_hidden()
    expect(stand_in).to_have_count(0)
    assert [entry["color"] for entry in studio.palette if entry["locked"]] == [own]


def test_a_colour_typed_for_a_new_swatch_recolours_nothing(studio):
    hex_code = studio.click("Add a colour").page.get_by_label("Hex code")
    expect(studio.swatch(16)).to_have_attribute("aria-pressed", "true")
    hex_code.fill("#00ffee")
    hex_code.press("Enter")
    added = studio.wait().palette[16]
    assert (added["color"], added["locked"], added["count"]) == ("00ffee", True, 0)

    studio.swatch(3).click()
    hex_code.fill("#00ff00")
    hex_code.press("Enter")
    studio.wait().click("Refit the picture to this colour")
    expect(studio.page.locator(".message")).to_contain_text("no pixel took it")


def test_keep_reaches_what_trimming_has_hidden(studio):
    picture = np.full((200, 400, 3), 255, np.uint8)
    picture[50:150, 40:140], picture[50:150, 260:380] = (200, 30, 30), (30, 30, 200)
    studio.open("two.png", encoded(picture)).set("remove_background", True).set("trim", True)
    studio.press("k").click("Remove").drag(*(studio.point("source", x, 0.5) for x in (0.78, 0.82)))
    assert studio.grid().shape == (32, 32)
    assert not (studio.pixels()[..., 2] > 150).any()
    studio.click("Keep").drag(*(studio.point("source", x, 0.5) for x in (0.78, 0.82)))
    assert (studio.pixels()[..., 2] > 150).any()
    assert studio.grid().shape[0] < 16
