import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.poster.blends import Blends
from smalti.poster.hull import collapse, convex_hull, simplify
from smalti.poster.palette import common_colors, fitted, hull_palette, summarize
from smalti.steps import complete

seeded = settings(derandomize=True, deadline=None, max_examples=15)
seeds, dimensions = st.integers(0, 10**6), st.sampled_from([2, 3])


def cloud(seed, dimension, count=25):
    return np.random.default_rng(seed).random((count, dimension))


def histogram_of(colors):
    return summarize(np.array(colors, np.float32).T, np.ones(len(colors), np.float32))


@seeded
@given(seeds, dimensions)
def test_the_hull_is_that_of_qhull(seed, dimension):
    points = cloud(seed, dimension)
    theirs = pytest.importorskip("scipy.spatial").ConvexHull(points)
    ours = complete(convex_hull(points))
    assert ours.vertices == pytest.approx(points[np.sort(theirs.vertices)], abs=1e-5)
    assert ours.volume / (6 if dimension == 3 else 2) == pytest.approx(theirs.volume, rel=1e-4)


@settings(seeded, max_examples=4)
@given(seeds, dimensions)
def test_a_collapse_solves_its_linear_program(seed, dimension):
    optimize = pytest.importorskip("scipy.optimize")
    hull = complete(convex_hull(cloud(seed, dimension, 12)))
    for edge in hull.facets[:, :2].tolist():
        touching = np.isin(hull.facets, edge).any(axis=1)
        normals, offsets = hull.normals[touching], hull.offsets[touching]
        solved = optimize.linprog(normals.sum(axis=0), -normals, -offsets, bounds=(None, None))
        ours = collapse(hull, edge)
        assert (ours is not None) == solved.success
        if ours:
            assert ours[0] == pytest.approx(solved.fun - offsets.sum(), abs=1e-5)


@seeded
@given(seeds, dimensions, st.integers(5, 8))
def test_the_simplified_hull_still_holds_every_point(seed, dimension, count):
    points = cloud(seed, dimension)
    corners = complete(simplify(points, count))
    hull = complete(convex_hull(corners))
    assert len(corners) <= count
    assert (points @ hull.normals.T <= hull.offsets + 1e-3).all()


@pytest.mark.parametrize("count", range(2, 9))
def test_the_colour_cube_simplifies_to_any_count(count):
    cube = np.array(list(itertools.product((20, 235), repeat=3)), np.float32)
    assert len(complete(hull_palette(cube, count))) == count


def test_greys_give_a_grey_ramp_from_end_to_end():
    greys = np.repeat(np.linspace(10, 250, 25, dtype=np.float32)[:, None], 3, axis=1)
    palette = complete(hull_palette(greys, 5))
    assert sorted(palette.tolist()) == [[level] * 3 for level in (10, 70, 130, 190, 250)]


def test_colours_in_one_plane_give_its_corners():
    corners = np.array([[0, 0, 200], [0, 200, 0], [200, 0, 0]], np.float32)
    inside = np.random.default_rng(0).dirichlet((1, 1, 1), 20) @ corners
    assert complete(hull_palette(np.vstack([inside, corners]), 3)).tolist() == corners.tolist()


def test_a_rare_colour_is_not_a_centre():
    common = np.random.default_rng(0).uniform(60, 180, (20_000, 3))
    centers = complete(common_colors(histogram_of([*common, (255, 0, 255)]), 15))
    assert len(centers) == 15
    assert centers.max() < 180


def test_fitting_recovers_the_colours_that_were_blended():
    truth = np.array([[20, 30, 40], [90, 200, 120], [220, 60, 50]], np.uint8)
    histogram = histogram_of(Blends.between(3, 2).mix(truth))
    assert np.abs(complete(fitted(histogram, truth + 12, 2)) - truth.astype(int)).max() <= 1
