import numpy as np
import pytest
from PIL import Image

import smalti


def figure():
    """Tall and off centre on a clear ground, with a red head."""
    picture = np.zeros((200, 120, 4), np.uint8)
    picture[20:180, 10:50] = 40, 60, 200, 255
    picture[20:50, 10:50, :3] = 220, 30, 30
    return picture


def has_head(art):
    return bool((np.asarray(art.to_image())[..., 0] > 180).any())


def bounds(art):
    return art.to_image().getbbox()


def test_padding_keeps_the_whole_picture(tmp_path):
    assert not has_head(smalti.pixelate(figure(), (32, 16)))
    art = smalti.pixelate(figure()[20:180, 10:50], (32, 32), fit="pad")
    assert has_head(art)
    assert bounds(art) == (12, 0, 20, 32)
    art.save(tmp_path / "padded.smalti")
    assert bounds(smalti.load(tmp_path / "padded.smalti").iterate()) == (12, 0, 20, 32)


@pytest.mark.parametrize(("size", "box"), [(34, (1, 1, 9, 33)), ((34, 34), (13, 1, 21, 33))])
def test_trimming_leaves_one_clear_pixel_for_the_outline(size, box):
    assert bounds(smalti.pixelate(figure(), size, trim=True)) == box


def test_an_animation_is_trimmed_to_all_its_frames():
    clip = smalti.animate([figure(), np.roll(figure(), 40, axis=1)], 34, fps=5, trim=True)
    assert [Image.fromarray(frame >= 0).getbbox() for frame in clip.frames] == [
        (1, 1, 9, 33),
        (9, 1, 17, 33),
    ]


@pytest.mark.parametrize("crop", [(10, 60, 40, 80), "10,60,40,80"])
def test_a_crop_is_in_the_sources_pixels_and_padding_does_not_undo_it(crop):
    art = smalti.pixelate(figure(), (8, 32), crop=crop, fit="pad")
    assert bounds(art) == (0, 8, 8, 24)
    assert not has_head(art)
    assert smalti.posterize(figure(), crop=crop).to_image().size == (40, 80)


@pytest.mark.parametrize("crop", [(100, 0, 40, 40), (0, 0, 0, 5), "1,2,3", (0.5, 0, 4, 4), 7])
def test_a_bad_crop_is_refused(crop):
    with pytest.raises(smalti.SmaltiError, match="crop"):
        smalti.pixelate(figure(), crop=crop)
