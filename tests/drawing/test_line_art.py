"""Drawn shapes: straight stays straight, corners stay sharp, and an even stroke stays even."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

import smalti
from smalti.drawing.sharpen import to_grey
from smalti.library.result import encode
from smalti.steps import complete
from tests.drawing.pictures import ASTRONAUT

SIDE, CENTRE, RADIUS, STROKE = 160, 80.3 + 79.6j, 45, 3
SCALE = 8


def stroked(sides, turn):
    """A regular polygon's outline with mitred corners. `RADIUS` is to the middle of a side."""
    image = Image.new("L", (SIDE * SCALE,) * 2, 255)
    rays = np.exp(1j * (turn + np.pi * (2 * np.arange(sides) + 1) / sides)) / np.cos(np.pi / sides)
    for radius, fill in ((RADIUS + STROKE / 2, 0), (RADIUS - STROKE / 2, 255)):
        corners = (CENTRE + rays * radius) * SCALE
        ImageDraw.Draw(image).polygon([(at.real, at.imag) for at in corners], fill)
    return image.reduce(SCALE)


def ink_along(image, starts, ways, reach=5):
    """The width and the middle of the ink on lines across the stroke, in source pixels."""
    steps = np.linspace(-reach, reach, 401)
    at = (starts[:, None] + ways[:, None] * steps) * SCALE
    ink = np.asarray(image.convert("L"))[at.imag.astype(int), at.real.astype(int)] < 128
    return ink.mean(axis=1) * 2 * reach, (ink * steps).sum(axis=1) / ink.sum(axis=1)


def drawn(picture):
    return smalti.load(smalti.vectorize(picture, focus=False).to_bytes()).to_image(SCALE)


@pytest.mark.parametrize(("sides", "turn"), [(4, 0), (4, 0.3), (6, 0.1)])
def test_a_polygon_keeps_its_sides_and_corners(sides, turn):
    image = drawn(stroked(sides, turn))
    half = RADIUS * np.tan(np.pi / sides)
    along = np.linspace(6 - half, half - 6, 30)
    for normal in np.exp(1j * (turn + 2 * np.pi * np.arange(sides) / sides)):
        widths, middles = ink_along(
            image, CENTRE + normal * (RADIUS + 1j * along), np.full(30, normal)
        )
        assert np.ptp(widths) < 0.5
        assert abs(widths.mean() - STROKE) < 0.6
        assert np.abs(middles - np.polyval(np.polyfit(along, middles, 1), along)).max() < 0.15
        # Across a mitre, the stroke is wider by just this ratio.
        corner, mitre = np.array([normal * (RADIUS + 1j * half)]), 1 / np.cos(np.pi / sides)
        width, middle = ink_along(image, CENTRE + corner, corner / abs(corner))
        assert abs(width[0] - widths.mean() * mitre) < 0.5
        assert abs(middle[0]) < 0.4


def test_a_circle_is_round_and_even():
    rays = np.exp(2j * np.pi * np.arange(180) / 180)
    widths, middles = ink_along(drawn(stroked(360, 0)), CENTRE + RADIUS * rays, rays)
    assert np.ptp(widths) < 0.7
    assert np.abs(middles).max() < 0.4


@pytest.mark.parametrize("seed", range(6))
def test_shapes_that_cross_each_other_and_the_frame_make_valid_files(seed):
    random, image = np.random.default_rng(seed), Image.new("L", (90, 70), 255)
    for fill in (140, 0):
        ImageDraw.Draw(image).polygon(random.integers(-20, 110, 8).tolist(), fill)
    drawing = smalti.vectorize(image, focus=False, budget=0.3 * (seed % 2))
    assert np.array_equal(smalti.load(drawing.to_bytes()).to_image(), drawing.to_image())
    assert b"<path" in encode(drawing, "svg")


def test_a_noisy_scan_is_line_art_and_a_photo_is_not():
    def is_line_art(image):
        return complete(to_grey(np.asarray(image.convert("RGBA")))).is_line_art

    scan = np.asarray(stroked(4, 0.3)) * 0.8 + np.random.default_rng(0).normal(25, 3, (SIDE, SIDE))
    assert is_line_art(Image.fromarray(scan.astype(np.uint8)))
    assert not is_line_art(Image.open(ASTRONAUT))
    on_white = Image.new("RGB", (500, 400), "white")
    on_white.paste(Image.open(ASTRONAUT).resize((200, 200)), (150, 100))
    assert not is_line_art(on_white)
