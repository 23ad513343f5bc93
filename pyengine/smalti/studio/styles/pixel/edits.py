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
from smalti.pixel import editing
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.convert import too_many_guided
from smalti.pixel.finish import FinishOptions
from smalti.pixel.iterate import resume
from smalti.pixel.pins import Pins
from smalti.steps import Steps
from smalti.studio.style import Context, Json
from smalti.studio.styles.pixel.state import PixelState, grid_of, sampled, under
from smalti.studio.values import palette_from

_FINISH = asdict(FinishOptions()).keys()


def with_options(state: PixelState, values: Mapping[str, Any]) -> PixelState:
    """A change of finish keeps the optimiser's result; any other converts anew."""
    options = state.options.changed(values)
    changed = {
        name for name, value in asdict(options).items() if value != getattr(state.options, name)
    }
    if not changed:
        return state
    state = under(state, options)
    if changed <= _FINISH:
        return refinished(state)
    return _restarted(state)


def refinished(state: PixelState) -> PixelState:
    """Have the finish done again."""
    if state.art is None:
        return state
    return replace(state, art=editing.with_pending(replace(state.art, refinish=True), Scope.PIXELS))


def with_palette(state: PixelState, fixed_palette: Palette | None) -> PixelState:
    """Work in a fixed palette, or in free colours again."""
    return (
        state
        if fixed_palette == state.fixed_palette
        else _restarted(replace(state, fixed_palette=fixed_palette))
    )


def _restarted(state: PixelState) -> PixelState:
    counted = state.fixed_palette is None or not state.options.whole_palette
    if counted and state.art and len(state.art.guided) > state.options.colors:
        raise too_many_guided(len(state.art.guided), state.options.colors)
    return replace(state, stale=True)


def _with_art(state: PixelState, art: Artwork) -> PixelState:
    """The number of colours and the fixed palette follow what the user did to the swatches."""
    before = state.result
    if art is before:
        return state
    if (added := len(art.entries) - len(before.entries)) and not (
        state.fixed_palette and state.options.whole_palette
    ):
        count = state.options.colors + added if state.stale else len(art.entries)
        count = min(limits.ART_COLORS, max(2, count))
        state = replace(state, options=replace(state.options, colors=count))
    return replace(
        state,
        art=art,
        fixed_palette=state.fixed_palette and _stock_after(state.fixed_palette, before, art),
    )


def _stock_after(fixed_palette: Palette, before: Artwork, art: Artwork) -> Palette:
    """It loses what was removed, and gains a colour of the user's own that is not locked."""
    gone = {entry.swatch.rgb for entry in before.entries} - {
        entry.swatch.rgb for entry in art.entries
    }
    known = {each.rgb for each in fixed_palette.swatches}
    own = [
        entry.swatch for entry in art.entries if not entry.locked and entry.swatch.rgb not in known
    ]
    swatches = (*(each for each in fixed_palette.swatches if each.rgb not in gone), *own)
    return replace(
        fixed_palette, swatches=swatches[-limits.PALETTE_COLORS :] or fixed_palette.swatches
    )


def _cells(art: Artwork, cells: Sequence[Sequence[int]] | Mask) -> Mask:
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
    return _with_art(context.state, editing.pin(art, _cells(art, cells), places))


def _fill(context: Context[PixelState], x: int, y: int, places: list[int]) -> PixelState:
    _cells(context.state.result, [(x, y)])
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
    if state.fixed_palette and state.options.whole_palette:
        raise SmaltiError("All of the fixed palette is in use. Give the colour to add.")
    options = state.options.changed({"colors": max(2, len(state.result.entries) + 1)})
    return replace(state, options=options, art=editing.with_pending(state.result, Scope.REHEAT))


def _delete_color(context: Context[PixelState], place: int) -> PixelState:
    return _with_art(context.state, editing.delete_color(context.state.result, place))


def _merge_colors(context: Context[PixelState], places: list[int]) -> PixelState:
    return _with_art(context.state, editing.merge(context.state.result, places))


def _sort_colors(context: Context[PixelState], by: str) -> PixelState:
    return _with_art(context.state, editing.sort_colors(context.state.result, by))


def _use_palette(context: Context[PixelState], palette: Json | None) -> PixelState:
    """A palette too long to use whole starts by offering its best colours."""
    state, fixed_palette = context.state, None if palette is None else palette_from(palette)
    if fixed_palette is not None and len(fixed_palette) > limits.ART_COLORS:
        state = replace(state, options=replace(state.options, whole_palette=False))
    return with_palette(state, fixed_palette)


EDITS: dict[str, Callable[..., Any]] = {
    "pin": _pin,
    "fill": _fill,
    "free_pins": _free_pins,
    "lock": _lock,
    "set_color": _set_color,
    "take_color": _take_color,
    "recolor": _recolor,
    "add_color": _add_color,
    "delete_color": _delete_color,
    "merge_colors": _merge_colors,
    "sort_colors": _sort_colors,
    "use_palette": _use_palette,
}
