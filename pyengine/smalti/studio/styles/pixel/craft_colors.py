"""The colours of a craft's range, as the page and the library ask about them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from smalti.crafts.codes import CodeBook
from smalti.crafts.craft import key_of
from smalti.crafts.matching import appearance, differences
from smalti.crafts.ranges import credit_of
from smalti.formats.pattern.quantities import read_quantities
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.steering.editing import check_place
from smalti.steps import Steps
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.pixel.craft import active_craft
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import swatch_json

_NEAREST = 12  # colours offered for a swap


def alternatives(state: PixelState, place: Any, count: int = _NEAREST) -> list[Swatch]:
    """The owned colours nearest to the one that was first chosen for a place, less those shown."""
    art, _ = state.result, active_craft(state)
    first, shown = art.entries[check_place(art, place)].swatch, {e.shown.rgb for e in art.entries}
    free = Palette(tuple(each for rgb, each in state.rule.swatches.items() if rgb not in shown))
    gaps = differences(appearance(Palette((first,)).colors), appearance(free.colors))[0]
    return [free.swatches[n] for n in np.argsort(gaps, kind="stable")[:count]]


def _list_range(context: Context[PixelState]) -> Steps[Message]:
    """Every colour of the range, with the key that `craft_missing` takes."""
    craft = active_craft(context.state)
    yield
    name, options = craft.options.range, craft.options
    return Message(
        {
            "range": name,
            "swatches": [_offer(each) for each in craft.range.swatches],
            "missing": sorted(craft.missing.get(name, ())),
            "quantities": craft.quantities.get(name, {}),
            "unit": "skeins" if options.craft == "cross-stitch" else "pieces",
            "credit": credit_of(name),
        }
    )


def _find(context: Context[PixelState], text: str) -> Steps[Message]:
    """The keys of the colours that a list names. One term also finds what it is a part of."""
    range = active_craft(context.state).range
    book, part = CodeBook(range), text.strip().casefold()
    yield
    keys = {key for code in book.split(text) for key in book.matches(code)}
    keys |= {key_of(s) for s in range.swatches if part in f"{key_of(s)} {s.name}".casefold()}
    return Message({"keys": sorted(keys)})


def _read_quantities(context: Context[PixelState], data: list[int], name: str) -> Steps[Message]:
    book = CodeBook(active_craft(context.state).range)
    yield
    return Message({"quantities": read_quantities(bytes(data), name, book)})


def _list_alternatives(context: Context[PixelState], place: int) -> Steps[Message]:
    yield
    return Message({"swatches": [_offer(each) for each in alternatives(context.state, place)]})


def _offer(swatch: Swatch) -> Json:
    return {**swatch_json(swatch), "key": key_of(swatch)}


QUERIES: dict[str, Callable[..., Steps[Message]]] = {
    "craft_range": _list_range,
    "craft_find": _find,
    "craft_quantities": _read_quantities,
    "craft_alternatives": _list_alternatives,
}
