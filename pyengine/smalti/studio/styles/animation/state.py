"""An animation's part of the document, and how it is brought up to date."""

from collections.abc import Generator
from dataclasses import dataclass, field, replace

from smalti import limits
from smalti.animation.frames import PackedFrame, ResultFrames
from smalti.animation.kinds import kind_of
from smalti.animation.palette import KEY_GRID, fit_key
from smalti.animation.recovered import ColorPool
from smalti.animation.steady import Steadier
from smalti.animation.survey import Survey, Surveyor
from smalti.animation.timing import Timing
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Ints
from smalti.pixel.artwork import Artwork, Scope
from smalti.pixel.job import Job
from smalti.pixel.options import PixelOptions
from smalti.recovery.placement import Recovery
from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import view_key
from smalti.studio.style import Context
from smalti.studio.styles.animation.jobs import Jobs
from smalti.studio.styles.animation.recovery import EVERY_FRAME_READER
from smalti.studio.styles.pixel.state import PixelState, grid_of

_SURVEY_SHARE = 0.25  # of the progress bar


@dataclass(frozen=True, eq=False)
class AnimationState(PixelState):
    """`art` is the key of `smalti.animation.palette`: the entries and pins of all frames."""

    frames: ResultFrames = field(default_factory=ResultFrames)
    fps: float | None = None  # in place of the source's timing
    stopped: bool = False  # the run did not reach the last frame

    def indices(self, number: int) -> Ints:
        """One frame, which must exist."""
        return self.frames.indices(self.result, self.checked(number))

    def checked(self, number: object) -> int:
        """Return `number` if there is such a frame."""
        if not self.frames.packed:
            raise SmaltiError("There is no result yet. Wait for the picture to appear.")
        if number not in range(count := len(self.frames.packed)):
            raise SmaltiError(f"There is no frame {number!r:.20}. Use 0 to {count - 1}.")
        return range(count).index(number)  # type: ignore[arg-type]


def as_animation(still: PixelState) -> AnimationState:
    """An animation that starts with a still picture's options and colours, and has no result."""
    still = still.with_options({"hardware": "none", "max_tiles": 0})
    key = Artwork.blank(KEY_GRID, still.guidance.colors) if still.guidance.colors else None
    return AnimationState(still.options, still.fixed_palette, key, extra_colors=still.extra_colors)


def check_options(options: PixelOptions) -> None:
    """Refuse those that only one picture can keep to."""
    if options.is_limited:
        raise SmaltiError(
            "A machine's screen or a limit on tiles holds one picture. Take one frame as a still."
        )


def timing_of(context: Context[AnimationState]) -> Timing:
    """That of the frames that are converted."""
    timing = context.document.source.frames.timing.of(range(len(context.state.frames.packed)))
    return timing if context.state.fps is None else timing.at_rate(context.state.fps)


def as_still(context: Context[AnimationState]) -> Context[PixelState]:
    """The same context, for pixel art's own functions."""
    return Context(context.document, context.state, context.cache)


def run(context: Context[AnimationState]) -> Updates[AnimationState]:
    """Survey the frames, find the palette or let it adapt, and convert each frame."""
    state, count = context.state, len(context.document.source.frames)
    afresh = state.stale or state.stopped or not state.frames.packed
    if state.recovery is not None:
        yield from _recovered(context, state.recovery, afresh)
        return
    _check_size(context, count)
    survey = yield from _surveyed(context)
    if state.art is not None and not afresh and state.art.pending == Scope.PIXELS:
        key = replace(state.art, pending=Scope.NOTHING, refinish=False)  # only the finish changed
    else:
        key = yield from fit_key(survey, state.settings, state.art, afresh)
    frames = ResultFrames((), tuple(range(len(key.entries))), state.frames.owners)
    kind = kind_of(context.document.source.frames.timing)
    steadier, jobs = Steadier(key.entries, survey.flat, kind), Jobs(as_still(context))
    for number, decode in enumerate(context.document.source.frames.decoders()):
        job = yield from jobs.job(number, decode())
        indices = yield from steadier.convert(job, survey.tolerances[number])
        frames = replace(frames, packed=(*frames.packed, PackedFrame.of(job.grid, indices)))
        yield _frame(state, key, frames, count)


def _recovered(
    context: Context[AnimationState], recovery: Recovery, afresh: bool
) -> Updates[AnimationState]:
    document, state, settings = context.document, context.state, context.state.settings
    pictures = yield from EVERY_FRAME_READER.cells(
        recovery, document, context.cache, state.options.colors
    )
    pool, grid = ColorPool.of(pictures), recovery.grid(document.framing)
    key = yield from pool.fit_key(settings, state.art, afresh)
    frames = ResultFrames((), tuple(range(len(key.entries))), state.frames.owners)
    dither = document.layers.get("dither")
    area = grid.framing.view_of_map(dither.over(0.0), grid.width, grid.height) if dither else None
    for picture in pictures:
        indices = yield from pool.indices(Job(picture, grid, settings, dither_area=area), key)
        frames = replace(frames, packed=(*frames.packed, PackedFrame.of(grid, indices)))
        yield _frame(state, key, frames, len(pictures))


def _frame(
    state: AnimationState, key: Artwork, frames: ResultFrames, count: int
) -> Update[AnimationState]:
    done = len(frames.packed)
    shown = replace(
        state, art=key, frames=frames, stale=state.stale and done < count, stopped=done < count
    )
    progress = 1 - (1 - _SURVEY_SHARE) * (1 - done / count)
    return Update(shown, progress, f"Frame {done} of {count}")


def _surveyed(
    context: Context[AnimationState],
) -> Generator[Update[AnimationState] | None, None, Survey]:
    """The survey is kept, so a change of colours or finish goes straight to the palette."""
    document, state, source = context.document, context.state, context.document.source.frames
    seen = 0

    def take() -> Steps[Survey]:
        nonlocal seen
        surveyor, jobs = Surveyor(len(source), kind_of(source.timing)), Jobs(as_still(context))
        for seen, decode in enumerate(source.decoders()):
            yield from surveyor.add((yield from jobs.job(seen, decode())))
        return surveyor.finish()

    view, importance = view_key(document, document.framing), document.layers.get("importance")
    grid = grid_of(as_still(context))
    sizing = grid, state.options.size, state.options.exact  # the pictures of a set differ in shape
    key = view, importance, sizing, state.settings.sampling, state.uses_focus
    steps, waiting = context.cache.cached("survey", key, take), replace(state, stopped=True)
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            survey: Survey = stop.value
            return survey
        yield Update(waiting, _SURVEY_SHARE * seen / len(source), "Gathering the colours")


def _check_size(context: Context[AnimationState], count: int) -> None:
    grid, mixed = grid_of(as_still(context)), context.document.source.is_set
    longer = max(grid.width, grid.height)
    cells = longer**2 if mixed and not context.state.options.exact else grid.width * grid.height
    if count * cells > limits.ANIMATION_PIXELS:
        largest = int(longer * (limits.ANIMATION_PIXELS / (count * cells)) ** 0.5)
        raise SmaltiError(
            f"{count} frames of this size pass the limit of {limits.ANIMATION_PIXELS / 1e6:.0f} "
            f"million pixels. Use a size of at most {largest}."
        )
