"""Text that is pasted on the page is a palette only if it looks like one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smalti.errors import SmaltiError
from smalti.formats.palettes import write_palette
from smalti.formats.palettes.pasted import read_pasted
from smalti.imaging.color import to_hex
from smalti.imaging.palette import Palette, Swatch


@pytest.mark.parametrize(
    "text",
    [
        "order 123456",
        "#123456",
        "orders 123456 and 654321",
        "123456 654321",
        "order 123456\ninvoice 654321",
        "Fixes #123456 and #123457",
        "see #123, #456",
        "a facade of the decade",
        "revert 3fa2b1 and 9c0d1e please",
        "Dear Ann,\nsee you at 10 12 14 Main Street",
        "hello",
    ],
)
def test_prose_is_refused(text):
    with pytest.raises(SmaltiError, match="not a palette"):
        read_pasted(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "#112233 #ffeedd",
        "112233,ffeedd",
        "\ufeff112233\r\nffeedd\r\n",
        "Try #112233 with #ffeedd, I think",
        "rgb(17, 34, 51); rgb(255, 238, 221)",
        "17 34 51\n255 238 221",
        '["112233", "ffeedd"]',
        ":root { --ink: #112233; --paper: #ffeedd }",
    ],
)
def test_lists_are_read(text):
    colors = [to_hex(swatch.rgb) for swatch in read_pasted(text.encode()).swatches]
    assert colors == ["112233", "ffeedd"]


def test_a_list_with_a_mistake_is_told_where():
    with pytest.raises(SmaltiError, match="ine 2"):
        read_pasted(b"#aa2233\n#ffeed\n#cc0000")


@given(
    st.lists(st.tuples(*[st.integers(0, 255)] * 3), max_size=6),
    st.sampled_from(["gpl", "hex", "pal", "txt", "json", "csv", "css"]),
)
def test_the_text_of_every_palette_file_can_be_pasted(more, format):
    colors = list(dict.fromkeys([(26, 28, 44), (244, 244, 244), *more]))
    data = write_palette(Palette(tuple(map(Swatch, colors))), format)
    assert [swatch.rgb for swatch in read_pasted(data).swatches] == colors
