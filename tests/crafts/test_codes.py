"""Codes and quantities as people type them, and as spreadsheets save them."""

import pytest

from smalti import SmaltiError
from smalti.crafts.codes import CodeBook
from smalti.crafts.ranges import RANGES, load_range
from smalti.formats.pattern.quantities import read_quantities


def book(key):
    return CodeBook(load_range(key))


@pytest.mark.parametrize(
    ("key", "typed", "codes"),
    [
        ("perler", "p01, P18,p5", "80-19001 80-19018 80-19005"),
        ("perler", "P179; 19002; Perler 3; light gray", "80-15179 80-19002 80-19003 80-15181"),
        ("perler-mini", "P-01", "80-19001"),
        ("dmc", "DMC 310, dmc321, #0666, ECRU, b5200, 1", "310 321 666 Ecru B5200 01"),
        ("dmc", "DMC 310 DMC 321 white 5200", "310 321 Blanc B5200"),
        ("hama", "h1, Hama 18, H 05", "H01 H18 H05"),
        ("mard", "a01,H7", "A1 H7"),
        ("artkal-c", "c1, ce01", "C01 CE01"),
        ("diamond-dotz", "DD8001, Diamond Dotz 8002", "8001 8002"),
        ("lego", "026, Red, light bluish gray", "26 21 194"),
    ],
)
def test_codes_are_read_as_people_type_them(key, typed, codes):
    assert book(key).keys(typed) == set(codes.split())


@pytest.mark.parametrize("key", RANGES)
def test_every_code_means_itself_in_any_case(key):
    codes, found = [each.code for each in load_range(key).swatches], book(key)
    assert [found.key(code.swapcase()) for code in codes] == codes


@pytest.mark.parametrize(("key", "typed"), [("mard", "7"), ("lego", "Dark Green")])
def test_what_may_be_two_colours_is_not_guessed(key, typed):
    with pytest.raises(SmaltiError, match="may be"):
        book(key).keys(typed)


@pytest.mark.parametrize(
    "text",
    [
        "310: 1,200, 321: 5",
        "310=1200,321=5",
        "code,qty\n310.0,1.2E+03\n'321,5.0",
        "DMC 310 x 1200; 321x5",
        "310,1200\r\n321,5\r\n",
        "310\tBlack\t1 200\n321\tRed\t5",
        "310 1200\n\nDMC 321 5",
        'My stash\n\nName,Code,Qty\nBlack,310,"1,200"\nRed,321,5\n,Total,1205',
        "sep=;\ncode;quantity (pcs)\n310;1.000\n321;5,0\n310;200",
        "code,name,hex,stitches,skeins\n310,Black,#000000,9,1200\n321,Red,#c72b3b,9,5",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_quantities_in_every_form(text, encoding):
    assert read_quantities(text.encode(encoding), "", book("dmc")) == {"310": 1200, "321": 5}


def test_a_colour_without_a_quantity_has_no_limit():
    assert read_quantities(b"code,qty\n310,\n321,0", "", book("dmc")) == {"310": None, "321": 0}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("code,qty\n310,2\n9999,1", "box.csv: line 3: The range has no colour '9999'"),
        ("310,1.5\n", "'1.5' is no quantity"),
        ("310,-2\n", "'-2' is no quantity"),
        ("310,2,321,4", "several numbers"),
        ("Part,Color,Quantity\n3024,1,50", "not the maker's own"),
        ("code,qty\n", "no colour is listed"),
        ("\0\1\2\3", "no colour is listed"),
    ],
)
def test_bad_quantities_name_the_cause(text, cause):
    with pytest.raises(SmaltiError, match=cause):
        read_quantities(text.encode(), "box.csv", book("dmc"))
