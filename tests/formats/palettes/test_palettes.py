import csv
import struct
from io import BytesIO

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import GimpPaletteFile, Image

from smalti.errors import SmaltiError
from smalti.formats.palettes import (
    PALETTE_FORMATS,
    is_palette,
    palette_format_for,
    read_palette,
    write_palette,
)
from smalti.imaging.palette import Palette, Swatch
from tests.formats.samples import damaged, noise, saved
from tests.support.data import DATA, needs_data

SAMPLE = Palette(
    (
        Swatch((0, 0, 0), "Black", "310"),
        Swatch((255, 136, 0), 'Crème, "brûlée"; 🍮', "H02"),
        Swatch((255, 136, 0)),
        Swatch((18, 52, 86), "=1+1", "-5"),
    ),
    "Été",
)
NAMED = ("gpl", "aco", "ase", "json", "csv", "css")
TEXTS = ("gpl", "hex", "pal", "txt", "json", "csv", "css")
RGBS = st.tuples(*[st.integers(0, 255)] * 3)
NAMES = st.text("aF1 é語#,;\t\"'=+@|{-:", max_size=9).map(lambda name: " ".join(name.split()))
REAL = DATA / "palettes"


def summary(palette):
    parts = ((bytes(each.rgb).hex(), each.name, each.code) for each in palette.swatches)
    return " / ".join(":".join(part).rstrip(":") for part in parts)


def real(name):
    return read_palette((REAL / name).read_bytes(), name)


@pytest.mark.parametrize("format", PALETTE_FORMATS)
@settings(derandomize=True, deadline=None, max_examples=50)
@given(
    swatches=st.lists(st.builds(Swatch, RGBS, NAMES, NAMES), min_size=1, max_size=9),
    name=st.sampled_from(["", "wrong.txt", "wrong.pal"]),
)
def test_order_and_names_survive_whatever_the_file_is_called(format, swatches, name):
    palette = read_palette(write_palette(Palette(tuple(swatches), "A title"), format), name)
    assert [each.rgb for each in palette.swatches] == [each.rgb for each in swatches]
    if format in ("json", "csv"):
        assert list(palette.swatches) == swatches
    elif format in NAMED:
        assert [each.name for each in palette.swatches] == [s.name or s.code for s in swatches]
    if format in ("gpl", "txt", "ase", "json"):
        assert palette.name == "A title"


@pytest.mark.parametrize("format", sorted(set(PALETTE_FORMATS) - {"act"}))
def test_the_largest_palette_survives(format):
    palette = Palette.from_colors(noise(4096, 3))
    assert read_palette(write_palette(palette, format), "a").swatches == palette.swatches


@pytest.mark.parametrize("format", TEXTS)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", " \t\n\n"])
def test_encodings_and_line_endings(format, ending):
    data = write_palette(SAMPLE, format)
    text = ending.join(data.decode("utf-8-sig").splitlines())
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        assert read_palette(text.encode(encoding), "a") == read_palette(data, "a")


