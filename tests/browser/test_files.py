"""Pictures and palettes that are given to the page, good and bad."""

import struct
import zlib

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.studio import ASTRONAUT, Studio
from tests.support.pictures import encoded, scene, striped_jpeg

MARKUP = "<img src=x onerror=alert(1)>\"'&🎨"
HEAP = """async () => {
    const { startPython } = (await import(location))["engine/runtime.js"];
    return (await startPython())._module.HEAPU8.length;
}"""
NOTE_READS = """() => {
    const { arrayBuffer } = Blob.prototype;
    globalThis.reads = [];
    Blob.prototype.arrayBuffer = function () {
        if (this.size > 500_000) reads.push(this.size);
        return arrayBuffer.call(this);
    };
}"""
HALVES = np.array([[[200, 30, 40], [20, 90, 220]]], np.uint8).repeat(40, 0).repeat(40, 1)


@pytest.fixture(scope="module")
def tab(open_context, site_url):
    with open_context() as context:
        yield Studio(context.new_page(), site_url).open().set("size", 16).set("saturation", 1)


@pytest.fixture
def studio(tab):
    tab.open().unfold("Palette")
    if tab.button("Use free colours").is_visible():
        tab.click("Use free colours")
    return tab


def paste(studio, kind, text, into="body"):
    studio.page.evaluate(
        """([kind, text, into]) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData(kind, text);
            const event = new ClipboardEvent("paste", { clipboardData, bubbles: true });
            document.querySelector(into).dispatchEvent(event);
        }""",
        [kind, text, into],
    )


def huge_png():
    header = b"IHDR" + struct.pack(">IIBBBBB", 20_000, 20_000, 8, 2, 0, 0, 0)
    return (
        encoded(HALVES)[:12] + header + struct.pack(">I", zlib.crc32(header)) + encoded(HALVES)[33:]
    )


