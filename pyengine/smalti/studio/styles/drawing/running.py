"""Gathering a drawing's inputs from the document, and calling the method."""

from dataclasses import replace

from smalti.drawing.convert import convert, reconstruct
from smalti.drawing.job import Draft, DrawingJob
from smalti.drawing.sharpen import Grey, to_grey
from smalti.formats.drawing.smv import SAFE_BYTES, measure_smv, storable_size
from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import view_key
from smalti.studio.style import Context
from smalti.studio.styles.drawing.state import DrawingState


def run(context: Context[DrawingState], impatient: bool) -> Updates[DrawingState]:
    """Show each stage as it ends. Stored curves are only drawn, and never traced again."""
    state = context.state
    if state.stale or state.traced is None:
        state = replace(state, traced=None, stale=True)
        updates = convert((yield from _job(context)), context.cache, flat_first=impatient)
    else:
        updates = reconstruct(state.traced, context.cache, flat_first=impatient)
    computed = False  # since the last update: a cached stage takes no steps
    for update in updates:
        if update is None:
            computed = True
            yield None
            continue
        draft = update.value
        # A stage that adds only a picture is shown if it is new and someone is watching.
        if draft.levels or draft.traced or (impatient and computed):
            state = replace(
                state,
                stage=draft.stage,
                picture=draft.picture,
                levels=draft.levels or state.levels,
                traced=draft.traced,
                stale=state.stale and update.progress < 1,
            )
            yield Update(state, update.progress, update.stage)
        computed = False


def draft_after(context: Context[DrawingState], stage: str) -> Steps[Draft]:
    """Run the method only as far as this stage."""
    for update in convert((yield from _job(context)), context.cache, flat_first=True):
        if update and update.value.stage == stage:
            return update.value
        yield
    raise LookupError(stage)


def finished(context: Context[DrawingState]) -> Steps[DrawingState]:
    """The state with its curves, which are traced now if the run was stopped before them."""
    if context.state.traced is not None:
        return context.state
    return replace(context.state, traced=(yield from draft_after(context, "shapes")).traced)


def _job(context: Context[DrawingState]) -> Steps[DrawingJob]:
    document, state, cache = context.document, context.state, context.cache
    framing = document.framing

    def prepare() -> Steps[Grey]:
        return (yield from to_grey((yield from cache.view(document, framing))))

    return DrawingJob(
        grey=(yield from cache.cached("drawing grey", view_key(document, framing), prepare)),
        framing=framing,
        size=storable_size(*framing.view_size(*document.source.size)),
        options=state.options,
        measure=measure_smv,
        default_budget=SAFE_BYTES,
        tones=state.tones,
        focus=(yield from cache.focus(document)) if state.options.focus else None,
        painted=document.layers.get("importance"),
    )
