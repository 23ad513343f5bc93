"""The engine's side of the page's worker: requests in, messages out, in short slices of time."""

import json
import time
import traceback
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum

from smalti import on_demand
from smalti.errors import SmaltiError
from smalti.formats.files import export_name
from smalti.formats.palettes import is_palette, read_palette
from smalti.formats.palettes.pasted import read_pasted
from smalti.formats.pictures import NeedsBrowserDecoder, check_header
from smalti.steps import Steps
from smalti.studio.changes import apply_change, check_document, replay
from smalti.studio.exports import export
from smalti.studio.frame_edits import sheet_proposal
from smalti.studio.opening import open_document, palette_of_picture
from smalti.studio.reporter import Reporter
from smalti.studio.session import Session
from smalti.studio.style import Json, Message
from smalti.studio.styles import style_of
from smalti.studio.values import palette_json

SLICE_SECONDS = 0.016  # one display refresh: a slice posts at most one frame
BUNDLES = {"pydyf": "pdf"}  # a module that the page loads on demand, and its bundle


class _Awaiting(IntEnum):
    NOTHING = 0
    RESULT = 1
    FIRST_FRAME = 2


@dataclass
class _Task:
    request: Json
    buffers: Mapping[str, bytes]
    steps: Steps[Message] | None = None


