import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.poster.blends import Blends, refine
from smalti.poster.labelling import label
from smalti.poster.labelling.areas import relabel_regions
from smalti.poster.labelling.level import Level
from smalti.poster.labelling.lines import best_columns, sweep
from smalti.steps import complete, last

seeded = settings(derandomize=True, deadline=None, max_examples=30)
seeds, clumpings = st.integers(0, 10**6), st.floats(0.01, 5)


def energy(planes, tones, labels, clumping):
    """Equations 1 to 3, written plainly."""
    colors = tones[labels].astype(float)
    data = np.linalg.norm(colors - np.moveaxis(planes, 0, -1), axis=2).sum()
    return data + clumping * sum(
        np.linalg.norm(np.diff(colors, axis=axis), axis=2).sum() for axis in (0, 1)
    )


def scene(seed, shape, clumping):
    random = np.random.default_rng(seed)
    planes = random.uniform(0, 255, (3, *shape)).astype(np.float32)
    tones = random.uniform(0, 255, (5, 3)).astype(np.float32)
    labels, proposal = random.integers(0, 5, (2, *shape)).astype(np.intp)
    return Level.of(planes, np.ones(shape, np.float32), tones, clumping), labels, proposal


@seeded
@given(seeds, clumpings)
def test_a_line_move_finds_the_best_of_all_its_choices(seed, clumping):
    level, labels, proposal = scene(seed, (4, 3), clumping)

    def with_middle(column):
        tried = labels.copy()
        tried[:, 1] = column
        return energy(level.planes, level.tones, tried, clumping)

    choices = np.column_stack([labels, proposal[:, 1]])
    best = min(map(with_middle, itertools.product(*choices)))
    found = complete(best_columns(level, labels, proposal, 1))[:, 0]
    assert with_middle(found) == pytest.approx(best, abs=0.3)


@seeded
@given(seeds, clumpings, st.integers(1, 9), st.integers(1, 9))
def test_no_move_raises_the_energy(seed, clumping, height, width):
    level, labels, proposal = scene(seed, (height, width), clumping)
    before = energy(level.planes, level.tones, labels, clumping)
    assert level.energy(labels) * labels.size == pytest.approx(before, rel=1e-4)
    for move in (sweep(level, labels, proposal), relabel_regions(level, labels)):
        assert energy(level.planes, level.tones, complete(move), clumping) <= before + 1


def test_a_whole_region_takes_a_better_label():
    tones = np.array([[0, 0, 0], [100, 100, 100], [120, 120, 120]], np.float32)
    labels = np.zeros((20, 20), np.intp)
    labels[:, 10:] = 1
    planes = np.stack([labels * np.float32(120)] * 3).astype(np.float32)
    level = Level.of(planes, np.ones((20, 20), np.float32), tones, 2)
    assert np.array_equal(complete(relabel_regions(level, labels)), 2 * labels)


@pytest.mark.parametrize("clumping", [0.01, 0.3, 0.8, 2, 5])
def test_energy_is_within_three_per_cent_of_alpha_expansion(clumping):
    maxflow, data = pytest.importorskip("maxflow"), pytest.importorskip("skimage.data")
    pixels = data.astronaut()[40:230:2, 130:320:2].astype(np.float32)
    palette = np.array([[0, 0, 0], [255, 255, 255], [240, 110, 50], [110, 80, 30], [90, 80, 160]])
    tones = Blends.between(5, 2).mix(palette)
    planes = np.moveaxis(pixels, -1, 0).copy()
    cut = maxflow.fastmin.aexpansion_grid(
        np.linalg.norm(pixels[:, :, None] - tones, axis=-1).astype(float),
        clumping * np.linalg.norm(tones[:, None].astype(float) - tones, axis=-1),
    )
    ours = last(label(planes, np.ones(cut.shape, np.float32), tones, clumping))
    assert energy(planes, tones, ours, clumping) <= 1.03 * energy(planes, tones, cut, clumping)


def test_regions_of_one_label_each_get_their_own_blend():
    palette = np.array([[0, 0, 0], [128, 64, 32]], np.uint8)
    shares = np.array([[0.25, 0.25, 0.1, 0.75, 0.75, 0.1, 1.5]], np.float32)
    labels = np.array([[2, 2, 0, 2, 2, 0, 2]])
    planes = palette[1, :, None, None] * shares
    tones, blends = complete(
        refine(planes, np.ones_like(shares), labels, Blends.between(2, 1), palette)
    )
    assert blends.weights(2)[tones[0], 1].tolist() == [0.25, 0.25, 0, 0.75, 0.75, 0, 1]
