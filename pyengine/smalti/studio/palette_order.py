"""The order of the palette picker, for every style that takes a fixed palette."""

from typing import Any

from smalti.pixel.palette.suiting import best_first
from smalti.steps import Steps
from smalti.studio.style import Context, Json, Message
from smalti.studio.values import palette_from


def palette_order(context: Context[Any], palettes: list[Json]) -> Steps[Message]:
    """`order` lists the places of the palettes, from the one that suits the picture best."""
    view = yield from context.cache.view(context.document, context.document.framing)
    order = yield from best_first(view, [palette_from(each) for each in palettes])
    return Message({"order": order})
