import io

import numpy as np
import pytest
from PIL import Image

from smalti.errors import SmaltiError
from smalti.focus.faces import find_faces
from smalti.focus.subject import find_subject
from smalti.imaging.flood import flood
from smalti.steps import complete
from tests.focus.photos import as_picture, photo


def test_a_person_is_cut_from_a_busy_ground():
    picture = photo("astronaut")
    mask = complete(find_subject(picture, complete(find_faces(picture))))
    hair, face, suit = mask[35:60, 200:250], mask[90:160, 195:255], mask[300:480, 100:250]
    flag, wall, shuttle = mask[:180, :100], mask[:200, 315:345], mask[:240, 360:470]
    assert min(hair.min(), face.min(), suit.min()) > 200
    assert max(flag.max(), wall.max(), shuttle.max()) == 0


def test_a_noisy_shaded_ground_goes_and_its_colour_inside_the_subject_stays():
    y, x = np.indices((300, 400))
    radius = np.hypot(x - 200, y - 210)  # the disc runs off the bottom
    rgb = np.dstack([235 - y / 8, 230 - x / 12, 225 - y / 10])
    rgb[(radius < 110) & (radius > 30)] = 40, 90, 160
    rgb += np.random.default_rng(0).normal(0, 3, rgb.shape)
    file = io.BytesIO()
    Image.fromarray(rgb.clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=50)
    mask = complete(find_subject(as_picture(Image.open(file)), ()))
    assert mask[:290][radius[:290] < 107].min() == 255
    assert mask[290:, 150:250].min() == 255
    # The JPEG decoder in Pyodide rings more, and leaves up to five pixels of fringe.
    assert np.count_nonzero(mask[radius > 113] >= 128) <= 5
    assert mask[radius > 116].max() < 128


def test_a_cut_out_keeps_its_shape():
    picture = np.zeros((20, 30, 4), np.uint8)
    picture[5:15, 5:20] = 128, 128, 128, 255
    np.testing.assert_array_equal(complete(find_subject(picture, ())), picture[..., 3])


@pytest.mark.parametrize("name", ["chelsea", "coffee", "kodim01", "kodim05"])
def test_a_busy_ground_points_to_the_brush(name):
    with pytest.raises(SmaltiError, match="brush"):
        complete(find_subject(photo(name), ()))


@pytest.mark.parametrize("shape", [(1, 1), (1, 700), (700, 2), (80, 80)])
def test_a_blank_picture_has_no_subject(shape):
    with pytest.raises(SmaltiError, match="brush"):
        complete(find_subject(np.full((*shape, 4), 255, np.uint8), ()))


@pytest.mark.parametrize("seed", range(8))
def test_flood_matches_scipy(seed):
    ndimage = pytest.importorskip("scipy.ndimage")
    random = np.random.default_rng(seed)
    passable, seeds = random.random((30, 41)) < 0.6, random.random((30, 41)) < 0.01
    expected = ndimage.binary_propagation(seeds & passable, mask=passable)
    np.testing.assert_array_equal(complete(flood(seeds, passable)), expected)
