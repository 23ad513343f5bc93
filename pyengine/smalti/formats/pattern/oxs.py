"""Open Cross Stitch, version 1.0: Ursa Software's XML for exchanging charts."""

import re
from html import escape

from smalti.crafts.chart import Chart
from smalti.crafts.craft import key_of
from smalti.crafts.options import MM_PER_INCH
from smalti.crafts.ranges import RANGES
from smalti.imaging.color import to_hex
from smalti.steps import Steps

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# Other programs draw symbols in their own fonts, so each colour gets a character that all have.
_SYMBOLS = (*range(0x41, 0x7F), *range(0x21, 0x41), *range(0xC0, 0x180))


def write_oxs(chart: Chart) -> Steps[bytes]:
    """Full stitches, counted from 0 at the top left. Palette item 0 is the cloth."""
    options, per_inch = chart.options, f"{MM_PER_INCH / chart.options.pitch:.4g}"
    maker = RANGES[options.range].maker if options.range in RANGES else ""
    properties = _element(
        "properties",
        oxsversion="1.0",
        software="Smalti",
        chartwidth=chart.whole.width,
        chartheight=chart.whole.height,
        charttitle=chart.title,
        stitchesperinch=per_inch,
        stitchesperinch_y=per_inch,
        palettecount=len(chart.legend),
    )
    colors = [("cloth", "cloth", "ffffff", 0)]
    colors += [
        (f"{maker} {key_of(swatch)}".strip(), swatch.name, to_hex(swatch.rgb), symbol)
        for swatch, symbol in zip(chart.legend, _SYMBOLS, strict=False)
    ]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<chart>", properties, "<palette>"]
    for index, (number, name, color, symbol) in enumerate(colors):
        paints = dict.fromkeys(("color", "printcolor", "bscolor"), color.upper())
        names = {"index": index, "number": number, "name": name, "symbol": symbol}
        threads = {"blendcolor": "nil", "strands": options.strands, "bsstrands": 1}
        lines.append(_element("palette_item", **names, **paints, **threads))
    lines += ["</palette>", "<fullstitches>"]
    for y, row in enumerate(chart.image.indices.tolist()):
        stitches = ((x, place + 1) for x, place in enumerate(row) if place >= 0)
        lines += [f'<stitch x="{x}" y="{y}" palindex="{index}"/>' for x, index in stitches]
        yield
    lines += ["</fullstitches>", "<backstitches>", "</backstitches>", "</chart>\n"]
    return "\n".join(lines).encode()


def _element(tag: str, /, **attributes: object) -> str:
    texts = {name: escape(_NOT_XML.sub(" ", str(value))) for name, value in attributes.items()}
    return f"<{tag} " + " ".join(f'{name}="{text}"' for name, text in texts.items()) + "/>"
