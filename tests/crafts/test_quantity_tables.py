"""Quantities are read from a table as palettes are."""

import pytest

from smalti import SmaltiError
from smalti.crafts.codes import CodeBook
from smalti.crafts.ranges import load_range
from smalti.formats.palettes import read_palette
from smalti.formats.pattern.quantities import read_quantities


def quantities(text):
    return read_quantities(text.encode(), "box.csv", CodeBook(load_range("dmc")))


def test_one_table_is_both_a_palette_and_quantities():
    text = (
        "sep=;\nMy box\n;;;\nCode (DMC);Notes;Hex (sRGB);Qty (skeins)\n"
        '310;"top\ndrawer";#000000;2\n321;;#c72b3b;5\n'
    )
    assert quantities(text) == {"310": 2, "321": 5}
    swatches = read_palette(text.encode(), "box.csv").swatches
    assert [(each.code, each.rgb) for each in swatches] == [
        ("310", (0, 0, 0)),
        ("321", (199, 43, 59)),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("code,qty\n310,2\n,5", "line 3 has no colour"),
        ('code,qty,notes\n310,2,"top\n321,5,\n666,1,drawer"', "line 2 has an open quotation mark"),
    ],
)
def test_no_row_is_passed_over(text, cause):
    with pytest.raises(SmaltiError, match=cause):
        quantities(text)
