"""Patterns as the library makes them."""

import csv
import io
from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import smalti
from smalti import SmaltiError
from smalti.crafts import craft as craft_module
from smalti.crafts.ranges import RANGES, load_range
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.palette import Palette
from smalti.studio.project import read_project
from tests.support.pictures import scene

SAMPLES = Path(__file__).parents[1] / "samples"


def made(craft="cross-stitch", size=24, colors=6, image=None, **options):
    image = scene() if image is None else image
    return smalti.pattern(image, craft, size, colors, focus=False, **options)


def assert_listed_truly(pattern, key):
    shown = Counter(map(tuple, pattern.palette[pattern.indices[pattern.indices >= 0]].tolist()))
    listed = pattern.shopping_list
    assert {each.color: each.quantity for each in listed} == shown
    assert len(listed) == len(shown)
    sold = {(each.code, each.name, each.rgb) for each in load_range(key).swatches}
    assert {each[:3] for each in listed} <= sold


@pytest.mark.parametrize("key", RANGES)
def test_the_list_counts_the_picture_in_colours_that_are_sold(key):
    pattern = made(RANGES[key].craft, range=key)
    assert_listed_truly(pattern, key)
    assert 4 <= len(pattern.shopping_list) <= 6


@pytest.mark.parametrize(
    "options",
    [
        {"saturation": 1.8},
        {"method": "nearest"},
        {"method": "features"},
        {"plain": True},
        {"dither": "bayer4"},
        {"outline": "silhouette"},
        {"outline": "selective"},
    ],
    ids=str,
)
def test_no_option_leads_out_of_the_range(options):
    clear = np.dstack([scene(), np.full((72, 96), 255, np.uint8)])
    clear[:20, :30, 3] = 0
    pattern = made(image=clear, **options)
    assert_listed_truly(pattern, "dmc")
    assert (pattern.indices < 0).any()
    assert len(pattern.palette) <= 6


def test_the_chosen_colours_are_nearly_the_best_of_all_choices():
    owned = load_range("hama").swatches[:14]
    only = [each.code for each in owned]
    pattern = made("beads", 32, 4, range="hama", only=only, saturation=1, boldness=0)
    cells = rgb_to_lab(scene().reshape(24, 3, 32, 3, 3).mean((1, 3)).astype(np.uint8))

    def error(colors):
        offsets = cells[:, :, None] - rgb_to_lab(np.array(colors, np.uint8))
        return np.linalg.norm(offsets, axis=-1).min(axis=-1).mean()

    best = min(map(error, combinations([each.rgb for each in owned], 4)))
    assert error(pattern.palette) <= 1.05 * best


def test_colours_that_one_lacks_are_left_out():
    used = [each.code for each in made().shopping_list]
    assert not set(used) & {each.code for each in made(without=used).shopping_list}
    only = made("beads", range="Hama", only="h1, H18,H5").shopping_list
    assert {each.code for each in only} <= {"H01", "H05", "H18"}
    assert [each.code for each in made(only=[310]).shopping_list] == ["310"]
    assert [each.code for each in made(only=310).shopping_list] == ["310"]


def test_cross_stitch_has_no_lone_stitches():
    def lone(indices):
        padded, (height, width) = np.pad(indices, 1, constant_values=-2), indices.shape
        alike = sum(padded[y : y + height, x : x + width] == indices for y, x in np.ndindex(3, 3))
        return int((alike == 1).sum())

    grainy = (scene() + np.random.default_rng(0).normal(0, 25, (72, 96, 3))).clip(0, 255)
    arguments = {"size": 48, "colors": 12, "image": grainy.astype(np.uint8)}
    assert lone(made(**arguments, cleanup=0).indices) > 10
    assert lone(made(**arguments).indices) == 0


@pytest.mark.parametrize(
    ("craft", "size", "options", "cells", "centimetres"),
    [
        ("cross-stitch", "2in", {"fabric_count": 16}, (32, 24), (5.08, 3.81)),
        ("cross-stitch", "2.54 x 5.08 CM", {}, (14, 28), (2.54, 5.08)),
        ("cross-stitch", "20x10", {"fabric_count": 10}, (20, 10), (5.08, 2.54)),
        ("beads", "2x1boards", {}, (58, 29), (29, 14.5)),
        ("beads", "1x1boards", {"range": "hama-mini"}, (57, 57), (14.25, 14.25)),
        ("beads", "1x1boards", {"range": "artkal-c", "pegs": 29}, (29, 29), (7.54, 7.54)),
        ("beads", "1x1boards", {"range": "mard", "peg_spacing": 5}, (52, 52), (26, 26)),
        ("diamonds", "10cm", {"range": "dmc"}, (40, 30), (10, 7.5)),
        ("diamonds", "5.6cm", {"range": "diamond-dotz"}, (20, 15), (5.6, 4.2)),
        ("beads", "5.2cm", {"peg_spacing": 2.6}, (20, 15), (5.2, 3.9)),
        ("bricks", "1×2 baseplates", {"studs": 16}, (16, 32), (12.8, 25.6)),
    ],
)
def test_sizes(craft, size, options, cells, centimetres):
    pattern = made(craft, size, 2, **options)
    assert pattern.indices.shape[::-1] == cells
    assert pattern.finished_size == pytest.approx(centimetres)


