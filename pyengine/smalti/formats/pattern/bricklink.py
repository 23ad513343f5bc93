"""A BrickLink wanted list. BrickLink refuses an XML declaration, and empty tags."""

from smalti.crafts.bricks import color_numbers
from smalti.crafts.chart import Chart
from smalti.crafts.craft import key_of
from smalti.errors import SmaltiError
from smalti.steps import Steps


def write_wanted_list(chart: Chart) -> Steps[bytes]:
    """One item for each part and colour that is left to buy."""
    wanted: dict[tuple[str, int], int] = {}
    yield
    for lot in (each for each in chart.lots if each.to_buy):
        swatch = chart.legend[lot.place]
        if (numbers := color_numbers(swatch)) is None:
            raise SmaltiError(
                f"BrickLink has no number for your colour {key_of(swatch)!r:.40}. "
                "Use the LEGO range, or the shopping list."
            )
        item = lot.part.bricklink, numbers.bricklink
        wanted[item] = wanted.get(item, 0) + lot.to_buy
    if not wanted:
        raise SmaltiError("You have every piece already. Clear the quantities to list them all.")
    items = (
        f"<ITEM><ITEMTYPE>P</ITEMTYPE><ITEMID>{part}</ITEMID>"
        f"<COLOR>{color}</COLOR><MINQTY>{quantity}</MINQTY></ITEM>\n"
        for (part, color), quantity in wanted.items()
    )
    return f"<INVENTORY>\n{''.join(items)}</INVENTORY>\n".encode()
