"""The fast steps against plain ones."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.imaging.clustering import Histogram
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.pixel.job import Job
from smalti.pixel.methods.abstraction.superpixels import Superpixels
from smalti.pixel.options import PixelOptions
from smalti.pixel.palette.exchange import choose
from smalti.pixel.sampling.samples import SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.steps import complete
from tests.support.pictures import scene


def test_a_superpixel_step_matches_equation_4_1_over_all_superpixels():
    picture = np.dstack([scene(), np.full((72, 96), 255, np.uint8)])
    samples = complete(take_samples(picture, Grid(Framing(), 12, 9), SamplingOptions(plain=True)))
    superpixels = Superpixels(samples, samples.opaque)
    labels, palette = np.arange(108).reshape(9, 12), samples.means.reshape(3, -1).T
    lab = samples.to_rows(samples.lab)
    y, x = (np.indices(lab.shape[1:])[..., None] + 0.5) / 4
    row, column = np.indices((9, 12)).reshape(2, -1) + 0.5
    distances = np.linalg.norm(lab[..., None] - palette.T[:, None, None], axis=0)
    wanted = (distances + 45 * np.hypot(x - column, y - row)).argmin(axis=-1)
    owners = superpixels.owners(labels, palette)
    assert (owners == wanted).mean() > 0.98  # the rest would join a superpixel on the far side
    complete(superpixels.step(labels, palette))
    means = np.array([lab[:, owners == each].mean(axis=1) for each in range(108)])
    assert np.allclose(superpixels.means.reshape(3, -1).T, means, atol=1e-2)


@pytest.mark.parametrize("ink", [0, 255])
def test_full_importance_weighs_a_thin_line_as_twice_the_detail_does(ink):
    picture = np.full((48, 48, 4), [128, 128, 128, 255], np.uint8)
    picture[:, 19, :3] = ink
    picture[:, 20, :3] = (ink + 128) // 2

    def sampled(detail, importance=None):
        options = PixelOptions(detail=detail, lines="off")
        job = Job(picture, Grid(Framing(), 12, 12), options.settings(options.rule(None)))
        # Only the weighting, without the relief that importance also brings.
        return replace(complete(job.unsteered()), enhanced=False).emphasized(importance)

    painted, doubled = sampled(0.5, np.ones((3, 3), "f4")), sampled(1)
    assert not np.allclose(sampled(0.5).weights, doubled.weights, rtol=0.2)
    assert np.allclose(painted.weights, doubled.weights, rtol=1e-4)
    assert np.allclose(painted.prior, 12)


@settings(max_examples=25)
@given(st.integers(0, 999))
def test_the_best_of_a_stock_is_close_to_brute_force(seed):
    random = np.random.default_rng(seed)
    points, fixed_palette = (
        random.uniform(0, 100, (3, 60)).astype("f4"),
        random.uniform(0, 100, (10, 3)).astype("f4"),
    )
    histogram = Histogram(points, np.full(60, 1 / 60, "f4"), np.arange(60))

    def error(palette):
        return ((points.T[:, None] - palette) ** 2).sum(axis=2).min(axis=1).mean()

    best = min(
        error(fixed_palette[list(places)]) for places in itertools.combinations(range(10), 3)
    )
    assert error(complete(choose(histogram, fixed_palette[:0], fixed_palette, 3))) <= 1.1 * best
