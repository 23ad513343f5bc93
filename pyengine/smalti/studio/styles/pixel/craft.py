"""Pixel art as a pattern. While a craft is chosen, the fixed palette is its owned colours."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from smalti import limits
from smalti.crafts import sizing
from smalti.crafts.chart import Chart
from smalti.crafts.craft import Craft, key_of
from smalti.crafts.options import CRAFTS, CraftOptions
from smalti.crafts.ranges import credit_of, ranges_of
from smalti.errors import SmaltiError
from smalti.formats.pattern import MEDIA_TYPES, PATTERN_FORMATS, write_pattern
from smalti.steps import Steps
from smalti.studio.style import Context, File, Json, Message
from smalti.studio.styles.pixel import edits
from smalti.studio.styles.pixel.craft_storage import craft_from, craft_json, missing_from
from smalti.studio.styles.pixel.state import PixelState, grid_of
from smalti.studio.values import palette_from, swatch_json


def with_craft(state: PixelState, craft: Craft) -> PixelState:
    """Cross-stitch brings full clean-up with it, as a lone stitch costs a thread's two ends."""
    if craft == state.craft:
        return state
    was_active, stitched = state.craft.active, craft.options.craft == "cross-stitch"
    if stitched != (state.craft.options.craft == "cross-stitch"):
        state = edits.with_options(state, {"cleanup": float(stitched)})
    state = replace(state, craft=craft)
    if craft.active:
        return edits.with_palette(state, craft.owned, whole_palette=False)
    return edits.with_palette(state, None, whole_palette=True) if was_active else state


def _resize(context: Context[PixelState], width: Any = None, height: Any = None) -> PixelState:
    """Size in the craft's unit. Both sides, or boards, crop to fit; one side keeps the shape."""
    state, options, grid = context.state, _active(context.state).options, grid_of(context)
    given = {"width": width, "height": height}
    cells = {side: sizing.to_cells(n, options) for side, n in given.items() if n is not None}
    if len(cells) == 2 or state.options.exact or options.unit == "boards":
        present = {"width": grid.width, "height": grid.height}
        if options.unit == "boards" and not state.options.exact:  # the nearest whole boards
            side, scale = options.board, max(n / present[name] for name, n in cells.items())
            for name, length in present.items():
                boards = min(round(length * scale / side), limits.ART_SIDE // side)
                present[name] = max(1, boards) * side
        return edits.with_options(state, {**present, **cells, "exact": True})
    view = context.document.framing.view_size(*context.document.source.size)
    share = view["height" in cells] / max(view)
    longer = round(max(cells.values()) / share)
    if longer > limits.ART_SIDE:
        raise SmaltiError(
            f"The other side would pass {limits.ART_SIDE} {options.words.cells}. "
            "Ask for less, or crop the picture."
        )
    return edits.with_options(state, {"size": longer})


def _active(state: PixelState) -> Craft:
    if not state.craft.active:
        raise SmaltiError("No craft is chosen. Choose cross-stitch, beads or bricks first.")
    return state.craft


def _set_options(context: Context[PixelState], values: Mapping[str, Any]) -> PixelState:
    """A size in boards, centimetres or inches outlasts a change of board or fabric.

    Beside options, `values` may hold "usually_missing", for ranges that have no ticks yet.
    """
    values = dict(values)
    usual = missing_from(values.pop("usually_missing", None) or {})
    before, craft = context.state.craft.options, context.state.craft.with_options(values)
    craft = replace(craft, missing={**usual, **craft.missing})
    state, after = with_craft(context.state, craft), craft.options
    if not craft.active or (before.craft, before.unit) != (after.craft, after.unit):
        return state
    if (old := sizing.cells_per_unit(before)) == sizing.cells_per_unit(after):
        return state
    sides = ("width", "height") if state.options.exact else ("size",)
    sizes = {side: sizing.to_cells(getattr(state.options, side) / old, after) for side in sides}
    return edits.with_options(state, sizes)


def _set_missing(context: Context[PixelState], keys: list[str]) -> PixelState:
    return with_craft(context.state, _active(context.state).without(keys))


def _restore(context: Context[PixelState], stored: Json | None) -> PixelState:
    """Carry the craft over to another picture, whose options are in place already."""
    state = with_craft(context.state, craft_from(stored))
    return edits.with_options(state, {"cleanup": context.state.options.cleanup})


def _use_palette(context: Context[PixelState], palette: Json | None) -> PixelState:
    """In a craft, a palette is the user's own chart, and free colours end the craft."""
    craft = context.state.craft
    if not craft.active:
        state: PixelState = edits.EDITS["use_palette"](context, palette)
        return state
    if palette is None:
        return with_craft(context.state, craft.with_options({"craft": "none"}))
    return with_craft(context.state, craft.with_chart(palette_from(palette)))


# All of pixel art's edits, and those of the craft.
EDITS: dict[str, Callable[..., Any]] = {
    **edits.EDITS,
    "use_palette": _use_palette,
    "craft": _set_options,
    "craft_size": _resize,
    "craft_missing": _set_missing,
    "craft_restore": _restore,
}


def describe() -> Json:
    """For the page's controls. The ranges' colours come only when they are asked for."""
    crafts = {key: {**asdict(words), "ranges": ranges_of(key)} for key, words in CRAFTS.items()}
    return {"options": CraftOptions.describe(), "crafts": crafts}


def settings(state: PixelState) -> Json:
    """The craft as it is stored and, once the result is up to date, its measures."""
    craft = state.craft
    shown: Json = {"craft": craft_json(craft)}
    if craft.active:
        shown["formats"] = PATTERN_FORMATS
        shown["cellWords"] = [craft.options.words.cell, craft.options.words.cells]
        shown["board"] = craft.options.board
        shown["owned"] = [len(craft.owned), len(craft.range)]
    if craft.active and state.art and not state.stale:
        size, options = (state.art.grid.width, state.art.grid.height), craft.options
        width, height = (round(side / sizing.cells_per_unit(options), 1) for side in size)
        count = f"{size[0]} × {size[1]} {options.words.cells}"
        boards = f" on {sizing.boards_needed(*size, options)}" if options.board else ""
        notes = [sizing.finished_size(*size, options), count + boards]
        shown["measures"] = {"width": width, "height": height, "notes": notes}
    return shown


def list_range(context: Context[PixelState]) -> Steps[Message]:
    """Every colour of the range, with the key that `craft_missing` takes."""
    craft = _active(context.state)
    yield
    swatches = [{**swatch_json(each), "key": key_of(each)} for each in craft.range.swatches]
    name = craft.options.range
    credit, missing = credit_of(name), craft.missing.get(name, ())
    return Message(
        {"range": name, "swatches": swatches, "missing": sorted(missing), "credit": credit}
    )


def chart_of(context: Context[PixelState]) -> Chart:
    """The result as a chart, named after its source.

    The codes are the stored palette's, so a project keeps them if a release corrects its range.
    """
    state, craft, name = context.state, _active(context.state), context.document.source.name
    title = name.rpartition(".")[0] or name
    return Chart.of(state.result.image, state.fixed_palette or craft.owned, craft.options, title)


def export(context: Context[PixelState], format: str) -> Steps[File]:
    """The pattern or its shopping list."""
    data = yield from write_pattern(chart_of(context), format)
    suffix = "-pattern" if format == "pdf" else "-shopping-list"
    return File(data, format, MEDIA_TYPES[format], suffix)
