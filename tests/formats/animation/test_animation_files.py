"""Animations in and out, against Pillow and against frames worked out from the specifications."""

import io
import json
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from PIL.GifImagePlugin import getdata

from smalti.animation.timing import Timing
from smalti.errors import SmaltiError
from smalti.formats.animation import archive, sheet, write_animation
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.moving import read_any, read_moving
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette
from smalti.steps import complete
from tests.animation.clips import movie, played
from tests.support.pictures import decoded, encoded

SEEDED = settings(max_examples=30, deadline=None, derandomize=True)
RED, GREEN, BLUE, CLEAR = [255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0, 0, 0, 0]
STEPS = [np.where(np.eye(4, k=k, dtype=bool)[..., None], RED, CLEAR).astype("u1") for k in range(3)]


def pictures(clip):
    return [(rgba := decode().pixels) * (rgba[..., 3:] > 0) for decode in clip.decoders()]


@pytest.mark.parametrize(
    ("format", "options", "plays"),
    [
        ("GIF", {"disposal": 2}, 1),
        ("GIF", {"disposal": 2, "loop": 0}, 0),
        ("GIF", {"disposal": 2, "loop": 2}, 3),
        ("PNG", {"loop": 2}, 2),
        ("PNG", {"disposal": 1, "blend": 1}, 0),
        ("WEBP", {"lossless": True, "loop": 2}, 2),
    ],
)
def test_frames_timing_and_looping_are_read(format, options, plays):
    clip = read_moving(movie(STEPS, format, duration=[30, 250, 10], **options), "a")
    assert clip.timing == Timing((30, 250, 100), plays)
    assert np.array_equal(pictures(clip), STEPS)
    assert np.array_equal(pictures(clip), STEPS)


def test_the_picture_for_other_programs_is_no_frame():
    assert np.array_equal(pictures(read_any(movie(STEPS, default_image=True), "a")), STEPS[1:])


def gif_of(*frames):
    """One row of three pixels. Each frame is (left, indices, disposal, whether 3 is clear)."""
    data = (
        b"GIF89a"
        + struct.pack("<HHBBB", 3, 1, 0x81, 0, 0)
        + bytes(RED[:3] + GREEN[:3] + BLUE[:3] * 2)
    )
    for left, indices, disposal, clear in frames:
        data += b"!\xf9\x04" + struct.pack("<BHBB", disposal << 2 | clear, 5, 3, 0)
        data += b"".join(getdata(Image.fromarray(np.array([indices], "u1")), (left, 0)))
    return data + b";"


def test_every_disposal_of_gif():
    data = gif_of((0, [0, 0, 0], 1, 0), (1, [1], 3, 0), (0, [2], 2, 0), (1, [3, 1], 0, 1))
    rows = [[RED, RED, RED], [RED, GREEN, RED], [BLUE, RED, RED], [CLEAR, RED, GREEN]]
    assert [frame[0].tolist() for frame in pictures(read_any(data, "a"))] == rows
    assert len(read_any(data[:-1], "without its trailer")) == 4


@pytest.mark.parametrize(("disposal", "left"), [(4, RED), (5, GREEN), (7, GREEN)])
def test_undefined_disposals_are_played_as_in_browsers(disposal, left):
    data = gif_of((0, [0, 0, 0], 1, 0), (1, [1], disposal, 0), (0, [2], 1, 0))
    assert pictures(read_any(data, "a"))[2][0, 1].tolist() == left


def test_a_control_for_plain_text_does_not_reach_the_next_frame():
    data = gif_of((0, [0], 1, 0), (0, [1], 1, 0))
    at = data.rindex(b"!\xf9\x04") + 8
    data = data[:at] + b"!\x01\x0c" + bytes(13) + data[at:]
    assert read_any(data, "a").timing.durations == (50, 100)


def test_an_animated_png_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6
    clip = read_any(movie(STEPS, exif=exif), "a")
    assert np.array_equal(pictures(clip), np.rot90(STEPS, -1, (1, 2)))


def test_a_png_that_announces_no_animation_is_still():
    assert read_moving(movie(STEPS).replace(b"acTL", b"noPE"), "a") is None


def test_a_translucent_frame_blends_over_an_opaque_one():
    frames = np.array([[[RED]], [[[0, 0, 255, 128]]]], "u1")
    assert pictures(read_any(movie(frames, blend=1), "a"))[1][0, 0].tolist() == [127, 0, 128, 255]


@pytest.mark.parametrize("format", ["GIF", "PNG", "WEBP"])
def test_the_limit_is_judged_before_any_frame_is_decoded(format, monkeypatch):
    frames = [np.full((1, 1, 3), number % 2 * 255, "u1") for number in range(601)]
    most, over = movie(frames[:600], format), movie(frames, format)
    monkeypatch.setattr(Image, "open", pytest.fail)
    assert len(read_moving(most, "a")) == 600
    with pytest.raises(SmaltiError, match="limit of 600 frames"):
        read_moving(over, "a")


@SEEDED
@given(
    st.sampled_from(["GIF", "PNG", "WEBP", "zip"]), st.floats(0, 1), st.none() | st.integers(0, 255)
)
def test_damage_gives_frames_or_a_clear_error(format, where, byte):
    zipped = archive.gather([("a.png", encoded(step)) for step in STEPS])
    data = bytearray(zipped if format == "zip" else movie(STEPS, format))
    at = int(where * (len(data) - 1))
    data[at:] = b"" if byte is None else bytes([byte]) + data[at + 1 :]
    try:
        clip = (archive.read if format == "zip" else read_any)(bytes(data), "a")
        count = len(pictures(clip))
    except SmaltiError:
        return
    assert count == len(clip)


