import io

import numpy as np
import pytest
from PIL import Image, ImageDraw

import smalti
from smalti.focus.faces import find_faces
from smalti.focus.grabcut import link_costs
from smalti.focus.mincut import LINKS, min_cut
from smalti.focus.subject import corrected, find_subject
from smalti.imaging.flood import flood, pieces
from smalti.steps import complete
from tests.focus.photos import as_picture, photo
from tests.support.data import DATA, needs_data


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


@pytest.mark.parametrize("shape", [(1, 1), (1, 700), (700, 2), (80, 80)])
def test_a_blank_picture_is_kept_whole(shape):
    assert complete(find_subject(np.full((*shape, 4), 255, np.uint8), ())).min() == 255


def busy_scene():
    """Two mottled discs on a mottled ground, and the mask of each."""
    random = np.random.default_rng(3)
    y, x = np.indices((180, 260))
    discs = np.hypot(x - 120, y - 90) < 52, np.hypot(x - 215, y - 50) < 22
    patches = random.integers(-45, 45, (18, 26, 3)).repeat(10, axis=0).repeat(10, axis=1)
    rgb = patches + np.where((discs[0] | discs[1])[..., None], (200, 90, 60), (70, 140, 90))
    return as_picture(Image.fromarray(rgb.astype(np.uint8))), discs


def overlap(one, other):
    return (one & other).sum() / (one | other).sum()


def test_the_cut_of_a_busy_scene_is_as_good_as_opencvs():
    cv2 = pytest.importorskip("cv2")
    picture, (disc, _) = busy_scene()
    theirs = np.zeros(disc.shape, np.uint8)
    cv2.setRNGSeed(0)
    cv2.grabCut(
        picture[..., :3].copy(), theirs, (55, 25, 130, 130), None, None, 4, cv2.GC_INIT_WITH_RECT
    )
    ours = complete(find_subject(picture, (), (55 / 260, 25 / 180, 185 / 260, 155 / 180))) > 127
    assert overlap(ours, theirs % 2 == 1) > 0.93
    assert overlap(complete(find_subject(picture, ())) > 127, disc) > 0.93


def test_a_short_stroke_keeps_or_removes_a_whole_region():
    picture, (disc, small) = busy_scene()
    stroke = np.zeros(disc.shape, np.float32)
    stroke[46:54, 205:225] = 1
    more = complete(corrected(picture, disc.astype(np.float32), stroke, None)) > 0.5
    assert more[small].mean() > 0.85
    assert overlap(more, disc | small) > 0.95
    less = complete(corrected(picture, (disc | small).astype(np.float32), -stroke, None)) > 0.5
    assert overlap(less, disc) > 0.98


def test_a_gap_goes_and_the_white_of_an_eye_stays():
    image = Image.new("RGB", (300, 240), "white")
    draw = ImageDraw.Draw(image)
    draw.ellipse((170, 70, 270, 170), outline=(40, 90, 200), width=18)  # a handle
    draw.rectangle((40, 40, 190, 200), (40, 90, 200))
    draw.ellipse((50, 50, 100, 100), "white")
    draw.ellipse((65, 65, 88, 88), "black")
    mask = complete(find_subject(as_picture(image), ()))
    assert mask[120, 222] == 0
    assert mask[56:94, 70:80].min() == 255


def test_a_painted_checkerboard_is_a_ground():
    sprite = np.zeros((16, 16, 4), np.uint8)
    sprite[3:13, 3:13] = np.random.default_rng(0).choice(
        [(200, 40, 40, 255), (30, 30, 60, 255)], (10, 10)
    )
    sprite[6:8, 6:8] = 255
    large = sprite.repeat(20, axis=0).repeat(20, axis=1)
    board = np.where((np.indices((320, 320)) // 13).sum(axis=0) % 2, 204, 255)
    painted = np.where(large[..., 3:], large[..., :3], board[..., None]).astype(np.uint8)
    assert (
        overlap(
            complete(find_subject(as_picture(Image.fromarray(painted)), ())) > 127,
            large[..., 3] > 0,
        )
        > 0.97
    )
    recovered = smalti.recover(painted).to_image()
    np.testing.assert_array_equal(recovered.crop(recovered.getbbox()), sprite[3:13, 3:13])


@pytest.mark.parametrize("seed", range(4))
def test_the_cut_is_the_least_that_max_flow_finds(seed):
    maxflow = pytest.importorskip("maxflow")
    random = np.random.default_rng(seed)
    gains = random.normal(0, 2, (14, 17)).astype(np.float32)
    links = link_costs(random.normal(0, 9, (3, 14, 17)).astype(np.float32))
    graph, pairs = maxflow.Graph[float](), []
    nodes = graph.add_grid_nodes(gains.shape)
    graph.add_grid_tedges(nodes, gains.clip(0), (-gains).clip(0))
    for link, y, x in np.argwhere(links > 0):
        pairs.append(((y, x), (y + LINKS[link][0], x + LINKS[link][1]), links[link, y, x]))
        graph.add_edge(nodes[y, x], nodes[pairs[-1][1]], pairs[-1][2], pairs[-1][2])
    inside = complete(min_cut(gains, links, 300)).inside > 0.5
    cost = abs(gains)[inside != (gains > 0)].sum() + sum(
        c for a, b, c in pairs if inside[a] != inside[b]
    )
    assert cost == pytest.approx(graph.maxflow(), rel=0.005)


@pytest.mark.parametrize("seed", range(8))
def test_flood_matches_scipy(seed):
    ndimage = pytest.importorskip("scipy.ndimage")
    random = np.random.default_rng(seed)
    passable, seeds = random.random((30, 41)) < 0.6, random.random((30, 41)) < 0.01
    expected = ndimage.binary_propagation(seeds & passable, mask=passable)
    np.testing.assert_array_equal(complete(flood(seeds, passable)), expected)
    ours, theirs = complete(pieces(passable)), ndimage.label(passable)[0]
    assert (
        len(set(zip(ours.flat, theirs.flat, strict=True)))
        == len(set(ours.flat))
        == theirs.max() + 1
    )


@needs_data
def test_a_white_cat_on_white_keeps_its_chest():
    picture = as_picture(Image.open(DATA / "pets" / "grey-white-cat.jpg"))
    mask = np.asarray(Image.fromarray(complete(find_subject(picture, ()))).resize((100, 100)))
    assert mask[60:98, 48:62].min() > 200
    assert mask[:25].max() == mask[:, :22].max() == 0
