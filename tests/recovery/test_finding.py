"""The grid is found in copies of every kind, and not in photos."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import smalti
from smalti.recovery.finding import find_lattice
from smalti.steps import complete
from tests.recovery.copies import drifting, enlarged, imitated, spoiled, sprite
from tests.support.pictures import scene

SEEDED = settings(max_examples=25, deadline=None, derandomize=True, database=None)
SIDES, SEEDS = st.integers(12, 40), st.integers(0, 10_000)


def rgba(picture):
    return np.asarray(Image.fromarray(picture).convert("RGBA"))


def recovered(copy, *arguments):
    return np.asarray(smalti.recover(copy, *arguments).to_image().convert("RGBA"))


def found(picture):
    return complete(find_lattice(rgba(picture)))


def gap(result, art):
    assert result.shape == art.shape
    return np.abs(result.astype(int) - art).max(axis=2)


@SEEDED
@given(SIDES, SIDES, st.integers(2, 40), SEEDS, st.booleans(), st.floats(1.5, 14))
def test_clean_enlargements_come_back_bit_for_bit(width, height, colors, seed, clear, scale):
    art = sprite(width, height, colors, seed, clear)
    assert np.array_equal(recovered(enlarged(art, scale)), art)


@pytest.mark.parametrize("scale", [1, 2, 2.5, 7, (4, 4.8)])
def test_empty_margins_keep_their_cells(scale):
    art = np.pad(sprite(15, 20, clear=True), ((3, 7), (9, 1), (0, 0)))
    assert np.array_equal(recovered(enlarged(art, scale)), art)


def test_sides_that_were_rounded_differently_come_back():
    art = sprite(34, 12, 38, 1)
    assert np.array_equal(recovered(enlarged(art, 2.038)), art)


def test_enlargements_that_round_down_come_back():
    art = sprite(30, 30)
    places = np.arange(70) * 30 // 70
    assert np.array_equal(recovered(art[places][:, places]), art)


def test_columns_that_come_in_pairs_stay_square():
    art = sprite(10, 20).repeat(2, axis=1)
    assert np.array_equal(recovered(enlarged(art, 6)), art)


def test_256_colours_one_level_apart_stay_apart():
    levels = np.random.default_rng(0).permutation(256).reshape(16, 16)
    art = rgba(np.dstack([levels // 16, levels % 16 + 200, levels * 0 + 90]).astype(np.uint8))
    assert np.array_equal(recovered(enlarged(art, 3.3)), art)


def test_colours_hidden_under_transparency_do_not_count():
    art = sprite(clear=True)
    copy = enlarged(art, 2.5).copy()
    hidden = copy[..., 3] == 0
    copy[hidden, :3] = np.random.default_rng(0).integers(0, 256, (hidden.sum(), 3))
    assert np.array_equal(recovered(copy), art)


@pytest.mark.parametrize(("scale", "cut"), [(3, 1), (8, 2), (8, 3), (5.4, 2), (11.7, 4)])
def test_a_cropped_enlargement_comes_back(scale, cut):
    art = sprite()
    assert np.array_equal(recovered(enlarged(art, scale)[cut:, cut:-1]), art)


def test_lines_between_the_cells_are_left_out():
    art = sprite()
    copy = enlarged(art, 10).copy()
    copy[::10, :, :3] = copy[:, ::10, :3] = 0
    assert np.array_equal(recovered(copy), art)


@pytest.mark.native
def test_a_clean_enlargement_beyond_the_working_size_comes_back():
    art = sprite(200, 150, 12)
    assert np.array_equal(recovered(enlarged(art, 16)), art)


@SEEDED
@given(SIDES, SIDES, SEEDS, st.floats(5, 13), st.floats(0.3, 1.3), st.integers(70, 95))
def test_blur_and_jpeg_are_undone(width, height, seed, scale, blur, quality):
    art = sprite(width, height, 6, seed)
    copy = spoiled(enlarged(art, scale), blur, quality)
    plain = np.asarray(Image.fromarray(copy).resize((width, height), Image.Resampling.BOX))
    share = 1 if scale < 7 or blur < 0.8 else 0.6  # in small cells, JPEG has lost the chroma
    assert gap(recovered(copy), art).mean() < share * gap(plain, art).mean()
    assert found(copy).sure or min(width, height) < 14  # so few cells could be chance


@pytest.mark.parametrize("colors", [2, 5, 12])
def test_the_number_of_colours_is_found(colors):
    copy = spoiled(enlarged(sprite(colors=colors), 9.3))
    assert len(smalti.recover(copy).palette) == colors


@pytest.mark.parametrize("kernel", ["BILINEAR", "BICUBIC", "LANCZOS"])
def test_smooth_enlargements_come_back_closely(kernel):
    art = sprite()
    assert gap(recovered(enlarged(art, 7.6, Image.Resampling[kernel])), art).mean() < 5


def test_a_smooth_enlargement_keeps_its_transparency():
    art = sprite(clear=True)
    result = recovered(enlarged(art, 8, Image.Resampling.BILINEAR))
    assert np.array_equal(result[..., 3], art[..., 3])
    assert gap(result, art).mean() < 4


@pytest.mark.parametrize("seed", range(4))
def test_drifting_cells_are_followed(seed):
    art = sprite(40, 30, seed=seed)
    copy = drifting(art, 9, seed)
    assert np.array_equal(recovered(copy), art)
    assert gap(recovered(spoiled(copy)), art).mean() < 6
    assert gap(recovered(spoiled(copy), (40, 30)), art).mean() < 6


def test_an_imitation_comes_back_in_its_few_colours():
    art = sprite(40, 30)
    mottled = art[..., :3] + np.random.default_rng(0).normal(0, 2.5, (30, 40, 3))
    for copy in (imitated(art, 11), enlarged(mottled.clip(0, 255).astype(np.uint8), 6)):
        result = smalti.recover(copy)
        assert len(result.palette) == 6
        assert gap(rgba(np.asarray(result.to_image())), art).mean() < 8


def test_the_blocks_of_a_jpeg_are_no_grid():
    for seed in range(3):
        for quality in (95, 50, 15):
            finding = found(spoiled(scene(320, 240, seed), 0, quality))
            assert not (finding and finding.sure)


@pytest.mark.parametrize("name", ["astronaut", "brick", "coffee", "rocket", "text", "colorwheel"])
def test_photos_are_not_mistaken(name):
    photo = getattr(pytest.importorskip("skimage.data"), name)()
    for version in (photo, spoiled(photo, 0, 20)):
        finding = found(version)
        assert not (finding and finding.sure)


def test_a_sheet_of_tiles_at_its_true_size_stays_as_it_is():
    tiles = [np.pad(sprite(12, 12, seed=seed), ((2, 2), (2, 2), (0, 0))) for seed in range(3)]
    sheet = np.vstack([np.hstack([tiles[x * y % 3] for x in range(10)]) for y in range(10)])
    assert np.array_equal(recovered(sheet), sheet)


def test_a_flag_is_not_offered():
    assert not found(enlarged(sprite(3, 2), 100)).sure


@SEEDED
@given(st.integers(1, 70), st.integers(1, 70), st.integers(1, 256), SEEDS, st.none() | SIDES)
def test_any_picture_gives_art_or_a_clear_refusal(width, height, levels, seed, size):
    noise = np.random.default_rng(seed).integers(0, levels, (height, width, 4), dtype=np.uint8)
    try:
        art = smalti.recover(noise, size)
    except smalti.SmaltiError as error:
        assert size is None
        assert "No pixel grid" in str(error)  # noqa: PT017
    else:
        assert size in (None, max(art.indices.shape))
        assert art.indices.max() < len(art.palette) <= 256


def test_too_many_cells_are_refused():
    with pytest.raises(smalti.SmaltiError, match=r"600×20 cells.*512"):
        smalti.recover(enlarged(sprite(600, 20), 4))
