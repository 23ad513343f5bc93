"""Choosing a goal. The one that is left keeps its setup, and guidance belongs to them all."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, fields, replace
from typing import TypeAlias

from smalti.errors import SmaltiError
from smalti.focus.crop import face_crop
from smalti.imaging.framing import WHOLE, Box
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Setup
from smalti.studio.goals import GOALS, NO_GOAL, Goal
from smalti.studio.style import Json
from smalti.studio.styles import STYLES
from smalti.studio.styles.pixel.state import PixelState

Apply: TypeAlias = Callable[[Document, DocumentCache, str, Json], Steps[Document]]

_PLAIN = Goal("", "", "")
_SETTINGS = [each.name for each in fields(PixelState) if each.name not in ("art", "stale")]


def describe_goals() -> Json:
    """For the page, which shows a goal's settings before there is a picture to apply them to."""
    described = {}
    for key, goal in GOALS.items():
        style = STYLES[goal.style]
        options = style.options(style.with_options(style.start(), goal.options))
        described[key] = {**asdict(goal), "options": asdict(options)}
    return described


def goal_in_force(document: Document) -> str:
    """A pattern's goal follows the craft, and ends with it."""
    goal, state = GOALS.get(document.goal, _PLAIN), document.state
    if (goal.style == "pixel") != isinstance(state, PixelState):
        return NO_GOAL
    if goal.craft and isinstance(state, PixelState):
        return state.craft.options.craft if state.craft.options.craft in GOALS else NO_GOAL
    return document.goal


def choose_goal(
    apply: Apply,
    document: Document,
    cache: DocumentCache,
    goal: str,
    craft: Json | None = None,
    opening: bool = False,
) -> Steps[Document]:
    """`craft` holds further values for the craft's edit. A picture that is `opening` has its
    settings from the page, and is only fitted to the goal."""
    if goal != NO_GOAL and goal not in GOALS:
        raise SmaltiError(f"There is no goal {goal!r:.40}. Use {', '.join(GOALS)}.")
    chosen = GOALS.get(goal, _PLAIN)
    if opening:
        return (yield from _fitted(apply, replace(document, goal=goal), cache, chosen, craft))
    setups = {**document.setups, goal_in_force(document): _setup_of(document)}
    kept = setups.pop(goal, None)
    setup = kept or _first_setup(chosen, setups, document.source.moves)
    document = replace(document, goal=goal, setups=setups)
    if setup.pixel is not None:
        document = _in_style(document, _pixel_style(document, setup.style))
        document = document.with_state(_with_settings(document, setup))
    document = _in_style(document, setup.style)
    box = document.framing.uncropped().box_to_view(setup.crop)
    for name, arguments in (
        ("crop", {"box": box}),
        ("adjust", {"values": {"remove_background": setup.remove_background}}),
    ):
        document = yield from apply(document, cache, name, arguments)
    return document if kept else (yield from _fitted(apply, document, cache, chosen, craft))


def _in_style(document: Document, style: str) -> Document:
    return replace(document, style=style, states={style: STYLES[style].start(), **document.states})


def _pixel_style(document: Document, shown: str) -> str:
    """The style that holds pixel art's settings while this one is shown."""
    if shown in ("pixel", "animation"):
        return shown
    return "pixel" if "pixel" in document.states or not document.source.moves else "animation"


def _setup_of(document: Document) -> Setup:
    state = document.states.get(_pixel_style(document, document.style))
    pixel = None
    if state is not None and GOALS.get(goal_in_force(document), _PLAIN).style == "pixel":
        pixel = PixelState(**{name: getattr(state, name) for name in _SETTINGS})
    return Setup(
        document.style, document.framing.crop, document.adjustments.remove_background, pixel
    )


def _first_setup(goal: Goal, left: dict[str, Setup], moves: bool) -> Setup:
    """The user's own crop and cut-out carry over. Those that a goal made stay with it."""
    latest = [(GOALS.get(key, _PLAIN), setup) for key, setup in reversed(left.items())]
    crop = next((setup.crop for each, setup in latest if not each.frames_face), WHOLE)
    cut = next((setup.remove_background for each, setup in latest if not each.cuts_out), False)
    if goal.style != "pixel":
        return Setup(goal.style, crop, cut, None)
    pixel = STYLES["pixel"].with_options(PixelState(), goal.options)
    still = goal.craft or pixel.options.machine or not moves
    return Setup("pixel" if still else "animation", crop, cut, pixel)


def _with_settings(document: Document, setup: Setup) -> PixelState:
    """The user's pins, locks and stock of craft colours stay."""
    present, stored = document.state, setup.pixel
    assert isinstance(present, PixelState)
    assert isinstance(stored, PixelState)
    craft = replace(present.craft, options=stored.craft.options)
    state = replace(present, **{name: getattr(stored, name) for name in _SETTINGS})
    colors = max(state.options.colors, len(present.guidance.colors))
    state = replace(
        state,
        options=replace(state.options, colors=colors),
        craft=craft,
        fixed_palette=craft.owned if craft.active else state.fixed_palette,
    )
    return replace(state, art=state.art and state.rule.imposed(state.art), stale=True)


def _fitted(
    apply: Apply, document: Document, cache: DocumentCache, goal: Goal, craft: Json | None
) -> Steps[Document]:
    """Do what depends on the picture. If it has no grid, it is converted whole."""
    if goal.craft:
        values = {**(craft or {}), "craft": goal.craft}
        document = yield from apply(document, cache, "craft", {"values": values})
    if goal.frames_face:
        box = yield from _square(document, cache)
        document = yield from apply(document, cache, "crop", {"box": box})
    if goal.cuts_out:
        values = {"remove_background": True}
        document = yield from apply(document, cache, "adjust", {"values": values})
    if goal.recovers:
        with suppress(SmaltiError):  # the page sees that it was not done, and says why
            document = yield from apply(document, cache, "recover", {})
    return document


def _square(document: Document, cache: DocumentCache) -> Steps[Box]:
    """Around the faces in the crop, or else its middle. In the whole source, as it is turned."""
    framing, size = document.framing, document.source.size
    faces = [
        face
        for face in (yield from cache.faces(document, framing))
        if 0 < face.box[0] + face.box[2] < 2 and 0 < face.box[1] + face.box[3] < 2
    ]
    if faces:
        width, height = (max(1, round(side)) for side in framing.view_size(*size))
        framing = framing.cropped(face_crop(faces, (width, height)))
    return framing.uncropped().box_to_view(framing.cropped_to_aspect(1, *size).crop)
