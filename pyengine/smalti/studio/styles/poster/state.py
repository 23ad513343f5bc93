"""A poster's part of the document, and how it is brought up to date."""

from dataclasses import dataclass, field, replace

from smalti.errors import SmaltiError
from smalti.imaging.arrays import Picture
from smalti.imaging.palette import Palette
from smalti.imaging.resample import fit, resize
from smalti.poster.artwork import PosterArt
from smalti.poster.convert import convert, sketch
from smalti.poster.job import PosterJob
from smalti.poster.options import PosterOptions
from smalti.stages import StageCache
from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import ORDINARY, view_key, view_of_map
from smalti.studio.document import State
from smalti.studio.style import Context


@dataclass(frozen=True, eq=False)
class PosterState(State):
    """Locks and recolouring are kept in the artwork's palette entries."""

    options: PosterOptions = field(default_factory=PosterOptions)
    art: PosterArt | None = None
    fixed_palette: Palette | None = None

    @property
    def most_colors(self) -> int:
        """The size that the palette may have."""
        return self.options.most_colors(self.fixed_palette)

    @property
    def result(self) -> PosterArt:
        """The artwork, which must exist."""
        if self.art is None:
            raise SmaltiError("There is no result yet. Wait for the picture to appear.")
        return self.art

    @property
    def uses_focus(self) -> bool:
        """Whether the found importance steers the result. Blends use only the faces."""
        return self.options.focus and self.options.method == "superpixel"


def run(
    context: Context[PosterState], impatient: bool, kind: str = "poster stages"
) -> Updates[PosterState]:
    """Gather the poster's inputs, and run the stages that are not cached."""
    document, state, cache = context.document, context.state, context.cache
    framing = document.framing

    def prepare() -> Steps[tuple[Picture, StageCache]]:
        view = yield from cache.view(document, framing)
        height, width = view.shape[:2]
        longer = min(state.options.size, max(width, height))
        return resize(view, *fit(width, height, longer)), StageCache()

    key = view_key(document, framing), state.options.size
    picture, stages = yield from cache.cached(kind, key, prepare)
    earlier, fixed = state.art.entries if state.art else (), state.fixed_palette
    job = PosterJob(picture, framing, state.options, earlier, fixed_palette=fixed, stages=stages)
    if layer := document.layers.get("importance"):
        job = replace(job, painted=view_of_map(layer.over(ORDINARY), document, framing))
    if impatient and state.options.focus and not cache.knows_focus(document):
        yield from _as_states(sketch(job), state)
    if state.options.focus:
        job = replace(job, faces=(yield from cache.faces(document, framing)))
    if (importance := (yield from cache.importance(document, state.uses_focus))) is not None:
        job = replace(job, importance=view_of_map(importance, document, framing))
    yield from _as_states(convert(job, draft=impatient), state)


def _as_states(updates: Updates[PosterArt], state: PosterState) -> Updates[PosterState]:
    for update in updates:
        if update is None:
            yield None
        else:
            shown = replace(state, art=update.value, stale=update.progress < 1)
            yield Update(shown, update.progress, update.stage, update.error)
