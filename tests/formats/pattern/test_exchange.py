"""Every file of a pattern, read back without Smalti's help, gives the same chart."""

import csv
import io
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti import SmaltiError
from smalti.crafts.chart import Chart
from smalti.crafts.options import PIECES, CraftOptions
from smalti.crafts.ranges import RANGES, load_range
from smalti.formats.pattern import write_pattern
from smalti.imaging.indexed import IndexedImage
from smalti.imaging.palette import Palette, Swatch
from smalti.library.result import encode
from smalti.steps import complete
from tests.support.pictures import enlarged, scene, sprite

# By LEGO's number: BrickLink's, from its colour guide, and LDraw's, from LDConfig.ldr.
COLORS = {"26": (11, 0), "1": (1, 15), "21": (5, 4), "23": (7, 1), "5": (2, 19), "194": (86, 71)}
COLORS |= {"18": (28, 92), "268": (89, 85), "326": (158, 326)}
# By LDraw's file: BrickLink's number, and the studs along x and z.
PARTS = {
    "3024": ("3024", 1, 1), "3023": ("3023", 2, 1), "3623": ("3623", 3, 1), "3710": ("3710", 4, 1),
    "3022": ("3022", 2, 2), "3021": ("3021", 3, 2), "3020": ("3020", 4, 2), "6141": ("4073", 1, 1),
    "3070b": ("3070", 1, 1), "3069b": ("3069", 2, 1), "2431": ("2431", 4, 1),
    "3068b": ("3068", 2, 2), "87079": ("87079", 4, 2), "98138": ("98138", 1, 1),
}  # fmt: skip


def result(made):
    named = {each.color: each.code for each in made.shopping_list}
    codes = [named.get(tuple(rgb)) for rgb in made.palette.tolist()]
    return np.array([*codes, ""], object)[made.indices]


def table(made):
    return list(csv.DictReader(io.StringIO(encode(made, "csv").decode("utf-8-sig"))))


def from_oxs(data):
    chart = ElementTree.fromstring(data)
    assert [each.tag for each in chart] == ["properties", "palette", "fullstitches", "backstitches"]
    assert (chart.tag, len(chart[3])) == ("chart", 0)
    items = {int(each.get("index")): each.get("number") for each in chart[1]}
    assert (items[0], len(items) - 1) == ("cloth", int(chart[0].get("palettecount")))
    cells = np.full([int(chart[0].get(side)) for side in ("chartheight", "chartwidth")], "", object)
    for stitch in chart[2]:
        x, y, index = (int(stitch.get(name)) for name in ("x", "y", "palindex"))
        cells[y, x] = items[index].split()[-1]
    return cells


def from_ldraw(data, shape):
    """The view from above, and each piece as (part, code, left, top, width, height)."""
    codes = {str(ldraw): code for code, (_, ldraw) in COLORS.items()}
    cells, pieces = np.full(shape, "", object), []
    for line in data.decode().split("\r\n"):
        if line.startswith("1 "):
            _, color, x, _, z, *turn, file = line.split()
            part, long, short = PARTS[file.removesuffix(".dat")]
            turn = np.array(turn, int).reshape(3, 3)
            assert (round(np.linalg.det(turn)), turn[1, 1]) == (1, 1)
            width, _, height = np.abs(turn @ [long, 0, short]).tolist()
            left, top = (int(x) - 10 * width) / 20, shape[0] - (int(z) + 10 * height) / 20
            assert left % 1 == top % 1 == 0
            under = cells[int(top) : int(top) + height, int(left) : int(left) + width]
            assert under.tolist() == [[""] * width] * height
            under[...] = codes[color]
            pieces.append((part, codes[color], int(left), int(top), width, height))
    return cells, pieces


def from_wanted_list(data):
    assert data.startswith(b"<INVENTORY>")
    items = [{tag.tag: tag.text for tag in item} for item in ElementTree.fromstring(data)]
    assert all(item["ITEMTYPE"] == "P" and all(item.values()) for item in items)
    wanted = {(item["ITEMID"], int(item["COLOR"])): int(item["MINQTY"]) for item in items}
    assert len(wanted) == len(items)
    return wanted


def pages_of(made):
    pytest.importorskip("pypdf")
    from tests.formats.pattern import reading

    return reading, reading.read_pattern(encode(made, "pdf"))