def turned_jpeg():
    exif = Image.Exif()
    exif[0x0112] = 6
    return encoded(np.rot90(HALVES), "JPEG", exif=exif, quality=98, subsampling=0)


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(turned_jpeg(), id="JPEG"),
        pytest.param(turned_jpeg()[:-2] + b"\xff\x13SEFT", id="JPEG without its end"),
        pytest.param(encoded(HALVES, "AVIF", quality=100, subsampling="4:4:4"), id="AVIF"),
        pytest.param(encoded(HALVES, "WEBP", lossless=True), id="WebP"),
        pytest.param(encoded(HALVES, "TIFF", compression="tiff_lzw"), id="TIFF"),
        pytest.param(encoded(HALVES, "BMP"), id="BMP"),
        pytest.param(encoded(HALVES, "GIF"), id="GIF"),
        pytest.param(
            b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M0 0h2v1H0" '
            b'fill="#c81e28"/><path d="M1 0h1v1H1" fill="#145adc"/></svg>',
            id="SVG",
        ),
    ],
)
def test_a_picture_opens_whatever_its_name_says(studio, data):
    pixels = studio.open("picture.png", data).pixels()
    assert pixels.shape == (8, 16, 4)
    assert np.abs(pixels[4, ::15, :3].astype(int) - HALVES[0, ::79]).max() <= 4


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("empty.png", b"", "is empty"),
        ("cut.jpg", ASTRONAUT.read_bytes()[:3000], "cut-off"),
        ("paper.pdf", b"%PDF-1.7\n" + bytes(50), "PDF"),
        ("huge.png", huge_png(), "120 megapixels"),
        ("phone.heic", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(99), "HEIC"),
        ("work.smalti", b"PK\3\4" + bytes(99), "damaged"),
        ("colors.gpl", b"GIMP Palette\n0 0 0\n1 2 fish\n", "ine 3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_explained_and_the_work_stays(studio, name, data, message):
    before = studio.pixels()
    assert message in studio.open(name, data, state="error").messages
    assert np.array_equal(studio.pixels(), before)
    assert studio.page.title().startswith("astronaut.jpg")


def test_200_megapixels_open_in_little_memory(studio):
    pixels = studio.open("phone.jpg", striped_jpeg(16320, 12240)).pixels()
    assert studio.evaluate("return state.doc.size") == [16320, 12240]
    assert pixels[6, 0, 0] < 9 < 246 < pixels[6, -1, 0]
    (worker,) = (each for each in studio.page.workers if each.url.endswith("/worker.js"))
    assert worker.evaluate(HEAP) < 300_000_000


def test_of_a_picture_over_the_limit_only_the_start_is_read(studio):
    (worker,) = (each for each in studio.page.workers if each.url.endswith("/worker.js"))
    worker.evaluate(NOTE_READS)
    studio.open("huge.png", huge_png() + bytes(3_000_000), state="error")
    assert "120 megapixels" in studio.messages
    assert worker.evaluate("reads") == [1_000_000]


def test_codes_can_be_pasted_while_a_checkbox_has_the_focus(studio):
    paste(studio, "text/plain", "#112233 #ffeedd", into="[name=exact]")
    studio.wait_until("state.frame.palette.length === 2").wait()


def test_pasted_prose_is_no_palette_and_a_palette_is_in_view_and_undone(studio):
    before, chip = studio.pixels(), studio.page.locator("#workspace .palette-in-force")
    paste(studio, "text/plain", "order 123456")
    expect(studio.page.locator(".message", has_text="not a palette")).to_be_visible()
    assert np.array_equal(studio.pixels(), before)
    expect(chip).to_be_hidden()

    paste(studio, "text/plain", "#112233 #ffeedd")
    message = studio.page.locator(".message", has_text="Using 2 colours from the list.")
    message.get_by_role("button", name="Undo").click()
    assert np.array_equal(studio.wait().pixels(), before)

    studio.open("one.hex", b"123456").open()
    expect(chip).to_have_text("one · 1 colour")
    assert np.array_equal(studio.click("Remove the palette").pixels(), before)


def test_saving_goes_on_after_the_browser_has_closed_the_database(studio):
    studio.page.evaluate(
        """() => {
            const { transaction } = IDBDatabase.prototype;
            IDBDatabase.prototype.transaction = function (...request) {
                IDBDatabase.prototype.transaction = transaction;
                this.close();
                return this.transaction(...request);
            };
        }"""
    )
    studio.evaluate(
        """globalThis.warned = false;
        store.watch(["notices"], () => (warned ||= Boolean(state.notices.storage)));"""
    )
    studio.open("kept.png", encoded(HALVES)).button("Recent work").click()
    expect(studio.page.locator("dialog .card", has_text="kept.png")).to_be_visible()
    studio.click("Close")
    assert not studio.page.evaluate("warned")


def test_a_link_is_not_followed(studio):
    paste(studio, "text/plain", "https://example.com/cat.png")
    assert "link" in studio.wait("error").messages


def test_a_dropped_folder_is_explained(studio, tmp_path):
    devtools = studio.page.context.new_cdp_session(studio.page)
    data = {"items": [], "files": [str(tmp_path)], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        devtools.send("Input.dispatchDragEvent", {"type": kind, "x": 400, "y": 300, "data": data})
    expect(studio.page.locator(".message", has_text="folder")).to_be_visible()


def test_palettes_are_dropped_pasted_picked_and_remembered(studio):
    def colors():
        return [entry["color"] for entry in studio.wait().palette]

    studio.open("mine.txt", "GIMP Palette\r\n0 0 0 Noir\r\n250 128 3 Été\r\n".encode("utf-16"))
    assert colors() == ["000000", "fa8003"]
    paste(studio, "text/plain", "#112233, #ffeedd, #884422")
    studio.wait_until("state.frame.palette.length === 3")
    assert colors() == ["112233", "ffeedd", "884422"]

    studio.button("Choose a palette…").click()
    studio.page.locator("dialog .card", has_text="PICO-8").click()
    assert colors()[:2] == ["000000", "1d2b53"]
    studio.button("Choose a palette…").click()
    studio.page.locator("dialog .card", has_text="mine").click()
    assert colors() == ["000000", "fa8003"]


def test_names_stay_text(studio):
    studio.open(f"{MARKUP}.png", encoded(scene()))
    studio.open("p.gpl", f"GIMP Palette\nName: {MARKUP}\n0 0 0 {MARKUP}\n255 255 255 b\n".encode())
    expect(studio.page.locator("#document-name")).to_have_text(f"{MARKUP}.png")
    expect(studio.page.locator(".palette-note")).to_contain_text(MARKUP)
    expect(studio.page.locator("#side .card", has_text=MARKUP)).to_be_visible()
    studio.button("Recent work").click()
    expect(studio.page.locator("dialog .card", has_text=MARKUP)).to_be_visible()
    assert studio.page.locator("img[src=x]").count() == 0
    studio.click("Close")
    assert b"<img" not in studio.export("SVG")[1]
