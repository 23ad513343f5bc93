"""axe-core on every screen, in both themes, and what it cannot see."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from tests.browser.studio import Studio
from tests.support.pictures import encoded, scene

AXE = (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")
PHONE = {"viewport": {"width": 390, "height": 780}, "is_mobile": True}


def violations(page):
    page.evaluate(f"() => {{ if (!globalThis.axe) {{ {AXE} }} }}")
    # Every rule still runs, but what passes is not described.
    options = {"preload": False, "resultTypes": ["violations"]}
    found = page.evaluate("async (options) => (await axe.run(options)).violations", options)
    return [(each["id"], node["html"][:120]) for each in found for node in each["nodes"]]


def unfold_all(studio):
    for title in studio.page.locator("#settings summary:visible").all_inner_texts():
        studio.unfold(title.strip())
    return studio


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_violation(open_context, site_url, theme):
    with open_context(color_scheme=theme, reduced_motion="reduce") as context:
        page = context.new_page()
        studio = Studio(page, site_url)
        found = violations(page)
        unfold_all(studio.open("scene.png", encoded(scene())))
        for tool in ("Pencil", "Importance brush", "Crop"):
            found += violations(studio.click(tool).page)
        for dialog in (
            "More exports",
            "Choose a palette…",
            "Compare methods",
            "Recent work",
            "Help",
            "Goal Choose…",
        ):
            found += violations(studio.click(dialog).page)
            studio.click("Close")
        found += violations(studio.open("bad.png", b"no", state="error").page)
        for style in ("Poster", "Drawing"):
            found += violations(unfold_all(studio.choose_style(style)).page)
        studio.choose_style("Pixel art").set("craft", "beads")
        found += violations(page)
        frames = [
            {"name": f"{n}.png", "mimeType": "", "buffer": encoded(scene(seed=n))} for n in (1, 2)
        ]
        found += violations(studio.open(frames).page)
        page.goto(site_url + "notices.html")
        assert found + violations(page) == []


def test_axe_finds_none_on_a_phone(open_context, site_url):
    with open_context(**PHONE) as context:
        studio = Studio(context.new_page(), site_url)
        expect(studio.button("Help")).to_be_in_viewport(ratio=1)
        found = violations(studio.page) + violations(studio.open().page)
        for tab in ("Settings", "Colours", "More", "Importance"):
            found += violations(studio.click(tab).page)
        assert found == []


def clipped_choices(page):
    """The labels of menus that are narrower than their longest choice."""
    return page.locator(".field > select:visible").evaluate_all(
        """(menus) => menus.filter((menu) => {
            const free = menu.cloneNode(true);
            Object.assign(free.style, { position: "fixed", maxWidth: "none" });
            menu.after(free);
            const clipped = free.offsetWidth > menu.offsetWidth;
            free.remove();
            return clipped;
        }).map((menu) => menu.labels[0].innerText)"""
    )


@pytest.mark.parametrize("screen", [{}, PHONE], ids=["desktop", "phone"])
def test_menus_show_their_choices_whole(open_context, site_url, screen):
    with open_context(**screen) as context:
        studio = Studio(context.new_page(), site_url).open("scene.png", encoded(scene()))
        if screen:
            studio.click("Settings")
        clipped = []
        for style in ("Poster", "Drawing", "Pixel art"):
            clipped += clipped_choices(unfold_all(studio.choose_style(style)).page)
        for craft in ("cross-stitch", "beads", "bricks"):
            clipped += clipped_choices(studio.set("craft", craft).page)
        expect(studio.click("More exports").page.get_by_label("Palette format")).to_be_visible()
        assert clipped + clipped_choices(studio.page) == []


def test_axe_can_find_one(page, site_url):
    Studio(page, site_url).page.evaluate("document.body.append(document.createElement('button'))")
    assert "button-name" in dict(violations(page))


def test_tab_reaches_the_download_and_progress_is_announced(studio):
    expect(studio.page.get_by_role("status").filter(has_text="Done.")).to_have_count(1)
    reached = set()
    for _ in range(80):
        studio.page.keyboard.press("Tab")
        reached.add(
            studio.page.evaluate(
                "(({ariaLabel, innerText}) => ariaLabel ?? innerText)(document.activeElement)"
            )
        )
    assert {"Open", "Pencil", "Result", "Lock colour", "Poster", "Download PNG"} <= reached