def test_windows_code_page_even_amid_utf8():
    palette = read_palette(b"GIMP Palette\n1 2 3 Cr\xe8me\n4 5 6 Cr\xc3\xa8me")
    assert summary(palette) == "010203:Crème / 040506:Crème"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "GIMP Palette\nChannels: RGBA\n#\n1 2 3 0 Clear sky\n4\t5\t6\t255",
            "010203:Clear sky / 040506",
        ),
        ("GIMP Palette\n# c\n  1   2   3 50 shades\n4 5 6 Untitled", "010203:50 shades / 040506"),
        ("JASC-PAL\n0100\n2\n1 2 3 255\n4 5 6\n\x1a", "010203 / 040506"),
        ("; note\nFF010203\n80040506", "010203 / 040506"),
        ("010203ff\n040506ff", "010203 / 040506"),
        ("#01020380\n0xFF040506\n#f80", "010203 / 040506 / ff8800"),
        ("My palette\n# note\n#note\n// note\n010203 Deep sea\nfacade", "010203:Deep sea / facade"),
        ("#010203, #040506,\n#070809", "010203 / 040506 / 070809"),
        ("010203,040506\n070809,101112", "010203 / 040506 / 070809 / 101112"),
        ("010203,\n" * 50 + "040506,070809", "010203 / " * 50 + "040506 / 070809"),
        ("Nyx,Javier,08141e,0f2a3f", "08141e / 0f2a3f"),
        ("Facade: #010203\n2. Sea (#040506)", "010203:Facade / 040506:Sea"),
        ("rgb(1, 2, 3) rgba(100% 0% 0% / 0.5) hsl(120deg 100% 50%)", "010203 / ff0000 / 00ff00"),
        ("rgb(1, 2, 3)\nrgb(4, 5, 6)", "010203 / 040506"),
        ("1 2 3\n4 5 6 Sea", "010203 / 040506:Sea"),
        ("https://coolors.co/palette/264653-2a9d8f", "264653 / 2a9d8f"),
        ("['#010203', '#040506',]", "010203 / 040506"),
        ('```json\n// note\n{"name": "N", "author": "", "colors": ["010203"]}\n```', "010203"),
        ('[[1,2,3], {"r":4,"g":5,"b":6,"name":"Sea","code":7}]', "010203 / 040506:Sea:7"),
        ('{"sea": {"100": "#010203"}, "sun": {"$value": "#f80"}}', "010203:sea 100 / ff8800:sun"),
        (":root{/* --a:#111; */--sea:#010203;--gap:4px;--b:rgb(4,5,6)}", "010203:sea / 040506:b"),
        ("H01,White,1,2,3,Ann\nH02,Facade,4,5,6.0,Bo", "010203:White:H01 / 040506:Facade:H02"),
        ("123456,Black,1,2,3\n654321,Red,4,5,6", "010203:Black:123456 / 040506:Red:654321"),
        ("My beads;;\n\nFarbe;Rot;Grün;Blau\nMeer, tief;1;2;3", "010203:Meer, tief"),
        (
            "sep=;\nFloss#;Description;Red;Green;Blue;RGB code\n310;Black;0;0;0;0",
            "000000:Black:310",
        ),
        ("Chart\nColour\tHex\n\t#010203\nSea\t040506", "010203 / 040506:Sea"),
        ("| Name | Hex |\n|---|---|\n| Sea | `#010203` |", "010203:Sea"),
        ('name,hex\n"Deep\nsea",#010203', "010203:Deep sea"),
        ("0,9,8,7\n1,4,5,6", "090807::0 / 040506::1"),
        ("9,8,7,255\n4,5,6,255", "090807 / 040506"),
    ],
)
@pytest.mark.parametrize("name", ["", "a.txt"])
def test_text_as_people_have_it(text, expected, name):
    assert summary(read_palette(text.encode(), name)) == expected


