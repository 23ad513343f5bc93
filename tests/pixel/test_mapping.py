"""Fixed palettes, used as an artist would."""

import colorsys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti.crafts.ranges import RANGES, load_range
from smalti.imaging.color import rgb_to_lab, tint_of
from smalti.library.inputs import to_palette
from smalti.pixel.sampling.mapping.flat import _improved
from smalti.pixel.sampling.mapping.memory import without_cast
from smalti.pixel.sampling.mapping.tones import contours
from tests.focus.photos import photo


def colors_of(art):
    return np.asarray(art.to_image().convert("RGB"))


def stripes(colors, width=8):
    return np.array(colors, np.uint8)[None].repeat(width, axis=1).repeat(width, axis=0)


def hue_of(rgb):
    return colorsys.rgb_to_hsv(*np.divide(rgb, 255))[0] * 360


def test_tints_are_oklabs():
    """The values for sRGB's red and blue are those of CSS Color 4."""
    tints = tint_of(rgb_to_lab(np.array([[255, 0, 0], [0, 0, 255]], np.uint8)).T)
    assert np.angle(tints, deg=True) % 360 == pytest.approx([29.2, 264.1], abs=2)


@pytest.mark.parametrize("key", RANGES)
def test_a_colour_is_bought_in_its_own_hue(key):
    """Each range of HSV hues is what goes by one name: blue, red, green, yellow and orange."""
    for rgb, (low, high) in {
        (0, 51, 153): (195, 250),
        (0, 0, 200): (195, 250),
        (200, 0, 0): (-20, 15),
        (0, 130, 20): (80, 165),
        (250, 220, 0): (42, 68),
        (240, 120, 0): (15, 40),
    }.items():
        (bought,) = smalti.pixelate(stripes([rgb], 32), 4, 2, palette=load_range(key)).palette
        assert (hue_of(bought) - low) % 360 <= high - low, (rgb, bought)


@pytest.mark.parametrize("key", ["dmc", "perler", "hama", "artkal", "lego"])
def test_black_and_white_are_the_ranges_own(key):
    names = {each.rgb: each.name.lower() for each in load_range(key).swatches}
    art = smalti.pixelate(stripes([(0, 0, 0), (255, 255, 255)], 32), 8, 2, palette=load_range(key))
    dark, light = (names[tuple(each)] for each in art.palette.tolist())
    assert "black" in dark
    assert "white" in light


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.sets(st.integers(0, 15), min_size=2, max_size=4))
def test_flat_greys_stay_apart_and_in_order_on_the_game_boy(levels):
    greys = [(17 * level,) * 3 for level in sorted(levels)]
    result = colors_of(smalti.pixelate(stripes(greys), 2 * len(greys), palette="game-boy"))
    assert (np.diff(rgb_to_lab(result[0, ::2])[:, 0]) > 0).all()


@pytest.mark.parametrize("name", ["pico-8", "game-boy", "endesga-32"])
def test_art_in_the_palette_comes_back_unchanged(name):
    colors = to_palette(name).colors
    sprite = colors[np.random.default_rng(0).integers(0, len(colors), (24, 24))]
    assert (colors_of(smalti.pixelate(sprite, 24, palette=name)) == sprite).all()


def test_faithful_is_the_nearest_colour():
    palette = to_palette("pico-8").colors
    for rgb in np.random.default_rng(1).integers(0, 256, (12, 3), dtype=np.uint8):
        art = smalti.pixelate(stripes([rgb]), 2, palette="pico-8", boldness=0, saturation=1)
        gaps = np.linalg.norm(rgb_to_lab(palette) - rgb_to_lab(rgb[None]), axis=1)
        assert (colors_of(art) == palette[gaps.argmin()]).all()


@pytest.mark.parametrize("name", ["pico-8", "sweetie-16", "endesga-32"])
def test_skin_is_warm_and_mostly_one_tone(name):
    face = colors_of(smalti.pixelate(photo("astronaut")[20:250, 110:340], 64, palette=name))
    cheeks = np.concatenate([face[27:31, 23:27], face[27:31, 37:41]]).reshape(-1, 3)
    tones, counts = np.unique(cheeks, axis=0, return_counts=True)
    assert counts.max() > 0.6 * len(cheeks)
    assert all(red > green > blue or red > 1.5 * green for red, green, blue in tones.tolist())


def test_a_photo_uses_all_the_game_boys_shades():
    art = smalti.pixelate(photo("chelsea"), 64, palette="game-boy")
    assert np.bincount(art.indices.ravel()).min() > 0.04 * art.indices.size


def test_a_calm_wall_gains_no_blotches():
    noise = np.random.default_rng(2).normal(0, 2, (256, 256, 1))
    for level in range(70, 230, 20):
        wall = (noise + np.linspace(-4, 4, 256)[:, None] + (level,) * 3).astype(np.uint8)
        assert len(np.unique(smalti.pixelate(wall, 32, palette="pico-8").indices)) == 1


