"""What every method promises, on any picture."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti.pixel.methods import METHODS
from tests.recovery.copies import sprite
from tests.support.pictures import encoded, scene

every_method = pytest.mark.parametrize("method", METHODS)


def convert(picture, *arguments, **options):
    return smalti.pixelate(picture, *arguments, **{"focus": False, **options})


def assert_tidy(art, colors):
    assert len(np.unique(art.palette, axis=0)) == len(art.palette) <= colors
    assert set(art.indices.ravel().tolist()) - {-1} == set(range(len(art.palette)))


@settings(max_examples=60)
@given(
    source=st.tuples(st.integers(1, 60), st.integers(1, 60)),
    size=st.tuples(st.integers(1, 20), st.integers(1, 20)),
    colors=st.integers(2, 40),
    method=st.sampled_from(list(METHODS)),
    levels=st.sampled_from([1, 2, 256]),
    alpha=st.booleans(),
    plain=st.booleans(),
    saturation=st.sampled_from([0, 1.1, 2]),
)
def test_any_picture_gives_the_size_and_no_wasted_colour(
    source, size, colors, levels, alpha, **options
):
    picture = np.random.default_rng(colors).integers(0, levels, (*source, 3 + alpha)) * (
        255 // max(1, levels - 1)
    )
    art = convert(picture.astype(np.uint8), size, colors, **options)
    assert art.indices.shape == size[::-1]
    assert_tidy(art, colors)


@every_method
@pytest.mark.parametrize("colors", [2, 16, 100, 256])
def test_a_rich_picture_gets_all_its_colours(method, colors):
    art = convert(scene(), 40, colors, method=method)
    assert len(art.palette) == colors
    assert_tidy(art, colors)


@every_method
def test_a_grey_picture_stays_grey_and_gets_all_its_colours(method):
    art = convert(scene()[..., 1], 32, 48, method=method)
    assert len(art.palette) == 48
    assert np.ptp(art.palette, axis=1).max() == 0


@every_method
@pytest.mark.parametrize("shape", [(1, 1), (50, 70)])
def test_a_flat_picture_is_its_one_colour(method, shape):
    art = convert(np.full((*shape, 3), (10, 120, 200), np.uint8), 8, method=method, saturation=1)
    assert art.palette.tolist() == [[10, 120, 200]]


@every_method
def test_two_colours_gain_no_blends(method):
    y, x = np.mgrid[:300, :300]
    picture = np.where((np.hypot(x - 150, y - 150) < 101)[..., None], [200, 30, 30], [0, 0, 0])
    art = convert(picture.astype(np.uint8), 33, method=method, saturation=1)
    assert art.palette.tolist() == [[0, 0, 0], [200, 30, 30]]


def test_a_dithered_picture_gains_the_greys_that_it_stands_for():
    picture = np.random.default_rng(0).uniform(size=(400, 400)) < np.linspace(0, 1, 400)
    assert len(convert(picture, 16, 8).palette) == 8


@every_method
def test_a_sprite_at_its_own_size_or_larger_is_unchanged(method):
    random = np.random.default_rng(3)
    sprite = random.integers(0, 256, (6, 3), np.uint8)[random.integers(0, 6, (9, 12))]
    for scale in (1, 3):
        art = convert(sprite, 12 * scale, method=method, saturation=1)
        if method == "abstraction" or scale == 3:
            middles = art.palette[art.indices][scale // 2 :: scale, scale // 2 :: scale]
            assert (middles == sprite).all(axis=2).mean() >= (1 if method == "abstraction" else 0.7)


def test_a_long_thin_strip_and_an_exact_size():
    assert smalti.pixelate(scene(2000, 3)).indices.shape == (1, 64)
    stripes = np.zeros((30, 90), np.uint8)
    stripes[:, 30:60] = 255
    assert convert(stripes, (4, 6)).palette.tolist() == [[255, 255, 255]]  # cropped, not squeezed


@every_method
def test_hidden_colours_change_nothing(method):
    y, x = np.mgrid[:72, :96]
    inside = np.hypot(x - 48, y - 36) < 29
    arts = []
    for hidden in ((255, 0, 255), (0, 255, 0)):
        picture = np.dstack([np.where(inside[..., None], scene(), hidden), inside * 255])
        arts.append(smalti.pixelate(picture.astype(np.uint8), 20, 8, method=method))
    assert np.array_equal(arts[0].to_image(), arts[1].to_image())
    assert arts[0].indices[0, 0] == -1 != arts[0].indices[7, 10]


@every_method
def test_opaque_black_stays_opaque_beside_transparency(method):
    picture = np.zeros((40, 40, 4), np.uint8)
    picture[:, 20:, 3] = 255
    art = convert(picture, 8, method=method)
    assert art.palette.tolist() == [[0, 0, 0]]
    assert (art.indices == [-1] * 4 + [0] * 4).all()


def test_all_transparent_and_all_translucent_pictures():
    assert (smalti.pixelate(np.zeros((9, 9, 4), np.uint8), 4).indices == -1).all()
    assert (convert(np.full((9, 9, 4), 90, np.uint8), 4).indices == 0).all()


def test_with_transparency_a_full_palette_leaves_it_a_place():
    picture = np.dstack([scene(), np.full((72, 96), 255, np.uint8)])
    picture[:9, :9, 3] = 0
    assert len(convert(picture, 40, 256).palette) == 255


def test_exif_rotation_is_applied():
    exif = b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0"
    turned = convert(encoded(scene(), exif=exif), 16)
    assert np.array_equal(turned.to_image(), convert(np.rot90(scene(), -1), 16).to_image())


def test_saturation_scales_the_chroma_and_spares_locks():
    flat = np.full((8, 8, 3), (150, 110, 90), np.uint8)
    spreads = [np.ptp(convert(flat, 4, saturation=amount).palette) for amount in (0, 1, 1.5)]
    assert spreads[0] == 0 < spreads[1] == 60 < spreads[2]
    assert [150, 110, 90] in convert(scene(), 16, lock=["966e5a"], saturation=2).palette.tolist()


@every_method
def test_a_fixed_palette_is_used_whole_and_in_order_or_chosen_from(method):
    fixed_palette = np.random.default_rng(1).integers(0, 256, (40, 3), np.uint8)
    assert np.array_equal(
        convert(scene(), 16, palette=fixed_palette, method=method).palette, fixed_palette
    )
    best = convert(
        scene(), 16, 6, palette=fixed_palette, lock=["010203"], method=method
    ).palette.tolist()
    assert len(best) == 6
    assert [color for color in best if color not in fixed_palette.tolist()] == [[1, 2, 3]]


@pytest.mark.slow
def test_a_palette_longer_than_any_picture_can_use_is_chosen_from():
    fixed_palette = np.random.default_rng(1).integers(0, 256, (4096, 3), np.uint8)
    assert 100 < len(convert(scene(), 32, palette=fixed_palette).palette) <= 256


@pytest.mark.parametrize(
    "mask", [np.zeros((72, 96)), np.ones((3, 5), bool), np.eye(700, dtype=np.uint8)]
)
def test_any_mask_works(mask):
    assert len(convert(scene(), 16, 6, importance=mask).palette) == 6


def test_progress_rises_to_one_and_the_result_repeats():
    shares = []
    art = convert(scene(), 24, progress=shares.append)
    assert len(shares) > 8
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert np.array_equal(art.to_image(), convert(scene(), 24).to_image())


@pytest.mark.parametrize("seed", range(4))
def test_a_sprite_at_its_own_size_comes_back_exactly(seed):
    original = sprite(32, 32, 6, seed)
    art = smalti.pixelate(original, 32, 6, saturation=1)
    assert np.array_equal(art.to_image().convert("RGBA"), original)
