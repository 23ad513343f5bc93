import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smalti.errors import SmaltiError
from smalti.focus.crop import face_crop
from smalti.focus.faces import Face


def face_at(*box):
    centre = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return Face(box, (centre, centre), centre, centre, 0.9)


def test_the_crop_holds_hair_and_chin():
    face = face_at(178 / 512, 81 / 512, 272 / 512, 175 / 512)  # the astronaut's
    left, top, right, bottom = (512 * edge for edge in face_crop([face], (512, 512)))
    assert 0 < top < 19
    assert 185 < bottom < 230
    assert (left + right) / 2 == pytest.approx(225)


def test_a_pair_is_framed_together_without_a_bystander():
    faces = [
        face_at(0.2, 0.4, 0.3, 0.5),
        face_at(0.4, 0.4, 0.5, 0.5),
        face_at(0.9, 0.1, 0.93, 0.13),
    ]
    left, _, right, _ = face_crop(faces, (1000, 1000))
    assert left < 0.2
    assert 0.5 < right < 0.6


@settings(derandomize=True, deadline=None)
@given(
    st.tuples(st.floats(0, 0.9), st.floats(0, 0.9), st.floats(0.05, 1)),
    st.tuples(st.integers(8, 4000), st.integers(8, 4000)),
    st.floats(0.3, 3),
)
def test_the_crop_is_inside_the_picture_and_has_its_aspect(place, size, aspect):
    x, y, side = place
    face = face_at(x, y, min(x + side, 1), min(y + side, 1))
    left, top, right, bottom = face_crop([face], size, aspect)
    assert 0 <= left < right <= 1
    assert 0 <= top < bottom <= 1
    assert (right - left) * size[0] == pytest.approx(aspect * (bottom - top) * size[1])


def test_no_face_is_refused():
    with pytest.raises(SmaltiError, match="No face"):
        face_crop([], (10, 10))
