import numpy as np
import pytest

from smalti.errors import SmaltiError
from smalti.formats.palettes.classics import CLASSICS, find_palette
from tests.support.data import DATA, needs_data

COUNTS = {"game-boy": 4, "game-boy-bgb": 4, "nes": 55, "c64": 16, "cga": 16, "ega": 64}
COUNTS |= {"zx-spectrum": 15, "amstrad-cpc": 27, "msx": 15, "teletext": 8, "pico-8": 16}
COUNTS |= {"1-bit": 2, "2-bit": 4}


@pytest.mark.parametrize("slug", CLASSICS)
def test_each_has_its_count_of_different_colors_and_its_own_names(slug):
    classic = CLASSICS[slug]
    count = COUNTS.get(slug) or int(slug.split("-")[-1])
    assert len(classic.palette) == len(set(classic.palette.swatches)) == count
    for name in (slug, slug.upper().replace("-", ""), classic.palette.name, *classic.aliases):
        assert find_palette(name) is classic.palette


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("amstrad-cpc", "000000 000080 0000ff 800000 800080 8000ff ff0000 ff0080 ff00ff 008000"),
        ("teletext", "000000 ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff"),
        ("master-system", "000000 550000 aa0000 ff0000 005500"),
    ],
)
def test_colors_have_the_machines_own_numbers(name, start):
    assert find_palette(name).colors.tobytes().hex(" ", 3).startswith(start)


def test_files_and_unknown_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("nes.hex", "mine"):
        (tmp_path / name).write_text("010203")
        assert find_palette(name).colors.tolist() == [[1, 2, 3]]
    for name in ("pico-9", "", "x" * 5000):
        with pytest.raises(SmaltiError, match="pico-8, game-boy"):
            find_palette(name)
    with pytest.raises(SmaltiError, match="does not exist"):
        find_palette("missing.gpl")


@needs_data
@pytest.mark.parametrize(
    ("name", "file"), [("db16", "db16.gpl"), ("db32", "db32.gpl"), ("arne16", "16pal_v20.act")]
)
def test_values_match_real_files(name, file):
    expected = find_palette(DATA / "palettes" / "cyotek" / file)
    assert np.array_equal(find_palette(name).colors, expected.colors)
