"""CSS custom properties. A colour's own name stands in a comment after it."""

import re
import unicodedata
from collections.abc import Iterator

from PIL.ImageColor import colormap, getrgb

from smalti.formats.palettes.css_color import FUNCTION
from smalti.formats.palettes.notation import parse
from smalti.formats.palettes.source import PaletteFile, bad_line, collect, join_lines, label
from smalti.imaging.color import parse_color, to_hex
from smalti.imaging.palette import Palette, Swatch

_VARIABLE = re.compile(
    rf"/\*.*?(?:\*/|\Z)|(?<![\w-])--([\w-]{{1,300}})\s*:\s*"
    rf"(#\w+|{FUNCTION}|[a-z]{{3,20}}(?=\s{{0,9}}[;!}}]))"
    r"(?:;[ \t]*/\*([^\n]{0,600}?)\*/)?",
    re.IGNORECASE | re.DOTALL,
)
_UNNAMED = re.compile(r"color-\d+")


def read(source: PaletteFile) -> Palette | None:
    if "--" not in source.text or "{" not in source.text or source.starts_with("<"):
        return None
    palette = collect(_swatches(source.text))
    return palette if palette.swatches else None


def _swatches(text: str) -> Iterator[Swatch]:
    for match in _VARIABLE.finditer(text):
        variable, value, comment = match.groups()
        if not variable or (value.isalpha() and value.lower() not in colormap):
            continue  # a comment, or a keyword such as `bold`
        rgb = parse_color(getrgb(value)) if value.isalpha() else parse(value)
        if rgb is None:
            raise bad_line(text.count("\n", 0, match.start()) + 1, match[0], "#ff8800")
        yield Swatch(rgb, comment or ("" if _UNNAMED.fullmatch(variable) else variable))


def write(palette: Palette) -> bytes:
    lines = []
    taken = set()
    for number, swatch in enumerate(palette.swatches, 1):
        name = label(swatch)
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        variable = "-".join(re.findall(r"[a-z0-9]+", plain))[:60] or f"color-{number}"
        while variable in taken:
            variable += f"-{number}"
        taken.add(variable)
        # A name must not close its comment, or a <style> element that it is pasted into.
        comment = name.replace("*/", "* /").replace("</", "< /")
        lines.append(f"  --{variable}: #{to_hex(swatch.rgb)};" + f" /* {comment} */" * bool(name))
    return join_lines([":root {", *lines, "}"])
