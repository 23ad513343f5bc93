"""The PDF, read back as someone stitching would read it."""

import io
import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from PIL import ImageFont

from smalti.crafts.chart import Chart
from smalti.crafts.options import CraftOptions
from smalti.crafts.ranges import load_range
from smalti.formats.pattern import write_pattern
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette, Swatch
from smalti.steps import complete

pypdf = pytest.importorskip("pypdf")
from tests.formats.pattern.reading import followed, legend_of, read_pattern  # noqa: E402

DMC = load_range("dmc")
MM = 72 / 25.4


def noise(width, height, colors):
    return np.random.default_rng(0).integers(0, colors, (height, width)).astype(np.int16)


def printed(indices, palette=DMC, title="Title", **options):
    used = Palette(palette.swatches[: indices.max() + 1])
    options = CraftOptions(**{"craft": "cross-stitch", **options})
    chart = Chart.of(IndexedImage(indices, used), palette, options, title)
    return complete(write_pattern(chart, "pdf"))


def number(text):
    return int(text.replace(",", ""))


def assert_can_be_followed(indices, **options):
    """Working from the pages and the legend alone gives the picture, and uses what is listed."""
    pages = read_pattern(printed(indices, **options))
    legend = legend_of(pages)
    codes = np.array([*(swatch.code for swatch in DMC.swatches), ""], object)[indices]
    assert np.array_equal(followed(pages, indices.shape), codes)
    for page in pages:
        for _, x, y, *_ in page.stamps + page.repeats + page.words:
            assert 20 < x < page.size[0] - 20
            assert 20 < y < page.size[1] - 20
        if page.span:
            cells, footer = page.cells, page.words[-1][2]
            key = page.stamps[len(cells) :]
            listed = {each[0]: number(page.row_of(each)[0].removesuffix(" ×")) for each in key}
            assert listed == Counter(symbol for symbol, *_ in cells)
            assert max(y for _, _, y, _ in key) < footer - 12
    assert {row[0]: number(row[2]) for row in legend.values()} == Counter(codes[indices >= 0])
    return pages


@pytest.mark.slow
def test_200_by_200_in_40_colours():
    pages = assert_can_be_followed(noise(200, 200, 40))
    sheets = {n: page for n, page in enumerate(pages, 1) if page.span}
    assert "36.3 × 36.3 cm (14.3 × 14.3 in)" in pages[0].text
    assert "40,000" in pages[1].text
    assert "Symbol\nNumber\nName\nStitches\nSkeins" in pages[1].text
    assert [int(text) for text, *_ in pages[2].words if text.isdigit()] == list(sheets)
    arrows = 0
    for page in sheets.values():
        (left, top), side = page.origin, page.cells[0][3]
        across, above = (3 * (start > 0) for start in page.span)
        assert len(page.repeats) == (50 + across) * (50 + above) - 50 * 50
        edge = top - above * side
        assert side > 3 * MM
        down = [
            (width, x) for width, x, y, to_x, _ in page.lines if x == to_x and abs(y - edge) < 0.1
        ]
        lines = {page.span[0] + round((x - left) / side): width for width, x in down}
        assert len(lines) == 51 + across
        assert all((width > 1) == (line % 10 == 0) for line, width in lines.items())
        for text, x, y in page.words:
            if text.isdigit() and edge - 8 < y < edge:
                assert int(text) == pytest.approx(page.span[0] + (x - left) / side, abs=0.8)
        for x, y in page.arrows:
            middle = page.span[0] + (x - left) / side, page.span[1] + (y - top) / side
            assert min(abs(at - 100) for at in middle) < 0.01
            arrows += 1
        for word, other in re.findall(r"(Left|Right|Above|Below): page (\d+)", page.text):
            step = {"Left": [-1, 0], "Right": [1, 0], "Above": [0, -1], "Below": [0, 1]}[word]
            assert np.sign(np.subtract(sheets[int(other)].span, page.span)).tolist() == step
    assert arrows >= 4
    assert "Left: page 8. Right: page 10. Above: page 5. Below: page 13." in sheets[9].text


