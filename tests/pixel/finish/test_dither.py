from dataclasses import replace

import numpy as np
import pytest

from smalti.pixel.finish.diffusion import diffuse
from smalti.pixel.finish.thresholds import bayer, blue_noise
from smalti.steps import complete
from tests.pixel.finish.scenes import finished, greys, scene_of

KINDS = ["bayer2", "bayer4", "bayer8", "blue-noise", "floyd-steinberg", "atkinson", "selective"]
RAMP = np.tile(np.linspace(0, 100, 128, dtype=np.float32), (64, 1))
HALVES = (RAMP > 50).astype(np.int16)
RAMP_SCENE = scene_of(HALVES, greys(0, 100), RAMP)


@pytest.mark.parametrize("kind", KINDS)
def test_a_ramp_keeps_its_tones(kind):
    result = finished(HALVES, RAMP_SCENE, dither=kind, dither_strength=1)
    tones = result.reshape(64, 8, 16).mean(axis=(0, 2)) * 100
    slack = 10 if kind in ("bayer2", "atkinson") else 2
    np.testing.assert_allclose(tones, RAMP[0].reshape(8, 16).mean(axis=1), atol=slack)


@pytest.mark.parametrize("kind", KINDS)
def test_strength_and_brush_limit_the_pattern(kind):
    changed = [
        (finished(HALVES, RAMP_SCENE, dither=kind, dither_strength=strength) != HALVES).sum()
        for strength in (0, 0.4, 1)
    ]
    assert 0 == changed[0] < changed[1] < changed[2]
    area = np.zeros_like(RAMP)
    area[:20] = 1
    brushed = finished(HALVES, replace(RAMP_SCENE, dither_area=area), dither=kind) != HALVES
    assert brushed[:20].any()
    assert not brushed[20:].any()


@pytest.mark.parametrize("kind", KINDS)
def test_an_exact_area_stays_clean_beside_a_dithered_one(kind):
    lightness = RAMP * 0.4
    lightness[32:] = 20
    labels = np.ones(RAMP.shape, np.int16)
    scene = scene_of(labels, greys(0, 20, 40), lightness)
    assert (finished(labels, scene, dither=kind, dither_strength=1)[32:] == 1).all()


def test_ordered_dither_mixes_near_colours_rather_than_far_ones():
    labels = np.full((8, 8), 2, np.int16)
    scene = scene_of(labels, greys(0, 100, 40, 60), 45)
    result = finished(labels, scene, dither="bayer4", dither_strength=1)
    assert np.bincount(result.ravel()).tolist() == [0, 0, 48, 16]


def test_selective_leaves_faces_and_flat_areas():
    lightness, faces = RAMP.copy(), np.zeros_like(RAMP)
    lightness[44:], faces[:20] = 30, 1
    labels = (lightness > 50).astype(np.int16)
    scene = scene_of(labels, greys(0, 100), lightness, faces=faces)
    changed = finished(labels, scene, dither="selective") != labels
    assert changed[20:44].any()
    assert not changed[:20].any()
    assert not changed[48:].any()


@pytest.mark.parametrize("shape", [(1, 9), (9, 1), (7, 2), (13, 17)])
@pytest.mark.parametrize(
    ("kind", "shares"),
    [
        ("floyd-steinberg", np.array([[0, 0, 7, 0], [3, 5, 1, 0], [0, 0, 0, 0]]) / 16),
        ("atkinson", np.array([[0, 0, 1, 1], [1, 1, 1, 0], [0, 1, 0, 0]]) / 8),
    ],
)
def test_wavefronts_match_the_plain_scan(shape, kind, shares):
    random = np.random.default_rng(1)
    colors, palette = random.random((3, *shape), "f4") * 100, random.random((6, 3), "f4") * 100
    wanted = np.pad(colors, ((0, 0), (0, 2), (1, 2)))
    expected = np.zeros(shape, np.int16)
    for y, x in np.ndindex(shape):
        errors = wanted[:, y, x + 1] - palette
        expected[y, x] = best = (errors**2).sum(axis=1).argmin()
        wanted[:, y : y + 3, x : x + 4] += errors[best][:, None, None] * shares
    result = complete(diffuse(expected * 0, colors, palette, np.ones(shape, "f4"), kind))
    np.testing.assert_array_equal(result, expected)


def test_bayer_is_the_published_matrix():
    expected = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]
    np.testing.assert_array_equal(bayer(4) * 16 - 0.5, expected)


@pytest.mark.parametrize("level", [0.1, 0.3, 0.5, 0.7, 0.9])
def test_blue_noise_has_no_clumps_and_no_lattice(level):
    dots = blue_noise() < level
    assert dots.mean() == pytest.approx(level, abs=1e-3)
    power = np.abs(np.fft.fft2(dots - dots.mean())) ** 2
    frequencies = np.fft.fftfreq(len(dots))
    low = np.hypot(frequencies, frequencies[:, None]) < 0.12
    assert power[low].mean() < 0.15 * power.mean()
    assert power.max() < 0.02 * power.sum()