class Worker:
    """Requests are served in order and before the run. Queries wait until nothing else does."""

    def __init__(self, post: Callable[[str, Mapping[str, bytes]], None]) -> None:
        self._post = post
        self._tasks: deque[_Task] = deque()
        self._queries: deque[_Task] = deque()
        self._reporter: Reporter | None = None
        self._overlays: list[str] = []
        self._automatic = True
        self._dragging = False  # snapshots wait for a pause, as they would halve the frame rate
        self._served = 0  # the id of the last request that is done
        self._download_failure = ""  # since the last slice

    def receive(self, text: str, buffers: Mapping[str, bytes]) -> None:
        """Queue a request: JSON with an `id` and a `type`."""
        task = _Task(json.loads(text), buffers)
        (self._queries if task.request["type"] == "query" else self._tasks).append(task)

    def bundle_failed(self, bundle: str, message: str) -> None:
        """Let whatever asked for a bundle fail with this message."""
        on_demand.failures[bundle] = self._download_failure = message

    def work(self) -> str:
        """Work for one slice. Returns "busy", "idle", or the name of a bundle to load first."""
        deadline, wanted = time.perf_counter() + SLICE_SECONDS, None
        awaiting = _Awaiting.NOTHING
        while self._busy and wanted is None:
            awaiting = self._awaiting
            wanted = self._step()
            # A run's first frame and its result go out at once.
            if time.perf_counter() >= deadline or self._awaiting < awaiting:
                break
        self._report()
        wanted, self._download_failure = wanted or _awaited_bundle(), ""
        on_demand.awaited.clear()  # an overlay asks again in the next slice
        if awaiting and not self._running:
            return wanted or "busy"  # the result goes out before it is saved
        self._save(urgent=not (self._tasks or self._running or self._dragging))
        return wanted or ("busy" if self._busy else "idle")

    @property
    def _running(self) -> bool:
        return self._reporter is not None and self._reporter.session.running

    @property
    def _awaiting(self) -> _Awaiting:
        if not self._running:
            return _Awaiting.NOTHING
        return _Awaiting.FIRST_FRAME if self._session.update is None else _Awaiting.RESULT

    @property
    def _busy(self) -> bool:
        return bool(self._tasks or self._queries) or self._running

    @property
    def _opened(self) -> Reporter:
        if self._reporter is None:
            raise SmaltiError("No picture is open. Open one first.")
        return self._reporter

    @property
    def _session(self) -> Session:
        return self._opened.session

    def _step(self) -> str | None:
        queue = self._tasks or (None if self._running else self._queries)
        try:
            if queue:
                queue[0].steps = queue[0].steps or self._serve(queue[0])
                next(queue[0].steps)
            else:
                self._session.advance()
        except StopIteration as stop:
            assert queue
            self._reply(queue.popleft(), stop.value)
        except Exception as error:
            bundle = _missing_bundle(error)
            if bundle is not None and bundle not in on_demand.failures:
                if queue:
                    queue[0].steps = None
                else:
                    self._session.start()
                return bundle
            failure = _failure(SmaltiError(on_demand.failures.pop(bundle)) if bundle else error)
            if queue:
                self._reply(queue.popleft(), Message({"failure": failure}))
            else:
                self._session.abandon()
                self._send(Message({"type": "failure", **failure}))
        return _awaited_bundle()

    def _reply(self, task: _Task, reply: Message) -> None:
        if task.request["type"] != "query":
            self._served = task.request["id"]
        if not self._tasks:
            self._report()  # so that whoever awaits the reply finds its effects in place
        self._send(
            Message({**reply.header, "type": "reply", "id": task.request["id"]}, reply.buffers)
        )

    def _report(self) -> None:
        if self._reporter is None:
            return
        try:
            for message in self._reporter.news(self._overlays):
                self._send(message)
        except on_demand.NotHereYet:  # an overlay needs a model. The next slice has it
            if self._download_failure:
                on_demand.awaited.clear()
                self._overlays = []
                self._send(Message({"type": "failure", "message": self._download_failure}))
                self._report()

    def _save(self, urgent: bool) -> None:
        if self._reporter is not None:
            for message in self._reporter.snapshot(urgent):
                self._send(message)

    def _send(self, message: Message) -> None:
        self._post(json.dumps({**message.header, "served": self._served}), message.buffers)

    def _serve(self, task: _Task) -> Steps[Message]:
        request, buffers = task.request, task.buffers
        self._dragging = False
        match request["type"]:
            case "open":
                return (yield from self._open(request, buffers))
            case "edit" | "move" | "iterate":
                yield from self._change(request, buffers)
            case "stop":
                self._session.stop()
            case "watch":
                self._overlays, self._automatic = request["overlays"], request["automatic"]
                if self._reporter is not None:
                    self._session.set_automatic(self._automatic)
            case "cursor":
                self._session.cache.shown_frame = request["frame"]
            case "export":
                return (yield from self._export(request["format"], request["settings"]))
            case "read_palette":
                return Message(
                    {"palette": palette_json(read_palette(buffers["data"], request["name"]))}
                )
            case "read_pasted":
                return Message({"palette": palette_json(read_pasted(buffers["data"]))})
            case "palette_of_picture":
                found = yield from palette_of_picture(
                    buffers["data"], request["name"], request["colors"]
                )
                return Message({"palette": palette_json(found)})
            case "query":
                return (yield from self._query(request["name"], request["arguments"]))
        return Message({})

    def _change(self, request: Json, buffers: Mapping[str, bytes]) -> Steps[None]:
        reporter = self._opened
        check_document(request, reporter.key)
        arguments = {**request.get("arguments", {}), **buffers}
        yield from apply_change(reporter.session, {**request, "arguments": arguments})
        self._served = request["id"]
        self._dragging = bool(request.get("gesture")) and not self._running
        # The page's journal needs a snapshot to start from, and holds no files and no history.
        undone = request["type"] == "move" and len(self._tasks) == 1
        if undone or buffers or not reporter.has_saved:
            self._save(urgent=True)

    def _open(self, request: Json, buffers: Mapping[str, bytes]) -> Steps[Message]:
        if "data" in buffers and is_palette(buffers["data"], request["name"]):
            return Message(
                {"palette": palette_json(read_palette(buffers["data"], request["name"]))}
            )
        session = Session((yield from open_document(request, buffers)), self._automatic)
        failures = yield from replay(session, request.get("journal", []))
        self._save(urgent=True)  # the document that is being left
        self._reporter = Reporter(session, request["key"])
        if request.get("stopped"):  # the run itself may be what killed the last worker
            session.stop()
        return Message({"notReplayed": failures})

    def _export(self, format: str, settings: Json) -> Steps[Message]:
        document, reporter = self._session.shown, self._opened

        def progress(share: float) -> None:
            if any(task.request["type"] == "stop" for task in self._tasks):
                raise SmaltiError("Saving was stopped. Nothing was saved.")
            reporter.saving = share

        try:
            settings = {**settings, "progress": progress}
            file = yield from export(document, self._session.cache, format, settings)
        finally:
            reporter.saving = None
        name = export_name(document.source.name, file.suffix, file.extension)
        return Message({"name": name, "mediaType": file.media_type}, {"data": file.data})

    def _query(self, name: str, arguments: Json) -> Steps[Message]:
        session = self._session
        document = session.document
        style, context = style_of(document, session.cache)
        queries = {**style.queries, "sheet_proposal": sheet_proposal}
        if name not in queries:  # it was asked of the style that was chosen before
            return Message({"outdated": True})
        steps = queries[name](context, **arguments)
        while self._session is session and session.document is document:
            try:
                yield next(steps)
            except StopIteration as stop:
                answer: Message = stop.value
                return answer
        return Message({"outdated": True})


def refusal_of(head: bytes, name: str) -> str:
    """Why a file that starts so is too large to open, or nothing. The page then copies no more."""
    try:
        check_header(head, name)
    except SmaltiError as error:
        return str(error)
    return ""


def _awaited_bundle() -> str | None:
    return on_demand.awaited.pop() if on_demand.awaited else None


def _missing_bundle(error: Exception) -> str | None:
    missing = error.name if isinstance(error, ModuleNotFoundError) else None
    return BUNDLES.get((missing or "").partition(".")[0])


def _failure(error: Exception) -> Json:
    if isinstance(error, NeedsBrowserDecoder):
        return {"message": str(error), "decodeAs": error.media_type}
    if isinstance(error, SmaltiError):
        return {"message": str(error)}
    if isinstance(error, MemoryError):
        return {"message": "Out of memory. Try a smaller picture or a smaller size."}
    return {
        "message": f"Smalti hit a fault of its own ({type(error).__name__}). "
        "Your work is kept: undo, or try other settings.",
        "trace": "".join(traceback.format_exception(error)),
    }
