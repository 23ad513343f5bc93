"""The legend as a table for a spreadsheet. It also reads back as a palette, or as quantities."""

import csv
import io

from smalti.crafts.chart import Chart
from smalti.crafts.options import THRIFTY_CROSSES
from smalti.formats.palettes.csv_table import encode, escape
from smalti.imaging.color import to_hex
from smalti.steps import Steps


def write_shopping_list(chart: Chart) -> Steps[bytes]:
    """One row for each colour, or for each colour and part if there are several sizes."""
    counts, columns = chart.counts(), dict[str, list[object]]()
    places, to_buy = list(range(len(counts))), chart.to_buy
    yield
    if chart.options.joins_cells:
        places, to_buy = [lot.place for lot in chart.lots], [lot.to_buy for lot in chart.lots]
        columns[f"{chart.options.piece}s"] = [lot.quantity for lot in chart.lots]
        columns["size"] = [lot.part.size.replace("×", "x") for lot in chart.lots]
        columns["part"] = [lot.part.bricklink for lot in chart.lots]
    else:
        columns[chart.options.words.cells] = [*counts]
    if chart.options.craft == "cross-stitch":
        columns["skeins"] = [chart.skeins(count) for count in counts]
        columns["fewest skeins"] = [chart.skeins(count, THRIFTY_CROSSES) for count in counts]
    swatches = [chart.legend[place] for place in places]
    if chart.stock:
        columns["have"] = [chart.stock.get(swatch.rgb, "") for swatch in swatches]
        columns["to buy"] = [*to_buy]
    file = io.StringIO()
    # All text is quoted: where the delimiter is a semicolon, a name could start a cell of its own.
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["code", "name", "hex", *columns])
    for swatch, *values in zip(swatches, *columns.values(), strict=True):
        writer.writerow(
            [escape(swatch.code), escape(swatch.name), f"#{to_hex(swatch.rgb)}", *values]
        )
    return encode(file.getvalue())
