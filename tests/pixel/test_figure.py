"""Setting a person off from the ground, on drawn pictures whose silhouette is known."""

import numpy as np

from smalti.focus.faces import find_faces
from smalti.focus.people import glance_at_people
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.pixel.sampling.figure import set_off
from smalti.pixel.sampling.samples import SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.steps import complete
from tests.focus.photos import photo

SIDE = 24
BODY = np.zeros((SIDE, SIDE), bool)
BODY[8:, 6:18] = True


def lightness(wall, person=BODY):
    """L* before and after, of a dark person in front of these grey levels."""
    noise = np.random.default_rng(0).integers(0, 8, (4 * SIDE, 4 * SIDE, 3))
    levels = np.where(person, 30, wall).repeat(4, 0).repeat(4, 1)[..., None] + noise
    picture = np.dstack([levels, np.full(levels.shape[:2], 255)]).astype(np.uint8)
    grid, options = Grid(Framing(), SIDE, SIDE), SamplingOptions(enhanced=True, lines="off")
    samples = complete(take_samples(picture, grid, options))
    return samples.means[0], set_off(samples, BODY.astype(np.float32)).means[0]


def test_a_faintly_shaded_wall_becomes_one_colour_and_a_gradient_stays():
    before, after = lightness(np.linspace(170, 210, SIDE))
    assert np.ptp(before[~BODY]) > 10
    assert np.ptp(after[~BODY]) < 0.01
    before, after = lightness(np.linspace(90, 245, SIDE))
    assert np.allclose(before, after, atol=0.01)


def test_a_nub_and_a_notch_go_but_an_ear_stays():
    person = BODY.copy()
    person[7, 11] = person[12:14, 18] = True
    person[16, 6] = False
    wanted = BODY.copy()
    wanted[12:14, 18] = True
    assert np.array_equal(lightness(200, person)[1] < 50, wanted)


def test_a_glance_finds_the_person_and_not_the_shuttle_behind():
    picture = photo("astronaut")
    cover = complete(glance_at_people(picture, complete(find_faces(picture))))
    at = lambda x, y: cover[y * len(cover) // 512, x * len(cover) // 512]  # noqa: E731
    assert min(at(225, 120), at(180, 350)) > 0.9
    assert max(at(450, 60), at(490, 200)) < 0.1


def test_a_wall_with_a_picture_on_it_is_one_colour_too():
    wall = np.tile(np.linspace(170, 210, SIDE), (SIDE, 1))
    wall[1:5, 12:23] = 70
    before, after = lightness(wall)
    assert np.ptp(after[~BODY & (wall > 70)]) < 0.01
    assert np.allclose(before[wall == 70], after[wall == 70], atol=0.01)
