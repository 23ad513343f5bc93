import gzip
import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest

from smalti.cli import main
from smalti.site.server import SiteServer

SITE = {"index.html": b"<p>page", "app/1/a b.js": b"let a;", "runtime/x.wasm": bytes(1000)}


@pytest.fixture(scope="module")
def server():
    with SiteServer(SITE, 0) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


def get(server, path, **headers):
    with closing(HTTPConnection(*server.server_address)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response, response.read()


def test_it_listens_on_loopback_only(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    ("path", "name", "kind"),
    [
        ("/?x=1", "index.html", "text/html"),
        ("/app/1/a%20b.js", "app/1/a b.js", "text/javascript"),
        ("/runtime/x.wasm", "runtime/x.wasm", "application/wasm"),
    ],
)
def test_files_come_with_their_type_plain_or_compressed(server, path, name, kind):
    response, body = get(server, path)
    assert (response.headers.get_content_type(), body) == (kind, SITE[name])
    response, body = get(server, path, **{"Accept-Encoding": "gzip, br"})
    assert (response.headers["Content-Encoding"], gzip.decompress(body)) == ("gzip", SITE[name])


@pytest.mark.parametrize("path", ["/own.txt", "/app/../own.txt", "/app/%2e%2e/own.txt", "/app/"])
def test_nothing_outside_the_site_is_served(server, path, tmp_path, monkeypatch):
    (tmp_path / "own.txt").write_text("private")
    monkeypatch.chdir(tmp_path)
    assert get(server, path)[0].status == 404


def test_a_taken_port_is_one_line(server, monkeypatch, capsys):
    monkeypatch.setattr("smalti.cli.serve.assemble", lambda: SITE)
    with pytest.raises(SystemExit, match="1"):
        main(["serve", "--no-browser", "--port", str(server.server_address[1])])
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith("Choose another with --port.")