@settings(max_examples=8)
@given(
    st.integers(1, 90),
    st.integers(1, 90),
    st.integers(1, 256),
    st.booleans(),
    st.sampled_from(["a4", "letter"]),
    st.sampled_from(
        [
            {"craft": "cross-stitch"},
            {"craft": "beads"},
            {"craft": "beads", "peg_spacing": 2.6, "pegs": 57},
            {"craft": "beads", "peg_spacing": 12.0, "pegs": 29},
            {"craft": "bricks", "studs": 16},
            {"craft": "diamonds", "drill_size": 5.0},
            {"craft": "bricks", "studs": 64},
        ]
    ),
)
@example(70, 70, 256, False, "letter", {"craft": "bricks", "studs": 48})
def test_any_pattern_can_be_followed(width, height, colors, holed, paper, options):
    indices = noise(width, height, colors)
    if holed:
        indices[: height * 3 // 4, : width * 3 // 4] = -1
    assert_can_be_followed(indices, paper=paper, **options)


def test_a_page_does_not_grow_with_the_number_of_pages():
    few, many = (printed(noise(side, side, 2), craft="bricks", studs=8) for side in (88, 176))
    assert len(many) < 4.2 * len(few)


@pytest.mark.parametrize(("paper", "size"), [("a4", (595.28, 841.89)), ("letter", (612, 792))])
@pytest.mark.parametrize(
    ("craft", "spacing"), [("beads", 2.6), ("beads", 5.0), ("beads", 10.0), ("diamonds", 2.8)]
)
def test_beads_and_drills_print_at_true_size(paper, size, craft, spacing):
    sizes = {"peg_spacing" if craft == "beads" else "drill_size": spacing}
    data = printed(noise(29, 29, 3), craft=craft, paper=paper, **sizes)
    page = next(page for page in read_pattern(data) if page.span)
    assert page.size == pytest.approx(size, abs=0.01)
    for axis in (1, 2):
        steps = np.diff(sorted({round(cell[axis], 2) for cell in page.cells}))
        assert steps / MM == pytest.approx(spacing, abs=0.01)
    assert pypdf.PdfReader(io.BytesIO(data)).viewer_preferences.print_scaling == "/None"


def embedded(data, name):
    """A font of the file, as FreeType reads it."""
    font = pypdf.PdfReader(io.BytesIO(data)).pages[0]["/Resources"]["/Font"][name]
    glyphs = font["/DescendantFonts"][0].get_object()
    assert glyphs["/Subtype"] == "/CIDFontType2"
    file = glyphs["/FontDescriptor"]["/FontFile2"].get_data()
    assert sum(np.frombuffer(file, ">u4").tolist()) % 2**32 == 0xB1B0AFBA
    return ImageFont.truetype(io.BytesIO(file), 1000, layout_engine=ImageFont.Layout.BASIC), glyphs


def test_in_black_and_white_all_256_symbols_differ_and_have_no_colour():
    data = printed(noise(50, 40, 256), black_and_white=True)
    pages = read_pattern(data)
    font = embedded(data, "/symbols")[0].font_variant(size=20)
    assert len({bytes(font.getmask(symbol)) for symbol in legend_of(pages)} - {b""}) == 256
    assert set().union(*(page.grounds for page in pages)) <= {(255, 255, 255), (222, 222, 222)}


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ('<b>"A" & \\) Tj (', '<b>"A" & \\) Tj ('),
        ("Cre\u0300me – l’été, Żółć", "Crème – l’été, Żółć"),
        ("Алый ώχρα", "Алый ώχρα"),
        ("桜色 분홍", "桜色 분홍"),
        ("🌸 Rose 👍🏽\n\tpink ❤️", "Rose pink"),
        ("🌸", "?"),
        ("Việt Կարմիր წითელი", "Việt Կարմիր წითელი"),
        ("Red אדום 12 כהה", "Red ההכ 12 םודא"),  # as it is drawn, from the left
        ("سلام", "\ufee1\ufefc\ufeb3"),
        ("แดง", "???"),
    ],
)
def test_names_stay_text(name, shown):
    data = printed(noise(3, 3, 1), Palette((Swatch((1, 2, 3), name, "X"),), name), name)
    pages = read_pattern(data)
    assert pages[0].words[0][0] == shown
    assert list(legend_of(pages).values()) == [["X", shown, "9", "1"]]
    assert pypdf.PdfReader(io.BytesIO(data)).metadata.title == name


@settings(max_examples=40)
@given(st.text(st.characters(), max_size=400))
@example("W" * 400)
@example("\udc80")  # a file name that is not UTF-8
def test_no_name_breaks_the_file_or_hides_a_count(name):
    palette = Palette((Swatch((1, 2, 3), name, name),), name)
    (row,) = legend_of(read_pattern(printed(noise(3, 3, 1), palette, name))).values()
    assert row[-2:] == ["9", "1"]
    assert all(len(text) < 200 for text in row)


def test_the_text_font_holds_what_is_shown_at_its_true_widths_and_no_more():
    data = printed(noise(2, 2, 2), title="Ắł Я 語")
    font, glyphs = embedded(data, "/text")
    assert font.getmask("Ắ").size[1] > font.getmask("A").size[1] > 0  # made of other glyphs
    assert font.getmask("Я").getbbox()
    assert not font.getmask("Ж").getbbox()
    widths = {each[0] for each in glyphs["/W"][1::2]}
    assert {round(font.getlength(each)) for each in "ẮłЯ "} <= widths
    fonts = pypdf.PdfReader(io.BytesIO(data)).pages[0]["/Resources"]["/Font"]
    assert len(fonts) == 3
    for each in fonts.values():
        described = each.get_object()["/DescendantFonts"][0].get_object()
        assert isinstance(described.raw_get("/FontDescriptor"), pypdf.generic.IndirectObject)


def test_the_legend_gives_a_range_of_skeins_and_what_is_left_to_buy():
    options, black = CraftOptions(craft="cross-stitch"), Palette((Swatch((0, 0, 0), "Ink", "7"),))
    image = IndexedImage(noise(70, 40, 1), black)
    chart = Chart.of(image, black, options, stock={(0, 0, 0): 1})
    pages = read_pattern(complete(write_pattern(chart, "pdf")))
    assert list(legend_of(pages).values()) == [["7", "Ink", "2,800", "2–3", "1", "2"]]
    assert "2 skeins are missing." in pages[0].text
