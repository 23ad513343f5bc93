import numpy as np
import pytest

from tests.pixel.finish.scenes import drawn, finished, greys, lone_pixels, scene_of

SPECKS = drawn("0000000011 0100020011 0000000022 0000000022")
PALETTE = greys(50, 58, 10)


def test_low_strength_takes_only_the_speck_that_the_source_lacks():
    lightness = np.choose(SPECKS, [53, 55, 10])
    result = finished(SPECKS, scene_of(SPECKS, PALETTE, lightness), cleanup=0.2)
    assert np.argwhere(result != SPECKS).tolist() == [[1, 1]]


def test_a_speck_stays_if_its_neighbors_colour_would_be_foreign_there():
    lightness = np.choose(SPECKS, [53, 55, 10])
    scene = scene_of(SPECKS, PALETTE, lightness, foreign_among=lambda some, new: some & (new == 0))
    assert (finished(SPECKS, scene, cleanup=0.2) == SPECKS).all()


def test_full_strength_spares_what_is_important():
    importance = np.zeros(SPECKS.shape, np.float32)
    importance[1, 5] = 1
    result = finished(SPECKS, scene_of(SPECKS, PALETTE, importance=importance), cleanup=1)
    assert lone_pixels(result) == [(1, 5)]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("outline", ["none", "selective"])
def test_full_strength_leaves_no_lone_pixel_and_every_colour(seed, outline):
    random = np.random.default_rng(seed)
    labels = (random.random((20, 20)) ** 4 * 30).astype(np.int16)
    scene = scene_of(labels, random.random((30, 3), "f4") * 100)
    result = finished(labels, scene, cleanup=1, outline=outline)
    assert lone_pixels(result) == []
    if outline == "none":
        assert set(result.flat) == set(labels.flat)


def test_thin_lines_and_square_corners_stay():
    labels = drawn(
        """000000000000000 010000011110110 001000010010110 000100010010000
           000011011110000 000000000000000 011111100000000 000000000000000"""
    )
    labels[4, 5] = 0
    result = finished(labels, scene_of(labels, greys(90, 10)), cleanup=1)
    np.testing.assert_array_equal(result[labels == 1], 1)


def test_a_bump_on_an_edge_goes():
    labels = drawn("0000000 0000000 0001000 1111111 1111111")
    result = finished(labels, scene_of(labels, greys(50, 58)), cleanup=0.7)
    np.testing.assert_array_equal(result, drawn("0000000 " * 3 + "1111111 " * 2))


def test_a_doubled_corner_in_a_line_goes():
    labels = drawn("000000000 000000000 111110000 000011111 000000000 000000000")
    result = finished(labels, scene_of(labels, greys(50, 62)), cleanup=0.8)
    assert result.sum(axis=0).tolist() == [1] * 9
