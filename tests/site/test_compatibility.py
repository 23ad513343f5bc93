"""The page keeps to what the oldest supported browsers have."""

import pytest

from smalti.site.assemble import web_folder
from smalti.site.color_schemes import without_light_dark
from tests.support.compatibility import OLDEST, lacking_in_css, lacking_in_script

OPTIONAL = {
    # A browser that lacks these shows the same, a little less finely.
    *("font-family: ui-monospace", "scrollbar-width", "scrollbar-width: thin"),
    *("text-wrap", "text-wrap: balance", "justify-content: safe"),
    *("ariaDescription", "imageSmoothingQuality"),
    # Used only where they exist. Copying says so where it cannot work.
    *("devicePixelContentBoxSize", "getCoalescedEvents", "ClipboardItem"),
    *("navigator.canShare", "navigator.share"),
    # Names of our own, of CSS or of Pyodide's, that a new API shares.
    *("aspectRatio", "build", "destroy", "limits"),
}


def joined(pattern):
    return "\n".join(path.read_text("utf-8") for path in sorted(web_folder().rglob(pattern)))


def test_the_styles():
    assert lacking_in_css(without_light_dark(joined("*.css"))) - OPTIONAL == set()


def test_the_scripts():
    assert lacking_in_script(joined("*.js")) - OPTIONAL == set()


@pytest.mark.parametrize(
    ("find", "text", "lacking"),
    [
        (lacking_in_css, "a { color: light-dark(red, blue); }", {"light-dark()"}),
        (lacking_in_css, "a { field-sizing: fixed; }", {"field-sizing", "field-sizing: fixed"}),
        (lacking_in_css, "a:popover-open { top: 0; }", {":popover-open"}),
        (lacking_in_css, "a { top: 0; & b { top: 0; } }", {"nesting"}),
        (lacking_in_css, "@media print { a { top: 0; } b { top: 1dvh; } }", set()),
        (lacking_in_script, "Object.groupBy(a, b)", {"Object.groupBy", "groupBy"}),
        (lacking_in_script, "a.showPopover(); b.at(1)", {"showPopover"}),
        (lacking_in_script, "new EyeDropper()", {"EyeDropper"}),
    ],
)
def test_the_check_finds_what_is_too_new(find, text, lacking):
    assert find(text) == lacking


def test_the_page_and_the_readme_name_the_same_browsers():
    for path in (web_folder() / "old-browser.js", web_folder().parent / "README.md"):
        for browser in ("safari", "chrome", "edge", "firefox"):
            assert f"{browser.title()} {OLDEST[browser]}" in path.read_text("utf-8")
