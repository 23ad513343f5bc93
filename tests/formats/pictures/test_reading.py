import struct
import sys
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageOps

from smalti.errors import SmaltiError
from smalti.formats.pictures import NeedsBrowserDecoder, from_array, from_pillow, read_picture
from tests.formats.samples import chunk, damaged, noise, png, saved
from tests.support.data import DATA, needs_data

RGB = Image.fromarray(noise(12, 20, 3))
RGBA = Image.fromarray(noise(12, 20, 4) | np.uint8([0, 0, 0, 1]))
SMOOTH = Image.fromarray(noise(3, 4, 3)).resize((64, 48), Image.Resampling.BICUBIC)


def difference(pixels, image):
    return np.abs(pixels.astype(int) - np.asarray(image.convert("RGBA")))


def oriented(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return exif


@pytest.mark.parametrize(
    ("image", "format"),
    [
        *[(RGB, format) for format in ("PNG", "BMP", "TIFF", "WEBP", "PPM", "TGA")],
        *[(RGBA, format) for format in ("PNG", "TIFF", "WEBP", "TGA")],
        *[(RGB.quantize(), format) for format in ("PNG", "GIF", "BMP", "TIFF")],
        *[(RGBA.convert(mode), "PNG") for mode in ("1", "L", "LA")],
        (RGB.convert("CMYK"), "TIFF"),
    ],
)
def test_lossless_files_are_exact_whatever_their_name(image, format):
    decoded = read_picture(saved(image, format, lossless=True), "wrong.jpg")
    assert difference(decoded.pixels, image).max() == 0
    assert (decoded.full_size, decoded.animated) == ((20, 12), False)


@pytest.mark.parametrize("mode", ["RGB", "L", "CMYK"])
@pytest.mark.parametrize("progressive", [False, True])
def test_jpeg(mode, progressive):
    image = SMOOTH.convert(mode)
    decoded = read_picture(saved(image, "JPEG", quality=95, progressive=progressive))
    assert difference(decoded.pixels, image).mean() < 2
    assert decoded.format == "JPEG"


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation(format, orientation):
    tagged = SMOOTH.copy()
    tagged.info["exif"] = oriented(orientation).tobytes()
    upright = ImageOps.exif_transpose(tagged)
    data = saved(SMOOTH, format, exif=oriented(orientation), lossless=True)
    assert difference(read_picture(data).pixels, upright).mean() < 4
    reduced = read_picture(data, max_pixels=200)
    assert reduced.full_size == upright.size
    assert reduced.pixels.shape[:2] == (upright.height // 4, upright.width // 4)


def test_broken_exif_is_passed_over():
    assert read_picture(saved(RGB, "JPEG", exif=b"Exif\0\0rubbish")).full_size == (20, 12)


@pytest.mark.parametrize(
    ("format", "animated"), [("MPO", False), ("TIFF", False), ("GIF", True), ("PNG", True)]
)
def test_the_first_of_several_frames(format, animated):
    red, blue = (Image.new("RGB", (16, 16), color) for color in ("red", "blue"))
    decoded = read_picture(saved(red, format, save_all=True, append_images=[blue]))
    assert difference(decoded.pixels, red).max() <= 2
    assert decoded.animated == animated


@pytest.mark.parametrize("format", ["PNG", "TIFF"])
def test_sixteen_bit_grey_keeps_its_tones(format):
    image = Image.fromarray(np.uint16([[0, 257, 32896, 65535]]))
    assert read_picture(saved(image, format)).pixels[0, :, 0].tolist() == [0, 1, 128, 255]


@pytest.mark.parametrize(
    ("depth", "color_type", "row", "key"),
    [
        (1, 0, [0b10000000], [1]),
        (2, 0, [0b01100000], [1]),
        (4, 0, [0x56], [5]),
        (8, 0, [9, 10], [9]),
        (16, 0, [1, 2, 1, 3], [0x0102]),
        (8, 2, [1, 2, 3, 1, 2, 4], [1, 2, 3]),
        (16, 2, [1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 7], [0x0102, 0x0304, 0x0506]),
    ],
)
def test_a_color_key_hides_exactly_its_color(depth, color_type, row, key):
    data = png((2, 1), depth, color_type, [row], chunk(b"tRNS", np.array(key, ">u2").tobytes()))
    assert read_picture(data).pixels[0, :, 3].tolist() == [0, 255]


def test_palette_transparency():
    chunks = chunk(b"PLTE", bytes(9)), chunk(b"tRNS", b"\0\x80")
    pixels = read_picture(png((3, 1), 8, 3, [[0, 1, 2]], *chunks)).pixels
    assert pixels[0, :, 3].tolist() == [0, 128, 255]


@pytest.mark.parametrize(
    "extra",
    [
        chunk(b"zTXt", b"xmp\0\0" + zlib.compress(bytes(3 << 20))),
        chunk(b"pHYs", bytes(9))[:-1] + b"?",
        *(chunk(kind, b"\1\2\3") for kind in (b"pHYs", b"gAMA", b"cHRM", b"tRNS", b"acTL")),
        chunk(b"sRGB", b""),
    ],
    ids=lambda extra: f"{extra[4:8].decode()} of {len(extra)}",
)
def test_optional_png_chunks_cannot_spoil_the_file(extra):
    assert read_picture(png((1, 1), 8, 0, [[77]], extra)).pixels.tolist() == [[[77, 77, 77, 255]]]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(1, 300), st.integers(1, 300), st.integers(1, 3000), st.booleans())
def test_reduction_keeps_to_the_limit_and_hidden_colors_stay_hidden(width, height, most, is_jpeg):
    pixels = np.full((height, width, 4), (0, 0, 255, 255), np.uint8)
    if not is_jpeg:
        pixels[:, 1::2] = (255, 0, 0, 0)
    image = Image.fromarray(pixels)
    data = saved(image.convert("RGB"), "JPEG") if is_jpeg else saved(image, "PNG")
    decoded = read_picture(data, max_pixels=most)
    assert decoded.full_size == (width, height)
    assert min(most, width * height) // 4 <= decoded.pixels[..., 0].size <= most
    visible = decoded.pixels[decoded.pixels[..., 3] > 0]
    assert visible[:, 0].max() <= 1
    assert visible[:, 2].min() >= 253


def test_reduction_in_bands_equals_reduction_at_once():
    image = Image.fromarray(noise(1001, 900)).convert("P")
    assert difference(from_pillow(image, 60_000).pixels, image.convert("RGB").reduce(4)).max() == 0


def box(kind, body):
    return struct.pack(">I4s", 8 + len(body), kind) + body


def heif(brand, width, height):
    properties = box(b"iprp", box(b"ipco", box(b"ispe", struct.pack(">4xII", width, height))))
    return box(b"ftyp", brand + bytes(4) + b"mif1") + box(b"meta", bytes(4) + properties)


REFUSED = {
    "empty": b"",
    "not a picture": b"hello",
    "PDF": b"%PDF-1.7",
    "web page": b"<!DOCTYPE html><html><svg></svg>",
    "link": b"[InternetShortcut]\nURL=https://example.com",
    "video": box(b"ftyp", b"isom" + bytes(8)),
    "cut-off or damaged PNG": saved(RGB, "PNG")[:-200],
    "cut-off or damaged JPEG": saved(SMOOTH, "JPEG", quality=95)[:-400],
    "cut-off or damaged GIF": saved(RGB, "GIF")[:-100],
    "cut-off or damaged WebP": saved(RGB, "WEBP")[:-20],
    "11000×11000 pixels": png((11000, 11000), 8, 0, []),
    "90000×90000 pixels": png((90000, 90000), 8, 0, []),
    "20000×20000 pixels": heif(b"heic", 20000, 20000),
    "30000×20000 pixels": heif(b"avif", 30000, 20000),
    "120 megapixels": b"GIF89a\xff\xff\xff\xff" + saved(RGB, "GIF")[10:],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(cause):
    with pytest.raises(SmaltiError, match=f"^a\\?b.png .*{cause}") as caught:
        read_picture(REFUSED[cause], "a\nb.png")
    assert not isinstance(caught.value, NeedsBrowserDecoder)


@pytest.mark.parametrize(
    ("data", "label", "media_type"),
    [
        (heif(b"heic", 9, 9), "HEIC", "image/heic"),
        (heif(b"avif", 9, 9), "AVIF", "image/avif"),
        (b'<svg width="9"/>', "SVG", "image/svg+xml"),
        (b'\xef\xbb\xbf<?xml version="1.0"?>\n<!-- x -->\n<svg\n/>', "SVG", "image/svg+xml"),
    ],
)
def test_formats_left_to_the_browser(monkeypatch, data, label, media_type):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    monkeypatch.setitem(sys.modules, "PIL.AvifImagePlugin", None)
    with pytest.raises(NeedsBrowserDecoder, match=label) as caught:
        read_picture(data)
    assert caught.value.media_type == media_type


@pytest.mark.parametrize(("format", "module"), [("AVIF", "PIL._avif"), ("HEIF", "pillow_heif")])
def test_avif_and_heic_open_upright(format, module):
    plugin = pytest.importorskip(module)
    if format == "HEIF":
        plugin.register_heif_opener()
    decoded = read_picture(saved(SMOOTH, format, quality=90, exif=oriented(6).tobytes()))
    assert difference(decoded.pixels, SMOOTH.rotate(-90, expand=True)).mean() < 3


@pytest.mark.parametrize("mode", Image.MODES)
def test_every_pillow_mode(mode):
    image = Image.new(mode, (3, 2))
    before = image.tobytes()
    assert from_pillow(image).pixels.shape == (2, 3, 4)
    assert image.tobytes() == before


def test_lab_image():
    bands = [Image.new("L", (1, 1), value) for value in (138, 128 + 81, 128 + 70)]  # sRGB's red
    assert (
        difference(
            from_pillow(Image.merge("LAB", bands)).pixels, Image.new("RGB", (1, 1), "red")
        ).max()
        <= 2
    )


@pytest.mark.parametrize(
    ("array", "expected"),
    [
        (np.uint8([[51]]), [51, 51, 51, 255]),
        (np.uint8([[[51]]]), [51, 51, 51, 255]),
        (np.uint8([[[51, 9]]]), [51, 51, 51, 9]),
        (np.array([[[257, 514, 65535]]], ">u2"), [1, 2, 255, 255]),
        (np.float16([[[0, 0.2, 1, 1]]]), [0, 51, 255, 255]),
        (np.array([[True]]), [255, 255, 255, 255]),
        (np.int64([[[3, 2, 1]]])[..., ::-1], [1, 2, 3, 255]),
    ],
)
def test_arrays(array, expected):
    assert from_array(array).pixels.tolist() == [[expected]]


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.zeros(5), "shape"),
        (np.zeros((3, 8, 8)), "shape"),
        (np.zeros((0, 4, 3)), "no pixels"),
        (np.full((2, 2), 200.0), "0 to 1"),
        (np.full((2, 2), -1), "0 to 255"),
        (np.full((2, 2), np.nan), "NaN"),
        (np.zeros((2, 2), complex), "complex"),
        ([[1], [1, 2]], "differ"),
    ],
)
def test_bad_arrays(array, cause):
    with pytest.raises(SmaltiError, match=cause):
        from_array(array)


