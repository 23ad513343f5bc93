"""The named edits of pixel art. Their arguments are JSON values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Mask
from smalti.imaging.color import parse_color
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.finish import FinishOptions
from smalti.pixel.guidance.pins import Pins
from smalti.pixel.steering import editing
from smalti.pixel.steering.iterate import resume
from smalti.pixel.tiled.rules import takes_palette
from smalti.steps import Steps, complete
from smalti.studio.style import Context, Json
from smalti.studio.styles.pixel.state import PixelState, grid_of, sampled
from smalti.studio.values import palette_from

_FINISH = asdict(FinishOptions()).keys()


def with_options(state: PixelState, values: Mapping[str, Any]) -> PixelState:
    """A change of finish keeps the optimiser's result; any other converts anew."""
    changed = state.with_options(values)
    if changed.options == state.options:
        return state
    finish = {name: getattr(changed.options, name) for name in _FINISH}
    if changed.options == replace(state.options, **finish):
        return refinished(changed)
    changed.rule.size(_held(changed))  # refuses fewer colours than the user holds
    return replace(changed, stale=True)


def refinished(state: PixelState) -> PixelState:
    """Have the finish done again."""
    if state.art is None:
        return state
    return replace(state, art=editing.with_pending(replace(state.art, refinish=True), Scope.PIXELS))


def with_palette(state: PixelState, palette: Palette | None, **options: Any) -> PixelState:
    """Work in a fixed palette, or in free colours again, with room for the user's colours."""
    if (machine := state.options.machine) and not takes_palette(machine, palette):
        state = state.with_options({"hardware": "none"})  # the later choice wins
    changed = replace(state, options=state.options.changed(options), fixed_palette=palette)
    if palette != state.fixed_palette:
        changed = replace(changed, extra_colors=frozenset())
    elif changed.options == state.options:
        return state
    if changed.rule.counted:
        changed = changed.with_options({"colors": max(changed.options.colors, _held(changed))})
    return replace(changed, art=state.art and changed.rule.imposed(state.art), stale=True)


def _held(state: PixelState) -> int:
    """How many places a new conversion must keep."""
    return len(state.rule.start(state.guidance, state.art.grid).entries) if state.art else 0


def _with_art(state: PixelState, art: Artwork) -> PixelState:
    """The number of colours and the palette rule follow what the user did to the swatches."""
    before = state.result
    if art is before:
        return state
    rule, art = state.rule.edited(before, art)
    if not state.stale:
        art = complete(state.limits.imposed(art))
    palette = state.fixed_palette if rule.palette == state.rule.palette else rule.palette
    state = replace(state, art=art, fixed_palette=palette, extra_colors=rule.extra)
    if (added := len(art.entries) - len(before.entries)) and rule.counted:
        count = rule.count + added if state.stale else len(art.entries)
        state = state.with_options({"colors": min(limits.ART_COLORS, max(2, count))})
    return state


def cell_mask(art: Artwork, cells: Sequence[Sequence[int]] | Mask) -> Mask:
    """The pixels that an edit names, as (x, y) pairs or as a mask."""
    shape = art.indices.shape
    refusal = SmaltiError(f"Give pixels as (x, y) pairs, or as a boolean mask of shape {shape}.")
    try:
        given = np.asarray(cells)
    except ValueError:  # rows of different lengths
        raise refusal from None
    if given.dtype == bool and given.shape == shape:
        return given.copy()
    mask = np.zeros(shape, bool)
    if given.size == 0:
        return mask
    if given.dtype.kind not in "iu" or given.shape[-1:] != (2,):
        raise refusal
    x, y = given.reshape(-1, 2).T
    if x.min() < 0 or y.min() < 0 or x.max() >= shape[1] or y.max() >= shape[0]:
        raise SmaltiError(f"A pixel lies outside the picture. Stay within {shape[1]}×{shape[0]}.")
    mask[y, x] = True
    return mask


def _pin(context: Context[PixelState], cells: Any, places: list[int]) -> PixelState:
    art = context.state.result
    return _with_art(context.state, editing.pin(art, cell_mask(art, cells), places))


