import zipfile

import pytest

from smalti.errors import SmaltiError
from smalti.site.fetch import Pinned, Release, digest, fetch
from smalti.site.models import WEIGHTS, ensure_models
from tests.support.static_host import StaticHost

DATA = b"pinned bytes"
FILE = Pinned(Release("carrier==1.0", mirror_setting="MIRROR"), digest(DATA), "inside/file.bin")


def publish(folder, version, files):
    with zipfile.ZipFile(folder / f"carrier-{version}-py3-none-any.whl", "w") as wheel:
        for name, data in files.items():
            wheel.writestr(name, data)
        info, metadata = f"carrier-{version}.dist-info", f"Name: carrier\nVersion: {version}\n"
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\n{metadata}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")


@pytest.fixture
def index(tmp_path, monkeypatch):
    """A folder that pip takes as its only index, beside an empty cache."""
    folder = tmp_path / "index"
    folder.mkdir()
    publish(folder, "1.0", {FILE.member: DATA})
    monkeypatch.setenv("SMALTI_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", folder.as_uri())
    return folder


@pytest.mark.slow
def test_pip_fetches_once_and_damage_heals(index, tmp_path, monkeypatch):
    leftover = tmp_path / "cache/incoming/carrier==1.0/carrier-1.0-py3-none-any.whl"
    leftover.parent.mkdir(parents=True)
    leftover.write_bytes(b"interrupted")
    assert fetch([FILE]) == {FILE: DATA}

    (cached,) = (tmp_path / "cache/files").iterdir()
    cached.write_bytes(DATA[:4])
    with monkeypatch.context() as without_pip:
        without_pip.setattr("importlib.util.find_spec", lambda name: None)
        assert fetch([FILE]) == {FILE: DATA}

    next(index.iterdir()).unlink()
    assert fetch([FILE]) == {FILE: DATA}
    cached.unlink()
    with pytest.raises(SmaltiError, match=r"^Could not get file\.bin from carrier==1\.0 .* MIRROR"):
        fetch([FILE])


@pytest.mark.slow
def test_other_releases_and_then_the_maker_stand_in_for_a_removed_release(index, tmp_path):
    publish(index, "0.8", {"a.bin": b"a", "b.bin": b"changed"})
    (tmp_path / "maker").mkdir()
    release = Release("carrier==0.9", mirror_setting="MIRROR", other_versions=("0.8",))
    with StaticHost(tmp_path / "maker") as maker:
        a, b = (
            Pinned(release, digest(name.encode()), f"{name}.bin", f"{maker.url}{name}.bin")
            for name in "ab"
        )
        with pytest.raises(SmaltiError, match=r"^Could not get b\.bin from any .* set MIRROR to"):
            fetch([a, b])
        (maker.folder / "b.bin").write_bytes(b"b")
        assert fetch([a, b]) == {a: b"a", b: b"b"}
        assert "a.bin" not in maker.sent


def test_the_models_come_from_their_mirror(index, tmp_path, monkeypatch):
    with StaticHost(WEIGHTS) as mirror:
        monkeypatch.setenv("SMALTI_MODELS", mirror.url)
        ensure_models(tmp_path / "weights")
    assert len(list((tmp_path / "weights").glob("*.tflite"))) == len(mirror.sent) == 3


def test_a_named_folder_is_used_and_checked(index, monkeypatch):
    monkeypatch.setenv("MIRROR", str(index))
    with pytest.raises(SmaltiError, match="Check MIRROR"):
        fetch([FILE])
    (index / FILE.name).write_bytes(b"something else")
    with pytest.raises(SmaltiError, match="SHA-256 differs"):
        fetch([FILE])
    (index / FILE.name).write_bytes(DATA)
    assert fetch([FILE]) == {FILE: DATA}


def test_a_named_url_is_used_and_a_cut_download_heals(index, monkeypatch):
    (index / FILE.name).write_bytes(DATA)
    with StaticHost(index) as host:
        monkeypatch.setenv("MIRROR", host.url)
        host.faults = {FILE.name: lambda data: data[:3]}
        with pytest.raises(SmaltiError, match="Check MIRROR"):
            fetch([FILE])
        host.faults = {}
        assert fetch([FILE]) == {FILE: DATA}
