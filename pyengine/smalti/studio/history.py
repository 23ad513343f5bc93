"""Undo and redo. Documents are values, so a step back is exact and computes nothing."""

from smalti.studio.document import Document

STEPS = 250


class History:
    """A line of documents, and our place in it."""

    def __init__(self, document: Document) -> None:
        self._documents = [document]
        self._place = 0
        self._gesture: str | None = None

    @property
    def present(self) -> Document:
        """The document that the user sees."""
        return self._documents[self._place]

    @property
    def can_undo(self) -> bool:
        """Whether there is an earlier document."""
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        """Whether there is a later one."""
        return self._place < len(self._documents) - 1

    def record(self, document: Document, gesture: str | None = None) -> None:
        """Add a step. Edits of one `gesture`, such as the drag of a slider, make a single step."""
        same = gesture is not None and gesture == self._gesture
        self._documents[self._place + (not same) :] = [document]
        del self._documents[: -STEPS - 1]
        self._place, self._gesture = len(self._documents) - 1, gesture

    def amend(self, document: Document) -> None:
        """Replace the present document, as when its result arrives."""
        self._documents[self._place] = document

    def move(self, steps: int) -> None:
        """Go back or forward, as far as there are documents."""
        self._place = min(max(0, self._place + steps), len(self._documents) - 1)
        self._gesture = None
