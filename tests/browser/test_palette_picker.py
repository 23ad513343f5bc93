"""Choosing a fixed palette by eye, for pixel art and for posters."""

import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from tests.browser.studio import Studio

GAME_BOY = {(15, 56, 15), (48, 98, 48), (139, 172, 15), (155, 188, 15)}


def greens():
    ramp = np.linspace((15, 56, 15), (155, 188, 15), 96).astype(np.uint8)
    file = io.BytesIO()
    Image.fromarray(np.tile(ramp, (64, 1, 1))).save(file, "PNG")
    return file.getvalue()


def colors_on(card):
    expect(card).to_have_attribute("data-drawn", "true")
    values = card.locator(".art").evaluate(
        "(art) => [...art.getContext('2d').getImageData(0, 0, art.width, art.height).data]"
    )
    return set(map(tuple, np.reshape(values, (-1, 4))[:, :3].tolist()))


def test_the_picker_shows_the_picture_in_each_palette(page, site_url):
    studio = Studio(page, site_url).open("greens.png", greens())
    cards = page.locator("dialog .card")
    game_boy = cards.filter(has=page.get_by_text("Game Boy", exact=True))

    studio.unfold("Palette").button("Choose a palette…").click()
    expect(cards.first).to_contain_text("Game Boy")
    assert len(colors_on(game_boy)) > 2
    assert colors_on(game_boy) <= GAME_BOY
    assert cards.last.get_attribute("data-drawn") is None  # it is out of view
    cards.last.scroll_into_view_if_needed()
    assert colors_on(cards.last)
    game_boy.click()
    ends = page.locator(".field:has([name=boldness]) .ends span:visible")
    expect(ends).to_have_text(["Faithful", "Bold"])

    studio.wait().choose_style("Poster").set("cutter", True)
    expect(page.locator("[name=min_island]")).to_have_value("1")
    studio.unfold("Palette").button("Choose a palette…").click()
    assert colors_on(game_boy) <= GAME_BOY
    game_boy.click()
    assert set(map(tuple, studio.wait().pixels()[..., :3].reshape(-1, 3).tolist())) <= GAME_BOY
    assert b"seam-backing" not in studio.export("SVG")[1]

    studio.choose_style("Pixel art").click("Use free colours")
    expect(ends).to_have_count(0)
    studio.set("craft", "beads")
    expect(ends).to_have_text(["Faithful", "Bold"])
