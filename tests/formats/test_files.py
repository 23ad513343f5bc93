import os
import stat
from pathlib import Path

import pytest

from smalti.errors import SmaltiError
from smalti.formats.files import export_name, read_file, write_files


@pytest.fixture
def source(tmp_path):
    (tmp_path / "in").write_bytes(b"old")
    return tmp_path / "in"


def test_reading(source):
    assert read_file(source, 3) == b"old"
    for path, cause in (
        (source, "larger than"),
        (source.parent, "is a folder"),
        (source.with_name("no"), "does not exist"),
        (source / "below", "Cannot read"),
    ):
        with pytest.raises(SmaltiError, match=cause):
            read_file(path, 2)


def test_writing_leaves_only_the_outputs(source):
    write_files({source: b"new", source.with_name("b"): b"b"})
    assert {p.name: p.read_bytes() for p in source.parent.iterdir()} == {"in": b"new", "b": b"b"}


@pytest.mark.native
@pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
def test_permissions_are_normal_or_kept(source):
    normal = source.stat().st_mode
    source.chmod(0o600)
    write_files({source: b"", source.with_name("b"): b""})
    assert source.with_name("b").stat().st_mode == normal
    assert stat.S_IMODE(source.stat().st_mode) == 0o600


@pytest.mark.native
@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
@pytest.mark.parametrize("link", ["symlink", "link"])
def test_an_input_is_safe_under_any_name(source, link):
    getattr(os, link)(source, source.with_name("alias"))
    for output in (source, source.with_name("alias")):
        with pytest.raises(SmaltiError, match="is an input"):
            write_files({output: b"new"}, [source])
    assert source.read_bytes() == b"old"


@pytest.mark.parametrize(("second", "cause"), [("no/b", "does not exist"), (".", "is a folder")])
def test_one_bad_output_stops_all(source, second, cause):
    with pytest.raises(SmaltiError, match=cause):
        write_files({source: b"new", source.parent / second: b""})
    assert [path.read_bytes() for path in source.parent.iterdir()] == [b"old"]


def test_a_late_failure_takes_new_files_back(source, monkeypatch):
    def replace(draft, target):
        if target.name == "in":
            raise OSError(28, "No space left on device")
        draft.rename(target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(SmaltiError, match="in: no space left"):
        write_files({source.with_name("a"): b"a", source: b"new"})
    assert [path.read_bytes() for path in source.parent.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("source_name", "suffix", "expected"),
    [
        ("me.jpg", "-64", "me-64.png"),
        ("C:\\photos\\été v1.2.JPEG", "pixel", "été v1.2-pixel.png"),
        ("../a<b>\n.png", "", "a_b__.png"),
        ("", "@2x", "smalti@2x.png"),
        ("con.gif", "", "_con.png"),
        ("é" * 300, "", "é" * 100 + ".png"),
    ],
)
def test_export_name(source_name, suffix, expected):
    assert export_name(source_name, suffix, "png") == expected
