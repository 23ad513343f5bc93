from dataclasses import replace

import numpy as np
import pytest

import smalti
from smalti.crafts.palette_rule import without_strays
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Swatch
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance import PaletteEntry

GREY, NEAR, LOCKED, RED = (120, 120, 120), (135, 135, 135), (110, 110, 110), (220, 20, 20)


@pytest.mark.parametrize(
    ("side", "left"), [(29, [GREY, LOCKED, RED]), (8, [GREY, NEAR, LOCKED, RED])]
)
def test_only_a_free_stray_with_a_stand_in_goes(side, left):
    entries = tuple(PaletteEntry(Swatch(rgb), rgb == LOCKED) for rgb in (GREY, NEAR, LOCKED, RED))
    cells = np.zeros((side, side), np.int16)
    cells[0, :4] = 1, 2, 3, -1
    art = replace(Artwork.blank(Grid(Framing(), side, side), entries), labels=cells, indices=cells)
    spared = without_strays(art)
    assert [entry.swatch.rgb for entry in spared.entries] == left
    shown = spared.image.to_picture()[0, :4].tolist()
    assert shown == [[*left[-3], 255], [*LOCKED, 255], [*RED, 255], [0] * 4]


def test_a_photo_needs_no_bag_for_one_bead():
    photo = pytest.importorskip("skimage.data").chelsea()
    listed = smalti.pattern(photo, "beads", "2x2boards", 12, range="hama").shopping_list
    lab = rgb_to_lab(np.array([each.color for each in listed], np.uint8))
    common = np.array([each.quantity > 3 for each in listed])
    assert (np.linalg.norm(lab[~common, None] - lab[common], axis=2) > 20).all()
