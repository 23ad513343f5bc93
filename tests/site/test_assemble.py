import ast
import gzip
import html
import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from smalti.errors import SmaltiError
from smalti.site.assemble import assemble
from smalti.site.bytecode import compiled
from smalti.site.fetch import fetch
from smalti.site.packs import engine_files, gzipped, wheel_files
from smalti.site.pins import CORE
from smalti.site.publish import write_site
from smalti.site.spares import split_spares, stdlib_files
from tests.support.probe import probe_web


@pytest.fixture(scope="module")
def site():
    return assemble()


def packed_names(pack):
    data = gzip.decompress(pack)
    return {name for name, _ in json.loads(data[4 : 4 + int.from_bytes(data[:4], "little")])}


def files_in(folder):
    paths = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_all_that_the_pages_name_is_there(site):
    for page in ("index.html", "notices.html"):
        named = re.findall(r'(?:src|href)="(?:\./)?([^"#:]+\.\w+)"', site[page].decode())
        assert named
        assert set(named) <= site.keys()
    for icon in json.loads(site["manifest.webmanifest"])["icons"]:
        if icon["type"] == "image/png":
            assert "{}x{}".format(*Image.open(io.BytesIO(site[icon["src"]])).size) == icon["sizes"]


def test_the_options_are_the_engine_s(site):
    from smalti.studio.catalog import catalog

    assert site["options.json"].decode() == json.dumps(catalog())


def test_the_engine_pack_is_bytecode_and_has_nothing_native(site):
    (names,) = (packed_names(site[path]) for path in site if path.startswith("runtime/engine"))
    assert "smalti/errors.pyc" in names
    assert not [name for name in names if re.search(r"/cli/|/site/|\.py$", name)]


def test_without_node_the_sources_go_as_they_are(monkeypatch):
    monkeypatch.setattr("smalti.site.bytecode.find_node", lambda: None)
    assert compiled([{"a.py": b"1"}]) == [{"a.py": b"1"}]


@pytest.mark.parametrize(
    ("name", "bundle"),
    [
        ("face_detection_short_range.tflite", "engine"),
        ("face_landmark.tflite", "mesh"),
        ("selfie_segmentation.tflite", "people"),
        ("text.ttf", "pdf"),
        ("symbols.ttf", "pdf"),
    ],
)
def test_models_and_fonts_come_once_with_what_needs_them(site, name, bundle):
    packs = [path for path in site if re.fullmatch(r"runtime/(?!stdlib).*\.pack", path)]
    holders = [path for path in packs if any(n.endswith(name) for n in packed_names(site[path]))]
    assert [path.partition("-")[0] for path in holders] == [f"runtime/{bundle}"]


def test_the_engine_imports_nothing_that_the_page_s_library_lacks():
    (library,) = fetch([file for file in CORE if file.name == "python_stdlib.zip"]).values()
    kept = split_spares(stdlib_files(library))[0]
    everything = zipfile.ZipFile(io.BytesIO(library)).namelist()
    lacking = [path for path in everything if path.endswith(".py") and path not in kept]
    spare = {path[:-3].removesuffix("/__init__").replace("/", ".") for path in lacking}
    imported = {
        getattr(node, "module", None) or alias.name
        for path, source in engine_files().items()
        if path.endswith(".py")
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    assert "unittest" in spare
    assert "json" in imported
    assert not imported & spare


def test_a_first_portrait_needs_at_most_10_8_megabytes(site):
    later = ("runtime/pdf", "runtime/people")
    # The service worker fetches a file that lies at two paths once.
    needed = {data for path, data in site.items() if not path.startswith(later)}
    assert sum(len(gzip.compress(data, 6)) for data in needed) <= 10_800_000


def test_a_first_visit_is_at_most_12_megabytes_compressed(site):
    assert sum(len(gzip.compress(data, 1)) for data in site.values()) <= 12_000_000


def test_the_notices_credit_what_the_site_carries(site):
    notices = site["notices.html"].decode()
    for words in (
        "Pyodide",
        "NumPy Developers",
        "Secret Labs",
        "Copyright (c) 2020 maxcleme",
        "Bitstream",
        "Apache License",
        "NASA",
        "Mozilla Public License Version 2.0",
        "PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2",
        "Emscripten authors",
        "Anthony Green",
        "Thai Open Source Software Center",
        "Stefan Krah",
        "HACL* Contributors",
        "Meta Platforms",
        "Julian R Seward",
        "Sam Leffler",
        "Thomas G. Lane",
        html.escape((Path(__file__).parents[2] / "LICENSE").read_text()),
    ):
        assert words in notices


def test_the_notices_name_the_python_that_is_built_in(site):
    (version,) = re.findall(rb"Python (3[.\d]+)</h2>", site["notices.html"])
    (wasm,) = (data for path, data in site.items() if path.endswith(".wasm"))
    assert b"\0" + version + b"\0" in wasm


def test_wheels_are_trimmed_and_a_damaged_pack_heals(tmp_path, monkeypatch):
    monkeypatch.setenv("SMALTI_CACHE", str(tmp_path))
    wheel = io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        for name in ("a/b.py", "a/b.pyi", "a/c.so", "a/tests/test_b.py", "a/testing/d.py"):
            archive.writestr(name, name)
    assert wheel_files([wheel.getvalue()]).keys() == {"a/b.py", "a/c.so", "a/testing/d.py"}
    large = bytes(4_000_000)
    gzipped(large)
    (cached,) = (tmp_path / "packs").iterdir()
    cached.write_bytes(cached.read_bytes()[:-5])
    assert gzip.decompress(gzipped(large)) == large


@pytest.mark.slow
def test_builds_at_once_leave_one_whole_site(tmp_path):
    webs = [probe_web(tmp_path / edition, edition) for edition in ("first", "second")]
    command = [sys.executable, "-m", "smalti.site", "--out", tmp_path / "out", "--web"]
    builds = [subprocess.Popen([*command, web]) for web in webs]
    assert [build.wait() for build in builds] == [0, 0]
    assert files_in(tmp_path / "out") in [assemble(web) for web in webs]


def test_writing_removes_only_its_own_files(tmp_path):
    write_site({"index.html": b"1", "app/1/main.js": b"1"}, tmp_path)
    (tmp_path / "CNAME").write_bytes(b"mine")
    write_site({"index.html": b"2"}, tmp_path)
    assert not (tmp_path / "app").exists()
    with pytest.raises(SmaltiError, match="Choose another folder"):
        write_site({"index.html": b"3", "CNAME": b"theirs"}, tmp_path)
    assert files_in(tmp_path) == {"index.html": b"2", "CNAME": b"mine"}
