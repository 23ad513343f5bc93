from xml.etree import ElementTree

import numpy as np
import pytest

import smalti
from tests.formats.pattern.reading import legend_of, read_pattern
from tests.support.pictures import decoded, encoded, scene

CHART = "code;name;hex\nA1;Nuit;#101020\nA2;Crème;#f0e8d0\nA3;Mer;#4080c0\n"


@pytest.fixture
def run(tmp_path, run_line):
    (tmp_path / "in.png").write_bytes(encoded(scene()))
    (tmp_path / "mine.csv").write_text(CHART, encoding="utf-8")
    return run_line


def test_all_outputs_agree_with_the_library(run, tmp_path):
    flags = "--craft beads --range hama --size 2x1boards --pegs 14 --colors 5 --without H17,H70"
    outputs = "-o a.pdf -o a.csv -o a.png -o a.smalti"
    assert run(f"pattern in.png {outputs} {flags} --paper letter") == (0, "")
    made = smalti.pattern("in.png", "beads", (28, 14), 5, range="hama", without=["H17", "H70"])
    pages = read_pattern((tmp_path / "a.pdf").read_bytes())
    rows = [[each.code, each.name, str(each.quantity)] for each in made.shopping_list]
    assert list(legend_of(pages).values()) == rows
    assert pages[0].size == (612, 792)
    assert (decoded((tmp_path / "a.png").read_bytes(), "RGB") == made.to_image()).all()
    made.save("b.csv")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    assert run("render a.smalti -o c.pdf") == (0, "")
    assert (tmp_path / "c.pdf").read_bytes() == (tmp_path / "a.pdf").read_bytes()


def test_importance_reaches_the_library_and_is_never_overwritten(run, tmp_path):
    mask = scene()[..., 0] * 0
    mask[:24, :32] = 255
    (tmp_path / "mask.png").write_bytes(encoded(mask))
    flags = "--size 24 --colors 5 --no-focus --importance mask.png"
    assert run(f"pattern in.png -o a.smalti {flags}") == (0, "")
    plain, masked = (
        smalti.pattern("in.png", size=24, colors=5, focus=False, importance=each).shopping_list
        for each in (None, mask)
    )
    assert smalti.load("a.smalti").shopping_list == masked != plain
    assert "is an input" in run(f"pattern in.png -o mask.png {flags}")[1]


def test_a_mosaic_from_a_box_tells_what_is_missing(run, tmp_path):
    (tmp_path / "box.csv").write_text("Colour;Qty\nBlack;30\n1;40\nBlue;20\n")
    flags = "--craft bricks --piece round-tile --size 10x10 --have box.csv"
    code, error = run(f"pattern in.png -o a.xml -o a.ldr -o a.oxs {flags}")
    assert (code, error.count("\n")) == (0, 1)
    assert error.startswith("smalti: 10 pieces are missing.")
    assert (tmp_path / "a.ldr").read_text().count("98138.dat") == 100
    wanted = ElementTree.parse(tmp_path / "a.xml").iter("MINQTY")
    assert sum(int(each.text) for each in wanted) == 10
    assert "is an input" in run(f"pattern in.png -o box.csv {flags}")[1]


def test_a_colour_can_be_swapped(run, tmp_path):
    (tmp_path / "dot.png").write_bytes(encoded(np.eye(4, dtype=np.uint8) * 255))
    assert run("pattern dot.png -o a.csv --craft beads --swap p18=P8") == (0, "")
    assert '"80-19008","Dark Blue"' in (tmp_path / "a.csv").read_text()


def test_a_chart_of_ones_own(run, tmp_path):
    assert run("pattern in.png -o a.pdf --range mine.csv --size 20 --only A1,A2") == (0, "")
    legend = legend_of(read_pattern((tmp_path / "a.pdf").read_bytes()))
    assert [row[:2] for row in legend.values()] == [["A1", "Nuit"], ["A2", "Crème"]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in.png -o a.pdf -o a.docx", "a.docx"),
        ("in.png -o a.pdf -o a.ldr --craft beads", "for bricks"),
        ("in.png -o a.xml --craft bricks --range mine.csv --size 8", "BrickLink has no number"),
        ("in.png -o a.pdf --have absent.csv", "absent.csv does not exist"),
        ("in.png -o a.pdf --have 310:many", "'many' is no quantity"),
        ("in.png -o a.pdf --swap 310", "310=3371"),
        ("in.png -o a.pdf --size 8 --only 310,321 --swap 666=310", "no 666"),
        ("in.png -o a.pdf --craft knitting", "knitting"),
        ("in.png -o a.pdf --range lego", "dmc"),
        ("in.png -o a.pdf --range absent.csv", "absent.csv"),
        ("in.png -o a.pdf --size 9m", "20cm"),
        ("in.png -o a.pdf --without 12345", "12345"),
        ("absent.png -o a.pdf", "absent.png"),
        ("in.png -o a.pdf -o in.png --size 8", "in.png"),
        ("in.png -o a.pdf -o mine.csv --range mine.csv --size 8", "mine.csv"),
    ],
)
def test_a_failure_is_one_line_and_changes_no_file(run, tmp_path, arguments, cause):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    code, error = run(f"pattern {arguments}")
    assert code != 0
    assert error.count("\n") == 1
    assert cause in error
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
