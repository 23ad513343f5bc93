import numpy as np
import pytest
from PIL import Image, ImageDraw

import smalti

EYES = (80, 100), (160, 100)


def toy(coat):
    """Eyes that hardly differ from the coat."""
    image = Image.new("RGB", (240, 240), (225, 230, 240))
    draw = ImageDraw.Draw(image)
    draw.ellipse((30, 30, 210, 210), coat)
    for x, y in EYES:
        draw.ellipse((x - 6, y - 6, x + 6, y + 6), tuple(each - 8 for each in coat))
    noise = np.random.default_rng(0).integers(0, 6, (240, 240, 3), dtype=np.uint8)
    return np.asarray(image) + noise


def contrasts(art, eyes=EYES):
    grey = np.asarray(art.to_image().convert("L")).astype(int)
    scale = len(grey) / 240
    spots = ((int(x * scale), int(y * scale)) for x, y in eyes)
    return [np.ptp(grey[y - 2 : y + 3, x - 2 : x + 3]) for x, y in spots]


@pytest.mark.parametrize("coat", [(20, 18, 18), (200, 150, 90)])
def test_a_mark_makes_a_clear_eye_and_outlives_settings(coat, tmp_path):
    art = smalti.pixelate(toy(coat), 32, 8, focus=False)
    assert max(contrasts(art)) < 40
    art = art.mark_eyes(EYES).iterate()
    assert min(contrasts(art)) > 120
    art.save(tmp_path / "toy.smalti")
    art = smalti.load(tmp_path / "toy.smalti").iterate(size=48, palette="pico-8")
    assert min(contrasts(art)) > 100
    assert max(contrasts(art.mark_eyes([]).iterate(palette=None))) < 40


@pytest.mark.parametrize("miss", [0, 5])
def test_eyes_in_dark_patches_stay_small_and_match(miss):
    image = Image.fromarray(toy((200, 150, 90)))
    for x, radius in ((100, 14), (140, 10)):
        ImageDraw.Draw(image).circle((x, 100), radius, (70, 60, 60))
    art = smalti.pixelate(image, 48, 8, focus=False)
    art = art.mark_eyes([(100, 100 + miss), (140 + miss, 100)]).iterate()
    black = np.asarray(art.to_image().convert("L")) < 22
    assert 0 < black[:, :24].sum() == black[:, 24:].sum() <= 8


@pytest.mark.parametrize("points", [[(500, 3)], [(-4, 3)], [3, 4], [(1, 1)] * 65, [(np.nan, 1)]])
def test_bad_marks_are_refused(points):
    with pytest.raises(smalti.SmaltiError, match="eye"):
        smalti.pixelate(toy((90, 90, 90)), 8, 4, focus=False).mark_eyes(points)
