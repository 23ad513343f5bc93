"""Each frame prepared as a still picture would be: cropped, adjusted and cut out."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from smalti.animation.kinds import kind_of
from smalti.focus import Focus
from smalti.formats.pictures import Decoded
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.framing import Framing
from smalti.imaging.resample import fit, resize_map
from smalti.pixel.job import Job
from smalti.steps import Steps
from smalti.studio.cache import DocumentCache, view_of_map
from smalti.studio.document import Document, Source
from smalti.studio.style import Context
from smalti.studio.styles.pixel.state import PixelState, framing_of

T = TypeVar("T")

_FOCUS_SIDE = 96  # pixels: small, as a map is kept for every frame


class Jobs:
    """Makes the jobs of one pass over the frames."""

    def __init__(self, context: Context[PixelState]) -> None:
        self._context = context
        self._kind = kind_of(context.document.source.frames.timing)
        self._focused = context.state.uses_focus and self._kind.finds_faces
        self._shared = DocumentCache()

    def job(self, number: int, decoded: Decoded) -> Steps[Job]:
        """The job of the frame with this number."""
        whole, state = self._context.document, self._context.state
        yield
        found: dict[int, Focus] = yield from self._context.cache.cached(
            "focus of frames", (whole.source, whole.framing.uncropped()), _none_found
        )
        document = replace(whole, source=Source(whole.source.name, decoded))
        cache = _FrameCache(found, number)
        framing = yield from framing_of(self._context)
        if state.options.trim and whole.source.is_set:  # each picture has its own subject
            framing = yield from cache.trimmed(document)
        grid = state.options.grid(framing, *decoded.full_size)
        picture = yield from cache.view(document, grid.framing)
        importance, dither = yield from self._shared.cached(
            "maps",
            (grid, self._focused and number),
            lambda: self._maps(document, cache, grid.framing),
        )
        faces = (yield from cache.faces(document, grid.framing)) if self._focused else ()
        sampling = replace(state.settings.sampling, steady=not self._kind.independent)
        figure = (yield from cache.figure(document, grid)) if faces else None
        settings = replace(state.settings, sampling=sampling)
        return Job(picture, grid, settings, importance, faces, dither, figure=figure)

    def _maps(
        self, document: Document, cache: DocumentCache, framing: Framing
    ) -> Steps[list[Floats | None]]:
        importance = yield from cache.importance(document, self._focused)
        dither = document.layers.get("dither")
        maps = importance, dither.over(0.0) if dither else None
        return [None if each is None else view_of_map(each, document, framing) for each in maps]


def decoded_frames(
    document: Document, numbers: range, use: Callable[[Decoded], T]
) -> Steps[list[T]]:
    """What `use` makes of each of these frames of the source."""
    found = []
    for number, decode in zip(range(numbers.stop), document.source.frames.decoders(), strict=False):
        if number in numbers:
            found.append(use(decode()))
        yield
    return found


def prepared_frames(document: Document) -> Iterator[Steps[Picture]]:
    """Each whole frame, adjusted and cut out. One must be finished before the next is taken."""
    for number, decode in enumerate(document.source.frames.decoders()):
        frame = replace(document, source=Source(document.source.name, decode()))
        yield _FrameCache({}, number).view(frame, Framing())


def _none_found() -> Steps[dict[int, Focus]]:
    yield
    return {}


class _FrameCache(DocumentCache):
    """Finds a frame's faces once for all passes."""

    def __init__(self, found: dict[int, Focus], number: int) -> None:
        super().__init__()
        self._found, self._number = found, number

    def focus(self, document: Document) -> Steps[Focus]:
        if self._number not in self._found:
            focus = yield from super().focus(document)
            small = resize_map(focus.importance, *fit(*document.source.size, _FOCUS_SIDE))
            self._found[self._number] = replace(focus, importance=small)
        return self._found[self._number]
