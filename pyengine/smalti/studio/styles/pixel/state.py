"""Pixel art's part of the document, and how it is brought up to date."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from smalti.crafts.craft import Craft
from smalti.crafts.palette_rule import CraftRange
from smalti.crafts.progress import Progress
from smalti.crafts.sprites import chart_sprite, enlarged, rechart_sprite
from smalti.crafts.stock import within_stock
from smalti.errors import SmaltiError
from smalti.imaging.color import Rgb
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.guidance import Guidance
from smalti.pixel.job import Job, Settings
from smalti.pixel.methods.recovery import RECOVERY
from smalti.pixel.options import PixelOptions
from smalti.pixel.palette.rules import PaletteRule
from smalti.pixel.sampling.samples import Samples
from smalti.pixel.sketch import sketch
from smalti.pixel.tiled.defaults import changed_with_machine
from smalti.pixel.tiled.limiting import Limits
from smalti.pixel.tiled.rules import machine_rule, takes_palette
from smalti.recovery.placement import Recovery
from smalti.steps import Steps, Update, Updates, complete
from smalti.studio.cache import ORDINARY, view_key
from smalti.studio.document import State
from smalti.studio.style import Context
from smalti.studio.styles.pixel.recovery import recovered_cells
from smalti.studio.styles.pixel.sprite import SIZES, Sprite

# The options that mean nothing to recovery. Changing one goes back to converting.
CONVERTING = (
    "size", "width", "height", "exact", "fit", "trim", "hardware",
    *(spec.name for spec in PixelOptions.specs() if spec.group == "Look"),
)  # fmt: skip
_QUICK_JOB = 96 * 96 * 24  # pixels times colours: up to here the run itself is soon seen
_FAINTEST_PAINT = 0.05
_DRAFT_SHARE = 0.4  # of the run, after which its own palette has grown enough to be shown


@dataclass(frozen=True, eq=False)
class PixelState(State):
    """The options, the artwork, and what stands in for free colours or for converting."""

    options: PixelOptions = field(default_factory=PixelOptions)
    fixed_palette: Palette | None = None
    art: Artwork | None = None
    extra_colors: frozenset[Rgb] = field(default=frozenset(), kw_only=True)  # extend the palette
    craft: Craft = field(default_factory=Craft, kw_only=True)
    recovery: Recovery | None = field(default=None, kw_only=True)  # in place of converting
    sprite: Sprite | None = field(default=None, kw_only=True)  # only while a craft is chosen
    progress: Progress = field(default_factory=Progress, kw_only=True)

    @property
    def result(self) -> Artwork:
        """The artwork, which must exist."""
        if self.art is None:
            raise SmaltiError("There is no result yet. Wait for the picture to appear.")
        return self.art

    @property
    def guidance(self) -> Guidance:
        """The user's colours and pins."""
        return self.art.guidance if self.art else Guidance()

    @property
    def rule(self) -> PaletteRule:
        """Which colours the result may use."""
        if (machine := self.options.machine) is not None:
            return machine_rule(machine, self.fixed_palette)
        if self.craft.active:
            return CraftRange(self.options.colors, self.fixed_palette)
        return self.options.rule(self.fixed_palette, self.extra_colors)

    @property
    def limits(self) -> Limits:
        """The machine and the number of tiles that the result must keep to."""
        return Limits(self.options.machine, self.options.tile_limit, self.options.dither != "none")

    @property
    def settings(self) -> Settings:
        """What each stage of the engine is told."""
        return self.options.settings(self.rule, RECOVERY if self.recovery else None)

    @property
    def uses_focus(self) -> bool:
        """Whether found faces and saliency steer the result."""
        return self.options.enhanced and self.options.focus and self.recovery is None

    def with_options(self, values: Mapping[str, Any]) -> Self:
        """Change options. If they change how a photo is converted, recovery ends."""
        options = changed_with_machine(self.options, values)
        converts = any(getattr(options, name) != getattr(self.options, name) for name in CONVERTING)
        sprite = self.sprite
        if sprite and SIZES & values.keys():
            sprite = replace(sprite, size_before=None)
        recovery = None if converts else self.recovery
        changed = replace(self, options=options, recovery=recovery, sprite=sprite)
        if options.machine and not takes_palette(options.machine, self.fixed_palette):
            return replace(changed, fixed_palette=None, extra_colors=frozenset())
        return changed


def framing_of(context: Context[PixelState]) -> Steps[Framing]:
    """The part of the source that the result is of."""
    if context.state.options.trim:
        return (yield from context.cache.trimmed(context.document))
    return context.document.framing


def grid_of(context: Context[PixelState]) -> Grid:
    """The grid that the options ask for, or that was recovered."""
    if context.state.recovery is not None:
        return context.state.recovery.grid(context.document.framing)
    state, document = context.state, context.document
    if state.sprite is not None:
        return state.sprite.grid(state.options, document.framing, document.source.size)
    return state.options.grid(complete(framing_of(context)), *document.source.size)


def drawn_cells(state: PixelState, grid: Grid) -> Recovery | None:
    """The cells of the pixel art, if a craft charts it as drawn.

    It does not when the chart is smaller than the art, or when dither or an outline is asked for.
    """
    options = state.options
    cells = state.recovery or (state.sprite and state.sprite.placement)
    if not (cells and state.craft.keeps_sprites and options.dither == options.outline == "none"):
        return None
    own = cells.grid(grid.framing)
    return cells if own.width <= grid.width and own.height <= grid.height else None


