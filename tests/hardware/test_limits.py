"""The limits, judged from the pixels alone."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti.hardware.machines import NES
from smalti.pixel.options import PixelOptions
from tests.support.pictures import scene

CHOICES = {spec.name: list(spec.choices or ()) for spec in PixelOptions.specs()}
GREENS = {0x071821, 0x306850, 0x86C06C, 0xE0F8CF}
SCREENS = {
    "game-boy": (160, 144), "game-boy-color": (160, 144), "nes": (256, 240),
    "zx-spectrum": (256, 192),
}  # fmt: skip
SLOW_IN_PYODIDE = pytest.mark.native
PHOTO = scene(160, 144, 2)


@cache
def screen(hardware):
    return smalti.pixelate(PHOTO, hardware=hardware, focus=False)


def blocks(art, side):
    image = np.asarray(art.to_image().convert("RGBA")).astype(np.int64)
    words = np.where(image[..., 3], image[..., :3] @ [1 << 16, 1 << 8, 1], -1)
    height, width = words.shape
    words = np.pad(words, [(0, -height % side), (0, -width % side)], constant_values=-1)
    return [
        tuple(words[y : y + side, x : x + side].flat)
        for y in range(0, height, side)
        for x in range(0, width, side)
    ]


def fits(sets, count, slots, shared=frozenset()):
    """Whether `count` palettes can hold all these sets of colours, by trying every way."""
    sets = {frozenset(each) | shared for each in sets}
    sets = sorted((each for each in sets if not any(each < other for other in sets)), key=len)

    def place(palettes, left):
        if not left:
            return True
        options = palettes + [frozenset()] * (len(palettes) < count)
        return any(
            len(palette | left[-1]) <= slots
            and place([*palettes[:n], palette | left[-1], *palettes[n + 1 :]], left[:-1])
            for n, palette in enumerate(options)
        )

    return place([], sets)


def check(art, hardware, max_tiles):
    tiles = blocks(art, 8)
    colors = set().union(*tiles)
    limit = max_tiles or {"game-boy": 192, "nes": 256}.get(hardware, len(tiles))
    assert art.tile_count <= limit
    if hardware == "none":
        assert len(set(tiles)) == art.tile_count
        return
    assert art.to_image().size == SCREENS[hardware]
    assert -1 not in colors
    if hardware == "game-boy":
        assert colors <= GREENS
        assert len(set(tiles)) <= min(limit, 256)
    elif hardware == "game-boy-color":
        parts = np.array([list(color.to_bytes(3)) for color in map(int, colors)])
        assert np.array_equal(parts & 7, parts >> 5)
        assert fits(tiles, 8, 4)
    elif hardware == "nes":
        assert colors <= {int.from_bytes(bytes(each.rgb)) for each in NES.colors.swatches}
        areas = blocks(art, 16)
        assert any(fits(areas, 4, 4, frozenset([backdrop])) for backdrop in {*colors, None})
        assert art.tile_count <= 256
    else:
        for tile in set(map(frozenset, tiles)):
            levels = {part for color in tile for part in int(color).to_bytes(3)} - {0}
            assert len(tile) <= 2
            assert levels in ({0xD7}, {0xFF}, set())


def test_a_stored_screen_opens_with_its_subpalettes(tmp_path):
    samples = Path(__file__).parents[1] / "samples"
    art = smalti.load(samples / "screen-v1.smalti")
    check(art, "game-boy-color", 30)
    art.save(tmp_path / "a.2bpp")
    assert (tmp_path / "a.attrmap").read_bytes() == (samples / "screen-v1.attrmap").read_bytes()


@SLOW_IN_PYODIDE
@pytest.mark.filterwarnings("ignore:The limits leave no room")
@pytest.mark.parametrize("hardware", CHOICES["hardware"])
@settings(max_examples=3)
@given(
    seed=st.integers(0, 999),
    dither=st.sampled_from(CHOICES["dither"][::-1]),
    outline=st.sampled_from(CHOICES["outline"][::-1]),
    max_tiles=st.sampled_from([40, 0, 4, 300]),
)
def test_no_result_breaks_its_limits(hardware, seed, dither, outline, max_tiles):
    random, photo = np.random.default_rng(seed), scene(120, 100, seed)
    photo = np.insert(photo, 3, 255 * (photo[..., 0] > random.choice([0, 70])), axis=2)
    options = {"dither": dither, "outline": outline, "cleanup": seed % 2, "max_tiles": max_tiles}
    art = smalti.pixelate(photo, hardware=hardware, focus=False, **options)
    check(art, hardware, max_tiles)
    wanted = {}
    for places in ([0], [1, 2], [len(art.palette) - 1], [-1]):
        pixels = list(map(tuple, random.integers(0, 24, (30, 2)).tolist()))
        art = art.pin(pixels, places)
        wanted |= dict.fromkeys(pixels, art.palette[places].tolist() if places != [-1] else None)
    for edited in (art, art.iterate(saturation=0.9)):
        check(edited, hardware, max_tiles)
        shown = np.asarray(edited.to_image().convert("RGBA")).tolist()
        unmet = {
            (x, y)
            for (x, y), colors in wanted.items()
            if (
                shown[y][x][:3] not in colors or not shown[y][x][3]
                if colors
                else hardware == "none" and shown[y][x][3]
            )
        }
        assert set(edited.broken_pins) == unmet


def test_a_pin_that_cannot_be_honoured_is_kept_and_reported():
    art = screen("zx-spectrum")
    art = art.pin([(0, 0), (1, 0)], 1).pin([(2, 0), (3, 0)], 2)
    with pytest.warns(UserWarning, match="no room for 1 of the pins"):
        art = art.pin([(4, 0)], 4)
    assert art.iterate().broken_pins == [(4, 0)]
    freed = art.unpin([(0, 0), (1, 0)]).iterate()
    assert (freed.broken_pins, freed.indices[0, 2:5].tolist()) == ([], [2, 2, 4])


@pytest.mark.parametrize("hardware", SCREENS)
def test_a_pin_in_a_colour_of_its_tile_changes_little_else(hardware):
    art = screen(hardware)
    y, x = np.argwhere(art.indices[:, :-1:2] != art.indices[:, 1::2])[99] * (1, 2)
    pinned = art.pin([(x, y)], art.indices[y, x + 1]).iterate()
    assert pinned.indices[y, x] == art.indices[y, x + 1]
    assert (pinned.indices != art.indices).sum() <= 64


@SLOW_IN_PYODIDE
@pytest.mark.parametrize("hardware", ["game-boy-color", "nes"])
def test_a_lock_gets_a_slot(tmp_path, hardware):
    color, name, stored = {
        "game-boy-color": ("ff00ff", "a.2bpp", b"\x1f\x7c"),
        "nes": ("e454ec", "a.chr", b"\x24"),
    }[hardware]
    smalti.pixelate(PHOTO, hardware=hardware, lock=color, focus=False).save(tmp_path / name)
    assert stored in (tmp_path / "a.pal").read_bytes()


def test_painted_importance_gets_the_tiles():
    noise = np.random.default_rng(0).integers(0, 256, (32, 32), np.uint8).repeat(4, 0).repeat(4, 1)
    left = np.tile(np.arange(64) < 32, (64, 1))
    options = {"palette": "2-bit", "focus": False, "importance": left}
    free, merged = (smalti.pixelate(noise, max_tiles=n, **options).indices for n in (0, 40))
    assert (free == merged)[left].mean() > 0.97 > 0.7 > (free == merged)[~left].mean()


def test_painted_importance_gets_the_colours():
    hues = (
        np.random.default_rng(0).integers(0, 256, (9, 10, 3), np.uint8).repeat(16, 0).repeat(16, 1)
    )
    corner = np.zeros((144, 160), bool)
    corner[:48, :48] = True
    options = {"hardware": "game-boy-color", "focus": False, "saturation": 1.0}
    plain, painted = (
        np.abs(np.asarray(smalti.pixelate(hues, importance=mask, **options).to_image(), int) - hues)
        for mask in (None, corner)
    )
    assert painted[corner].mean() < plain[corner].mean() / 2


@SLOW_IN_PYODIDE
@pytest.mark.parametrize("hardware", SCREENS)
def test_a_screen_that_is_within_the_limits_stays_as_it_is(hardware):
    drawn = screen(hardware).to_image()
    again = smalti.pixelate(drawn, hardware=hardware, focus=False).to_image()
    assert (np.asarray(again) == drawn).all(axis=2).mean() > 0.98


def test_the_game_boys_shades_can_be_the_users():
    art = smalti.pixelate(PHOTO, hardware="game-boy", palette="2-bit", focus=False)
    art = art.set_color(0, "200000").iterate().iterate(saturation=0.5)
    assert sorted(art.palette[:, 0].tolist()) == [0x20, 0x55, 0xAA, 0xFF]
    with pytest.raises(smalti.SmaltiError, match="always has four shades"):
        art.delete_color(0)


def test_a_machines_own_options_go_with_it():
    art = screen("zx-spectrum")
    plain = smalti.pixelate(PHOTO, focus=False)
    assert np.array_equal(art.iterate(hardware="none").to_image(), plain.to_image())


@SLOW_IN_PYODIDE
@pytest.mark.parametrize("hardware", SCREENS)
def test_nothing_to_show_is_a_plain_light_screen(hardware):
    art = smalti.pixelate(np.zeros((9, 9, 4), np.uint8), hardware=hardware, focus=False)
    assert art.tile_count == 1
    assert np.asarray(art.to_image()).min() > 200


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hardware": "nes", "size": 128}, "screen is 256×240"),
        ({"hardware": "nes", "colors": 8}, "decides how many colours"),
        ({"hardware": "nes", "palette": "pico-8"}, "no palette but its own"),
        ({"hardware": "game-boy", "palette": "pico-8"}, "four shades"),
        ({"size": (20, 20), "max_tiles": 2}, "needs at least 4"),
    ],
)
def test_what_a_machine_would_overrule_is_refused(arguments, message):
    with pytest.raises(smalti.SmaltiError, match=message):
        smalti.pixelate(PHOTO, focus=False, **arguments)
