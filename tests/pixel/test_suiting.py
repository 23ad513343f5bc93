"""The order in which palettes are offered."""

import numpy as np
import pytest

from smalti.formats.palettes.classics import CLASSICS
from smalti.pixel.palette.suiting import best_first
from smalti.steps import complete

PALETTES = [each.palette for each in CLASSICS.values()]


@pytest.mark.parametrize("name", ["game-boy", "slso-8", "2-bit", "sweetie-16"])
def test_a_picture_painted_near_a_palette_gets_that_one_first(name):
    colors = CLASSICS[name].palette.colors.repeat(3, axis=0)
    grain = np.random.default_rng(0).integers(-4, 5, (20, len(colors), 3))
    picture = np.dstack([(colors + grain).clip(0, 255), np.full(grain.shape[:2], 255)])
    order = complete(best_first(picture.astype(np.uint8), PALETTES))
    assert sorted(order) == list(range(len(PALETTES)))
    assert list(CLASSICS)[order[0]] == name


def test_a_clear_picture_leaves_the_order():
    assert complete(best_first(np.zeros((4, 4, 4), np.uint8), PALETTES[:3])) == [0, 1, 2]
