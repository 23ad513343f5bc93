"""One open document: its history, and the run that brings its result up to date."""

import time
from dataclasses import replace

from smalti.steps import Steps, Update, Updates
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, State
from smalti.studio.edits import EDITS, apply_edit
from smalti.studio.history import History
from smalti.studio.style import Json
from smalti.studio.styles import STYLES, style_of

# A new conversion replaces the old picture once it is this far along, or has taken this long.
WORTH_SHOWING = 0.55
PATIENCE_SECONDS = 0.08


class Session:
    """The newest edit wins: it ends the run under way and starts another."""

    def __init__(self, document: Document, automatic: bool = True) -> None:
        self.history = History(document)
        self.cache = DocumentCache()
        self.automatic = automatic  # iterate after each stroke
        self.update: Update[State] | None = None  # the latest of the run
        self.errors: list[float] = []  # of each iteration of the latest run
        self.runs = 0
        self._draft: State | None = None  # the latest update that is worth showing
        self._run: Updates[State] | None = None
        self._began = 0.0
        self._restart(automatic=False)

    @property
    def document(self) -> Document:
        """The document, without what the run has found so far."""
        return self.history.present

    @property
    def shown(self) -> Document:
        """The document as the user sees it."""
        return self.document if self._draft is None else self.document.with_state(self._draft)

    @property
    def editable(self) -> Document:
        """What a style's own edits change: during a conversion, the picture on the screen."""
        return self.shown if self.document.state.stale else self.document

    @property
    def running(self) -> bool:
        """Whether `advance` has work to do."""
        return self._run is not None

    def edit(self, name: str, arguments: Json, gesture: str | None = None) -> Steps[None]:
        """Apply an edit. If it fails, nothing has changed."""
        before = self.document if name in EDITS else self.editable
        after = yield from apply_edit(before, self.cache, name, arguments)
        if after is not before:
            self.history.record(after, gesture)
            self._restart(self.automatic)

    def move(self, steps: int) -> None:
        """Undo or redo. Only a document that never got its result is run."""
        self.history.move(steps)
        self._restart(automatic=False)

    def iterate(self) -> None:
        """Go on from the present result, as a step that can be undone."""
        if not self.running:
            self.history.record(self.document)
            self.start()

    def set_automatic(self, automatic: bool) -> None:
        """Turn iterating after each stroke on or off."""
        turned_on, self.automatic = automatic and not self.automatic, automatic
        if turned_on and not self.running:
            self._restart(automatic)

    def stop(self) -> None:
        """Keep the picture as it stands."""
        if self._draft is not None:
            self.history.amend(self.document.with_state(replace(self._draft, stale=False)))
        self.abandon()

    def abandon(self) -> None:
        """End the run and forget what it found."""
        self._run = self._draft = self.update = None

    def start(self) -> None:
        """Begin a run."""
        self.abandon()
        style, context = style_of(self.document, self.cache)
        self._run, self._began = style.run(context, impatient=True), time.perf_counter()
        self.errors, self.runs = [], self.runs + 1

    def advance(self) -> None:
        """Do one short step of the run."""
        assert self._run is not None
        try:
            update = next(self._run)
        except StopIteration:
            self._draft = self.update.value if self.update else None
            self.stop()
            return
        if update is not None and update.error is not None:
            self.errors.append(update.error)
        self.update = update = update or self.update
        if update is None:
            return
        state = self.document.state
        replaces = state.stale and STYLES[self.document.style].has_result(state)
        overdue = time.perf_counter() - self._began > PATIENCE_SECONDS
        if not replaces or overdue or update.progress >= WORTH_SHOWING:
            self._draft = update.value

    def finish(self) -> Steps[None]:
        """Do the rest of the run, if there is one."""
        try:
            while self.running:
                self.advance()
                yield
        except Exception:
            self.abandon()
            raise

    def _restart(self, automatic: bool) -> None:
        self.abandon()
        if STYLES[self.document.style].is_due(self.document.state, automatic):
            self.start()
