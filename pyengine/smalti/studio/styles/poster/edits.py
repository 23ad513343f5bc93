"""The named edits of a poster. Their arguments are JSON values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from smalti.errors import SmaltiError
from smalti.imaging.color import parse_color
from smalti.imaging.palette import Palette, Swatch
from smalti.pixel.guidance import PaletteEntry
from smalti.poster.entries import locked_colors
from smalti.poster.options import MOST_INKS
from smalti.studio.style import Context, Json
from smalti.studio.styles.poster.state import PosterState
from smalti.studio.values import palette_from


def with_options(state: PosterState, values: Mapping[str, Any]) -> PosterState:
    """Any change reruns, and the run skips the stages that it leaves as they were."""
    return with_palette(state, state.fixed_palette, values)


def with_palette(
    state: PosterState, palette: Palette | None, values: Mapping[str, Any]
) -> PosterState:
    """Work in a fixed palette or in free colours, and change some options at the same time."""
    options = state.options.changed(values)
    if (options, palette) == (state.options, state.fixed_palette):
        return state
    state = replace(state, options=options, fixed_palette=palette, stale=True)
    locked_colors(state.art.entries if state.art else (), state.most_colors)  # refuses too few
    return state


def use_palette(context: Context[PosterState], palette: Json | None) -> PosterState:
    """A palette too long to use whole starts by offering its best colours."""
    chosen = None if palette is None else palette_from(palette)
    is_long = chosen is not None and len(chosen) > MOST_INKS
    return with_palette(context.state, chosen, {"whole_palette": False} if is_long else {})


def _entry(state: PosterState, place: Any) -> PaletteEntry:
    entries = state.result.entries
    if not isinstance(place, Integral) or not 0 <= int(place) < len(entries):
        raise SmaltiError(f"There is no colour {place!r:.40}. Use 0 to {len(entries) - 1}.")
    return entries[int(place)]


def _with_entries(state: PosterState, changed: Mapping[int, PaletteEntry]) -> PosterState:
    entries = tuple(changed.get(place, entry) for place, entry in enumerate(state.result.entries))
    if entries == state.result.entries:
        return state
    locked_colors(entries, state.most_colors)
    return replace(state, art=replace(state.result, entries=entries))


def _recolor(context: Context[PosterState], place: int, color: Any) -> PosterState:
    """Change how a colour and its blends look, or restore them with None. No pixel moves."""
    entry = _entry(context.state, place)
    recolored = None if color is None else parse_color(color)
    entry = replace(entry, recolored=None if recolored == entry.swatch.rgb else recolored)
    return _with_entries(context.state, {place: entry})


def _restore_colors(context: Context[PosterState]) -> PosterState:
    entries = context.state.result.entries
    return _with_entries(
        context.state, dict(enumerate(replace(entry, recolored=None) for entry in entries))
    )


def _lock(context: Context[PosterState], places: list[int], locked: bool) -> PosterState:
    state = context.state
    return _with_entries(
        state, {place: replace(_entry(state, place), locked=locked) for place in places}
    )


def _set_color(context: Context[PosterState], place: int, color: Any) -> PosterState:
    """Lock a colour at a new value, and find the areas again around it."""
    _entry(context.state, place)
    rgb = parse_color(color)
    entries = context.state.result.entries
    twins = {
        at: replace(entry, locked=False)
        for at, entry in enumerate(entries)
        if entry.swatch.rgb == rgb
    }
    state = _with_entries(context.state, {**twins, place: PaletteEntry(Swatch(rgb), locked=True)})
    return state if state is context.state else replace(state, stale=True)


EDITS: dict[str, Callable[..., Any]] = {
    "recolor": _recolor,
    "restore_colors": _restore_colors,
    "lock": _lock,
    "set_color": _set_color,
    "use_palette": use_palette,
}
