"""Posters in a fixed palette, and for a cutter."""

import colorsys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import smalti
from smalti.library.result import encode

PHOTO = Image.open(Path(__file__).parents[2] / "web/samples/coffee.jpg").resize((120, 80))
INKS = [(17, 17, 17), (244, 239, 226), (216, 53, 42), (242, 182, 50), (31, 95, 168)]
METHODS = pytest.mark.parametrize("method", ["blend", "superpixel"])


def make(picture=PHOTO, **options):
    return smalti.posterize(picture, focus=False, superpixels=32, **options)


def colors_of(values):
    return set(map(tuple, np.asarray(values).reshape(-1, 3).tolist()))


@METHODS
def test_a_palette_is_used_whole_unless_a_number_is_given(method):
    whole = make(palette="pico-8", method=method, cutter=True)
    assert len(whole.palette) == 16
    assert colors_of(whole.to_image(2)) <= colors_of(whole.palette)
    six = make(palette="pico-8", colors=6, method=method)
    assert len(six.palette) == 6
    assert colors_of(six.palette) < colors_of(whole.palette)
    assert len(whole.iterate(colors=3).palette) == 3
    assert not colors_of(whole.iterate(palette=None).palette) & colors_of(six.palette[1:])


@METHODS
def test_dull_hues_keep_their_names(method):
    sky_over_grass = np.repeat([(120, 150, 185), (85, 110, 60)], 40, axis=0)[:, None]
    grain = np.random.default_rng(0).normal(0, 3, (80, 80, 3))
    picture = (sky_over_grass + grain).astype(np.uint8)
    shown = np.asarray(make(picture, palette="pico-8", method=method, blends=0).to_image())
    for row, hues in ((20, (190, 230)), (60, (80, 165))):
        hue, saturation, _ = colorsys.rgb_to_hsv(*shown[row, 40] / 255)
        assert hues[0] < hue * 360 < hues[1]
        assert saturation > 0.4


@METHODS
def test_a_ramp_takes_every_shade_in_order(method):
    ramp = np.tile(np.linspace(0, 1, 300), (40, 1))
    poster = make(ramp, palette="game-boy", method=method, blends=0)
    greens = np.asarray(poster.to_image(), int)[20, :, 1]
    assert (np.diff(greens) >= 0).all()
    assert len(set(greens)) == 4


def test_art_in_the_palette_keeps_its_colours():
    stripes = np.tile(np.array(INKS, np.uint8).repeat(20, axis=0), (40, 1, 1))
    assert np.array_equal(make(stripes, palette=INKS).to_image(), stripes)


def test_a_locked_colour_joins_the_palette():
    assert colors_of(make(palette=INKS, lock="00ff00").palette) == {*INKS, (0, 255, 0)}


def test_the_palette_and_its_names_are_stored(tmp_path):
    (tmp_path / "vinyl.gpl").write_text(
        "GIMP Palette\n0 0 0 Soot\n250 240 220 Cream\n200 0 0 Red\n"
    )
    make(palette=tmp_path / "vinyl.gpl", cutter=True).save(tmp_path / "work.smalti")
    again = smalti.load(tmp_path / "work.smalti").iterate(clumping=2)
    assert colors_of(again.to_image()) == {(0, 0, 0), (250, 240, 220), (200, 0, 0)}
    assert b"Cream" in encode(again, "palette:gpl")
    assert len(smalti.load(encode(make(palette="endesga-32", blends=0), "smalti")).palette) == 32


@METHODS
@pytest.mark.parametrize("percent", [3, 8])
def test_a_cutter_gets_flat_colours_and_no_small_island(method, percent):
    measure = pytest.importorskip("skimage.measure")
    poster = make(method=method, cutter=True, min_island=percent)
    assert set(np.unique(poster.weights)) == {0, 1}
    islands = measure.label(poster.weights.argmax(axis=2) + 1, connectivity=1)
    assert islands.max() > 3
    assert np.bincount(islands.ravel())[1:].min() >= (percent / 100 * 120) ** 2
    assert b"stroke" not in encode(poster, "svg")


@METHODS
@pytest.mark.parametrize("shape", [(1, 1), (1, 200), (7, 3)])
@pytest.mark.parametrize("colors", [{}, {"colors": 2}])
def test_tiny_and_partly_clear_pictures(method, shape, colors):
    picture = np.random.default_rng(1).integers(0, 256, (*shape, 4), np.uint8)
    assert colors_of(make(picture, palette=INKS, method=method, **colors).palette) <= set(INKS)
    assert colors_of(make(picture, palette=INKS[:1], method=method).palette) == {INKS[0]}
