"""A plain static host for a folder, at a sub-path, that a test can stop or make fail."""

import threading
from contextlib import suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

SUB_PATH = "/some/where/"


class StaticHost:
    """`url` serves `folder`. `sent` lists the paths whose bodies went out.

    `faults` maps a part of a path to a function from the file's bytes to what is sent instead,
    under the true length. `headers` go on every answer.
    """

    def __init__(self, folder):
        self.folder = folder
        self.sent = []
        self.faults = {}
        self.headers = {}
        self.port = 0
        self._server = None

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}{SUB_PATH}"

    def start(self):
        """Start, or start again at the same address."""
        self._server = _Server(("127.0.0.1", self.port), _Handler)
        self._server.host = self
        self.port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def stop(self):
        if self._server:
            self._server.shutdown()
            self._server.server_close()
            self._server = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


class _Server(ThreadingHTTPServer):
    request_queue_size = 128


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        with suppress(ConnectionError):
            if self.path.startswith(SUB_PATH):
                super().do_GET()
            else:
                self.send_error(404)

    def translate_path(self, path):
        self.directory = str(self.server.host.folder)
        return super().translate_path(path.removeprefix(SUB_PATH[:-1]))

    def guess_type(self, path):
        return "text/javascript" if path.endswith(".js") else super().guess_type(path)

    def end_headers(self):
        for name, value in self.server.host.headers.items():
            self.send_header(name, value)
        super().end_headers()

    def copyfile(self, source, outputfile):
        host, data = self.server.host, source.read()
        for part, fault in list(host.faults.items()):
            if part in self.path:
                data = fault(data)
        host.sent.append(self.path.removeprefix(SUB_PATH))
        outputfile.write(data)

    def log_message(self, *_):
        pass
