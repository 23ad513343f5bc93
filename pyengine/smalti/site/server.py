"""A loopback server for an assembled site. It answers from memory, so it can reach no file."""

import functools
import gzip
import posixpath
import socketserver
import sys
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import unquote

LOOPBACK = "127.0.0.1"

# The system's table is not used: on Windows it can call a script plain text.
_COMPRESSIBLE_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}
_TYPES = _COMPRESSIBLE_TYPES | {
    ".gif": "image/gif",
    ".jpg": "image/jpeg",
    ".png": "image/png",
    ".webp": "image/webp",
    ".woff2": "font/woff2",
    ".zip": "application/zip",
}
_NAMED_BY_HASH = ("app/", "runtime/")
_FASTEST_GZIP = 1  # On loopback, time counts for more than size.


class SiteServer(socketserver.ThreadingTCPServer):
    """Serves `site` to this machine only. Port 0 takes any free one."""

    daemon_threads = True
    # On Windows this option would let two servers share a port.
    allow_reuse_address = sys.platform != "win32"
    request_queue_size = 128  # A page asks for all of its modules at once.

    def __init__(self, site: Mapping[str, bytes], port: int) -> None:
        self.site = site
        self.compressed = functools.cache(lambda path: gzip.compress(site[path], _FASTEST_GZIP))
        super().__init__((LOOPBACK, port), _Handler)

    @property
    def url(self) -> str:
        """The page's address."""
        return f"http://{LOOPBACK}:{self.server_address[1]}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # A closed tab is not an error.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: SiteServer
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        self.wfile.write(self._send_head())

    def do_HEAD(self) -> None:
        self._send_head()

    def log_message(self, format: str, *args: object) -> None:
        """Log no requests, so that the address stays in view."""

    def _send_head(self) -> bytes:
        path = unquote(self.path.partition("?")[0]).removeprefix("/") or "index.html"
        body = self.server.site.get(path)
        if body is None:
            self.send_error(HTTPStatus.NOT_FOUND)
            return b""
        extension = posixpath.splitext(path)[1]
        self.send_response(HTTPStatus.OK)
        if extension in _COMPRESSIBLE_TYPES and "gzip" in self.headers.get("Accept-Encoding", ""):
            body = self.server.compressed(path)
            self.send_header("Content-Encoding", "gzip")
        lifetime = "max-age=31536000, immutable" if path.startswith(_NAMED_BY_HASH) else "no-cache"
        self.send_header("Cache-Control", lifetime)
        self.send_header("Content-Type", _TYPES.get(extension, "application/octet-stream"))
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Vary", "Accept-Encoding")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        return body
