"""The pictures themselves, on real photos."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

import smalti
from tests.support.data import DATA, needs_data

data = pytest.importorskip("skimage.data")
ndimage = pytest.importorskip("scipy.ndimage")
measures = pytest.importorskip("tests.support.measures")
paper = pytest.importorskip("tests.support.paper")

# Model-labelled: the eyes and the mouth, as (x, y) in each photo's own pixels.
ASTRONAUT = [(204, 101), (247, 104), (224, 145)]
KODIM04 = [(227, 329), (347, 353), (252, 490)]


def versions(photo, marks):
    """Shifted, mirrored, darker and smaller, each with its marks as fractions."""
    marks, size = np.array(marks, float), np.array(photo.shape[1::-1])
    for x, y in [(0, 0), (3, 0), (5, 4), (2, 6), (9, 11)]:
        yield photo[y:, x:], (marks - (x, y)) / (size - (x, y))
    yield photo[:, ::-1], np.abs((1, 0) - marks / size)
    yield (photo * 0.7).astype(np.uint8), marks / size
    yield np.asarray(Image.fromarray(photo).reduce(2)), marks / size


def assert_skin_keeps_its_hue(source, result, eyes, mouth):
    wanted, found = (
        measures.cheek(picture, eyes, mouth) @ [0, 1, 1j] for picture in (source, result)
    )
    assert abs(found) > 0.65 * abs(wanted)
    assert abs(np.angle(found / wanted, deg=True)) < 25


def assert_face_reads(photo, marks, size, colors):
    for source, (*eyes, mouth) in versions(photo, marks):
        result = measures.colors_of(smalti.pixelate(source, size, colors))
        cheek = measures.cheek(result, eyes, mouth)
        assert_skin_keeps_its_hue(source, result, eyes, mouth)
        assert min(measures.eye_contrasts(result, eyes, mouth)) > min(30, 0.6 * cheek[0])
        lips = measures.near(result, mouth, 2.2)
        assert (lips[:, 1] > cheek[1] + 8).sum() >= 3
        calm = measures.near(result, (np.mean(eyes, axis=0) + mouth) / 2, 1.5)
        assert len(np.unique(calm, axis=0)) <= 3


def test_the_astronaut_has_two_eyes_a_mouth_and_calm_skin():
    assert_face_reads(data.astronaut(), ASTRONAUT, 64, 16)


@needs_data
def test_so_has_a_portrait_at_32_pixels_in_8_colours():
    assert_face_reads(np.asarray(Image.open(DATA / "photos" / "kodim04.png")), KODIM04, 32, 8)


@pytest.mark.parametrize("options", [{"focus": False}, {"plain": True}])
def test_skin_does_not_take_the_walls_grey_even_with_no_face_found(options):
    for source, (*eyes, mouth) in versions(data.astronaut(), ASTRONAUT):
        result = measures.colors_of(smalti.pixelate(source, **options))
        assert_skin_keeps_its_hue(source, result, eyes, mouth)


@pytest.mark.slow
def test_the_fast_method_is_as_good_as_the_papers():
    specks = np.zeros(2)
    for photo in (data.astronaut(), data.chelsea(), data.coffee(), data.rocket()):
        source = np.asarray(Image.fromarray(photo).resize((120, 120), Image.Resampling.BOX))
        plain = paper.pixelate_as_in_the_paper(source, 24, 24, 8)
        fast = measures.colors_of(smalti.pixelate(source, 24, 8, plain=True, saturation=1))
        errors = [measures.ciede2000(source, each).mean() for each in (fast, plain)]
        assert errors[0] < 1.03 * errors[1]
        assert fast.std() > 0.97 * plain.std()  # nor does it get there by blurring
        specks += [measures.isolated(each).sum() for each in (fast, plain)]
    # In one picture the count swings by a third with the palette's last split.
    assert specks[0] <= specks[1]


@needs_data
def test_sprites_survive_the_round_trip():
    errors = []
    for path in sorted((DATA / "roundtrip").glob("*.truth.png")):
        truth = Image.open(path).convert("RGB")
        source = str(path).replace(".truth.png", ".jpg")
        art = smalti.pixelate(
            source, 32, len(truth.getcolors(1024)), saturation=1, smoothing=0, focus=False
        )
        errors.append(measures.squared_error(measures.colors_of(art), truth))
    assert len(errors) == 54
    assert np.mean(errors) < 145


@pytest.mark.parametrize(("size", "line"), [(64, 3), (64, 9), (40, 5), (160, 2)])
def test_outlines_stay_unbroken_and_thin(size, line):
    cartoon = Image.new("RGB", (800, 800), "white")
    ImageDraw.Draw(cartoon).ellipse((103, 91, 711, 683), "#ffdd66", "black", line)
    dark = measures.colors_of(smalti.pixelate(cartoon, size, 8))[..., 0] < 150
    assert ndimage.label(~dark)[1] == 2  # the inside is sealed off from the outside
    assert dark.sum() < 1.15 * np.pi * size * 600 / 800


def test_detail_makes_no_halo():
    picture = np.full((256, 256), 150, np.uint8)
    picture[:, 100:102] = 20
    picture[:, 180:] = 80
    result = measures.colors_of(smalti.pixelate(picture, 32, 8, detail=2))[..., 0]
    assert result.max() <= 151
    assert result[:, 23:].min() >= 79
    assert (result[:, 12] < 60).all()


def test_a_small_vivid_accent_keeps_its_hue():
    photo = data.coffee().copy()
    photo[60:78, 60:78] = (20, 90, 240)
    red, _, blue = measures.colors_of(smalti.pixelate(photo, 64, 8))[7, 7].tolist()
    assert blue > red + 120


@pytest.mark.parametrize(
    ("name", "box"),
    [
        ("astronaut", (0.0, 0.0, 0.16, 0.3)),
        ("coffee", (0.5, 0.55, 0.7, 0.8)),
        ("chelsea", (0.3, 0.28, 0.47, 0.5)),
    ],
)
@pytest.mark.parametrize("afterwards", [False, True])
def test_importance_lowers_the_error_in_its_region(name, box, afterwards):
    """As in the paper. Without `plain` it also deepens the area, which `test_relief.py` checks."""
    photo, mask = getattr(data, name)(), np.full((100, 100), 0.5)
    left, top, right, bottom = (round(side * 100) for side in box)
    mask[top:bottom, left:right] = 1
    options = {"colors": 10, "saturation": 1, "plain": True}
    before = smalti.pixelate(photo, importance=np.full((1, 1), 0.5), **options)
    after = (
        before.set_importance(mask).iterate()
        if afterwards
        else smalti.pixelate(photo, importance=mask, **options)
    )
    inside = np.asarray(Image.fromarray(mask == 1).resize(before.indices.shape[::-1]))
    errors = [
        measures.ciede2000(photo, measures.colors_of(art))[inside].mean() for art in (before, after)
    ]
    assert errors[1] < 0.92 * errors[0]


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee"])
@pytest.mark.parametrize(("palette", "colors"), [("pico-8", None), ("endesga-32", 8), ("nes", 12)])
def test_working_in_a_palette_beats_snapping_a_free_result_to_it(name, palette, colors):
    photo = getattr(data, name)()
    fixed_palette = smalti.pixelate(photo, 2, palette=palette).palette
    fixed = smalti.pixelate(photo, 48, colors, palette=palette, saturation=1, boldness=0)
    free = smalti.pixelate(photo, 48, colors or len(fixed_palette), saturation=1)
    gaps = measures.rgb2lab(free.palette)[:, None] - measures.rgb2lab(fixed_palette)
    snapped = fixed_palette[np.linalg.norm(gaps, axis=2).argmin(axis=1)][free.indices]
    target = measures.averaged(photo, snapped)
    errors = [
        ((measures.rgb2lab(each) - target) ** 2).sum(-1).mean()
        for each in (measures.colors_of(fixed), snapped)
    ]
    assert errors[0] < errors[1]


def test_matched_tones_use_all_four_greens():
    dark = (data.astronaut() * 0.4).astype(np.uint8)
    art = smalti.pixelate(dark, palette="game-boy", match_tones=True)
    assert np.bincount(art.indices.ravel(), minlength=4).min() > 0.1 * art.indices.size


def test_avatar_options_leave_a_square_head_on_no_background():
    art = smalti.pixelate(data.astronaut(), 32, crop_to_face=True, remove_background=True)
    assert art.indices.shape == (32, 32)
    assert (art.indices[[0, 0, 16], [0, 31, 1]] == -1).all()
    assert (art.indices[12:22, 12:20] >= 0).all()
