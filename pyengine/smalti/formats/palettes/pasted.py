"""Text that was pasted with no word of what it is. It must look like a palette to be one."""

import re

from smalti.errors import SmaltiError
from smalti.formats.palettes import read_palette
from smalti.formats.palettes.css_color import FUNCTION
from smalti.formats.palettes.notation import parse
from smalti.imaging.palette import Palette

_WORD = re.compile(FUNCTION + r"|[#$]?\w+", re.IGNORECASE)
_NOT_A_PALETTE = (
    "That text is not a palette. Paste a picture, or two or more colours such as #1a1c2c #f4f4f4."
)


def read_pasted(data: bytes) -> Palette:
    """Like `read_palette`, but an order number or a "facade" in a sentence is no colour."""
    text = data.decode(errors="replace")
    words = [match[0] for match in _WORD.finditer(text)]
    codes = [word for word in words if parse(word)]
    # Tickets are written as #123456 too.
    marked = sum(not code[0].isalnum() and not code[1:].isdigit() for code in codes)
    marked += sum(code.lower().startswith(("0x", "rgb", "hsl")) for code in codes)
    try:
        palette = read_palette(data)
    except SmaltiError:
        if marked:  # a list with a mistake, which the message points to
            raise
        raise SmaltiError(_NOT_A_PALETTE) from None
    # Bare, these are as likely numbers or words.
    doubtful = bool(codes) and all(code.isdigit() or code.isalpha() for code in codes)
    numbers = all(code.lstrip("#$").isdigit() for code in codes)
    only_colors = all(word.isdigit() or word in codes for word in set(words))
    lines = sum(bool(line.strip()) for line in text.splitlines())
    one_a_line = len(palette) <= lines <= 2 * len(palette) + 4
    meant = (
        marked > 0
        or text.lstrip().startswith(("{", "["))
        or (only_colors and not (doubtful and numbers and "000000" not in codes))
        or (one_a_line and not (codes and (doubtful or numbers)))
    )
    if len(palette) < 2 or not meant:
        raise SmaltiError(_NOT_A_PALETTE)
    return palette