@pytest.mark.parametrize(
    ("size", "options", "skeins"),
    [((50, 20), {}, 1), ((50, 21), {}, 2), ((50, 20), {"strands": 6}, 3)],
)
def test_a_skein_is_bought_for_1000_crosses_in_two_strands_on_14_count(size, options, skeins):
    assert made(size=size, image=np.zeros((9, 9)), **options).shopping_list[0].skeins == skeins


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"craft": "knitting"}, "cross-stitch, beads, bricks"),
        ({"range": "hama"}, "no range for cross-stitch"),
        ({"range": "anchor"}, "no range 'anchor'"),
        ({"only": "310,99999"}, "no colour '99999'"),
        ({"only": "310", "without": "310"}, "Keep at least one"),
        ({"size": "2boards"}, "no boards"),
        ({"size": "0cm"}, "above 0"),
        ({"size": "100cm"}, "92.8 cm or less"),
        ({"size": "3 feet"}, "20cm"),
        ({"unit": "cm"}, "no option 'unit'"),
        ({"fabric_count": 0}, "fabric_count|Fabric count"),
    ],
    ids=str,
)
def test_refusals_name_the_cause(arguments, cause):
    with pytest.raises(SmaltiError, match=cause):
        made(**arguments)


def test_iterating_takes_the_sizes_and_options_of_a_pattern():
    pattern = made(size="2in", fabric_count=10, colors=2)
    assert pattern.iterate(fabric_count=16).indices.shape == (24, 32)
    assert pattern.iterate(size="1x2in", fabric_count=16).indices.shape == (32, 16)
    counted = pattern.iterate(size=12).iterate(fabric_count=20)
    assert counted.finished_size == pytest.approx((1.524, 1.143))
    assert np.array_equal(pattern.iterate(paper="letter").indices, pattern.iterate().indices)
    with pytest.raises(SmaltiError, match="no option 'craft'"):
        pattern.iterate(craft="none")


def test_an_empty_picture_is_no_pattern(tmp_path):
    with pytest.raises(SmaltiError, match="transparent"):
        made(image=np.zeros((8, 8, 4), np.uint8)).save(tmp_path / "list.csv")
    assert not list(tmp_path.iterdir())


def test_names_never_become_formulas_and_the_list_reads_back_as_a_chart(tmp_path):
    names = ["=1+1", "+SUM(A1)", "-2", "@x", 'a;=1,"b"', "<b>Crème</b> 🌸"]
    colors = ["000000", "ff0000", "00ff00", "0000ff", "ffff00", "ffffff"]
    with (tmp_path / "mine.csv").open("w", encoding="utf-8", newline="") as file:
        rows = zip((f"={n}" for n in range(6)), names, colors, strict=True)
        csv.writer(file).writerows([("code", "name", "hex"), *rows])
    stripes = np.array([[list(bytes.fromhex(color)) for color in colors]], np.uint8)
    stripes = stripes.repeat(8, 0).repeat(8, 1)
    pattern = made("beads", image=stripes, range=tmp_path / "mine.csv")
    assert [each.name for each in pattern.shopping_list] == names

    pattern.save(tmp_path / "list.csv")
    text = (tmp_path / "list.csv").read_text(encoding="utf-8-sig")
    header, *rows = csv.reader(io.StringIO(text))
    assert header == ["code", "name", "hex", "beads"]
    assert not [cell for row in rows for cell in row if cell[0] in "=+-@"]
    assert [int(row[3]) for row in rows] == [each.quantity for each in pattern.shopping_list]
    again = made("beads", image=stripes, range=tmp_path / "list.csv")
    assert again.shopping_list == pattern.shopping_list


@pytest.mark.native
def test_a_stored_pattern_opens_with_its_list_and_what_the_user_lacks(tmp_path):
    pattern = smalti.load(SAMPLES / "pattern-v1.smalti")
    pattern.save(tmp_path / "list.csv")
    assert (tmp_path / "list.csv").read_text() == (SAMPLES / "pattern-v1.csv").read_text()
    assert pattern.finished_size == pytest.approx((7.54, 7.54))
    assert "H18" not in [each.code for each in pattern.set_color(0, "141315").shopping_list]


@pytest.mark.native
def test_a_stored_sprite_opens_with_its_quantities_and_ticks():
    pattern = smalti.load(SAMPLES / "pattern-sprite-v1.smalti")
    state = read_project((SAMPLES / "pattern-sprite-v1.smalti").read_bytes(), "").state
    assert np.argwhere(state.progress.done(state.art)).tolist() == [[4, 3], [5, 3]]
    assert state.craft.quantities == {"lego": {"26": 300}}
    assert np.array_equal(pattern.iterate(size=32).to_image(), pattern.to_image(2))


def test_a_stored_pattern_keeps_its_codes_when_its_range_changes(tmp_path, monkeypatch):
    pattern = made()
    pattern.save(tmp_path / "kept.smalti")
    listed, changed = pattern.shopping_list, Palette(load_range("dmc").swatches[:3])
    monkeypatch.setattr(craft_module, "load_range", lambda key: changed)
    assert smalti.load(tmp_path / "kept.smalti").shopping_list == listed
