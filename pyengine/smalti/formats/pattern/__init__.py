"""Patterns to print, and their shopping lists."""

from smalti.crafts.chart import Chart
from smalti.formats.pattern.shopping import write_shopping_list
from smalti.steps import Steps

PATTERN_FORMATS = {"pdf": "Pattern PDF", "csv": "Shopping list CSV"}
MEDIA_TYPES = {"pdf": "application/pdf", "csv": "text/csv"}


def write_pattern(chart: Chart, format: str) -> Steps[bytes]:
    """Encode a chart in one of `PATTERN_FORMATS`."""
    if format == "csv":
        return write_shopping_list(chart)
    from smalti.formats.pattern.booklet import write_booklet  # the page loads pydyf on demand

    return (yield from write_booklet(chart))
