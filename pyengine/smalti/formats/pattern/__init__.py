"""Patterns to print, their shopping lists, and their files for other programs."""

from collections.abc import Callable
from dataclasses import dataclass

from smalti.crafts.chart import Chart
from smalti.crafts.options import CRAFTS
from smalti.errors import SmaltiError
from smalti.formats.format import Format
from smalti.formats.pattern.bricklink import write_wanted_list
from smalti.formats.pattern.ldraw import write_model
from smalti.formats.pattern.oxs import write_oxs
from smalti.formats.pattern.shopping import write_shopping_list
from smalti.steps import Steps


@dataclass(frozen=True)
class PatternFormat(Format[Callable[[Chart], Steps[bytes]]]):
    """`suffix` ends the name of its file."""

    suffix: str
    crafts: tuple[str, ...] = tuple(CRAFTS)


def _write_pdf(chart: Chart) -> Steps[bytes]:
    from smalti.formats.pattern.booklet import write_booklet  # the page loads pydyf on demand

    return write_booklet(chart)


_BRICKS = ("bricks",)
_XML = "application/xml"
PATTERN_FORMATS = {
    each.extension: each
    for each in (
        PatternFormat("Pattern PDF", "pdf", "application/pdf", _write_pdf, "-pattern"),
        PatternFormat(
            "Shopping list CSV", "csv", "text/csv", write_shopping_list, "-shopping-list"
        ),
        PatternFormat(
            "Open Cross Stitch OXS", "oxs", "application/octet-stream", write_oxs, "-pattern"
        ),
        PatternFormat(
            "BrickLink list XML", "xml", _XML, write_wanted_list, "-wanted-list", _BRICKS
        ),
        PatternFormat("LDraw model", "ldr", "application/x-ldraw", write_model, "-mosaic", _BRICKS),
    )
}


def check_format(format: str, craft: str) -> None:
    """Refuse one of `PATTERN_FORMATS` that is for another craft."""
    if craft not in (crafts := PATTERN_FORMATS[format].crafts):
        fitting = [key for key, each in PATTERN_FORMATS.items() if craft in each.crafts]
        raise SmaltiError(
            f"A .{format} file is for {' or '.join(crafts)}, not {craft}. "
            f"Choose that craft, or use .{', .'.join(fitting)}."
        )


def write_pattern(chart: Chart, format: str) -> Steps[bytes]:
    """Encode a chart in one of `PATTERN_FORMATS`."""
    check_format(format, chart.options.craft)
    return PATTERN_FORMATS[format].write(chart)
