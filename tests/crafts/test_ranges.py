import pytest

from smalti.crafts.options import CRAFTS
from smalti.crafts.ranges import RANGES, load_range, ranges_of


@pytest.mark.parametrize("key", RANGES)
def test_every_colour_has_a_code_and_a_value_of_its_own_and_a_name(key):
    swatches = load_range(key).swatches
    assert len({each.code.casefold() for each in swatches}) == len(swatches) > 40
    assert len({each.rgb for each in swatches}) == len(swatches)
    assert all(each.name == each.name.strip() != "" for each in swatches)


@pytest.mark.parametrize(
    ("key", "code", "name", "rgb"),
    [  # as the credited sources give them
        ("dmc", "310", "Black", (0, 0, 0)),
        ("dmc", "666", "Bright Red", (227, 29, 66)),
        ("dmc", "29", "Eggplant", (103, 64, 118)),
        ("perler", "80-19057", "Cheddar", (251, 177, 70)),
        ("hama", "H60", "Teddybear Brown", (240, 152, 30)),
        ("artkal", "S13", "Black", (41, 42, 43)),
        ("perler-mini", "80-19001", "White", (234, 239, 238)),
        ("hama-mini", "H03", "Yellow", (233, 199, 4)),
        ("artkal-c", "C03", "Tangerine", (255, 166, 48)),
        ("mard", "A10", "A10", (247, 124, 49)),
        ("lego", "312", "Medium Nougat", (0xAA, 0x7D, 0x55)),
    ],
)
def test_known_colours(key, code, name, rgb):
    found = [(each.name, each.rgb) for each in load_range(key).swatches if each.code == code]
    assert found == [(name, rgb)]


def test_every_craft_has_a_range():
    assert [ranges_of(craft)[0] for craft in CRAFTS] == ["dmc", "perler", "lego", "dmc-drills"]


def test_drills_have_the_447_classic_numbers():
    codes = {each.code for each in load_range("dmc-drills").swatches}
    assert len(codes) == 447
    assert {"150", "310", "3866", "B5200"} <= codes