def sampled(
    context: Context[PixelState], focus: bool | None = None, kind: str = "pixel samples"
) -> Steps[tuple[Job, Samples]]:
    """The job and its samples. They are kept, so iterating after a stroke starts at once."""
    document, state, cache, grid = context.document, context.state, context.cache, grid_of(context)
    focused = state.uses_focus if focus is None else focus
    settings, recovery, colors = state.settings, state.recovery, state.options.colors

    def take() -> Steps[tuple[Job, Samples]]:
        if recovery is None:
            picture = yield from cache.view(document, grid.framing)
        else:
            picture = yield from recovered_cells(recovery, document, cache, colors)
        faces = (yield from cache.faces(document, grid.framing)) if focused else ()
        eyes = () if recovery else tuple(grid.framing.to_view(*eye) for eye in document.eyes)
        figure = (yield from cache.figure(document, grid)) if faces else None
        job = Job(picture, grid, settings, faces=faces, eyes=eyes, figure=figure)
        return job, (yield from job.unsteered())

    def paint() -> Steps[tuple[Job, Samples]]:
        job, samples = yield from cache.cached(f"unpainted {kind}", key, take)
        dither = document.layers.get("dither")
        importance = yield from cache.importance(document, focused)
        brushed = document.layers.get("importance")
        own = brushed.over(ORDINARY) if brushed else None
        importance, own, area = (
            None if each is None else grid.framing.view_of_map(each, grid.width, grid.height)
            for each in (importance, own, dither.over(0.0) if dither else None)
        )
        yield
        painted = None if own is None else abs(own - ORDINARY) > _FAINTEST_PAINT
        job = replace(job, importance=importance, dither_area=area, painted=painted)
        return job, (yield from job.steered(samples))

    cells = recovery and (recovery, recovery.least_colors(colors))
    key = view_key(document, grid.framing), grid, settings.sampling, cells, focused, document.eyes
    job, samples = yield from cache.cached(kind, (key, document.layers), paint)
    return replace(job, settings=settings), samples


def updated(job: Job, samples: Samples, state: PixelState) -> Updates[Artwork]:
    """The artwork on its way to being up to date."""
    if state.stale:
        return state.limits.convert(job, samples, state.guidance)
    return state.limits.iterate(job, samples, state.result)


def run(context: Context[PixelState], impatient: bool) -> Updates[PixelState]:
    """Convert if the state is stale, and otherwise iterate."""
    if (cells := drawn_cells(context.state, grid_of(context))) is not None:
        yield Update((yield from _as_drawn(context, cells)), 1.0)
        return
    state, grid, draft = context.state, grid_of(context), None
    quick = grid.width * grid.height * state.options.colors <= _QUICK_JOB
    if impatient and state.stale and (draft := (yield from _draft(context, quick))):
        yield draft
    job, samples = yield from sampled(context)
    for update in updated(job, samples, state):
        if update is None:
            yield None
            continue
        if update.progress == 1 and (limits := state.craft.limits):
            means = samples.to_rgb(np.moveaxis(samples.means, 0, -1))
            art = yield from within_stock(update.value, means, state.rule, limits)
            update = replace(update, value=art)
        shown = replace(state, art=update.value, stale=state.stale and update.progress < 1)
        if draft is not None and update.progress < _DRAFT_SHARE:
            shown = draft.value
        yield Update(shown, update.progress, update.stage, update.error)


def _as_drawn(context: Context[PixelState], cells: Recovery) -> Steps[PixelState]:
    """A sprite in the colours of the range. Nothing is sampled, and nothing is finished."""
    state, grid, art = context.state, grid_of(context), context.state.art
    rule, limits, options = state.rule, state.craft.limits, state.options
    framed = replace(context.document, framing=grid.framing)
    picture = yield from recovered_cells(cells, framed, context.cache, 0)
    picture = enlarged(picture, grid.width, grid.height)
    grows = art and art.pending == Scope.REHEAT and len(art.entries) < rule.count
    if state.stale or grows or art is None or art.grid != grid:
        art = yield from chart_sprite(picture, grid, rule, state.guidance, limits)
    else:
        art = yield from rechart_sprite(picture, art)
    if limits:
        art = yield from within_stock(art, picture, rule, limits)
    if state.sprite and state.sprite.size_before:  # the page shows it, and a crop changes it
        options = replace(options, size=max(grid.width, grid.height))
    return replace(state, art=art, options=options, stale=False)


def _draft(context: Context[PixelState], quick: bool) -> Steps[Update[PixelState] | None]:
    """Something to show while a slow conversion begins, or while faces are looked for."""
    state, grid = context.state, grid_of(context)
    if quick and (not state.uses_focus or context.cache.knows_focus(context.document)):
        return None
    # A quick job soon takes over, and its palette is then seen to grow.
    rule = replace(state.rule, count=max(2, state.rule.count // 2)) if quick else state.rule
    view = yield from context.cache.view(context.document, grid.framing)
    art = yield from sketch(view, grid, rule, state.guidance)
    return Update(replace(state, art=art), 0.0, "Looking for faces" if quick else "Sketching")
