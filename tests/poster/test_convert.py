from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.focus.faces import Face
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Swatch
from smalti.pixel.guidance import PaletteEntry
from smalti.poster import posterchild
from smalti.poster.convert import convert
from smalti.poster.job import PosterJob
from smalti.poster.options import PosterOptions
from smalti.poster.smoothing import Smoothing, medians, smoothing_mask
from smalti.steps import complete, last
from smalti.tracing.regions import find_regions

METHODS = ["blend", "superpixel"]


def waves(width=150, height=120):
    y, x = np.mgrid[:height, :width]
    planes = [np.sin(x / 17), np.sin(y / 13), np.cos((x + y) / 23)]
    noise = np.random.default_rng(0).normal(0, 8, (3, height, width))
    picture = np.full((height, width, 4), 255, np.uint8)
    picture[..., :3] = np.moveaxis(128 + 90 * np.array(planes) + noise, 0, -1).clip(0, 255)
    return picture


def job_of(picture, **options):
    return PosterJob(picture, Framing(), PosterOptions(**options))


@pytest.mark.parametrize("method", METHODS)
def test_a_poster_is_near_its_picture_and_has_no_specks(method):
    picture = waves()
    frames = [frame for frame in convert(job_of(picture, method=method, colors=8)) if frame]
    progress = [frame.progress for frame in frames]
    assert progress == sorted(progress)
    art = frames[-1].value
    assert len(art.entries) == 8
    assert np.abs(art.image.to_picture() - picture.astype(int))[..., :3].mean() < 28
    assert complete(find_regions(art.indices)).areas.min() >= 8
    assert np.array_equal(np.unique(art.indices), np.arange(len(art.blends)))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.integers(1, 20),
    st.integers(1, 20),
    st.sampled_from(["noise", "grey", "flat", "holes", "clear", "dot"]),
    st.sampled_from(METHODS),
    st.integers(2, 15),
    st.integers(0, 4),
    st.sampled_from([0.01, 0.8, 5]),
)
def test_any_small_picture_works(width, height, kind, method, colors, blends, clumping):
    picture = np.random.default_rng(width).integers(0, 256, (height, width, 4), np.uint8)
    if kind != "holes":
        picture[..., 3] = 0 if kind in ("clear", "dot") else 255
    if kind in ("grey", "flat"):
        picture[..., :3] = picture[..., :1] if kind == "grey" else (200, 30, 90)
    if kind == "dot":
        picture[-1, -1, 3] = 255
    job = job_of(picture, method=method, colors=colors, blends=blends, clumping=clumping)
    art = last(convert(job))
    assert len(art.entries) <= colors
    assert np.array_equal(art.indices >= 0, job.opaque)
    if kind == "flat":
        assert np.array_equal(art.image.to_picture(), picture)
    if kind == "grey":
        assert np.ptp(art.tones, axis=1).max() == 0


@pytest.mark.parametrize("method", METHODS)
def test_hidden_colours_do_not_reach_the_poster(method):
    picture = waves()
    picture[..., 1] = 0
    picture[:50, :71] = 0, 255, 0, 0
    art = last(convert(job_of(picture, method=method)))
    assert np.array_equal(art.indices < 0, picture[..., 3] == 0)
    assert art.tones[:, 1].max() < 30


@pytest.mark.parametrize("method", METHODS)
def test_locks_are_exact_and_looks_carry_over(method):
    first = last(convert(job_of(waves(), method=method)))
    earlier = (
        PaletteEntry(Swatch((1, 2, 3)), locked=True),
        replace(first.entries[-1], recolored=(9, 9, 200)),
    )
    art = last(convert(replace(job_of(waves(), method=method, colors=7), earlier=earlier)))
    assert len(art.entries) == 7
    assert earlier[0] in art.entries
    assert [entry.recolored for entry in art.entries if entry.recolored] == [(9, 9, 200)]


def test_importance_wins_a_superpixel_colour():
    picture = waves()
    picture[50:62, 60:72, :3] = 255, 255, 255
    importance = np.zeros((120, 150), np.float32)
    importance[50:62, 60:72] = 1
    job = job_of(picture, method="superpixel", colors=4)
    assert last(convert(job)).image.to_picture()[56, 66].min() < 200
    assert last(convert(replace(job, importance=importance))).image.to_picture()[56, 66].min() > 230


def test_small_eyes_survive_on_a_known_face():
    picture = np.full((130, 130, 4), 255, np.uint8)
    picture[..., :3] = 220, 170, 150
    picture[110:, :, :3] = picture[49:52, 54:57, :3] = picture[49:52, 74:77, :3] = 30
    face = Face((0.3, 0.3, 0.7, 0.75), ((0.425, 0.39), (0.58, 0.39)), (0.5, 0.5), (0.5, 0.6), 1)
    job = job_of(picture, colors=2)
    assert last(convert(job)).image.to_picture()[50, 55, 0] > 200
    assert last(convert(replace(job, faces=(face,)))).image.to_picture()[50, 55, 0] < 60


@pytest.mark.parametrize(
    ("change", "rerun"),
    [
        ({"smoothness": 3, "abstraction": 0.9}, []),
        ({"clumping": 2}, ["label", "refine"]),
        ({"blends": 1}, ["fitted", "label", "refine"]),
        ({"rare_colors": 15}, ["hull_palette", "fitted", "label", "refine"]),
    ],
)
def test_a_change_reruns_only_the_later_stages(monkeypatch, change, rerun):
    job = job_of(waves(60, 50))
    last(convert(job))
    changed = replace(job, options=job.options.changed(change))
    afresh = last(convert(job_of(job.picture, **change)))
    calls = []
    for name in ("hull_palette", "fitted", "label", "refine"):
        stage = getattr(posterchild, name)
        monkeypatch.setattr(
            posterchild, name, lambda *given, n=name, run=stage: calls.append(n) or run(*given)
        )
    assert np.array_equal(last(convert(changed)).image.to_picture(), afresh.image.to_picture())
    assert calls == rerun


def test_a_draft_comes_first_and_leaves_the_result_alone():
    picture = waves(420, 300)
    frames = [frame.value for frame in convert(job_of(picture), draft=True) if frame]
    assert frames[0].indices.shape[1] < 260
    assert np.array_equal(frames[-1].indices, last(convert(job_of(picture))).indices)


def test_the_medians_are_those_of_scipy_where_the_mask_allows():
    ndimage = pytest.importorskip("scipy.ndimage")
    random = np.random.default_rng(0)
    labels, levels = random.integers(0, 6, (90, 700)), random.permutation(6) * np.float32(40)
    broad = random.random(labels.shape) < 0.7
    expected = levels[labels]
    for _ in range(3):
        expected = np.where(broad, ndimage.median_filter(expected, 7, mode="nearest"), expected)
    mask = Smoothing(broad, np.zeros_like(broad))
    *_, smoothed = medians(labels, np.stack([levels] * 3, axis=1), mask, 7)
    assert np.array_equal(levels[smoothed], expected)


def test_detail_is_kept_unless_paint_says_otherwise():
    grey = np.zeros((40, 80), np.float32)
    grey[::4, 40:] = 255
    fragile = np.zeros(grey.shape, bool)
    assert complete(smoothing_mask(grey, 0.4, fragile, None)).broad[20, [10, 70]].tolist() == [1, 0]
    painted = np.array([[1, 1, 0, 0]], np.float32)
    mask = complete(smoothing_mask(grey, 0.4, fragile, painted))
    assert mask.broad[20, [10, 70]].tolist() == mask.slight[20, [10, 70]].tolist() == [0, 1]
