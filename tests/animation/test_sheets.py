import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti.animation.sheet_finding import propose_grid
from smalti.animation.sheet_grid import SheetGrid
from tests.animation.sprites import enlarged, pictures, sheet_of, walk
from tests.support.pictures import decoded, scene


@settings(max_examples=12)
@given(st.integers(2, 7), st.integers(1, 4), st.integers(0, 3), st.integers(0, 3))
def test_a_sheet_comes_back_in_its_own_layout(tmp_path_factory, count, columns, margin, spacing):
    sheet, path = (
        sheet_of(walk(count, 12, 10), columns, margin, spacing),
        tmp_path_factory.mktemp("s"),
    )
    frames = smalti.read_frames(
        enlarged(sheet, 3), sheet="36x30", margin=3 * margin, spacing=3 * spacing
    )
    assert len(frames) == count
    smalti.recover_animation(frames).save(path / "a.smalti")
    smalti.load(path / "a.smalti").save(path / "a.png")
    assert np.array_equal(decoded((path / "a.png").read_bytes()), sheet)


def test_nothing_bleeds_between_frames():
    ground = np.insert(scene(48, 48), 3, 255, axis=2)
    frames = [ground, np.minimum(ground, 252) + np.uint8(3), ground[::-1]]
    options = {"size": 12, "palette": "pico-8", "dither": "floyd-steinberg", "focus": False}
    clip = smalti.animate(smalti.read_frames(sheet_of(frames, 3), sheet=48), **options)
    alone = [smalti.pixelate(frame, **options).to_image() for frame in frames]
    assert np.array_equal(pictures(clip)[..., :3], alone)


def test_rows_are_tags_and_only_the_blanks_that_end_one_are_skipped():
    frames = walk(6)
    frames[[1, 4, 5]] = 0
    clip = smalti.recover_animation(smalti.read_frames(sheet_of(frames, 3), sheet=16), 16)
    assert np.array_equal(pictures(clip), frames[:4])
    assert [tag[:3] for tag in clip.tags] == [("all", 0, 3), ("row-1", 0, 2), ("row-2", 3, 3)]


def test_a_part_that_fills_no_frame_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="the 8 pixels right of its last frame"):
        smalti.read_frames(sheet_of(walk(3), 3), sheet=(20, 16))


def test_padding_and_extrusion(tmp_path):
    frames = walk(3)[:, 2:-2, 2:-2]
    clip = smalti.recover_animation(enlarged(frames, 3), fps=10)
    clip.save_sheet(tmp_path / "a.json", atlas="phaser", padding=1, extrude=2)
    sheet = decoded((tmp_path / "a.png").read_bytes()).copy()
    listed = json.loads((tmp_path / "a.json").read_text())["frames"]
    assert [each["filename"] for each in listed] == ["0", "1", "2"]
    for frame, each in zip(frames, listed, strict=True):
        x, y, width, height = (each["frame"][key] for key in "xywh")
        wanted = np.pad(np.pad(frame, [(2, 2), (2, 2), (0, 0)], "edge"), [(1, 1), (1, 1), (0, 0)])
        assert np.array_equal(sheet[y - 3 : y + height + 3, x - 3 : x + width + 3], wanted)


@pytest.mark.parametrize(
    ("count", "columns", "size", "gaps"),
    [(4, 4, (16, 16), (0, 0)), (7, 3, (24, 32), (1, 2)), (6, 2, (19, 19), (0, 1))],
)
def test_the_grid_is_proposed(count, columns, size, gaps):
    sheet = sheet_of(walk(count, *size), columns, *gaps)
    on_white = np.where(sheet[..., 3:] > 0, sheet, np.uint8(255))
    assert propose_grid(sheet) == propose_grid(on_white) == SheetGrid(*size, *gaps)


def test_a_photo_or_one_sprite_is_no_sheet():
    assert propose_grid(np.insert(scene(), 3, 255, axis=2)) is None
    assert propose_grid(walk(1, 32, 32)[0]) is None


def test_a_stored_sheet_opens_cut_and_recovered(tmp_path):
    clip = smalti.load(Path(__file__).parents[1] / "samples" / "sheet-v1.smalti").iterate()
    clip.save(tmp_path / "a.png")
    assert np.array_equal(decoded((tmp_path / "a.png").read_bytes()), sheet_of(walk(3), 2, 1, 2))
