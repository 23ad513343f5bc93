import zipfile

import pytest

from smalti.errors import SmaltiError
from smalti.site.fetch import Pinned, Release, digest, fetch
from tests.support.static_host import StaticHost

DATA = b"pinned bytes"
FILE = Pinned(Release("carrier==1.0", mirror_setting="MIRROR"), digest(DATA), "inside/file.bin")


@pytest.fixture
def index(tmp_path, monkeypatch):
    """A folder that pip takes as its only index, beside an empty cache."""
    folder = tmp_path / "index"
    folder.mkdir()
    with zipfile.ZipFile(folder / "carrier-1.0-py3-none-any.whl", "w") as wheel:
        wheel.writestr(FILE.member, DATA)
        info = "carrier-1.0.dist-info"
        wheel.writestr(f"{info}/METADATA", "Metadata-Version: 2.1\nName: carrier\nVersion: 1.0\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")
    monkeypatch.setenv("SMALTI_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", folder.as_uri())
    return folder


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
    with pytest.raises(SmaltiError, match=r"^Could not download carrier==1\.0 .* run again\.$"):
        fetch([FILE])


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
        with pytest.raises(SmaltiError, match="Could not read"):
            fetch([FILE])
        host.faults = {}
        assert fetch([FILE]) == {FILE: DATA}
