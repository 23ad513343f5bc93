import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from smalti.steps import complete
from smalti.tracing.chains import OUTSIDE, find_chains
from smalti.tracing.curves import fit_curves
from smalti.tracing.loops import find_loops
from smalti.tracing.paths import path_data
from smalti.tracing.raster import Scan
from smalti.tracing.regions import absorb, find_regions, remove_specks

label_maps = arrays(
    np.int16, array_shapes(min_dims=2, max_dims=2, max_side=12), elements=st.integers(-1, 2)
)
seeded = settings(derandomize=True, deadline=None, max_examples=80)


def traced(labels):
    chains = complete(find_chains(labels))
    return chains, complete(fit_curves(chains))


def disc(radius, side=100):
    y, x = np.mgrid[:side, :side] + 0.5 - side / 2
    return (np.hypot(x, y) < radius).astype(np.int16)


@seeded
@given(label_maps)
def test_regions_are_those_of_scikit_image(labels):
    measure = pytest.importorskip("skimage.measure")
    regions = complete(find_regions(labels))
    assert np.array_equal(regions.ids + 1, measure.label(labels, background=9, connectivity=1))
    assert np.array_equal(regions.labels[regions.ids], labels)
    assert np.array_equal(regions.areas, np.bincount(regions.ids.ravel()))


@seeded
@given(label_maps)
def test_specks_go_and_larger_regions_stay(labels):
    before = complete(find_regions(labels))
    cleaned = complete(remove_specks(labels, 4))
    assert complete(find_regions(cleaned)).areas.min() >= min(4, labels.size)
    large = before.areas[before.ids] >= 4
    assert np.array_equal(cleaned[large], labels[large])


def test_a_speck_joins_the_nearest_color():
    labels = np.array([[0, 0, 0, 1, 1], [0, 0, 2, 1, 1], [0, 0, 0, 1, 1]])
    assert complete(remove_specks(labels, 2))[1, 2] == 0
    assert complete(remove_specks(labels, 2, np.array([[0.0], [10.0], [9.0]])))[1, 2] == 1


def test_a_tie_between_hosts_falls_the_same_way_on_every_platform():
    """An unstable sort orders ties by the processor, so page and command would disagree."""
    rows = np.tile(np.array([0, 0, 0, 1, 2, 2, 2], np.int8), (2, 300))
    rows[1, 3::14] = 0  # borders of several lengths, so that there is something to sort
    regions = complete(find_regions(rows))
    absorbed = complete(absorb(regions, regions.labels == 1))
    assert (absorbed[:, 3::14] == 0).all()
    assert (absorbed[:, 10::14] == 2).all()


@seeded
@given(label_maps)
def test_every_edge_is_in_one_chain_between_the_right_labels(labels):
    chains = complete(find_chains(labels))
    padded = np.pad(labels, 1, constant_values=OUTSIDE)
    middles = []
    for chain in range(len(chains)):
        points = chains.points[chains.starts[chain] : chains.starts[chain + 1]] @ [1, 1j]
        middle, step = (points[1:] + points[:-1]) / 2, np.diff(points)
        middles += middle.tolist()
        for side, label in ((-0.5j, chains.left[chain]), (0.5j, chains.right[chain])):
            pixel = middle + side * step + 1 + 1j
            assert (padded[pixel.imag.astype(int), pixel.real.astype(int)] == label).all()
    edges = np.count_nonzero(np.diff(padded, axis=0)) + np.count_nonzero(np.diff(padded, axis=1))
    assert len(middles) == len(set(middles)) == edges


@seeded
@given(label_maps)
def test_loops_close_and_enclose_their_labels_area(labels):
    chains = complete(find_chains(labels))
    pieces = np.split(chains.points @ [1, 1j], chains.starts[1:-1])
    loops = complete(find_loops(chains))
    assert sorted(loops) == np.unique(labels).tolist()
    for label, outlines in loops.items():
        area = 0
        for loop in outlines:
            points = np.concatenate([pieces[i] if i >= 0 else pieces[~i][::-1] for i in loop])
            assert points[0] == points[-1]
            assert np.abs(np.diff(points)).max() == 1
            area += (points[:-1] * points[1:].conj()).imag.sum() / 2
        assert area == (labels == label).sum()


@seeded
@given(label_maps, st.integers(1, 5))
def test_any_map_is_filled_with_its_own_labels(labels, scale):
    height, width = np.multiply(labels.shape, scale)
    scan = Scan(*traced(labels), width, height)
    whole = scan.rows(0, height)
    assert set(np.unique(whole)) <= set(np.unique(labels))
    assert np.array_equal(scan.rows(height // 2, height), whole[height // 2 :])


@pytest.mark.parametrize("radius", [6, 15, 40])
def test_a_disc_becomes_a_few_round_curves(radius):
    chains, curves = traced(disc(radius))
    assert len(curves.segments) <= 4 + 6
    wrong = Scan(chains, curves, 800, 800).rows(0, 800) != disc(8 * radius, 800)
    assert wrong.sum() / 64 / (2 * np.pi * radius) < 0.3  # the mean distance from the circle


def test_a_rectangle_keeps_its_corners():
    labels = np.zeros((30, 40), np.int16)
    labels[5:20, 8:30] = 1
    chains, curves = traced(labels)
    assert curves.is_line.all()
    assert np.array_equal(
        Scan(chains, curves, 120, 90).rows(0, 90), labels.repeat(3, 0).repeat(3, 1)
    )


def test_a_slanted_edge_is_one_line():
    y, x = np.mgrid[:40, :60]
    chains, curves = traced((y > 0.37 * x + 6).astype(np.int16))
    (inner,) = np.flatnonzero((chains.left >= 0) & (chains.right >= 0))
    assert curves.starts[inner + 1] - curves.starts[inner] == 1


@seeded
@given(label_maps)
def test_every_written_outline_returns_to_its_start(labels):
    chains, curves = traced(labels)
    for data in complete(path_data(curves, complete(find_loops(chains)), 10)).values():
        for outline in data.split("z")[:-1]:
            moved = np.zeros(2)
            for letter, text in re.findall(r"([cqlhv])([^a-z]+)", outline):
                numbers = np.array(re.findall(r"-?\d+", text), int)
                if letter in "hv":
                    moved["hv".index(letter)] += numbers.sum()
                else:
                    moved += numbers.reshape(-1, {"c": 6, "q": 4, "l": 2}[letter])[:, -2:].sum(
                        axis=0
                    )
            assert not moved.any()
