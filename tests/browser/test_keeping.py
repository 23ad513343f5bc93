"""Nothing is lost: projects, autosave, and each fault that the page must outlive."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import smalti
from smalti.site.assemble import assemble, web_folder
from smalti.site.publish import write_site
from tests.browser.studio import Studio
from tests.browser.test_animation import MOVIE, frames_of
from tests.support.pictures import decoded, encoded, scene
from tests.support.static_host import StaticHost

SAMPLES = Path(__file__).parents[1] / "samples"

# Version 1 of the autosave and of its journal, written without the page's own code.
STORE_VERSION_1 = """async ([project, source, thumbnail]) => {
    const request = indexedDB.open(`smalti ${new URL(".", location.href).pathname}`, 1);
    request.onupgradeneeded = () => {
        request.result.createObjectStore("works", { keyPath: "key" });
        request.result.createObjectStore("sources");
    };
    await new Promise((resolve) => { request.onsuccess = resolve; });
    const bytes = (list) => new Uint8Array(list).buffer;
    const transaction = request.result.transaction(["works", "sources"], "readwrite");
    transaction.objectStore("sources").put(bytes(source), "k");
    transaction.objectStore("works").put({
        key: "k", name: "old.png", time: 1e12, project: bytes(project), thumbnail: bytes(thumbnail),
    });
    await new Promise((resolve) => { transaction.oncomplete = resolve; });
    request.result.close();
}"""
JOURNAL_VERSION_1 = """(changes) => changes.forEach((text, place) => localStorage.setItem(
    `smalti ${new URL(".", location.href).pathname} journal 1 k ${place + 1}`, text));"""
STALL_DATABASE = """() => {
    IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ count() {} }) });
}"""


def scribble(studio, row=5):
    studio.click("Pencil").drag(studio.cell(3, row), studio.cell(20, row))
    return studio.pixels()


def saved(studio):
    studio.evaluate('await modules["storage/autosave.js"].allSaved()')
    return studio


def kill_worker(studio):
    engine = next(each for each in studio.page.workers if each.url.endswith("/worker.js"))
    with studio.page.expect_event("worker", lambda each: each.url.endswith("/worker.js")):
        engine.evaluate("setTimeout(() => close())")


def test_a_project_reopens_pixel_for_pixel_on_the_page_and_in_the_library(studio, tmp_path):
    pixels, pins = scribble(studio), studio.grid("pins")
    name, project = studio.export("Save project")
    studio.open("other.png", encoded(scene())).set("size", 10)
    assert np.array_equal(studio.open(name, project).pixels(), pixels)
    assert np.array_equal(studio.grid("pins"), pins)
    (tmp_path / name).write_bytes(project)
    assert np.array_equal(np.asarray(smalti.load(tmp_path / name).to_image()), pixels[..., :3])


def test_a_reload_returns_to_the_work_and_earlier_work_stays_listed(studio):
    first = scribble(studio)
    second = scribble(studio.open("second.png", encoded(scene())))
    saved(studio).page.reload()
    assert np.array_equal(studio.wait().pixels(), second)

    studio.button("Recent work").click()
    studio.page.locator("dialog .card", has_text="astronaut.jpg").click()
    assert np.array_equal(studio.wait().pixels(), first)
    studio.button("Recent work").click()
    studio.page.on("dialog", lambda question: question.accept())
    studio.button("Delete second.png").click()
    expect(studio.page.locator("dialog .card")).to_have_count(1)


def reload_before_any_snapshot(studio, edit):
    """Make edits whose snapshots never reach storage, as when a reload cuts them off."""
    saved(studio).page.evaluate(STALL_DATABASE)
    expected = edit()
    studio.page.reload()
    studio.wait()
    return expected


def journal(studio):
    return studio.page.evaluate("Object.keys(localStorage).filter((key) => / journal /.test(key))")


def test_every_change_is_kept_as_it_is_made(studio):
    def edit():
        studio.set("size", 32).set("colors", 6).swatch(4).click()
        scribble(studio, 9)
        scribble(studio, 20)
        studio.press("Control+z").click("Lock colour").click("Iterate")
        return studio.pixels(), studio.grid("pins"), studio.palette

    pixels, pins, palette = reload_before_any_snapshot(studio, edit)
    assert np.array_equal(studio.pixels(), pixels)
    assert np.array_equal(studio.grid("pins"), pins)
    assert studio.palette == palette
    assert journal(saved(studio)) == []

    studio.click("Transparent pencil").drag(studio.cell(3, 25), studio.cell(9, 25), wait=False)
    studio.page.reload()
    assert not studio.wait().pixels()[25, 3:10, 3].any()


def test_an_animations_pin_keeps_its_frame_after_a_reload_and_in_a_new_worker(page, site_url):
    studio = Studio(page, site_url).open("ball.gif", MOVIE)

    def clear():
        studio.button("Frame 3").click()
        expect(page.locator("[name=frame-number]")).to_have_text("3 / 4")
        studio.click("Transparent pencil").drag(studio.cell(2, 2))

    reload_before_any_snapshot(studio, clear)
    engine = next(each for each in page.workers if each.url.endswith("/worker.js"))
    studio.button("Frame 2").click()
    expect(page.locator("[name=frame-number]")).to_have_text("2 / 4")
    engine.evaluate("() => { self.postMessage = () => {}; }")  # so the stroke goes unanswered
    studio.click("Transparent pencil").drag(studio.cell(5, 2), wait=False)
    kill_worker(studio)
    alpha = frames_of(studio.wait())[:, 2, :, 3]
    assert np.argwhere(alpha == 0).tolist() == [[1, 5], [2, 2]]


def test_quick_changes_of_style_end_with_the_picture(studio):
    before = studio.grid()
    for labels in (["Poster", "Pixel art"], ["Poster", "Drawing", "Pixel art"]):
        choices = [
            studio.page.locator("#settings").get_by_text(label, exact=True).first.element_handle()
            for label in labels
        ]
        studio.page.evaluate("(choices) => choices.forEach((each) => each.click())", choices)
        assert np.array_equal(studio.wait().grid(), before)
    studio.set("size", 200).page.locator("#settings").get_by_text("Poster", exact=True).click()
    assert studio.press("Control+z").grid().shape == (200, 200)  # undone before it has a result


def test_two_tabs_on_one_work_do_not_overwrite_each_other(studio, site_url):
    other = Studio(saved(studio).page.context.new_page(), site_url)
    other.page.locator(".card", has_text="astronaut.jpg").click()
    drawn = {tab: scribble(tab.wait(), row) for tab, row in ((studio, 5), (other, 40))}
    assert not np.array_equal(*drawn.values())
    for tab, pixels in drawn.items():
        saved(tab).page.reload()
        assert np.array_equal(tab.wait().pixels(), pixels)


def test_an_autosave_of_version_1_opens(page, site_url):
    picture = (SAMPLES / "pixel-v1.png").read_bytes()
    parts = [(SAMPLES / f"autosave-v1.{part}").read_bytes() for part in ("project", "source")]
    page.goto(site_url + "notices.html")
    page.evaluate(STORE_VERSION_1, [list(part) for part in (*parts, picture)])
    studio = Studio(page, site_url)
    page.locator(".card", has_text="old.png").click()
    assert np.array_equal(studio.wait().pixels(), decoded(picture))


def test_a_journal_of_version_1_is_replayed_and_damage_in_it_is_reported(page, site_url):
    picture = (SAMPLES / "pixel-v1.png").read_bytes()
    parts = [(SAMPLES / f"autosave-v1.{part}").read_bytes() for part in ("project", "source")]
    page.goto(site_url + "notices.html")
    page.evaluate(STORE_VERSION_1, [list(part) for part in (*parts, picture)])
    change = (SAMPLES / "journal-v1.json").read_text()
    page.evaluate(JOURNAL_VERSION_1, [change[:20], change])
    studio = Studio(page, site_url)
    page.locator(".card", has_text="old.png").click()
    assert np.argwhere(studio.wait().pixels()[..., 3] < decoded(picture)[..., 3]).tolist() == [
        [5, 6]
    ]
    assert "Not all of your last edits could be repeated" in studio.messages


def test_full_storage_warns_and_work_goes_on(page, site_url):
    page.goto(site_url + "notices.html")
    quota = {"origin": page.evaluate("location.origin"), "quotaSize": 1000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    studio = Studio(page, site_url).open()
    expect(page.locator(".message")).to_contain_text("Autosave is off")
    studio.click("Dismiss")
    pixels = scribble(studio)
    studio.open("second.png", encoded(scene())).button("Recent work").click()
    page.locator("dialog .card", has_text="astronaut.jpg").click()
    assert np.array_equal(studio.wait().pixels(), pixels)


@pytest.mark.parametrize("style", ["Pixel art", "Poster", "Drawing"])
def test_a_killed_worker_is_replaced_and_the_work_restored(studio, style):
    studio.open("scene.png", encoded(scene(160, 120)))
    scribbled = scribble(studio)
    before = studio.choose_style(style).pixels()
    kill_worker(studio)
    assert np.array_equal(studio.pixels(), before)  # asked for while the engine restarts

    studio.set("contrast", 0.5, wait=False)
    kill_worker(studio)
    assert not np.array_equal(studio.wait().pixels(), before)
    assert studio.evaluate("return state.adjustments.contrast") == 0.5
    studio.choose_style("Pixel art")
    assert np.array_equal(studio.pixels()[5, 3:21], scribbled[5, 3:21])


def test_going_offline_before_the_pdf_writer_is_kept_is_explained_and_heals(page, server):
    server.faults = {"runtime/pdf": lambda data: data[:1000]}
    studio = Studio(page, server.url).open("scene.png", encoded(scene())).set("craft", "beads")
    pixels = scribble(studio)
    server.stop()
    studio.button("Download pattern PDF").click()
    expect(page.locator(".message")).to_contain_text("Check your connection")
    assert np.array_equal(studio.pixels(), pixels)
    server.faults = {}
    server.start()
    assert studio.download("Download pattern PDF")[1].startswith(b"%PDF")


def test_an_update_waits_for_the_user_and_keeps_the_work(page, site_dir, tmp_path):
    site = shutil.copytree(site_dir, tmp_path / "site")
    with StaticHost(site) as host:
        studio = Studio(page, host.url).open()
        page.wait_for_selector("body[data-offline=ready]")
        old_code = page.get_attribute("script[type=module]", "src")
        web = shutil.copytree(web_folder(), tmp_path / "web")
        (web / "news.txt").write_text("Something new.\n")
        write_site(assemble(web), site)
        page.evaluate("navigator.serviceWorker.ready.then((each) => each.update()).then(() => {})")
        expect(page.locator(".message")).to_contain_text("new version")

        pixels = scribble(studio)
        assert page.get_attribute("script[type=module]", "src") == old_code
        with page.expect_navigation():
            studio.button("Reload").click()
        assert np.array_equal(studio.wait().pixels(), pixels)
        assert page.get_attribute("script[type=module]", "src") != old_code
