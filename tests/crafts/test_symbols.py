"""A colour's symbol."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from smalti.crafts.ranges import RANGES, load_range
from smalti.crafts.symbols import symbols_for
from smalti.formats.pattern.truetype import TYPEFACES
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.palette import Palette


def blurred(symbols):
    font, pictures = ImageFont.truetype(TYPEFACES / "symbols.ttf", 24), []
    for symbol in symbols:
        image = Image.new("L", (24, 24))
        ImageDraw.Draw(image).text((0, 24), symbol, 255, font, anchor="ls")
        pictures.append(np.asarray(image.filter(ImageFilter.GaussianBlur(1))).ravel() / 255)
    return np.array(pictures)


@pytest.mark.parametrize("key", RANGES)
def test_each_colour_has_its_own_whatever_else_is_in_the_chart(key):
    whole = load_range(key)
    symbols = symbols_for(whole, whole)
    assert len(set(symbols)) == len(whole)
    assert symbols_for(Palette(whole.swatches[:3:-5]), whole) == symbols[:3:-5]


@pytest.mark.native
@pytest.mark.parametrize("key", RANGES)
def test_colours_that_look_alike_never_get_the_symbols_that_do(key):
    whole = load_range(key)
    lab, pictures = rgb_to_lab(whole.colors), blurred(symbols_for(whole, whole))
    one, other = np.triu_indices(len(whole), 1)
    squares = (pictures**2).sum(axis=1)
    gaps = (squares[:, None] + squares - 2 * pictures @ pictures.T)[one, other]
    alike = np.linalg.norm(lab[one] - lab[other], axis=1) < 6
    assert gaps[alike].min(initial=np.inf) > np.quantile(gaps, 0.02)


def test_symbols_stay_the_same_from_release_to_release():
    dmc = load_range("dmc")
    assert (
        "".join(symbols_for(Palette(dmc.swatches[::60]), dmc))
        == "\u263e\ue12b\u272a\ue1a8\ue22d\ue234\u2021\ue1a6\u25d0"
    )


def test_a_chart_larger_than_the_font_still_has_no_symbol_twice():
    whole = Palette.from_colors(np.random.default_rng(0).integers(0, 256, (900, 3), np.uint8))
    assert len(set(symbols_for(Palette(whole.swatches[:256]), whole))) == 256