@settings(max_examples=15)
@given(st.sampled_from(list(RANGES)), st.integers(0, 99), st.integers(1, 64), st.integers(2, 30))
def test_the_pdf_the_oxs_and_the_list_give_the_result(key, seed, size, colors):
    picture = sprite(size, 9, colors, seed) if seed % 2 else scene(seed=seed)
    made = smalti.pattern(picture, RANGES[key].craft, size, colors, range=key, focus=False)
    cells = result(made)
    counts = Counter(cells[cells != ""])
    assert np.array_equal(from_oxs(encode(made, "oxs")), cells)
    assert {row["code"]: int([*row.values()][3]) for row in table(made)} == counts
    reading, pages = pages_of(made)
    assert np.array_equal(reading.followed(pages, cells.shape), cells)
    legend = reading.legend_of(pages).values()
    assert {row[0]: int(row[2].replace(",", "")) for row in legend} == counts


@settings(max_examples=20)
@given(st.integers(0, 99), st.sampled_from(list(PIECES)), st.booleans(), st.sampled_from([9, 16]))
def test_the_model_the_wanted_list_and_the_chart_have_the_same_pieces(seed, piece, large, studs):
    picture = enlarged(sprite(7, 6, 3, seed), 3) if seed % 2 else scene(seed=seed)
    options = {"piece": piece, "large_pieces": large, "studs": studs, "focus": False}
    made = smalti.pattern(picture, "bricks", 21, only=list(COLORS), **options)
    cells, pieces = from_ldraw(encode(made, "ldr"), made.indices.shape)
    assert np.array_equal(cells, result(made))
    for _, _, left, top, width, height in pieces:
        assert max(left % studs + width, top % studs + height) <= studs
    counts = Counter(each[:2] for each in pieces)
    assert {(each.part, each.code): each.quantity for each in made.parts} == counts
    wanted = {(part, COLORS[code][0]): n for (part, code), n in counts.items()}
    assert from_wanted_list(encode(made, "xml")) == wanted
    if not large or piece.startswith("round"):
        assert len(pieces) == (cells != "").sum()
        return
    assert len(pieces) < 0.6 * (cells != "").sum()
    assert {(row["part"], row["code"]): int(row[f"{piece}s"]) for row in table(made)} == counts
    _, pages = pages_of(made)
    drawn = {(p.span[0] + x, p.span[1] + y, *sides) for p in pages for x, y, *sides in p.outlines}
    assert drawn == {each[2:] for each in pieces}
    rows = [p.row_of(stamp) for p in pages if p.text.startswith("Parts") for stamp in p.stamps]
    assert {(row[3], row[0]): int(row[4]) for row in rows} == counts


def test_a_flat_area_takes_the_largest_plates_unless_its_pieces_are_counted():
    black = np.zeros((8, 16))
    assert smalti.pattern(black, "bricks", large_pieces=True).parts == [("26", "3020", (2, 4), 16)]
    owned = smalti.pattern(black, "bricks", large_pieces=True, have={26: 128})
    assert owned.parts == [("26", "3024", (1, 1), 128)]
    with pytest.raises(SmaltiError, match="every piece already"):
        encode(owned, "xml")


def test_every_lego_colour_has_numbers_of_its_own():
    made = smalti.pattern(load_range("lego").colors[None], "bricks", colors=41)
    assert len(from_wanted_list(encode(made, "xml"))) == 41
    lines = encode(made, "ldr").decode().splitlines()
    assert len({int(line.split()[1]) for line in lines if line.startswith("1 ")}) == 41


@pytest.mark.parametrize("name", ['<a b="c">&\'é 🌸', "STEP", "x\r\n1 4 0\x00\x0b\u2028\udc80"])
def test_names_stay_text(name):
    own = Palette((Swatch((1, 2, 171), name, name),))
    options = CraftOptions(craft="bricks", range="own")
    chart = Chart.of(IndexedImage(np.zeros((1, 1), np.int16), own), own, options, name)
    oxs = ElementTree.fromstring(complete(write_pattern(chart, "oxs")))
    texts = {oxs[0].get("charttitle"), oxs[1][1].get("name"), oxs[1][1].get("number")}
    assert texts == {name} or not name.isprintable()
    title, *rest = complete(write_pattern(chart, "ldr")).decode().splitlines()
    assert title.startswith(f"0 Mosaic {name[0]}")
    assert rest[2:] == ["1 0x20102AB 10 -8 10 1 0 0 0 1 0 0 0 1 3024.dat", "0 STEP"]
