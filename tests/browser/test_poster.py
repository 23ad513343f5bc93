"""Posters on the page, and their SVG as Chromium draws it."""

import io
import zipfile

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from skimage import data

import smalti
from smalti.library.result import encode
from tests.browser.studio import Studio
from tests.support.svg import render

PHOTO = Image.fromarray(data.astronaut()[:200, 120:360])


@pytest.fixture(scope="module")
def poster():
    return smalti.posterize(PHOTO)


@pytest.fixture
def studio(page, site_url):
    file = io.BytesIO()
    PHOTO.save(file, "PNG")
    studio = Studio(page, site_url)
    studio.button("Poster").click()
    return studio.open("photo.png", file.getvalue())


def on_screen(studio, x, y):
    studio.evaluate("await new Promise(requestAnimationFrame)")
    left, top = studio.point("result", x, y)
    shot = studio.page.screenshot(clip={"x": left, "y": top, "width": 1, "height": 1})
    return Image.open(io.BytesIO(shot)).convert("RGB").getpixel((0, 0))


def test_a_poster_is_recoloured_exported_and_kept(studio, poster):
    made = studio.pixels()[..., :3]
    assert np.abs(made - np.asarray(poster.to_image(), int)).mean() < 3
    tones = studio.grid()

    # The page smooths the edges of areas, so look deep inside one of the darkest colour.
    depth = ndimage.distance_transform_edt(np.pad(tones == 0, 1))[1:-1, 1:-1]
    row, column = np.unravel_index(depth.argmax(), depth.shape)
    spot = (column + 0.5) / PHOTO.width, (row + 0.5) / PHOTO.height
    studio.swatch(3).click()
    studio.button("Eyedropper").click()
    studio.drag(studio.point("result", *spot))
    assert studio.evaluate("return state.selected") == [0]
    studio.page.get_by_label("Pick the colour").fill("#0000ff")
    recolored = studio.wait().pixels()[..., :3]
    assert np.array_equal(studio.grid(), tones)
    assert on_screen(studio, *spot) == tuple(recolored[row, column]) == (0, 0, 255)
    studio.click("Show the selected colour's layer")
    assert min(on_screen(studio, *spot)) > 150
    studio.swatch(5).press("Enter")
    assert max(on_screen(studio, *spot)) < 100
    studio.swatch(0).press("Enter")

    name, layers = studio.export("Colour layers (ZIP)")
    assert name == "photo-layers.zip"
    assert zipfile.ZipFile(io.BytesIO(layers)).namelist()[0] == "01-0000ff.png"
    assert studio.export("SVG")[1].startswith(b"<svg")

    studio.click("Undo")
    assert np.array_equal(studio.pixels()[..., :3], made)
    studio.click("Redo").click("Pixel art").click("Poster")
    assert np.array_equal(studio.pixels()[..., :3], recolored)

    studio.evaluate("await modules['storage/autosave.js'].allSaved()")
    saves = studio.evaluate("return state.saves")
    studio.page.get_by_label("Pick the colour").fill("#00ff00")
    studio.wait_until(f"state.saves > {saves}")  # the autosave follows a pause in the drag
    studio.page.reload()
    assert studio.wait().palette[0]["color"] == "00ff00"
    assert np.array_equal(studio.grid(), tones)


def test_settings_the_brush_and_refitting_change_the_poster(studio):
    def edges():
        return np.count_nonzero(np.diff(studio.grid()[20:80, 60:150]))

    before = edges()
    studio.button("Detail brush").click()
    studio.drag(*(studio.point("source", x, y) for y in (0.15, 0.25, 0.35) for x in (0.2, 0.7)))
    assert edges() > before
    studio.set("method", "superpixel").set("colors", 4)
    assert len(np.unique(studio.pixels().reshape(-1, 4), axis=0)) == 4
    studio.page.get_by_label("Hex code").fill("102040")
    studio.press("Enter").click("Refit the picture to this colour")
    assert [ink["color"] for ink in studio.palette if ink["locked"]] == ["102040"]


@pytest.mark.parametrize("scale", [0.55, 1, 3.3])
def test_the_svg_matches_the_raster_and_hides_its_seams(page, poster, scale):
    raster = np.asarray(poster.to_image(scale))
    drawn = render(page, encode(poster, "svg"), *raster.shape[1::-1])
    assert drawn[..., 3].min() == 255
    window = (5, 5, 1)
    inside = ndimage.maximum_filter(raster, window) == ndimage.minimum_filter(raster, window)
    inside = inside.all(axis=2)
    assert inside.mean() > 0.2
    assert np.mean(drawn[inside, :3] != raster[inside]) < 0.001


def test_a_cut_out_is_clear_outside_and_closed_inside(page):
    y, x = np.mgrid[:200, :240]
    radius = np.hypot(x - 120, y - 100)
    cut_out = smalti.posterize(np.dstack([PHOTO, np.uint8(255) * (radius < 90)]))
    alpha = render(page, encode(cut_out, "svg"), 240, 200)[..., 3]
    assert alpha[radius > 93].max() == 0
    assert alpha[radius < 87].min() >= 250


def test_the_shapes_alone_cover_the_picture_exactly_once(page, poster):
    svg = encode(poster, "svg", backing=False)
    svg = svg.replace(b"<path ", b'<path fill-opacity=".5" shape-rendering="crispEdges" ')
    alpha = render(page, svg, 960, 800)[..., 3]
    assert np.mean(np.abs(alpha - 127.5) > 2) < 0.002
