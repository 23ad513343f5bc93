"""Starting, correcting and ending recovery, and what the page is told of it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.recovery.lattice import Lattice
from smalti.recovery.pixels import distinct_colors
from smalti.recovery.placement import Recovery, choose_lattice, cropped
from smalti.steps import Steps
from smalti.studio.style import Context, Json, Message
from smalti.studio.styles.pixel import craft
from smalti.studio.styles.pixel.recovery import STILL_READER, Reader
from smalti.studio.styles.pixel.state import PixelState, grid_of


def _recover(
    reader: Reader,
    context: Context[PixelState],
    width: Any = None,
    height: Any = None,
    size: Any = None,
) -> Steps[PixelState]:
    """Find the cells in the crop, or lay as many as are given: both sides, or the longer one."""
    document, state = context.document, context.state
    given = {"width": width, "height": height, "size": size}
    asked = state.options.changed({side: n for side, n in given.items() if n is not None})
    cells: int | tuple[int, int] | None = None if size is None else asked.size
    if width is not None and height is not None:
        turned = document.framing.turns % 2
        cells = (asked.height, asked.width) if turned else (asked.width, asked.height)
    picture, box = cropped(document.source.picture, document.framing.crop)
    found = yield from reader.lattice(document, context.cache)
    lattice = yield from choose_lattice(picture, found, cells)
    return (yield from _laid(reader, context, lattice.placed(box), (0.0, 0.0)))


def _move(
    reader: Reader, context: Context[PixelState], right: float, down: float
) -> Steps[PixelState]:
    """Set the offset, in pixels of the source as it is turned."""
    recovery, upright = context.state.recovery, context.document.framing.uncropped()
    if recovery is None:
        raise SmaltiError("There is no grid to move. Recover the pixel art first.")
    width, height = upright.view_size(*context.document.source.size)
    (x, y), (x0, y0) = upright.to_source(right / width, down / height), upright.to_source(0, 0)
    return (yield from _laid(reader, context, recovery.lattice, recovery.limited(x - x0, y - y0)))


def _laid(
    reader: Reader, context: Context[PixelState], lattice: Lattice, offset: tuple[float, float]
) -> Steps[PixelState]:
    """The colours are counted anew, unless the user has chosen their number."""
    state, before = context.state, context.state.recovery
    if before and (before.lattice, before.offset) == (lattice, offset):
        return state
    recovery = Recovery(
        lattice, offset, 0, before.colors_before if before else state.options.colors
    )
    pictures = yield from reader.cells(recovery, context.document, context.cache, 0)
    colors = distinct_colors(np.concatenate(pictures))
    recovery = replace(recovery, colors_found=max(2, min(limits.ART_COLORS, len(colors))))
    state = replace(state.with_options({"hardware": "none"}), recovery=recovery, stale=True)
    if state.fixed_palette or (before and before.colors_found != state.options.colors):
        return state
    return _with_colors(state, recovery.colors_found)


def _end(context: Context[PixelState]) -> PixelState:
    state = context.state
    if state.recovery is None:
        return state
    return _with_colors(replace(state, recovery=None, stale=True), _colors_before(state))


def _colors_before(state: PixelState) -> int:
    """A count that was chosen for a fixed palette still holds."""
    return (
        state.options.colors
        if state.fixed_palette or not state.recovery
        else state.recovery.colors_before
    )


def _with_colors(state: PixelState, colors: int) -> PixelState:
    held = len(state.guidance.colors)
    return replace(state, options=replace(state.options, colors=max(colors, held)))


def _craft_options(context: Context[PixelState], values: Json) -> Steps[PixelState]:
    """Another board or fabric resizes a converted picture. A recovered one keeps its cells."""
    state: PixelState = yield from craft.EDITS["craft"](context, values)
    recovery = context.state.recovery
    return state if state.recovery is recovery else replace(state, recovery=recovery)


def edits_of(reader: Reader) -> dict[str, Callable[..., Any]]:
    """The edits of recovery, for a style that reads its cells so."""
    return {
        "recover": partial(_recover, reader),
        "move_lattice": partial(_move, reader),
        "end_recovery": _end,
    }


EDITS: dict[str, Callable[..., Any]] = {"craft": _craft_options, **edits_of(STILL_READER)}


def enlargement(reader: Reader, context: Context[PixelState]) -> Steps[Message]:
    """`cells` is the size of the pixel art that the picture looks enlarged from, if it does."""
    found = yield from reader.lattice(context.document, context.cache)
    turned = context.document.framing.turns % 2
    return Message(
        {"cells": found.lattice.size[:: -1 if turned else 1] if found and found.sure else None}
    )


def settings(state: PixelState) -> Json | None:
    """While recovering, the options that converting would return to."""
    return {"before": {"colors": _colors_before(state)}} if state.recovery else None


def shown(context: Context[PixelState]) -> Json | None:
    """The lines as fractions of the whole source, as it is turned. The rest is in its pixels."""
    recovery, framing = context.state.recovery, context.document.framing
    if recovery is None:
        return None
    upright, lattice, grid = framing.uncropped(), recovery.within(framing), grid_of(context)
    width, height = upright.view_size(*context.document.source.size)
    axis = framing.turns % 2
    one = sorted(upright.to_view(x, 0)[axis] for x in lattice.columns)
    other = sorted(upright.to_view(0, y)[1 - axis] for y in lattice.rows)
    columns, rows = (other, one) if axis else (one, other)
    (x, y), (x0, y0) = upright.to_view(*recovery.offset), upright.to_view(0, 0)
    return {
        "columns": columns,
        "rows": rows,
        "cell": [
            (columns[-1] - columns[0]) * width / grid.width,
            (rows[-1] - rows[0]) * height / grid.height,
        ],
        "offset": [round((x - x0) * width, 2), round((y - y0) * height, 2)],
        "colors": recovery.colors_found,
    }
