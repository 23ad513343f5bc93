"""Importance must show."""

import numpy as np
import pytest

import smalti
from smalti.pixel.sampling.relief import find_spots
from tests.focus.photos import photo

measures = pytest.importorskip("tests.support.measures")


def painted(value):
    """The cat's result before and after its face is painted, and the painted pixels."""
    source = np.ascontiguousarray(photo("chelsea")[..., :3])
    art = smalti.pixelate(source, 64, 12)
    area = np.zeros(art.indices.shape, bool)
    area[8:38, 16:48] = True
    plain = smalti.pixelate(source, 64, 12, importance=np.full(area.shape, 0.5))
    after = plain.set_importance(np.where(area, value, 0.5)).iterate()
    return measures.colors_of(plain), measures.colors_of(after), area


def test_more_changes_the_painted_area_and_little_else():
    before, after, area = painted(1.0)
    changed = np.linalg.norm(measures.rgb2lab(before) - measures.rgb2lab(after), axis=2) > 5
    assert changed[area].mean() > max(0.25, 2 * changed[~area].mean())
    assert measures.rgb2lab(after)[area, 0].std() > measures.rgb2lab(before)[area, 0].std()


def test_less_flattens_the_painted_area():
    def edges(result):
        return (result[:, 1:] != result[:, :-1]).any(axis=2)[area[:, 1:]].mean()

    before, after, area = painted(0.0)
    assert edges(after) < 0.6 * edges(before)


def test_a_dot_is_a_spot_and_a_line_is_not():
    lightness = np.full((12, 12), 60, np.float32)
    lightness[3, 3] = lightness[8] = 25
    assert np.argwhere(find_spots(lightness, np.ones_like(lightness))).tolist() == [[3, 3]]