@pytest.mark.parametrize("level", [130, 150, 170])
def test_a_glow_on_a_wall_is_no_blotch_and_a_sky_keeps_its_bands(level):
    y, x = np.indices((256, 256, 1))[:2] / 128 - 1
    noise = np.random.default_rng(2).normal(0, 1, (256, 256, 3))

    def rows(wall):
        picture = (wall + noise).astype(np.uint8)
        picture[200:240, 108:148] = 0, 0, 0
        return smalti.pixelate(picture, 64, palette="pico-8").indices[:44]

    assert (np.ptp(rows(level + 25 - 45 * x * x), axis=1) > 0).mean() < 0.1
    assert len(np.unique(rows(level + 20 + 80 * y))) > 1


def shaded(color):
    """Noisy, so that it is a photo and not flat art."""
    noise = np.random.default_rng(0).normal(0, 2, (128, 128, 3))
    return (color + noise).clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize(
    ("color", "shown"),
    [
        ((178, 218, 230), (41, 173, 255)),  # a pale sky is blue
        ((200, 202, 206), (194, 195, 199)),  # an overcast one is grey
        ((140, 105, 50), (171, 82, 54)),  # the shade of a yellow is brown
        ((66, 88, 72), (0, 135, 81)),  # a dull leaf is green
        ((175, 35, 30), (255, 0, 77)),  # a deep red is red
        ((150, 85, 50), (171, 82, 54)),  # and a brown is not
        ((82, 85, 82), (95, 87, 79)),  # a stone is grey
    ],
)
def test_a_dull_colour_is_given_its_name(color, shown):
    art = smalti.pixelate(shaded(color), 32, palette="pico-8", focus=False)
    assert np.median(colors_of(art), axis=(0, 1)).tolist() == list(shown)


def test_a_sepia_photo_gets_the_palettes_darkest_and_lightest():
    grey = photo("chelsea")[..., :3].mean(axis=2, keepdims=True)
    sepia = (grey * (0.7, 0.56, 0.4) + 30).astype(np.uint8)
    lightness = rgb_to_lab(colors_of(smalti.pixelate(sepia, 64, palette="pico-8")))[..., 0]
    assert np.quantile(lightness, 0.02) < 5
    assert np.quantile(lightness, 0.95) > 75


@pytest.mark.parametrize(
    ("name", "tint"), [("sweetie-16", 0), ("sweetie-16", 1), ("endesga-32", 0)]
)
def test_a_grey_or_faded_photo_takes_the_slate_blues_of_a_palette_with_no_greys(name, tint):
    grey = photo("coffee")[..., 1:2] * 0.75 + 30
    picture = (grey + np.multiply(tint, (12, 0, -8))).astype(np.uint8)
    lightness, a, b = rgb_to_lab(colors_of(smalti.pixelate(picture, 48, palette=name))).T
    assert np.mean((b <= 1) & (a > -8) & (np.hypot(a, b) < 33)) > 0.99
    assert np.mean((lightness > 20) & (lightness < 85)) > 0.4


def test_a_vivid_skin_is_not_bought_in_orange_and_red():
    vivid = (photo("astronaut")[20:250, 110:340, :3] * (1.12, 0.91, 0.74)).clip(0, 255)
    art = smalti.pixelate(vivid.astype(np.uint8), 64, palette=load_range("perler"))
    _, a, b = rgb_to_lab(colors_of(art)[17:31, 24:40]).T
    assert np.hypot(a, b).max() < 40


@pytest.mark.parametrize("accent", [False, True])
def test_a_sepia_photo_keeps_to_one_ramp_unless_a_thing_has_a_colour_of_its_own(accent):
    picture = (photo("chelsea")[..., 1:2] * (0.9, 0.72, 0.5) + 20).astype(np.uint8)
    if accent:
        picture[100:116, 160:176] = 40, 170, 60
    result = colors_of(smalti.pixelate(picture, 64, palette="pico-8"))
    shown = {bytes(each).hex() for each in result.reshape(-1, 3)}
    assert (shown <= {"000000", "ab5236", "ffccaa", "fff1e8"}) != accent
    assert bool(shown & {"008751", "00e436"}) == accent


def test_a_faintly_shaded_wall_is_one_thread():
    y, x = np.indices((240, 240))
    picture = np.stack([228 + x / 30, 212 + 0 * x, 214 - y / 25], axis=2)
    picture[80:160, 80:160] = photo("coffee")[100:260:2, 200:360:2, :3]
    result = smalti.pixelate(picture.astype(np.uint8), 48, 24, palette=load_range("dmc")).indices
    assert len({*result[:12].flat, *result[-12:].flat}) == 1


def test_grey_hair_in_warm_light_is_grey():
    image = photo("astronaut")[20:250, 110:340, :3].astype(float)
    hair = np.s_[:42, 60:180]
    image[hair][image[hair].sum(axis=2) < 520] = 128, 112, 104
    result = rgb_to_lab(
        colors_of(smalti.pixelate(image.astype(np.uint8), 64, palette="sweetie-16"))
    )
    assert np.median(result[4:10, 24:42, 1]) < 8  # a* is over 40 for its crimson and orange


