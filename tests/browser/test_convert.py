"""From a dropped photo to downloaded pixel art, on the real page."""

import io
import zipfile

import numpy as np
import pytest
from PIL import GimpPaletteFile, Image
from playwright.sync_api import expect

import smalti
from tests.browser.studio import ASTRONAUT, Studio
from tests.support.pictures import decoded, encoded, scene

RECORD_FRAMES = """
globalThis.seen = [];
store.watch(["frame"], () => state.frame && seen.push({
    colors: state.frame.palette.length,
    picture: String(new Int16Array(state.frame.buffers.indices)),
}));
"""


@pytest.mark.quick
def test_a_dropped_photo_streams_to_the_art_that_the_library_makes(page, server):
    studio = Studio(page, server.url)
    assert page.get_attribute("body", "data-state") == "empty"
    studio.evaluate(RECORD_FRAMES)
    studio.drop({"Eileen Collins.jpg": ASTRONAUT.read_bytes()})
    studio.wait()
    seen = page.evaluate("seen")
    assert len({frame["picture"] for frame in seen}) >= 3
    assert seen[0]["colors"] < seen[-1]["colors"] == 16

    name, data = studio.download()
    assert name == "Eileen Collins-64x64.png"
    image = Image.open(io.BytesIO(data))
    assert (image.mode, image.size) == ("P", (64, 64))
    assert np.array_equal(np.asarray(image), studio.grid())
    native = np.asarray(smalti.pixelate(ASTRONAUT).to_image()).astype(int)
    assert (np.abs(decoded(data, "RGB") - native).max(axis=2) <= 3).mean() > 0.95


def test_after_one_visit_it_converts_and_downloads_with_the_server_stopped(page, server):
    Studio(page, server.url)
    page.wait_for_selector("body[data-offline=ready]")
    server.stop()
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    studio = Studio(page, server.url).click("Cat")
    assert len(np.unique(studio.pixels().reshape(-1, 4), axis=0)) == 16
    _, gpl = studio.export("Download palette")
    colors = GimpPaletteFile.GimpPaletteFile(io.BytesIO(gpl)).getpalette()[0][:48]
    assert colors.hex() == "".join(entry["color"] for entry in studio.palette)
    studio.choose_style("Poster")
    assert studio.export("SVG")[1].count(b"<path") > 3


def test_a_picture_shows_before_the_engine_is_ready(page, server):
    server.faults = {".wasm": lambda data: data[:1000]}
    studio = Studio(page, server.url)
    studio.drop({"a.jpg": ASTRONAUT.read_bytes()})
    expect(page.locator(".message")).to_contain_text("Could not download the engine")
    page.wait_for_function(
        """() => { const { width, height } = source;
        return source.getContext("2d").getImageData(width / 2, height / 2, 1, 1).data[3] > 0; }"""
    )
    server.faults = {}
    studio.button("Try again").click()
    page.wait_for_selector("body[data-state=done]")
    assert studio.grid().shape == (64, 64)


def test_settings_rerun_by_themselves(studio):
    studio.set("size", 24).set("colors", 5).set("saturation", 0)
    pixels = studio.pixels().astype(int)
    assert pixels.shape == (24, 24, 4)
    assert len(np.unique(pixels.reshape(-1, 4), axis=0)) == 5
    assert np.ptp(pixels[..., :3], axis=2).max() <= 1
    studio.set("exact", True).set("width", 30).set("height", 10).set("scale", 3)
    assert np.array_equal(
        studio.pixels()[..., 0], studio.pixels()[::3, ::3, 0].repeat(3, 0).repeat(3, 1)
    )
    assert studio.pixels().shape == (30, 90, 4)


def test_stop_keeps_the_picture_so_far(studio):
    studio.set("colors", 256).set("size", 512, wait=False)
    studio.page.wait_for_function("() => document.querySelector('#true-size').width === 512")
    studio.click("Stop")
    assert studio.pixels().shape == (512, 512, 4)
    assert len(studio.palette) < 256


def test_compare_shows_every_method_and_a_click_adopts_one(studio):
    studio.set("size", 32).unfold("Look").button("Compare methods").click()
    expect(studio.page.locator("dialog .card[data-drawn=true]")).to_have_count(4)
    previews = studio.page.evaluate(
        """[...document.querySelectorAll("dialog canvas")].map((canvas) =>
            [...canvas.getContext("2d").getImageData(0, 0, 32, 32).data])"""
    )
    assert len(set(map(tuple, previews))) == 4
    studio.click("Feature clusters")
    assert studio.pixels().ravel().tolist() == previews[1]


def test_presets_have_live_thumbnails(studio):
    before = studio.pixels()
    studio.unfold("Presets")
    expect(studio.page.locator("#side .card[data-drawn=true]")).to_have_count(4)
    assert not np.array_equal(studio.click("Retro").pixels(), before)


def test_every_export_holds_the_same_picture(studio):
    pixels = studio.set("size", 20).pixels()
    for label in ("GIF", "WebP"):
        assert np.array_equal(decoded(studio.export(label)[1]), pixels)
    assert studio.export("Aseprite")[1][4:6] == b"\xe0\xa5"
    assert studio.palette[0]["color"].encode() in studio.export("SVG")[1]
    project = zipfile.ZipFile(io.BytesIO(studio.export("Save project")[1]))
    assert project.read("source") == ASTRONAUT.read_bytes()

    studio.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    studio.button("More exports").click()
    studio.button("Copy to clipboard").click()
    expect(studio.page.locator(".message")).to_contain_text("Copied")
    copied = studio.evaluate(
        """const [item] = await navigator.clipboard.read();
        return [...new Uint8Array(await (await item.getType("image/png")).arrayBuffer())];"""
    )
    assert np.array_equal(decoded(bytes(copied)), pixels)


@pytest.mark.parametrize("ratio", [1.25, 2.625])
def test_result_pixels_are_square_equal_and_sharp(open_context, site_url, ratio):
    with open_context(device_scale_factor=ratio) as context:
        board = (np.indices((21, 21)).sum(axis=0) % 2 * 255).astype(np.uint8)
        studio = Studio(context.new_page(), site_url).set("size", 21, wait=False)
        studio.open("board.png", encoded(board))
        shown = studio.page.evaluate(
            """async () => {
                await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
                const [context, { width, height }] = [result.getContext("2d"), result];
                return [[0, height >> 1, width, 1], [width >> 1, 0, 1, height]].map((line) =>
                    [...context.getImageData(...line).data]);
            }"""
        )
        runs = set()
        for line in shown:
            line = np.reshape(line, (-1, 4))
            levels = line[line[:, 3] > 0, 0].astype(int)
            assert set(levels) == {0, 255}
            runs |= set(np.diff(np.flatnonzero(np.diff(levels, prepend=-1, append=-1))))
        assert len(runs) == 1


def test_a_storm_of_settings_and_drops_ends_on_the_last_of_them(studio):
    pictures = [encoded(scene(seed=seed)) for seed in range(6)]
    for turn, picture in enumerate(pictures):
        studio.drop({f"{turn}.png": picture})
        for size in (200, 31 + turn):
            studio.set("size", size, wait=False)
        studio.drop({"bad.png": b"not a picture"})
        studio.set("colors", 3 + turn, wait=False)
    studio.wait_until("!state.waiting && !state.opening && !state.progress.running")
    stormed = studio.set("saturation", 1).pixels()
    assert studio.page.title() == "5.png – Smalti"
    assert stormed.shape == (27, 36, 4)
    assert np.array_equal(studio.open("again.png", pictures[-1]).pixels(), stormed)
