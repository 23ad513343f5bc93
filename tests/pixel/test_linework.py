"""Strokes, by a pixel artist's rules."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw

import smalti
from smalti.pixel.sampling.linework.detection import is_drawing
from tests.focus.photos import photo

ndimage = pytest.importorskip("scipy.ndimage")
SIDE = 480
# (ground, ink)
INKS = [
    ("white", "black"),
    ((0, 0, 0, 0), "black"),
    ("navy", "white"),
    ((0, 0, 0, 0), "gold"),
    ("wheat", "firebrick"),
]


def drawn(points, inks=INKS[0], width=3, fill=None):
    """Points are x + iy from 0 to 1. It is drawn large and reduced, for smooth edges."""
    image = Image.new("RGBA", (2 * SIDE, 2 * SIDE), inks[0])
    corners = [(each.real * 2 * SIDE, each.imag * 2 * SIDE) for each in points]
    if fill:
        ImageDraw.Draw(image).polygon(corners, fill)
    ImageDraw.Draw(image).line(corners, inks[1], 2 * width, "curve")
    return image.resize((SIDE, SIDE), Image.Resampling.BOX)


def ring(sides, radius=0.36, center=0.5 + 0.5j, turn=0.0):
    return center + radius * np.exp(2j * np.pi * (np.arange(sides + 2) + turn) / sides)


def ink_of(image, size):
    art = smalti.pixelate(image, size, 8, saturation=1, focus=False)
    assert len(np.unique(art.indices)) == 2
    return art.indices != art.indices[0, 0]


def blocks(ink):
    return (ink[1:, 1:] & ink[1:, :-1] & ink[:-1, 1:] & ink[:-1, :-1]).sum()


def doubled(ink):
    padded = np.pad(ink, 1)
    return (
        ink & (padded[:-2, 1:-1] | padded[2:, 1:-1]) & (padded[1:-1, :-2] | padded[1:-1, 2:])
    ).sum()


drawings = {
    "size": st.integers(24, 96),
    "inks": st.sampled_from(INKS),
    "width": st.integers(2, 4),
    "shift": st.floats(0, 1),
}


@settings(max_examples=40, derandomize=True, deadline=None)
@given(sides=st.sampled_from([3, 4, 5, 6, 90]), radius=st.floats(0.2, 0.4), **drawings)
def test_a_closed_shape_stays_closed_and_one_pixel_wide(sides, radius, size, inks, width, shift):
    ink = ink_of(drawn(ring(sides, radius, 0.48 + 0.49j + 0.04 * shift, shift), inks, width), size)
    assert ndimage.label(~ink)[1] == 2
    assert ndimage.label(ink, np.ones((3, 3)))[1] == 1
    assert blocks(ink) == 0
    assert doubled(ink) <= (0 if sides == 90 else 2 * sides)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(waves=st.floats(1, 3), **drawings)
def test_a_wave_is_unbroken_and_one_pixel_wide(waves, size, inks, width, shift):
    x = np.linspace(0.08, 0.92, 200)
    ink = ink_of(
        drawn(x + 1j * (0.5 + 0.1 * np.sin(2 * np.pi * (waves * x + shift))), inks, width), size
    )
    assert ndimage.label(ink, np.ones((3, 3)))[1] == 1
    assert np.ptp(np.flatnonzero(ink.any(axis=0))) > 0.78 * size
    assert blocks(ink) == 0


@pytest.mark.parametrize("rise", [0, 0.1, 0.23, 0.4])
def test_a_straight_stroke_has_even_steps(rise):
    runs = ink_of(drawn([0.1 + 0.3j, 0.9 + (0.3 + rise) * 1j]), 48).sum(axis=1)
    assert np.ptp(runs[runs > 0]) <= 1


@pytest.mark.parametrize("size", [31, 32, 48])
def test_an_inked_symmetric_shape_keeps_its_ink_its_colour_and_its_symmetry(size):
    star = np.where(
        np.arange(12) % 2, ring(10, 0.25, 0.47 + 0.5j, 7.5), ring(10, 0.43, 0.47 + 0.5j, 7.5)
    )
    art = smalti.pixelate(drawn(star, INKS[1], 5, "gold"), size, 8, saturation=1)
    rgba = np.asarray(art.to_image())
    opaque = rgba[..., 3] > 0
    assert rgba[opaque & ~ndimage.binary_erosion(opaque), :3].max() < 20
    assert len(art.palette) == 2
    assert abs(art.palette[1].astype(int) - (255, 215, 0)).max() <= 1
    figure = art.indices[:, opaque.any(axis=0)]
    np.testing.assert_array_equal(figure, figure[:, ::-1])


def test_hatching_becomes_a_tone():
    image = Image.new("L", (480, 480), 255)
    for x in range(120, 360, 6):
        ImageDraw.Draw(image).line((x, 120, x, 360), 0, 2)
    middle = np.asarray(smalti.pixelate(image, 32, 8).to_image().convert("L"))[11:21, 11:21]
    assert 120 < middle.min() <= middle.max() < 215


def test_the_user_can_overrule_what_is_found():
    assert not any(is_drawing(photo(name)) for name in ("astronaut", "chelsea", "coffee", "rocket"))
    assert (smalti.pixelate(drawn(ring(90), INKS[1]), 32, lines="off").indices == -1).all()


@pytest.mark.parametrize("shift", [0, 3, 5, 8])
def test_a_bold_letter_is_the_same_wherever_the_grid_falls(shift):
    letter = np.array([[1, 1, 1], [1, 0, 0], [1, 1, 1], [1, 0, 0], [1, 1, 1]], bool)
    picture = np.full((480, 480), 255, np.uint8)
    picture[200 + shift :, 200 + shift :][:50, :30] = 255 * ~letter.repeat(10, 0).repeat(10, 1)
    picture[400:, 3:] = 0  # so that it is not pixel art on this grid
    ink = ink_of(picture, 48)[:36]
    np.testing.assert_array_equal(ink[np.ix_(ink.any(axis=1), ink.any(axis=0))], letter)


def test_a_painted_figure_with_a_hairline_keeps_its_thin_arm_within_an_outline():
    body = [0.3 + 0.2j, 0.6 + 0.2j, 0.6 + 0.475j, 0.9 + 0.475j, 0.9 + 0.525j, 0.6 + 0.525j]
    figure = np.array(drawn([*body, 0.6 + 0.8j, 0.3 + 0.8j, body[0]], INKS[1], 2, "orange"))
    folds = 0.8 + 0.2 * np.sin(np.add.outer(np.arange(SIDE) / 9, np.arange(SIDE) / 14))
    figure[..., :3] = figure[..., :3] * folds[..., None]
    rgba = np.asarray(smalti.pixelate(figure, 32, 8).to_image())
    opaque = rgba[..., 3] > 0
    assert rgba[opaque & ~ndimage.binary_erosion(opaque), :3].max() < 90
    assert rgba[15:17, 22:27, 0].max(axis=0).min() > 120


@pytest.mark.parametrize("size", [32, 48, 64])
def test_a_small_hole_stays_clear_and_is_no_letter(size):
    image = Image.new("RGBA", (SIDE, SIDE))
    ImageDraw.Draw(image).rectangle((40, 40, 440, 440), "tomato")
    ImageDraw.Draw(image).ellipse((203, 170, 225, 232), (0, 0, 0, 0))
    result = np.asarray(smalti.pixelate(image, size, saturation=1).to_image().convert("RGBA"))
    assert np.unique(result[result[..., 3] > 0], axis=0).tolist() == [[255, 99, 71, 255]]
    assert result[size * 201 // SIDE, size * 214 // SIDE, 3] == 0


@pytest.mark.parametrize("shift", [0, 4, 8, 12])
def test_a_short_bold_branch_of_a_long_stroke_is_kept(shift):
    image = Image.new("RGBA", (SIDE, SIDE))
    pen, x = ImageDraw.Draw(image), 150 + shift
    for line in ((x, 150, x - 12, 310), (x - 4, 205, 330, 205), (x - 4, 205, 250, 300)):
        pen.line(line, "tomato", 13)
    ink = smalti.pixelate(image, 32).indices >= 0
    assert ink[11:20, 8:12].any(axis=1).all()


@pytest.mark.native  # the page's Pillow has no FreeType
def test_lettering_beside_a_gradient_gains_no_shades_between():
    image = Image.new("RGB", (SIDE, SIDE), "white")
    image.paste(Image.linear_gradient("L").resize((SIDE, 60)).point(lambda x: 60 + x // 4), (0, 0))
    ImageDraw.Draw(image).text((40, 200), "StarterKit", "black", font_size=88, stroke_width=3)
    image = image.resize((256, 256), Image.Resampling.LANCZOS)
    greys = np.asarray(smalti.pixelate(image, 64, lines="on").to_image().convert("L"))[20:]
    assert (greys < 30).sum() > 100
    assert not ((greys > 50) & (greys < 205)).any()
