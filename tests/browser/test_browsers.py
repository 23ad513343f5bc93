"""What differs between browsers: their age, their colour schemes and their storage."""

from playwright.sync_api import expect

from tests.browser.studio import Studio

NOTE_PERSIST = """navigator.storage.persist = async () => {
    globalThis.asked = (globalThis.asked ?? 0) + 1;
    return true;
}"""


def test_an_old_browser_is_told_so(page, site_url):
    page.goto(site_url)
    expect(page.locator("#old-browser")).to_have_count(0)
    page.add_init_script("delete window.DecompressionStream")
    page.reload()
    expect(page.locator("#old-browser")).to_contain_text("too old for Smalti. Update it")


def test_the_colours_follow_the_system_and_the_choice_without_light_dark(page, site_url):
    page.goto(site_url)
    lightness = "Number(getComputedStyle(document.body).color.match(/\\d+/)[0])"
    for system, choice, light_text in [
        ("light", "", False),
        ("dark", "", True),
        ("dark", "light", False),
        ("light", "dark", True),
    ]:
        page.emulate_media(color_scheme=system)
        page.evaluate("(theme) => document.documentElement.dataset.theme = theme", choice)
        # Plain black or white would be the browser's own, for a colour that it did not understand.
        assert page.evaluate(lightness) in (range(200, 255) if light_text else range(1, 60))


def test_storage_is_made_persistent_once_there_is_work(page, site_url):
    page.add_init_script(NOTE_PERSIST)
    studio = Studio(page, site_url)
    assert page.evaluate("globalThis.asked") is None
    studio.open().set("size", 16).wait_until("state.saves > 1")
    assert page.evaluate("globalThis.asked") == 1
    studio.evaluate('modules["panels/recent.js"].showRecent()')
    expect(page.locator("dialog")).to_contain_text("seven days")