FILES = [
    *(saved(RGB, format, exif=oriented(6)) for format in ("PNG", "JPEG", "GIF", "BMP", "WEBP")),
    saved(RGB, "TIFF"),
    png((1, 1), 16, 2, [bytes(6)], chunk(b"tRNS", bytes(6)), chunk(b"gAMA", b"\0\1\0\0")),
    heif(b"heic", 9, 9),
]


@settings(derandomize=True, deadline=None, max_examples=400)
@given(damaged(FILES) | st.binary(max_size=40))
def test_any_bytes_give_a_picture_or_our_error(data):
    try:
        pixels = read_picture(data, max_pixels=1000).pixels
    except SmaltiError as error:
        pixels, message = None, str(error)
    assert message.isprintable() if pixels is None else pixels.shape[2] == 4


@needs_data
def test_png_suite():
    suite = DATA / "pngsuite"
    for path in suite.glob("[!x]*.png"):
        pixels = read_picture(path.read_bytes()).pixels
        if path.name.startswith("basi"):  # the interlaced twin of a plain file
            twin = suite / path.name.replace("basi", "basn")
            assert np.array_equal(pixels, read_picture(twin.read_bytes()).pixels)
        if path.name.startswith("tb"):
            assert (pixels[0, 0, 3], pixels[16, 16, 3]) == (0, 255)
    for path in suite.glob("x*.png"):
        if path.stem != "xcsn0g01":  # only a checksum is wrong, and the pixels are whole
            with pytest.raises(SmaltiError):
                read_picture(path.read_bytes())


@needs_data
def test_real_orientations():
    paths = sorted((DATA / "orientation").glob("*.jpg"))
    first, *others = (read_picture(path.read_bytes(), max_pixels=40_000) for path in paths)
    for other in others:
        assert other.full_size == first.full_size
        assert np.abs(other.pixels.astype(int) - first.pixels).mean() < 3
