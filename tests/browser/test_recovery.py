"""Recovering pixel art on the page."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.studio import Studio
from tests.recovery.copies import enlarged, spoiled, sprite
from tests.support.pictures import decoded, encoded

ART = sprite()
COPY = encoded(enlarged(ART, 9.5))


@pytest.fixture
def studio(page, site_url):
    return Studio(page, site_url)


def lines_on_source(studio):
    """How many of the source pane's pixels the grid changes."""
    pane, box = studio.page.locator("#source"), studio.page.get_by_label("Show the grid")
    shown = decoded(pane.screenshot())
    box.uncheck()
    hidden = decoded(pane.screenshot())
    box.check()
    return (shown != hidden).any(axis=2).sum()


def test_the_offer_leads_to_an_editable_sprite_that_outlasts_a_reload(studio):
    studio.open("copy.png", COPY).click("Recover it")
    assert np.array_equal(studio.pixels(), ART)
    assert lines_on_source(studio) > 5000
    before = studio.grid()
    studio.swatch(int(before[3, 4] + 1) % 6).click()
    studio.button("Pencil").click()
    studio.drag(studio.cell(4, 3))
    assert np.argwhere(studio.grid() != before).tolist() == [[3, 4]]
    edited = studio.pixels()
    studio.page.reload()
    studio.wait()
    expect(studio.page.get_by_label("Cells across")).to_have_value("24")
    assert np.array_equal(studio.pixels(), edited)
    assert studio.click("Convert instead").grid().shape == (53, 64)
    expect(studio.page.get_by_label("Cells across")).to_be_hidden()
    assert np.array_equal(studio.press("Control+z").pixels(), edited)


def test_the_grid_and_the_colours_can_be_corrected(studio):
    studio.open("copy.png", encoded(spoiled(enlarged(ART, 10)))).click("Recover it")
    assert len(studio.palette) == 6
    assert studio.set("cells_across", 12).grid().shape == (20, 12)
    assert np.abs(studio.click("Find again").pixels().astype(int) - ART).mean() < 3
    assert len(studio.set("colors", 3).palette) == 3
    studio.set("shift_down", 2)
    studio.button("Recover").click()
    studio.drag(studio.point("source", 0.5, 0.5), studio.point("source", 0.5 + 3 / 240, 0.5))
    assert studio.evaluate("return state.frame.lattice.offset") == pytest.approx([3, 2], abs=0.6)
    assert len(studio.palette) == 3


def test_a_photo_gets_no_offer_but_can_have_a_grid_by_hand(studio):
    studio.open("copy.png", COPY)
    expect(studio.button("Recover it")).to_be_visible(timeout=60_000)
    studio.open()
    # Queries are answered in turn, so the page's own has had its answer after this one.
    studio.evaluate('await modules["engine/connection.js"].query("enlargement", {})')
    assert studio.messages == ""
    studio.button("Recover").click()
    studio.click("Find the grid")
    assert "No pixel grid" in studio.messages
    studio.click("Set the grid by hand")
    assert studio.set("cells_down", 20).grid().shape == (20, 64)
