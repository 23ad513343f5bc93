"""What a style must provide to be edited, shown, stored and exported."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from smalti.formats.project import Archive
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette
from smalti.options import Options
from smalti.steps import Steps, Updates
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, State

W = TypeVar("W", bound=State)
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
class Context(Generic[W]):
    """A style's work, with the document around it."""

    document: Document
    state: W
    cache: DocumentCache


class Style(ABC, Generic[W]):
    """A style has no state. Imports from an on-demand bundle go inside its methods: when one
    fails, the worker loads the bundle and tries again."""

    name: str
    label: str
    # By name: (bench, **arguments) to the new work, or to `Steps` that end in it.
    edits: Mapping[str, Callable[..., Any]]
    # By name: (bench, **arguments) to `Steps` that end in a `Message`. They change nothing.
    queries: Mapping[str, Callable[..., Steps[Message]]]

    @abstractmethod
    def start(self) -> W:
        """Default options and no result."""

    @abstractmethod
    def describe(self) -> Json:
        """For the page: `options`, `formats` and whatever else its controls need."""

    @abstractmethod
    def options(self, state: W) -> Options:
        """The work's options."""

    @abstractmethod
    def with_options(self, state: W, values: Mapping[str, Any]) -> W:
        """Change some options."""

    def settings(self, state: W) -> Json:
        """What the page shows of the work, besides its options and result."""
        return {}

    def framing(self, context: Context[W]) -> Framing:
        """The view that the work converts."""
        return context.document.framing

    def uses_focus(self, state: W) -> bool:
        """Whether found faces and saliency count as importance."""
        return False

    def after(self, state: W, change: Change) -> W:
        """Note a change in the shared part of the document."""
        return state if change == "dither" else replace(state, stale=True)

    def is_due(self, state: W, automatic: bool) -> bool:
        """Whether to run now. `automatic` is the page's switch for iterating after each stroke."""
        return state.stale

    @abstractmethod
    def run(self, context: Context[W], impatient: bool) -> Updates[W]:
        """Bring the result up to date. Each frame is a valid work, and the last is not stale.

        If `impatient`, someone is watching, and an early draft is worth some extra time.
        """

    @abstractmethod
    def has_result(self, state: W) -> bool:
        """Whether there is anything to show or export."""

    @abstractmethod
    def show(self, context: Context[W], overlays: Collection[str]) -> Message:
        """The result: `width`, `height`, `palette`, and the buffer `indices` (int16) or `rgba`."""

    @abstractmethod
    def picture(self, state: W) -> Picture:
        """The result at its own size."""

    @abstractmethod
    def palette(self, state: W) -> Palette:
        """The result's colours."""

    @abstractmethod
    def export(self, context: Context[W], format: str, settings: Json) -> Steps[File]:
        """Encode the result. `settings` holds `scale` and the style's own."""

    @abstractmethod
    def pack(self, state: W) -> Archive:
        """The work as JSON and binary parts."""

    @abstractmethod
    def unpack(self, archive: Archive) -> W:
        """Undo `pack`. Any ValueError, TypeError or LookupError means that it is damaged."""