def _fill(context: Context[PixelState], x: int, y: int, places: list[int]) -> PixelState:
    cell_mask(context.state.result, [(x, y)])
    return _pin(context, editing.connected(context.state.result, x, y), places)


def _free_pins(context: Context[PixelState]) -> PixelState:
    art = context.state.result
    if not art.pins.maps:
        return context.state
    freed = editing.pin(art, np.ones(art.indices.shape, bool), [])
    return replace(context.state, art=replace(freed, pins=Pins()))  # those outside the crop too


def _lock(context: Context[PixelState], places: list[int], locked: bool) -> PixelState:
    return _with_art(context.state, editing.lock(context.state.result, places, locked))


def _set_color(context: Context[PixelState], place: int, color: Any, locked: bool) -> PixelState:
    return _with_art(
        context.state, editing.set_color(context.state.result, place, parse_color(color), locked)
    )


def _take_color(context: Context[PixelState], place: int, x: float, y: float) -> Steps[PixelState]:
    """Set a colour to the mean of the superpixel at (x, y), as fractions of the view."""
    art = context.state.result
    if art.grid != grid_of(context):
        raise SmaltiError("The picture is still being made. Try again when it is done.")
    _, samples = yield from sampled(context)
    superpixels, palette = resume(samples, art)
    owners = superpixels.owners(art.labels, palette)
    row, column = (
        min(max(0, int(at * n)), n - 1) for at, n in zip((y, x), owners.shape, strict=True)
    )
    if not superpixels.visible.flat[owners[row, column]]:
        raise SmaltiError("That part of the picture is transparent. Click on a coloured part.")
    yield from superpixels.step(art.labels, palette)
    color = samples.to_rgb(superpixels.means.reshape(3, -1)[:, owners[row, column]])
    return _set_color(context, place, color, True)


def _recolor(context: Context[PixelState], place: int, color: Any) -> PixelState:
    recolored = None if color is None else parse_color(color)
    return _with_art(context.state, editing.recolor(context.state.result, place, recolored))


def _add_color(context: Context[PixelState], color: Any = None) -> PixelState:
    """Add a given colour, or the one that the picture needs most."""
    state = context.state
    if color is not None:
        return _with_art(state, editing.add_color(state.result, parse_color(color)))
    if not state.rule.counted:
        raise SmaltiError("All of the fixed palette is in use. Give the colour to add.")
    options = state.options.changed({"colors": max(2, len(state.result.entries) + 1)})
    return replace(state, options=options, art=editing.with_pending(state.result, Scope.REHEAT))


def _mix_color(context: Context[PixelState], color: Any) -> PixelState:
    """Add a colour to draw with. No pixel takes it until the user draws."""
    art = context.state.result
    added = editing.add_color(art, parse_color(color))
    return _with_art(context.state, art if added is art else replace(added, pending=art.pending))


def _delete_color(context: Context[PixelState], place: int) -> PixelState:
    return _with_art(context.state, editing.delete_color(context.state.result, place))


def _merge_colors(context: Context[PixelState], places: list[int]) -> PixelState:
    return _with_art(context.state, editing.merge(context.state.result, places))


def _sort_colors(context: Context[PixelState], by: str) -> PixelState:
    return _with_art(context.state, editing.sort_colors(context.state.result, by))


def _use_palette(context: Context[PixelState], palette: Json | None) -> PixelState:
    """A palette too long to use whole starts by offering its best colours."""
    chosen = None if palette is None else palette_from(palette)
    if chosen is not None and len(chosen) > limits.ART_COLORS:
        return with_palette(context.state, chosen, whole_palette=False)
    return with_palette(context.state, chosen)


EDITS: dict[str, Callable[..., Any]] = {
    "pin": _pin,
    "fill": _fill,
    "free_pins": _free_pins,
    "lock": _lock,
    "set_color": _set_color,
    "take_color": _take_color,
    "recolor": _recolor,
    "add_color": _add_color,
    "mix_color": _mix_color,
    "delete_color": _delete_color,
    "merge_colors": _merge_colors,
    "sort_colors": _sort_colors,
    "use_palette": _use_palette,
}
