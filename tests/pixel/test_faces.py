"""Faces drawn from their parts, on a real portrait that is shifted, shrunk and painted on."""

from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageDraw

import smalti
from smalti.focus import mesh as parts
from smalti.focus.faces import find_faces
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.pixel.sampling.face import _enlarged
from smalti.pixel.sampling.face.assigning import _without_holes
from smalti.pixel.sampling.face.closeup import CloseUp
from smalti.pixel.sampling.face.contours import find_brows, is_bearded
from smalti.pixel.sampling.face.eyes import find_eyes
from smalti.pixel.sampling.face.spectacles import find_spectacles
from smalti.pixel.sampling.samples import SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.steps import complete
from tests.focus.photos import photo

ndimage = pytest.importorskip("scipy.ndimage")
measures = pytest.importorskip("tests.support.measures")
EYES, MOUTH = ((203, 101), (246, 103)), (224, 146)  # in the astronaut, read off by eye
BOX = 110, 20, 340, 250
EIGHT = np.ones((3, 3))


def head(shift=0.0, paint=None):
    image = Image.fromarray(photo("astronaut")[..., :3])
    if paint:
        paint(ImageDraw.Draw(image))
    return image.resize((460, 460), Image.Resampling.BICUBIC, tuple(np.add(BOX, shift)))


def place(point, size, shift=0.0):
    """(row, column) in the result."""
    return tuple(int((point[axis] - BOX[axis] - shift) * size / 230) for axis in (1, 0))


def around(values, at, rows, columns):
    return values[at[0] - rows : at[0] + rows + 1, at[1] - columns : at[1] + columns + 1]


def lab_of(image, size, colors=16, **options):
    return measures.rgb2lab(measures.colors_of(smalti.pixelate(image, size, colors, **options)))


@cache
def mesh():
    (face,) = complete(find_faces(np.asarray(head().convert("RGBA"))))
    return np.array(face.mesh) @ (1, 1j)


def close_up(paint=None):
    picture = np.asarray(head(paint=paint).convert("RGBA"))
    return CloseUp(_enlarged(picture, np.array([0, 0, 460, 460]), 240, 240), 4, mesh() * 60)


def test_the_mesh_lies_on_the_eyes_and_the_mouth():
    found = *parts.eye_centers(mesh()), mesh()[parts.LIPS[1] + parts.LIPS[2]].mean()
    for point, known in zip(found, (*EYES, MOUTH), strict=True):
        assert abs(point * 230 + complex(*BOX[:2]) - complex(*known)) < 4


