"""The stages from a document to its drawing. Each is remembered, so a change reruns few."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from smalti.drawing import flow, tones
from smalti.drawing.artwork import Drawing, Shapes
from smalti.drawing.budget import trace_within
from smalti.drawing.painting import paint
from smalti.drawing.shading import shade
from smalti.drawing.sharpen import Grey, sharpen, to_grey
from smalti.formats.drawing.smv import MOST_BYTES, MOST_POINTS, storable_size, write_smv
from smalti.imaging.arrays import Bytes, Floats, Ints
from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import ORDINARY, DocumentCache, view_key
from smalti.studio.style import Context
from smalti.studio.styles.drawing.state import DrawingState, Levels, Traced

T = TypeVar("T")

# What the options' defaults stand for, in pixels of the grid where they are lengths.
_BLUR = 1.5  # the paper's 0.2% of the width
_DETAIL_RANGE = 5.0  # the blur at no detail, over that at full detail
_STRENGTH = 0.6  # p at full edge strength
_TENSOR_SIGMA = 4.5  # over which the direction of edges is averaged
_FLOW_SIGMA = 12.5  # at full flow: the paper's 1.6% of the width
_ON_A_FACE = 0.99  # the importance that a crop must reach to hold a face
_FACE_AREAS, _FACE_CARE = (0.01, 0.2), (1.0, 0.55)  # a face that fills less needs more care
_BACKDROP_CARE = -0.45  # around a face
_SCENE_CARE, _SALIENT_CARE = 0.1, 0.4  # without a face, any part may carry the picture
_NO_BUDGET = MOST_BYTES // 4  # bytes: even noise must give a file that opens again


@dataclass(frozen=True, eq=False)
class Attention:
    """Maps on the grid. `care` runs from -1 to 1, where 0 is ordinary."""

    care: Floats
    faces: Floats | None


class Stages:
    """Asking for a stage runs those before it that are not remembered."""

    def __init__(self, context: Context[DrawingState]) -> None:
        self._document, self._cache, self._state = context.document, context.cache, context.state
        self._options = context.state.options
        self._coarseness = _DETAIL_RANGE ** (0.5 - self._options.detail)
        self.made: set[str] = set()  # the stages that had to run

    def _stage(self, name: str, key: object, make: Callable[[], Steps[T]]) -> Steps[T]:
        def noted() -> Steps[T]:
            self.made.add(name)
            return make()

        return self._cache.cached(f"drawing {name}", key, noted)

    def _key(self, *options: str) -> tuple[object, ...]:
        view = view_key(self._document, self._document.framing)
        values = (getattr(self._options, name) for name in ("focus", *options))
        return view, self._document.layers.get("importance"), *values

    def _grey(self) -> Steps[Grey]:
        def make() -> Steps[Grey]:
            view = yield from self._cache.view(self._document, self._document.framing)
            return (yield from to_grey(view))

        return self._stage("grey", self._key()[0], make)

    def _attention(self) -> Steps[Attention]:
        def make() -> Steps[Attention]:
            document = self._document
            size = (yield from self._grey()).values.shape[::-1]
            care: Floats = np.zeros((1, 1), np.float32)
            faces = None
            if self._options.focus:
                found = yield from self._cache.focus(document)
                care = _SCENE_CARE + _SALIENT_CARE * found.importance
                in_view = document.framing.view_of_map(found.importance, *size)
                if found.faces and in_view.max() > _ON_A_FACE:
                    faces = in_view
                    on_face = np.interp(faces.mean(), _FACE_AREAS, _FACE_CARE).item()
                    care = _BACKDROP_CARE + (on_face - _BACKDROP_CARE) * found.importance
            if layer := document.layers.get("importance"):
                care = layer.over(ORDINARY * (1 + care)) / ORDINARY - 1
            return Attention(document.framing.view_of_map(care, *size).clip(-1, 1), faces)

        return self._stage("attention", self._key(), make)

    def sharpened(self) -> Steps[Floats]:
        """Greys (height, width), from about 0 to 1."""

        def make() -> Steps[Floats]:
            grey, attention = (yield from self._grey()), (yield from self._attention())
            sigma, strength = _BLUR * self._coarseness, _STRENGTH * self._options.edge_strength
            return (yield from sharpen(grey.values, sigma, strength, attention.care))

        return self._stage("sharpened", self._key("detail", "edge_strength"), make)

    def _directions(self) -> Steps[tuple[Floats, Floats]]:
        def make() -> Steps[tuple[Floats, Floats]]:
            grey = yield from self._grey()
            tensor = yield from flow.structure_tensor(grey.values, _TENSOR_SIGMA)
            yield
            return flow.edge_directions(*tensor)

        return self._stage("directions", self._key()[0], make)

    def flowed(self) -> Steps[tuple[Ints, Levels]]:
        """The levels that the tone map reads, and their automatic tone points."""

        def make() -> Steps[tuple[Ints, Levels]]:
            grey, attention = (yield from self._grey()), (yield from self._attention())
            values, directions = (yield from self.sharpened()), (yield from self._directions())
            sigma = _FLOW_SIGMA * self._options.flow
            values = yield from flow.smooth_along(values, directions, sigma, attention.care)
            levels = tones.to_levels(values, grey.opacity)
            yield
            points = tones.automatic_points(levels, attention.faces)
            return levels, Levels(points, tuple(tones.histogram(levels).round(5).tolist()))

        return self._stage("flow", self._key("detail", "edge_strength", "flow"), make)

    def levels(self) -> Steps[Levels]:
        """The tone points in use."""
        _, automatic = yield from self.flowed()
        return replace(automatic, points=self._state.tones or automatic.points)

    def traced(self) -> Steps[Traced]:
        """The curves, within the budget."""

        def measure(shapes: Shapes) -> Steps[int]:
            if len(shapes.points) > MOST_POINTS:  # however short, that file would not open
                return MOST_BYTES
            return len((yield from write_smv(Drawing(shapes, (1, 1), *self._state.colors))))

        def make() -> Steps[Traced]:
            (levels, _), attention = (yield from self.flowed()), (yield from self._attention())
            shades = tones.tone_map((yield from self.levels()).points).take(levels)
            steep = tones.steepness(self._options.softness)
            budget = round(self._options.budget * 1000) or _NO_BUDGET
            shapes, length = yield from trace_within(
                shades, attention.care, self._coarseness, steep, budget, measure
            )
            view = self._document.framing.view_size(*self._document.source.size)
            return Traced(shapes, storable_size(*view), length)

        key = self._key("detail", "edge_strength", "flow", "softness", "budget"), self._state.tones
        return self._stage("shapes", key, make)

    def picture(self, stage: str) -> Steps[Bytes]:
        """Shades on the grid, as they are after "sharpened", "flow" or "tones"."""
        if stage == "sharpened":
            return tones.as_bytes(tones.to_levels((yield from self.sharpened()), None))
        levels, _ = yield from self.flowed()
        if stage == "flow":
            return tones.as_bytes(levels)
        return tones.stylized(levels, (yield from self.levels()).points, self._options.softness)


def fields_of(shapes: Shapes, cache: DocumentCache) -> Steps[list[Floats]]:
    """What `paint` needs to give these shapes their soft edges."""
    return cache.cached("drawing fields", shapes, lambda: shade(shapes))


def run(context: Context[DrawingState], impatient: bool) -> Updates[DrawingState]:
    """Show each stage as it ends. Stored curves are only drawn, and never traced again."""
    state, stages = context.state, Stages(context)
    traced = state.traced
    if state.stale or traced is None:
        state = replace(state, traced=None, stale=True)
        for stage, compute, progress, following in (
            ("sharpened", stages.sharpened, 0.15, "Following edges"),
            ("flow", stages.flowed, 0.45, "Setting tones"),
        ):
            yield from compute()
            if impatient and stage in stages.made:
                picture = yield from stages.picture(stage)
                yield Update(replace(state, picture=picture, stage=stage), progress, following)
        levels, picture = (yield from stages.levels()), (yield from stages.picture("tones"))
        state = replace(state, levels=levels, picture=picture, stage="tones")
        yield Update(state, 0.55, "Tracing")
        traced = yield from stages.traced()
    shapes = traced.shapes
    grid = shapes.width, shapes.height
    state = replace(state, traced=traced)
    if impatient:
        picture = yield from paint(shapes, None, grid)
        yield Update(replace(state, picture=picture, stage="shapes"), 0.75, "Shading")
    picture = yield from paint(shapes, (yield from fields_of(shapes, context.cache)), grid)
    yield Update(replace(state, picture=picture, stage="drawing", stale=False), 1)


def finished(context: Context[DrawingState]) -> Steps[DrawingState]:
    """The work with its curves, which a run that was stopped early has not found."""
    if context.state.traced is not None:
        return context.state
    return replace(context.state, traced=(yield from Stages(context).traced()))
