import numpy as np
import pytest

import smalti
from tests.animation.clips import movie, played
from tests.animation.sprites import enlarged, pictures, walk
from tests.support.pictures import encoded

FRAMES = walk()
MOVIE = movie(enlarged(FRAMES, 5), duration=[40, 60, 80, 250], loop=3, disposal=1)


def test_every_frame_comes_back_with_its_timing(tmp_path):
    clip = smalti.recover_animation(MOVIE)
    assert np.array_equal(pictures(clip), FRAMES)
    assert (clip.durations, clip.plays, len(clip.palette)) == ([40, 60, 80, 250], 3, 4)
    clip.save(tmp_path / "a.smalti")
    assert np.array_equal(pictures(smalti.load(tmp_path / "a.smalti").iterate()), FRAMES)


def test_recover_still_returns_the_first_frame_and_says_so():
    with pytest.warns(UserWarning, match="4 frames, and the first was taken"):
        art = smalti.recover(MOVIE)
    assert np.array_equal(art.to_image(), FRAMES[0])


@pytest.mark.filterwarnings("error")
def test_a_chosen_frame_outlives_a_project(tmp_path):
    frame = smalti.read_frames(MOVIE)[-2]
    smalti.recover(frame).save(tmp_path / "a.smalti")
    assert np.array_equal(smalti.load(tmp_path / "a.smalti").iterate().to_image(), FRAMES[2])
    assert np.array_equal(pictures(smalti.recover_animation([frame, frame])), FRAMES[[2, 2]])


def test_blank_and_plain_frames_do_not_coarsen_the_grid():
    frames = np.array([FRAMES[0] * 0, *enlarged(walk(3, 8, 8), 2), FRAMES[0]])
    assert np.array_equal(pictures(smalti.recover_animation(enlarged(frames, 3))), frames)


def test_compressed_frames_share_their_colours():
    truth = np.where(FRAMES[..., 3:] > 0, FRAMES[..., :3], np.uint8(120))
    copies = [encoded(frame, "JPEG", quality=85) for frame in enlarged(truth, 8)]
    clip = smalti.recover_animation(copies, fps=10)
    assert len(clip.palette) == 5
    assert np.abs(pictures(clip)[..., :3].astype(int) - truth).max() <= 8


def test_an_edited_colour_keeps_its_pixels_in_every_frame():
    clip = smalti.recover_animation(MOVIE)
    edited = clip.set_color(0, "ffffff").iterate()
    assert np.array_equal(edited.frames, clip.frames)
    assert edited.palette[0].tolist() == [255, 255, 255]


def test_pictures_of_different_sizes_are_refused():
    with pytest.raises(smalti.SmaltiError, match="differ in size"):
        smalti.recover_animation([enlarged(FRAMES[0], 3), enlarged(FRAMES[0], 4)])


def test_an_animated_webp_keeps_even_equal_frames(tmp_path):
    frames = FRAMES[[0, 0, 3]]
    smalti.recover_animation(enlarged(frames, 3), fps=8).save(tmp_path / "a.webp", 2)
    shown, durations = played((tmp_path / "a.webp").read_bytes())
    assert np.array_equal(shown, enlarged(frames, 2))
    assert durations == [125] * 3
