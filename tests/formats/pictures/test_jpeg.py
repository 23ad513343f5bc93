"""JPEGs as phones write them: without an end marker, and of 200 megapixels."""

import struct
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from smalti.errors import SmaltiError
from smalti.formats.pictures import check_header, read_picture
from tests.formats.samples import noise, png, saved
from tests.support.data import DATA, needs_data
from tests.support.pictures import striped_jpeg

PHOTO = Image.fromarray(noise(48, 64, 3))
KINDS = {
    "baseline": saved(PHOTO, "JPEG"),
    "grey": saved(PHOTO.convert("L"), "JPEG"),
    "restarts": saved(PHOTO, "JPEG", restart_marker_rows=1),
    "progressive": saved(PHOTO, "JPEG", progressive=True),
}
TRAILERS = [b"", b"\xff", bytes(300), b"\x01\xff\x13\xff\xc9SEFH" + bytes(20) + b"SEFT"]
UNDER_A_CAP = """
import resource, sys
from smalti.formats.pictures import read_picture
data = open(sys.argv[1], "rb").read()
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 150_000_000,) * 2)
decoded = read_picture(data)
print(*decoded.full_size, *decoded.pixels[-1, [0, -1], 0])
"""


def resized(data, width, height):
    frame = max(data.find(b"\xff\xc0\x00"), data.find(b"\xff\xc2\x00"))
    return data[: frame + 5] + struct.pack(">HH", height, width) + data[frame + 9 :]


@pytest.mark.parametrize("trailer", TRAILERS, ids=len)
@pytest.mark.parametrize("kind", KINDS)
def test_a_file_without_its_end_marker_gives_the_same_pixels(kind, trailer):
    whole = KINDS[kind]
    assert np.array_equal(read_picture(whole[:-2] + trailer).pixels, read_picture(whole).pixels)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.sampled_from(list(KINDS)), st.floats(0.3, 0.98))
def test_a_file_that_lacks_part_of_its_picture_is_refused(kind, share):
    with pytest.raises(SmaltiError, match="cut-off"):
        read_picture(KINDS[kind][: int(len(KINDS[kind]) * share)])


@pytest.mark.parametrize(
    ("kind", "marker"), [("restarts", b"\xff\xd1"), ("progressive", b"\xff\xda")]
)
def test_a_cut_between_two_parts_is_noticed(kind, marker):
    with pytest.raises(SmaltiError, match="cut-off"):
        read_picture(KINDS[kind][: KINDS[kind].rindex(marker)])


@needs_data
@pytest.mark.parametrize("name", ["no-end-marker.jpg", "panorama.jpg"])
def test_real_files_without_an_end_marker(name):
    pixels = read_picture((DATA / "faults" / name).read_bytes()).pixels
    assert pixels.shape == (400, 600, 4)
    assert pixels[-4:, :, :3].std() > 10  # a decoder fills what is missing with flat grey


@pytest.mark.native
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_200_megapixels_open_in_150_megabytes(tmp_path):
    (tmp_path / "large.jpg").write_bytes(striped_jpeg(16320, 12240))
    printed = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP, tmp_path / "large.jpg"])
    assert list(map(int, printed.split())) == [16320, 12240, 0, 255]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (resized(KINDS["baseline"], 40000, 30000), "40000×30000 pixels.* 1,000 megapixels"),
        (resized(KINDS["progressive"], 16320, 12240), "progressive.* 120 megapixels"),
        (png((11000, 11000), 8, 0, []), "11000×11000"),
        (b"P6 12000 11000 255 ", "12000×11000"),
    ],
    ids=["baseline", "progressive", "PNG", "PNM"],
)
def test_what_costs_too_much_is_refused_from_its_header(data, cause):
    for judge in (check_header, read_picture):
        with pytest.raises(SmaltiError, match=cause):
            judge(data[:700], "large")


@pytest.mark.parametrize("format", ["JPEG", "PNG", "BMP", "TIFF", "WEBP", "GIF"])
def test_the_start_of_a_good_file_is_not_refused(format):
    assert check_header(saved(PHOTO, format)[:200], "good") is None