def test_pasted_chat():
    text = b"Sure, here it is.\nTry #f80 and #010203 for a facade.\nHave fun!"
    assert summary(read_palette(text)) == "ff8800 / 010203"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("GIMP Palette\n#\n\n1 2 3\n1 2 256", "line 5 "),
        ("GIMP Palette\n1 2 Sea", "line 2 "),
        ("GIMP Palette\nChannels: RGBA\n1 2 3 Sea", "line 3 "),
        ("JASC-PAL\n0100\n2\n1 2 3\n1 2", "line 5 "),
        ("JASC-PAL\n0100\n3\n1 2 3", "announces 3 colours"),
        ("; Paint.NET\nFF010203\nFF0102030", "line 3 "),
        ("010203\nnonsense\n040506", "line 2 "),
        ("01020\n040506", "line 1 "),
        ("gg0000\n040506", "line 1 "),
        ("#010203\n#gggggg", "line 2 "),
        ("#010203\n#zzz", "line 2 "),
        ("#010203 #04050", "line 1 "),
        ("010203 04050g", "line 1 "),
        ("010203, 04050g\n070809, 101112", "line 1 "),
        ("#010203\nrgb(300, 0, 0)", "line 2 "),
        ("H01,White,1,2,300\nH02,Red,4,5,6\nH03,Red,4,5,6", "line 1 "),
        ("name,hex\nSea,#010203\nSun,", "line 3 "),
        ('hex,name\n#010203,"Sea\n#040506,Sun\n#070809,Sky', "line 2 "),
        ('hex,name\n#010203,"Sea\n#040506,"Sun"\n#070809,Sky', "line 2 "),
        (":root {\n--a: #010203;\n--b: oklch(0.5 0.1);\n}", "line 3 "),
        ('["#010203", "sea"]', "entry 2 "),
        ("[" * 5000, "nested"),
        ("GIMP Palette\n", "no colours"),
        ("", "empty"),
        ("\0\5\0\0\1\2\3", "not a palette"),
        ("010203\n" * 4097, "4,096 colours"),
        ("#010203 " * 4097, "4,096 colours"),
        (" " * 2_000_001, "2 MB"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_nothing_is_dropped_silently(text, cause):
    with pytest.raises(SmaltiError, match=cause):
        read_palette(text.encode(), "a.txt")


def test_act_with_and_without_its_count():
    table = bytes([0, 1, 0, 4, 5, 6]).ljust(768, b"\0")  # it begins as an ACO does
    assert summary(read_palette(table + b"\0\2\xff\xff")) == "000100 / 040506"
    assert summary(read_palette(table)) == "000100 / 040506 / 000000"
    assert len(read_palette(noise(256, 3).tobytes())) == 256
    assert len(read_palette(b"01020a\r\n" * 96, "a.act")) == 96  # 768 bytes of text
    assert len(read_palette(noise(64, 3).tobytes(), "nes.pal")) == 64
    with pytest.raises(SmaltiError, match="ACT holds 256"):
        write_palette(Palette.from_colors(noise(257, 3)), "act")


def test_aco_color_spaces():
    entries = [
        struct.pack(">5H", 1, 21845, 65535, 65535, 0),
        struct.pack(">5H", 2, 0, 65535, 65535, 65535),
        struct.pack(">2H2h2x", 7, 5429, 8080, 6989),
        struct.pack(">2H6x", 8, 7500),
        struct.pack(">5H", 9, 0, 10000, 0, 0),
    ]
    palette = read_palette(b"\0\1\0\5" + b"".join(entries))
    assert summary(palette) == "00ff00 / 00ffff / ff0000 / 404040 / ff00ff"
    with pytest.raises(SmaltiError, match="swatch 1 refers to a colour book"):
        read_palette(b"\0\1\0\1\0\3" + bytes(8))


def test_aco_greys_run_from_white_as_in_photoshops_own_swatches():
    entries = b"".join(struct.pack(">2H6x", 8, ink) for ink in (0, 2000, 10000))
    assert summary(read_palette(b"\0\1\0\3" + entries)) == "ffffff / cccccc / 000000"


def test_ase_color_models():
    colors = [(b"CMYK", 0, 1, 1, 0.2), (b"LAB ", 0.5429, 80.8, 69.89), (b"Gray", 0.2)]
    bodies = [b"\0\0" + model + struct.pack(f">{len(v)}fH", *v, 2) for model, *v in colors]
    blocks = b"".join(struct.pack(">HI", 1, len(body)) + body for body in bodies)
    assert summary(read_palette(b"ASEF\0\1\0\0\0\0\0\3" + blocks)) == "cc0000 / ff0000 / 333333"


@pytest.mark.parametrize("format", ["riff", "aco", "ase", "png"])
def test_a_cut_off_binary_file_is_refused(format):
    data = write_palette(SAMPLE, format)
    with pytest.raises(SmaltiError, match=r"cut.off"):
        read_palette(data[: len(data) * 2 // 3], "a")


def test_riff_layout():
    data = write_palette(Palette((Swatch((1, 2, 3)),)), "riff")
    assert data == b"RIFF\x14\0\0\0PAL data\x08\0\0\0\0\3\1\0\1\2\3\0"


def test_extended_riff_with_a_chunk_of_odd_length():
    body = b"PAL plth\4\0\0\0\0\0\0\0note\1\0\0\0x\0data\x08\0\0\0\0\3\1\0\1\2\3\4"
    assert summary(read_palette(b"RIFF" + struct.pack("<I", len(body)) + body)) == "010203"


def test_pillow_reads_our_gpl():
    palette = Palette(Palette.from_colors(noise(256, 3)).swatches, "long " * 40)
    file = GimpPaletteFile.GimpPaletteFile(BytesIO(write_palette(palette, "gpl")))
    assert file.getpalette()[0] == palette.colors.tobytes()


def test_names_stay_text():
    names = ["=A1", "+1", "-1", "@x", "'=A1", "\t=A1", "x;=A1", "a */ b </style>\n1 2 3"]
    palette = Palette(tuple(Swatch((0, 0, 0), name, name) for name in names))
    rows = csv.reader(write_palette(palette, "csv").decode().splitlines())
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
    css = write_palette(palette, "css").decode()
    assert (css.count("*/"), css.count("</")) == (len(names), 0)
    assert len(read_palette(write_palette(palette, "gpl"))) == len(names)


def test_json_version_1():
    stored = b'{"version":1,"name":"N","colors":["010203"],"names":["Sea"],"codes":["7"]}'
    assert read_palette(stored) == Palette((Swatch((1, 2, 3), "Sea", "7"),), "N")


@pytest.mark.parametrize(
    ("rows", "cell", "obvious"),
    [
        (1, (1, 1), True),
        (1, (32, 32), True),
        (8, (8, 8), True),
        (1, (5, 20), False),
        (2, (9, 9), False),
    ],
)
def test_swatch_pictures(rows, cell, obvious):
    colors = noise(8, 3)
    pixels = colors.reshape(rows, -1, 3).repeat(cell[0], 1).repeat(cell[1], 0)
    data = saved(Image.fromarray(pixels), "PNG")
    assert np.array_equal(read_palette(data).colors, colors)
    assert is_palette(data, "a.png") == obvious


def test_what_counts_as_a_dropped_palette():
    for format, details in PALETTE_FORMATS.items():
        assert is_palette(write_palette(SAMPLE, format), "a." + details.extension)
        assert is_palette(write_palette(SAMPLE, format))
    assert is_palette(b"GIMP Palette\nbroken", "a.gpl")
    photo = Image.fromarray(noise(80, 320, 3))
    flag = Image.fromarray(noise(1, 3, 3).repeat(20, 0).repeat(20, 1))
    for image in (photo, flag, Image.new("RGB", (64, 1)), Image.new("RGB", (1, 1))):
        assert not is_palette(saved(image, "PNG"), "a.png")
    assert not is_palette(saved(photo, "JPEG"), "a.txt")
    assert not is_palette(b'<svg fill="#010203"/>', "a.svg")
    assert not is_palette(b"", "a.png")
    assert not is_palette(b"Error 404: 010203", "a.jpg")
    with pytest.raises(SmaltiError, match="flat swatches"):
        read_palette(saved(photo, "PNG"))


def test_format_by_name():
    assert [palette_format_for(name) for name in ("a.b.GPL", "x/a.pal")] == ["gpl", "pal"]
    with pytest.raises(SmaltiError, match=r"End it in \.gpl"):
        palette_format_for("gpl")


FILES = [write_palette(SAMPLE, format) for format in PALETTE_FORMATS]
SOUP = st.lists(
    st.sampled_from([*'\n\n,,;\t"|[]{}:# ²', "255", "ff8800", "hex", "name", "rgb(", ")", "--a"]),
    max_size=30,
).map(lambda words: "".join(words).encode())


@settings(derandomize=True, deadline=None, max_examples=1000)
@given(
    damaged(FILES) | SOUP | st.binary(max_size=60),
    st.sampled_from(["", "a.aco", "a.act", "a.json", "a.csv"]),
)
def test_any_bytes_give_a_palette_or_our_error(data, name):
    is_palette(data, name)
    try:
        palette = read_palette(data, name)
    except SmaltiError as error:
        palette, message = None, str(error)
    if palette is None:
        assert message.isprintable()
    else:
        assert read_palette(write_palette(palette, "csv")).swatches == palette.swatches


@needs_data
def test_real_files_agree_across_formats():
    db32 = real("cyotek/db32.gpl").colors
    for extension in ("act", "aco", "pal"):
        assert np.array_equal(real(f"cyotek/db32.{extension}").colors[:32], db32)
    for first, second in (("gpl", "pal"), ("gpl", "txt"), ("aco", "ase")):
        one, other = (real(f"cyotek/creative-commons.{each}").colors for each in (first, second))
        assert np.abs(one.astype(int) - other).max() <= 2  # the files themselves differ so
    assert "002b36:Base 03" in summary(real("swatch/solarized.ase"))  # stored as Lab
    assert len(real("swatch/sampler.ase")) == 5
    for path in (REAL / "beads").glob("*.csv"):
        rows = csv.reader(path.read_text("utf-8").splitlines())
        expected = [Swatch(tuple(map(int, row[2:5])), row[1].strip(), row[0]) for row in rows]
        assert list(real(f"beads/{path.name}").swatches) == expected


@needs_data
def test_our_files_match_the_real_layout():
    for name, format, length in (("db32.act", "act", 770), ("background.pal", "pal", None)):
        ours = write_palette(real(f"cyotek/{name}"), format).replace(b"\r\n", b"\n")
        assert ours[:length].strip() == (REAL / "cyotek" / name).read_bytes()[:length].strip()


@needs_data
def test_no_real_picture_counts_as_a_palette():
    # `faults` holds generated pictures, one of which has the very form of a strip of swatches.
    paths = [path for path in DATA.glob("*/*.png") if path.parent.name not in ("photos", "faults")]
    assert [path.name for path in paths if is_palette(path.read_bytes(), path.name)] == []