def export_frames(cells, count=4, timing=None, **settings):
    palette = Palette.from_colors(np.array([[n, 255 - n, n // 2] for n in range(count)], "u1"))
    sizes = tuple(each.shape[::-1] for each in cells)
    timing = timing or Timing((50,) * len(cells))
    return ExportFrames(lambda number: cells[number], sizes, palette, timing, **settings)


def expected(film, number):
    picture = IndexedImage(film.cells(number), film.palette).to_picture()
    return picture.repeat(film.scale, 0).repeat(film.scale, 1)


@SEEDED
@given(st.integers(0, 99), st.sampled_from([2, 5, 255, 256]), st.booleans(), st.integers(1, 3))
def test_pillow_reads_back_every_frame(seed, count, clear, scale):
    random = np.random.default_rng(seed)
    cells = [random.integers(0, count, (5, 7)).astype(np.int16)]
    for _ in range(4):  # some frames repeat, and the first has no transparency
        cells.append(np.where(random.random((5, 7)) < 0.04, random.choice([-clear, 1]), cells[-1]))
    film = export_frames(cells, count, Timing((20, 70, 1000, 30, 50), seed % 4), scale=scale)
    wanted = [expected(film, number) for number in range(5)]
    for format in ("gif", "png"):
        data = complete(write_animation(film, format))
        frames, durations = played(data)
        assert np.array_equal(frames, wanted)
        assert durations == [20, 70, 1000, 30, 50]
        loop = [0, None, 1, 2][seed % 4] if format == "gif" else seed % 4
        assert Image.open(io.BytesIO(data)).info.get("loop") == loop
    clip = archive.read(complete(write_animation(film, "zip")), "a.zip")
    assert np.array_equal(pictures(clip), wanted)
    assert clip.timing == film.timing


def test_256_colours_and_transparency_need_png():
    film = export_frames([np.arange(256).reshape(16, 16), np.full((16, 16), -1)], 256)
    assert np.array_equal(
        played(complete(write_animation(film, "png")))[0], [expected(film, n) for n in (0, 1)]
    )
    with pytest.raises(SmaltiError, match="save as PNG"):
        complete(write_animation(film, "gif"))


def test_gif_keeps_the_length_of_thirty_frames_a_second():
    film = export_frames([np.zeros((1, 1), int)] * 30, timing=Timing((1,) * 30).at_rate(30))
    assert sum(played(complete(write_animation(film, "gif")))[1]) == 1000


def test_the_json_finds_each_frame_on_the_sheet():
    random = np.random.default_rng(0)
    cells = [random.integers(-1, 4, shape) for shape in ((3, 5), (3, 5), (6, 2))]
    film = export_frames(cells, timing=Timing((10, 20, 30), 0, ("run", "run", "tree")), scale=2)
    image, data = (
        decoded(complete(write_animation(film, "sheet"))),
        json.loads(sheet.describe(film, "s.png")),
    )
    assert data["meta"]["size"] == {"w": image.shape[1], "h": image.shape[0]}
    for number, frame in enumerate(data["frames"]):
        x, y, width, height = (frame["frame"][key] for key in "xywh")
        assert np.array_equal(image[y : y + height, x : x + width], expected(film, number))
    named = [(frame["filename"], frame["duration"]) for frame in data["frames"]]
    assert named == [("run-001", 10), ("run-002", 20), ("tree", 30)]
    tags = [(tag["name"], tag["from"], tag["to"]) for tag in data["meta"]["frameTags"]]
    assert tags == [("run", 0, 1), ("tree", 2, 2)]


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        for name, data in files.items():
            file.writestr(name, data)
    return buffer.getvalue()


def test_any_zip_of_pictures_is_a_set_in_counting_order():
    files = {"w/10.png": encoded(STEPS[1]), "w/9.png": encoded(STEPS[0]), "x.png": movie(STEPS)}
    clip = archive.read(zipped({**files, "__MACOSX/w/._9.png": b"?", "notes.txt": b"!"}), "a.zip")
    assert clip.timing.names == ("9", "10", "x", "x", "x")
    assert np.array_equal(pictures(clip), [*STEPS[:2], *STEPS])


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"notes.txt": b"!"}, "no pictures"),
        ({"a.png": b"%PDF"}, "a.png is a PDF"),
        ({f"{number}.png": b"" for number in range(601)}, "600 frames"),
        ({"frames.json": '{"format": "smalti-frames", "version": 2}'}, "newer"),
    ],
)
def test_a_useless_zip_is_refused(files, message):
    with pytest.raises(SmaltiError, match=message):
        archive.read(zipped(files), "a.zip")


def test_names_in_a_zip_are_safe_and_distinct():
    film = export_frames(
        [np.zeros((1, 1), int)] * 3, timing=Timing((9,) * 3, 0, ("../a", "A", "b:c"))
    )
    names = zipfile.ZipFile(io.BytesIO(complete(write_animation(film, "zip")))).namelist()
    assert names == ["frames.json", "a.png", "A-2.png", "b_c.png"]


def test_the_stored_sample_opens():
    clip = archive.read((Path(__file__).parents[2] / "samples/animation-v1.zip").read_bytes(), "")
    assert clip.timing == Timing((40, 60, 80, 100), 3)
    assert pictures(clip)[2][1, 3].tolist() == GREEN