@pytest.mark.parametrize("palette", ["pico-8", "game-boy", load_range("dmc")])
def test_a_gradient_from_side_to_side_is_not_levelled_away(palette):
    ramp = shaded(np.linspace(0, 255, 128)[None, :, None])
    lightness = rgb_to_lab(colors_of(smalti.pixelate(ramp, 64, 16, palette=palette)))[..., 0]
    assert lightness[:, -4:].min() - lightness[:, :4].max() > 45


def test_a_vignette_is_no_ring_in_a_rich_range():
    y, x = np.indices((128, 128, 1))[:2] / 64 - 1
    picture = shaded(np.add((150, 170, 190), -30 * x * x - 40 * y))
    result = smalti.pixelate(picture, 64, 16, palette=load_range("dmc")).indices
    assert len(np.unique(result)) > 3
    assert (np.ptp(result, axis=1) > 0).mean() < 0.2


def with_thing(ground, thing):
    picture = shaded(ground)
    picture[44:84, 44:84] = shaded(thing)[:40, :40]
    return picture


def middle_and_corner(picture, palette):
    result = colors_of(smalti.pixelate(picture, 32, palette=palette))
    return [bytes(result[place, place]).hex() for place in (16, 2)]


@pytest.mark.parametrize(("light", "kept"), [((1, 15), False), ((-2, -15), True), ((5, 40), True)])
def test_whites_lose_a_warm_cast_but_a_sky_a_yellow_and_a_red_roof_keep_their_colour(light, kept):
    colors = np.array([[(88, *light), (40, 45, 30)]] * 8, np.float32).transpose(2, 0, 1)
    balanced = without_cast(colors, np.ones((8, 2), bool))
    assert (balanced[..., 1] == colors[..., 1]).all()
    assert (balanced == colors).all() if kept else np.hypot(*balanced[1:, :, 0]).max() < 4


def test_a_dull_wall_recedes_into_slate():
    thing, wall = middle_and_corner(with_thing((124, 108, 94), (40, 170, 70)), "sweetie-16")
    assert thing == "38b764"
    assert wall in ("566c86", "94b0c2")


def test_a_dull_red_is_a_brown():
    assert middle_and_corner(with_thing((150, 80, 78), (20, 20, 20)), "pico-8")[1] == "ab5236"


def test_contours_lie_on_the_dark_side_of_an_edge_and_not_on_texture():
    colors = np.zeros((3, 24, 24), np.float32)
    colors[0] = 60 + 9 * (np.indices((24, 24)).sum(axis=0) % 2)
    colors[0, :, 12:] -= 8
    colors[1, :, 12:] = 45
    darkened = contours(colors)[2:-2]
    assert darkened[:, 12].min() > 10
    assert darkened[:, :10].max() == darkened[:, 15:].max() == 0


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 2**32 - 1))
def test_no_move_or_swap_improves_flat_arts_colours(seed):
    chance = np.random.default_rng(seed)
    costs, order, levels = (
        chance.uniform(0, top, shape).astype(np.float32)
        for top, shape in ((900, (4, 6)), (20, (4, 4)), (100, 6))
    )
    np.fill_diagonal(order, 0)

    def total(places):
        rise = (levels[places] - levels[places, None]).clip(0)
        return costs[range(4), places].sum() + (order * rise).sum()

    found = _improved(np.arange(4), costs, order, levels)
    assert len(set(found)) == 4
    for color, place in np.ndindex(4, 6):
        other = np.where(found == place, found[color], found)
        other[color] = place
        assert total(other) > total(found) - 1.1


@pytest.mark.parametrize("larger", [0, 1])
def test_of_two_flat_colours_the_larger_gets_the_one_that_both_want(larger):
    blues = [(45, 165, 250), (60, 168, 240)]
    art = stripes([blues[larger]] * 9 + [blues[1 - larger]], 4)
    result = colors_of(smalti.pixelate(art, 40, palette="pico-8"))
    assert result[0, 0].tolist() == [41, 173, 255] != result[0, -1].tolist()


@pytest.mark.parametrize("name", ["pico-8", "sweetie-16"])
def test_a_flat_colours_shadow_stays_darker_however_small_it_is(name):
    art = stripes([(244, 170, 65)] * 5 + [(226, 112, 34)] + [(165, 121, 57)] * 4, 4)
    lightness = rgb_to_lab(colors_of(smalti.pixelate(art, 40, palette=name)))[0, :, 0]
    assert lightness[0] > max(lightness[22], lightness[-1])


@pytest.mark.parametrize(("middle", "kept"), [((225, 95, 40), True), ((165, 160, 155), False)])
def test_a_round_glow_is_never_a_stripe(middle, kept):
    y, x = np.indices((128, 128, 1))[:2] / 64 - 1
    picture = shaded(np.subtract(middle, 33 * (x * x + y * y)))
    result = smalti.pixelate(picture, 64, 16, palette=load_range("dmc")).indices
    assert (np.ptp(result[3]) > 0) == (np.ptp(result[:, 3]) > 0) == kept
