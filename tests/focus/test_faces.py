import numpy as np
import pytest
from PIL import Image

from smalti.focus import find_focus
from smalti.focus.faces import find_faces
from smalti.steps import complete
from tests.focus.photos import as_picture, photo

ASTRONAUT = np.array([(203, 101), (247, 103), (224, 146)])  # eyes and mouth, in pixels


def faces_in(picture):
    return complete(find_faces(picture))


def landmarks(face, picture):
    return np.array([*face.eyes, face.mouth]) * picture.shape[1::-1]


def toned(picture, curve):
    changed = picture.copy()
    changed[..., :3] = curve(picture[..., :3] / 255) * 255
    return changed


VARIANTS = {
    "plain": (lambda p: p, lambda at: at),
    "shifted": (lambda p: p[9:, 23:], lambda at: at - (23, 9)),
    "mirrored": (lambda p: p[:, ::-1], lambda at: (at * (-1, 1) + (512, 0))[[1, 0, 2]]),
    "darker": (lambda p: toned(p, lambda v: v * 0.25), lambda at: at),
    "shadowed": (lambda p: toned(p, lambda v: v**2.5), lambda at: at),
    "smaller": (lambda p: as_picture(Image.fromarray(p).reduce(4)), lambda at: at / 4),
    "tight": (lambda p: p[60:185, 165:285], lambda at: at - (165, 60)),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_landmarks_fall_on_the_eyes_and_mouth(variant):
    change, move = VARIANTS[variant]
    picture, expected = change(photo("astronaut")), move(ASTRONAUT)
    (face,) = faces_in(picture)
    between_eyes = expected[1, 0] - expected[0, 0]
    assert np.abs(landmarks(face, picture) - expected).max() < 0.12 * between_eyes


@pytest.mark.parametrize("name", ["camera", "kodim04", "kodim15", "kodim18"])
def test_faces_of_any_skin_are_found_in_any_light(name):
    picture = photo(name)
    for version in (picture, toned(picture[:, ::-1], lambda v: v * 0.3)):
        (face,) = faces_in(version)
        assert face.score > 0.8


def test_a_dark_face_is_found_against_a_bright_ground():
    picture = photo("astronaut")
    head = picture[15:190, 150:305]
    head[...] = toned(head, lambda v: v * (0.3, 0.22, 0.18))
    (face,) = faces_in(picture)
    assert np.abs(landmarks(face, picture) - ASTRONAUT).max() < 6


def test_every_face_of_a_group_is_found():
    head = photo("astronaut")[:256, 100:356]
    rows = [np.hstack([head, head[:, ::-1], head, head]), np.hstack([head[:, ::-1]] * 4)]
    faces = faces_in(np.vstack(rows))
    cells = sorted((int(face.nose[0] * 4), int(face.nose[1] * 2)) for face in faces)
    assert cells == list(np.ndindex(4, 2))


@pytest.mark.parametrize(
    "name",
    ["chelsea", "coffee", "rocket", "coins"]
    + [f"kodim{number:02}" for number in (1, 3, 5, 7, 9, 14, 20, 21, 23)],
)
def test_other_photos_show_no_face(name):
    assert faces_in(photo(name)) == ()


def test_importance_lies_on_the_face():
    importance = complete(find_focus(photo("astronaut"))).importance
    assert importance.shape == (128, 128)
    assert all(importance[y // 4, x // 4] == 1 for x, y in ASTRONAUT)
    assert importance[64:].max() == 0


def test_without_a_face_what_stands_out_is_important():
    picture = np.full((200, 300, 4), (90, 140, 90, 255), np.uint8)
    picture[60:110, 170:220, :3] = 220, 40, 40
    importance = complete(find_focus(picture)).importance
    assert importance[36, 83] > 0.9
    assert importance[:, :40].max() < 0.1


@pytest.mark.parametrize("shape", [(1, 1), (1, 900), (900, 2), (40, 40)])
@pytest.mark.parametrize("value", [0, 255])
def test_blank_pictures_have_no_focus(shape, value):
    focus = complete(find_focus(np.full((*shape, 4), value, np.uint8)))
    assert focus.faces == ()
    assert focus.importance.max() < 0.01


def test_positions_do_not_depend_on_how_the_products_are_summed(monkeypatch):
    found = []
    for has_blas in (True, False):
        monkeypatch.setattr("smalti.focus.network._HAS_BLAS", has_blas)
        (face,) = complete(find_faces(photo("astronaut")))
        found.append((face.box, face.eyes, face.nose, face.mouth))
    assert found[0] == found[1]
