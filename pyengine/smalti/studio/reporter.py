"""Telling the page what has changed."""

import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from smalti.steps import complete
from smalti.studio.cache import subject_key, toned
from smalti.studio.exports import thumbnail
from smalti.studio.frame_edits import describe_frames
from smalti.studio.goal_edits import goal_in_force
from smalti.studio.project import write_project
from smalti.studio.session import Session
from smalti.studio.style import Message
from smalti.studio.styles import style_of

SNAPSHOT_SECONDS = 0.6  # the longest that an edit goes unsaved while the engine is busy


class Reporter:
    """Remembers what the page has of one session, and sends only what differs."""

    def __init__(self, session: Session, key: str) -> None:
        self.session = session
        self.key = key  # the page's name for the document
        self.saving: float | None = None  # how far a long export is
        self._sent: dict[str, object] = {}
        self._unsaved_since: float | None = None

    def news(self, overlays: Collection[str]) -> Iterator[Message]:
        """The messages that bring the page up to date."""
        session, document = self.session, self.session.document
        style, shown = style_of(session.shown, session.cache)
        history, upright = session.history, document.framing.uncropped()
        tones = (
            document.adjustments.brightness,
            document.adjustments.contrast,
            document.adjustments.warmth,
        )
        yield from self._if_new("source", (document.source, upright, tones), self._source)
        yield from self._if_new(
            "document", (document, history.can_undo, history.can_redo), self._state
        )
        for name in ("importance", "subject", "dither"):
            if name in overlays:
                focus = style.uses_focus(shown.state) and session.cache.knows_focus(document)
                key = (
                    document.layers.get(name),
                    upright,
                    focus,
                    document.adjustments,
                    subject_key(document),
                )
                yield from self._if_new(f"layer:{name}", key, self._layer, name, focus)
        if style.has_result(shown.state):
            key_of_frame = shown.state, tuple(overlays), session.cache.shown_frame
            yield from self._if_new("frame", key_of_frame, self._frame, overlays)
        progress = session.running, session.runs, id(session.update), self.saving
        yield from self._if_new("progress", progress, self._progress)

    @property
    def has_saved(self) -> bool:
        """Whether the page has had a snapshot of this document."""
        return "snapshot" in self._sent

    def snapshot(self, urgent: bool) -> Iterator[Message]:
        """The document for the page to store, if it changed. Unless `urgent`, frames go first."""
        now = time.perf_counter()
        if self._sent.get("snapshot") is self.session.document:
            return
        self._unsaved_since = self._unsaved_since or now
        if urgent or now - self._unsaved_since > SNAPSHOT_SECONDS:
            self._unsaved_since = None
            yield from self._if_new("snapshot", self.session.document, self._snapshot)

    def _if_new(
        self, kind: str, key: object, make: Callable[..., Message], *arguments: Any
    ) -> Iterator[Message]:
        if kind not in self._sent or self._sent[kind] != key:
            message = make(*arguments)
            self._sent[kind] = key
            header = {"type": kind.partition(":")[0], "key": self.key, **message.header}
            yield Message(header, message.buffers)

    def _source(self) -> Message:
        document = self.session.document
        picture = document.framing.orient(toned(document, document.source.picture))
        return Message(
            {"width": picture.shape[1], "height": picture.shape[0]}, {"bitmap": picture.tobytes()}
        )

    def _state(self) -> Message:
        document, history = self.session.document, self.session.history
        style, context = style_of(document, self.session.cache)
        upright = document.framing.uncropped()
        return Message(
            {
                "name": document.source.name,
                "size": upright.view_size(*document.source.size),
                "style": document.style,
                "goal": goal_in_force(document),
                "options": asdict(style.options(context.state)),
                "settings": style.settings(context.state),
                "adjustments": asdict(document.adjustments),
                "crop": upright.box_to_view(document.framing.crop),
                "box": upright.box_to_view(style.framing(context).crop),
                "isSet": document.source.is_set,
                "frames": describe_frames(document.source),
                "layers": list(document.layers),
                "eyes": [upright.to_view(*eye) for eye in document.eyes],
                "subjectBox": document.subject_box and upright.box_to_view(document.subject_box),
                "hasResult": style.has_result(context.state),
                "canUndo": history.can_undo,
                "canRedo": history.can_redo,
            }
        )

    def _layer(self, name: str, focus: bool) -> Message:
        document, cache = self.session.document, self.session.cache
        if name == "importance":
            levels = complete(cache.importance(document, focus))
        elif name == "subject":
            levels = complete(cache.subject(document))
        else:
            levels = document.layers[name].over(0.0) if name in document.layers else None
        if levels is None:
            return Message({"name": name})
        packed = np.rint(document.framing.orient(levels) * 255).astype(np.uint8)
        header = {"name": name, "width": packed.shape[1], "height": packed.shape[0]}
        return Message(header, {"levels": packed.tobytes()})

    def _frame(self, overlays: Collection[str]) -> Message:
        style, context = style_of(self.session.shown, self.session.cache)
        shown = style.show(context, overlays)
        return Message({**shown.header, "style": style.name}, shown.buffers)

    def _progress(self) -> Message:
        session, update = self.session, self.session.update
        header = {
            "running": session.running,
            "run": session.runs,
            "fraction": update.progress if update else float(not session.running),
            "stage": update.stage if update else "",
            "errors": session.errors,
        }
        if self.saving is not None:
            header |= {"running": True, "fraction": self.saving, "stage": "Saving"}
        return Message(header)

    def _snapshot(self) -> Message:
        document = self.session.document
        buffers = {
            "project": write_project(document, with_source=False),
            "thumbnail": thumbnail(document, self.session.cache),
        }
        if self._sent.get("stored source") is not document.source:
            buffers["source"], self._sent["stored source"] = document.source.data, document.source
        return Message({"name": document.source.name}, buffers)