@pytest.mark.parametrize("size", [28, 40, 56])
@pytest.mark.parametrize("shift", [0.0, 0.25, 0.5, 0.75])
def test_eyes_match_and_teeth_are_one_run_wherever_the_grid_falls(size, shift):
    shift *= 230 / size
    lab = lab_of(head(shift), size)
    cheek = lab[place((200, 125), size, shift)][0]
    pupils = [around(lab[..., 0], place(eye, size, shift), 1, 1) for eye in EYES]
    assert pupils[0].min() == pupils[1].min() < cheek - 35
    mouth = around(lab, place(MOUTH, size, shift), 1 + size // 40, size // 12)
    teeth = (mouth[..., 0] > cheek - 5) & (np.hypot(mouth[..., 1], mouth[..., 2]) < 12)
    assert ndimage.label(teeth, EIGHT)[1] == 1


def lenses(**style):
    def paint(draw):
        for x, y in EYES:
            draw.ellipse((x - 17, y - 11, x + 17, y + 15), **style)
        draw.line((219, 99, 230, 99), (25, 20, 20), 3)

    return paint


def test_dark_lenses_get_no_eyes():
    assert len(find_eyes(close_up()).each) == 2
    assert find_eyes(close_up(lenses(fill=(20, 20, 25)))) is None
    lab = lab_of(head(paint=lenses(fill=(20, 20, 25))), 56)
    assert all(around(lab[..., 0], place(eye, 56), 1, 2).max() < 30 for eye in EYES)


@pytest.mark.parametrize("streak", [165, 140])
def test_nor_do_mirrors(streak):
    def paint(draw):
        lenses(fill=(235, 235, 235))(draw)
        for x, y in EYES:
            draw.line((x, y - 10, x, y + 14), (streak, streak, streak + 5), 4)

    assert find_eyes(close_up(paint)) is None


def test_spectacles_are_found_only_where_there_are_some():
    assert find_spectacles(close_up(), False) is None
    rims = find_spectacles(close_up(lenses(outline=(25, 20, 20), width=2)), False).rims
    assert [np.ptp(rim.real) * 230 / 60 for rim in rims] == pytest.approx([33, 33], abs=5)


def test_bags_under_the_eyes_and_a_frown_are_no_spectacles():
    def paint(draw):
        for x, y in EYES:
            draw.arc((x - 17, y - 10, x + 17, y + 9), 0, 180, (130, 95, 75), 2)
        draw.line((217, 99, 232, 99), (180, 145, 120), 2)

    assert find_spectacles(close_up(paint), False) is None


@pytest.mark.parametrize("size", [40, 64])
def test_mirrors_have_a_closed_rim_and_dark_lenses_need_none(size):
    lab = lab_of(head(paint=lenses(fill=(240, 240, 245), outline=(90, 70, 50), width=1)), size)
    areas, _ = ndimage.label(lab[..., 0] > 68)
    inside = [areas[place((x, y + 2), size)] for x, y in EYES]
    assert len({0, *inside}) == 3
    assert all((areas == each).sum() < (38 * size / 230) ** 2 for each in inside)  # just the lens
    assert find_spectacles(close_up(lenses(fill=(20, 20, 25))), True) is None


def test_a_ring_in_a_grey_photo_is_no_moustache():
    def paint(draw):
        for x in range(208, 240, 3):
            draw.line((x, 131, x, 138), (250, 250, 250), 1)

    close = close_up(paint)
    close.lab[1:] = 0
    assert not is_bearded(close)


@pytest.mark.parametrize("size", [32, 64])
@pytest.mark.parametrize("palette", [None, "endesga-32"])
def test_a_pale_beard_parts_from_the_skin(size, palette):
    def paint(draw):
        for x, y in np.random.default_rng(0).uniform((198, 156), (250, 176), (900, 2)):
            level = 150 + int(997 * x) % 70
            draw.line((x, y, x, y + 3), (level + 20, level + 5, level - 12))

    lab = lab_of(head(paint=paint), size, palette=palette)
    assert np.hypot(*lab[place((224, 166), size)][1:]) < 11  # the source has 12


@pytest.mark.parametrize(
    ("left", "color", "count"), [(226, (130, 105, 90), 2), (180, (15, 10, 10), 0)]
)
def test_shade_hides_neither_brow_and_a_dark_fringe_hides_both(left, color, count):
    close = close_up(lambda draw: draw.rectangle((left, 65, 275, 93), color))
    assert len(find_brows(close)) == count


def test_faint_brows_show_in_a_fixed_palette():
    lightness = lab_of(head(), 64, None, palette="endesga-32")[..., 0]
    cheek = lightness[place((200, 125), 64)]
    for top, bottom in zip(parts.BROW_TOPS, parts.BROW_BOTTOMS, strict=True):
        at = mesh()[top + bottom].mean() * 64
        dark = around(lightness, (int(at.imag), int(at.real)), 1, 3) < cheek - 10
        assert dark.any(axis=0).sum() >= 5  # a brow is six or seven pixels long


def test_a_frame_is_closed_around_each_eye():
    lab = lab_of(head(paint=lenses(outline=(25, 20, 20), width=2)), 56)
    areas, _ = ndimage.label(lab[..., 0] > 50)
    outside = areas[place((200, 130), 56)]
    inside = [areas[place((x, y + 8), 56)] for x, y in EYES]
    assert len({0, outside, *inside}) == 4


def test_pins_win_over_drawn_parts():
    art = smalti.pixelate(head(), 40, 16, lock="00ff00")
    row, column = place(EYES[0], 40)
    art = art.pin([(column, row)], 0).iterate(saturation=1.0)
    assert art.palette[art.indices[row, column]].tolist() == [0, 255, 0]


@pytest.mark.parametrize(("size", "drawn"), [(56, True), (224, False)])
def test_a_face_with_pixels_to_spare_is_left_as_it_is(size, drawn):
    picture = np.asarray(head().convert("RGBA"))
    options = SamplingOptions(detail=1, smoothing=1, enhanced=True)
    faces = complete(find_faces(picture))
    samples = complete(take_samples(picture, Grid(Framing(), size, size), options, faces))
    assert samples.emphasis.any() == samples.skin.any() == drawn


@pytest.mark.parametrize(("size", "detail"), [(96, 1), (112, 1), (128, 1), (64, 0.4), (64, 0.6)])
def test_parts_never_fade_on_their_way_from_drawn_to_natural(size, detail):
    result = measures.colors_of(smalti.pixelate(head(), size, 32, detail=detail))
    shrunken = np.asarray(head().resize((size, size), Image.Resampling.BOX))
    for point in (*EYES, MOUTH):
        ours, plain = (
            np.ptp(around(measures.rgb2lab(each)[..., 0], place(point, size), 3, size // 20))
            for each in (result, shrunken)
        )
        assert ours > 0.9 * plain


@pytest.mark.parametrize("size", [28, 32, 40])
def test_a_small_face_has_no_colour_that_its_source_lacks(size):
    source = np.asarray(head())
    (face,) = complete(find_faces(np.asarray(head().convert("RGBA"))))
    result = measures.colors_of(smalti.pixelate(source, size, 12, saturation=1))
    assert measures.foreign_pixels(source, result, face) == 0


def test_face_paint_is_not_taken_for_shine():
    painted = head(paint=lambda pen: pen.line((205, 78, 243, 78), (240, 240, 40), 5))
    lab = measures.rgb2lab(measures.colors_of(smalti.pixelate(painted, 56, 16)))
    assert (around(lab[..., 2], place((224, 78), 56), 2, 5) > 55).sum() >= 6


def test_a_face_with_room_keeps_its_creases():
    size = 56
    creased = head(paint=lambda pen: pen.line((190, 122, 206, 122), (170, 135, 112), 2))
    before, after = (
        measures.rgb2lab(measures.colors_of(smalti.pixelate(each, size, 32)))[..., 0]
        for each in (head(), creased)
    )
    assert around(before - after, place((198, 122), size), 1, 1).max(axis=0).mean() > 12


def lowered_lids(draw):
    for x, y in EYES:
        draw.ellipse((x - 11, y - 6, x + 11, y + 5), (205, 165, 140))
        draw.arc((x - 11, y - 5, x + 11, y + 4), 10, 170, (35, 20, 20), 3)


def test_lowered_lids_stay_closed_though_the_mesh_has_them_open():
    assert find_eyes(close_up()).rows > 1
    assert find_eyes(close_up(lowered_lids)).rows == 1
    lab = lab_of(head(paint=lowered_lids), 56)
    for eye in EYES:
        lashes = around(lab[..., 0], place(eye, 56), 1, 2) < 45
        assert lashes.sum(axis=1).max() >= 4
        assert lashes.sum(axis=0).max() == 1


@pytest.mark.parametrize(
    ("turn", "size", "drawn"), [(10, 64, True), (-35, 64, False), (35, 32, True), (55, 32, False)]
)
def test_a_tilted_head_keeps_its_own_parts_sooner_if_it_has_room(turn, size, drawn):
    picture = np.asarray(head().rotate(turn, Image.Resampling.BICUBIC).convert("RGBA"))
    options = SamplingOptions(detail=1, smoothing=1, enhanced=True)
    faces = complete(find_faces(picture))
    samples = complete(take_samples(picture, Grid(Framing(), size, size), options, faces))
    assert samples.skin.any()
    assert (samples.emphasis == 1).any() == drawn


def test_a_light_hole_in_the_line_of_the_lips_is_filled_but_a_tooth_is_not():
    labels, levels = np.array([[0, 1, 0, 1, 0]] * 2), np.array([25.0, 50.0])
    wanted = np.array([[25.0, 25, 25, 80, 25]] * 2)
    mended = _without_holes(labels, np.array([[True], [False]]), wanted, levels)
    assert mended.tolist() == [[0, 0, 0, 1, 0], [0, 1, 0, 1, 0]]
