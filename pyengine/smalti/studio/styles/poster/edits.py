"""The named edits of a poster. Their arguments are JSON values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from smalti.errors import SmaltiError
from smalti.imaging.color import parse_color
from smalti.imaging.palette import Swatch
from smalti.pixel.artwork import Ink
from smalti.poster.inks import locked_colors
from smalti.studio.style import Bench
from smalti.studio.styles.poster.work import PosterWork


def with_options(work: PosterWork, values: Mapping[str, Any]) -> PosterWork:
    """Any change reruns, and the run skips the stages that it leaves as they were."""
    options = work.options.changed(values)
    if options == work.options:
        return work
    locked_colors(work.art.inks if work.art else (), options.colors)  # refuses too few
    return replace(work, options=options, stale=True)


def _ink(work: PosterWork, place: Any) -> Ink:
    inks = work.result.inks
    if not isinstance(place, Integral) or not 0 <= int(place) < len(inks):
        raise SmaltiError(f"There is no colour {place!r:.40}. Use 0 to {len(inks) - 1}.")
    return inks[int(place)]


def _with_inks(work: PosterWork, changed: Mapping[int, Ink]) -> PosterWork:
    inks = tuple(changed.get(place, ink) for place, ink in enumerate(work.result.inks))
    if inks == work.result.inks:
        return work
    locked_colors(inks, work.options.colors)
    return replace(work, art=replace(work.result, inks=inks))


def _recolor(bench: Bench[PosterWork], place: int, color: Any) -> PosterWork:
    """Change how a colour and its blends look, or restore them with None. No pixel moves."""
    ink = _ink(bench.work, place)
    look = None if color is None else parse_color(color)
    ink = replace(ink, look=None if look == ink.swatch.rgb else look)
    return _with_inks(bench.work, {place: ink})


def _restore_colors(bench: Bench[PosterWork]) -> PosterWork:
    inks = bench.work.result.inks
    return _with_inks(bench.work, dict(enumerate(replace(ink, look=None) for ink in inks)))


def _lock(bench: Bench[PosterWork], places: list[int], locked: bool) -> PosterWork:
    work = bench.work
    return _with_inks(work, {place: replace(_ink(work, place), locked=locked) for place in places})


def _set_color(bench: Bench[PosterWork], place: int, color: Any) -> PosterWork:
    """Lock a colour at a new value, and find the areas again around it."""
    _ink(bench.work, place)
    rgb = parse_color(color)
    inks = bench.work.result.inks
    twins = {at: replace(ink, locked=False) for at, ink in enumerate(inks) if ink.swatch.rgb == rgb}
    work = _with_inks(bench.work, {**twins, place: Ink(Swatch(rgb), locked=True)})
    return work if work is bench.work else replace(work, stale=True)


EDITS: dict[str, Callable[..., Any]] = {
    "recolor": _recolor,
    "restore_colors": _restore_colors,
    "lock": _lock,
    "set_color": _set_color,
}
