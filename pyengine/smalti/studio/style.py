"""What a style must provide to be edited, shown, stored and exported."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from smalti.formats.project import Archive
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.imaging.palette import Palette
from smalti.options import Options
from smalti.steps import Steps, Updates
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, State

StyleState = TypeVar("StyleState", bound=State)
Json: TypeAlias = dict[str, Any]
Change: TypeAlias = Literal["picture", "importance", "dither"]


@dataclass(frozen=True)
class Message:
    """JSON and named buffers, on their way to the page."""

    header: Json
    buffers: Mapping[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class File:
    """An export. Its name is the source's, with `suffix` and `extension`."""

    data: bytes
    extension: str
    media_type: str
    suffix: str = ""


@dataclass(frozen=True)
class Context(Generic[StyleState]):
    """A style's state, with the document around it."""

    document: Document
    state: StyleState
    cache: DocumentCache


class Style(ABC, Generic[StyleState]):
    """A style keeps nothing itself. Imports from an on-demand bundle go inside its methods: when
    one fails, the worker loads the bundle and tries again."""

    name: str
    label: str
    # By name: (context, **arguments) to the new state, or to `Steps` that end in it.
    edits: Mapping[str, Callable[..., Any]]
    # By name: (context, **arguments) to `Steps` that end in a `Message`. They change nothing.
    queries: Mapping[str, Callable[..., Steps[Message]]]

    @abstractmethod
    def start(self) -> StyleState:
        """Default options and no result."""

    @abstractmethod
    def describe(self) -> Json:
        """For the page: `options`, `formats` and whatever else its controls need."""

    @abstractmethod
    def options(self, state: StyleState) -> Options:
        """The state's options."""

    @abstractmethod
    def with_options(self, state: StyleState, values: Mapping[str, Any]) -> StyleState:
        """Change some options."""

    def settings(self, state: StyleState) -> Json:
        """What the page shows of the state, besides its options and result."""
        return {}

    def framing(self, context: Context[StyleState]) -> Framing:
        """The view that the state converts."""
        return context.document.framing

    def grid(self, state: StyleState, frame: int) -> Grid | None:
        """The grid of the result, or of this frame of it, if edits can name its pixels."""
        return None

    def uses_focus(self, state: StyleState) -> bool:
        """Whether found faces and saliency count as importance."""
        return False

    def after(self, state: StyleState, change: Change) -> StyleState:
        """Note a change in the shared part of the document."""
        return state if change == "dither" else replace(state, stale=True)

    def is_due(self, state: StyleState, automatic: bool) -> bool:
        """Whether to run now. `automatic` is the page's switch for iterating after each stroke."""
        return state.stale

    @abstractmethod
    def run(self, context: Context[StyleState], impatient: bool) -> Updates[StyleState]:
        """Bring the result up to date. Each update is a valid state, and the last is not stale.

        If `impatient`, someone is watching, and an early draft is worth some extra time.
        """

    @abstractmethod
    def has_result(self, state: StyleState) -> bool:
        """Whether there is anything to show or export."""

    @abstractmethod
    def show(self, context: Context[StyleState], overlays: Collection[str]) -> Message:
        """The result: `width`, `height`, `palette`, and the buffer `indices` (int16) or `rgba`."""

    @abstractmethod
    def picture(self, state: StyleState) -> Picture:
        """The result at its own size."""

    @abstractmethod
    def palette(self, state: StyleState) -> Palette:
        """The result's colours."""

    @abstractmethod
    def export(self, context: Context[StyleState], format: str, settings: Json) -> Steps[File]:
        """Encode the result. `settings` holds `scale` and the style's own."""

    @abstractmethod
    def pack(self, state: StyleState) -> Archive:
        """The state as JSON and binary parts."""

    @abstractmethod
    def unpack(self, archive: Archive) -> StyleState:
        """Undo `pack`. Any ValueError, TypeError or LookupError means that it is damaged."""
