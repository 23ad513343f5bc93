"""Pixel art as a pattern. While a craft is chosen, the fixed palette is its owned colours."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from smalti import limits
from smalti.crafts import sizing
from smalti.crafts.chart import Chart
from smalti.crafts.craft import Craft
from smalti.crafts.options import CRAFTS, CraftOptions
from smalti.crafts.ranges import ranges_of
from smalti.errors import SmaltiError
from smalti.formats.pattern import PATTERN_FORMATS, write_pattern
from smalti.imaging.color import parse_color
from smalti.recovery.placement import cropped
from smalti.recovery.sprites import sprite_lattice
from smalti.steps import Steps
from smalti.studio.style import Context, File, Json
from smalti.studio.styles.pixel import edits
from smalti.studio.styles.pixel.craft_storage import (
    craft_from,
    craft_json,
    missing_from,
    quantities_from,
)
from smalti.studio.styles.pixel.recovery import found_lattice
from smalti.studio.styles.pixel.sprite import Sprite, size_from
from smalti.studio.styles.pixel.state import PixelState, drawn_cells, grid_of
from smalti.studio.values import palette_from


def with_craft(state: PixelState, craft: Craft) -> PixelState:
    """Cross-stitch brings full clean-up with it, as a lone stitch costs a thread's two ends."""
    if craft == state.craft:
        return state
    was_active, stitched = state.craft.active, craft.options.craft == "cross-stitch"
    if stitched != (state.craft.options.craft == "cross-stitch"):
        state = edits.with_options(state, {"cleanup": float(stitched)})
    if (craft.limits, craft.keeps_sprites) != (state.craft.limits, state.craft.keeps_sprites):
        state = replace(state, stale=True)
    state = replace(state, craft=craft)
    if state.sprite and not craft.keeps_sprites:
        options = state.options.changed(state.sprite.size_before or {})
        state = replace(state, options=options, sprite=None)
    if craft.active:
        state = edits.with_options(state, {"hardware": "none", "max_tiles": 0})
        return edits.with_palette(state, craft.owned, whole_palette=False)
    return edits.with_palette(state, None, whole_palette=True) if was_active else state


def _find_sprite(context: Context[PixelState], own_size: bool = True) -> Steps[PixelState]:
    """If the picture is pixel art, have it charted as drawn."""
    state, document = context.state, context.document
    if not state.craft.keeps_sprites:
        return state
    picture, box = cropped(document.source.picture, document.framing.crop)
    lattice = yield from sprite_lattice(
        picture, (yield from found_lattice(document, context.cache))
    )
    if lattice is None:
        return state
    options, before = state.options, None
    if own_size:
        before = {"size": options.size, "exact": options.exact}
        options = replace(options, size=max(lattice.size), exact=False)
    return replace(state, options=options, sprite=Sprite(lattice.placed(box), before), stale=True)


def _resize(context: Context[PixelState], width: Any = None, height: Any = None) -> PixelState:
    """Size in the craft's unit. Both sides, or boards, crop to fit; one side keeps the shape."""
    state, options, grid = context.state, active_craft(context.state).options, grid_of(context)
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


def active_craft(state: PixelState) -> Craft:
    """The craft, which must be chosen."""
    if not state.craft.active:
        raise SmaltiError("No craft is chosen. Choose one under Pattern first.")
    return state.craft


def _set_options(context: Context[PixelState], values: Mapping[str, Any]) -> Steps[PixelState]:
    """A size in boards, centimetres or inches outlasts a change of board or fabric.

    Beside options, `values` may hold "usually_missing" and "usual_quantities", for ranges that
    have no ticks yet.
    """
    values = dict(values)
    usual = missing_from(values.pop("usually_missing", None) or {})
    counted = quantities_from(values.pop("usual_quantities", None) or {})
    before, craft = context.state.craft.options, context.state.craft.with_options(values)
    counted = {name: each for name, each in counted.items() if name not in craft.missing}
    craft = replace(
        craft, missing={**usual, **craft.missing}, quantities={**counted, **craft.quantities}
    )
    state, after = with_craft(context.state, craft), craft.options
    if craft.keeps_sprites and not context.state.craft.keeps_sprites:
        return (yield from _find_sprite(replace(context, state=state)))
    if state.sprite and state.sprite.size_before:
        return state
    if not craft.active or (before.craft, before.unit) != (after.craft, after.unit):
        return state
    if (old := sizing.cells_per_unit(before)) == sizing.cells_per_unit(after):
        return state
    sides = ("width", "height") if state.options.exact else ("size",)
    sizes = {side: sizing.to_cells(getattr(state.options, side) / old, after) for side in sides}
    return edits.with_options(state, sizes)


def _set_missing(
    context: Context[PixelState], keys: list[str], quantities: Json | None = None
) -> PixelState:
    craft = active_craft(context.state).without(keys)
    return with_craft(
        context.state, craft if quantities is None else craft.with_quantities(quantities)
    )


def _restore(
    context: Context[PixelState], stored: Json | None, size: Json | None = None
) -> Steps[PixelState]:
    """Carry the craft over to another picture, whose options are in place already.

    `size` is the last sprite's `size_before`: its own size is not for the next picture.
    """
    state = with_craft(context.state, craft_from(stored))
    values = {"cleanup": context.state.options.cleanup, **(size_from(size) or {})}
    return _find_sprite(replace(context, state=edits.with_options(state, values)))


def _set_color(context: Context[PixelState], place: int, color: Any, locked: bool) -> PixelState:
    """A sprite's pixels do not adapt, so its colour is swapped, which outlasts a new size."""
    state: PixelState = edits.EDITS["set_color"](context, place, color, locked)
    entries = context.state.result.entries
    merges = parse_color(color) in {entry.shown.rgb for entry in entries}
    if merges or drawn_cells(context.state, grid_of(context)) is None:
        return state
    swapped = replace(context, state=edits.EDITS["recolor"](context, place, color))
    held: PixelState = edits.EDITS["lock"](swapped, [place], locked)
    return held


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
    "craft_sprite": _find_sprite,
    "set_color": _set_color,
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
        shown["formats"] = {
            key: each.label
            for key, each in PATTERN_FORMATS.items()
            if craft.options.craft in each.crafts
        }
        shown["sprite"] = state.sprite and {"sizeBefore": state.sprite.size_before}
        shown["asDrawn"] = bool(state.art and drawn_cells(state, state.art.grid))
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
        shown["shortage"] = shortage(state)
    return shown


def chart_of(context: Context[PixelState]) -> Chart:
    """The result as a chart, named after its source."""
    name = context.document.source.name
    return _chart(context.state, name.rpartition(".")[0] or name)


def shortage(state: PixelState) -> str:
    """How many skeins or pieces are missing, in words, or ""."""
    return _chart(state).shortage if state.craft.stock and state.result.counts.any() else ""


def _chart(state: PixelState, title: str = "") -> Chart:
    """The codes are the stored palette's, so they outlast a release that corrects the range."""
    craft = active_craft(state)
    image, owned = state.result.image, state.fixed_palette or craft.owned
    return Chart.of(image, owned, craft.options, title, range=craft.range, stock=craft.stock)


def export(context: Context[PixelState], format: str) -> Steps[File]:
    """The pattern, its shopping list, or a file for another program."""
    data = yield from write_pattern(chart_of(context), format)
    return File(data, format, PATTERN_FORMATS[format].media_type, PATTERN_FORMATS[format].suffix)
