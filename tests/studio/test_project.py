import io
import json
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smalti
from smalti.studio.project import read_project
from tests.support.pictures import decoded

SAMPLES = Path(__file__).parents[1] / "samples"
pytestmark = pytest.mark.native  # the samples are not copied into Pyodide


def sample():
    return (SAMPLES / "pixel-v1.smalti").read_bytes()


def rewritten(change=lambda manifest: None, **parts):
    with zipfile.ZipFile(io.BytesIO(sample())) as file:
        contents = {name: file.read(name) for name in file.namelist()}
    manifest = json.loads(contents["project.json"])
    change(manifest)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, data in {**contents, "project.json": json.dumps(manifest), **parts}.items():
            file.writestr(name, data)
    return buffer.getvalue()


def test_version_1_opens_pixel_for_pixel_and_can_be_worked_on():
    art = smalti.load(SAMPLES / "pixel-v1.smalti")
    assert np.array_equal(art.to_image(), decoded((SAMPLES / "pixel-v1.png").read_bytes()))
    assert art.iterate(size=48).to_image().getpixel((2, 2)) == (255, 0, 255, 255)
    document = read_project(sample())
    assert document.source.name == "scène <1>.png"
    assert set(document.layers) == {"importance", "dither"}
    assert (document.framing.turns, document.adjustments.warmth) == (1, 0.2)


@pytest.mark.parametrize(
    "change",
    [
        lambda manifest: manifest.update(version=2),
        lambda manifest: manifest["works"].update(fresco={}),
        lambda manifest: manifest["works"]["pixel"]["options"].update(sparkle=1),
    ],
)
def test_a_newer_project_says_so(change):
    with pytest.raises(smalti.SmaltiError, match="newer Smalti"):
        read_project(rewritten(change))


def test_a_project_that_unpacks_too_large_is_refused_from_its_directory():
    data = bytearray(rewritten(padding=b"0"))
    entry = data.rindex(b"PK\x01\x02")
    data[entry + 24 : entry + 28] = (500_000_000).to_bytes(4, "little")
    with pytest.raises(smalti.SmaltiError, match="limit of 400 MB"):
        read_project(bytes(data))


@pytest.mark.parametrize(
    "part", ["source", "pixel/indices", "pixel/pins-0", "layers/importance", "project.json"]
)
@pytest.mark.parametrize("junk", [b"", b"\x7f" * 48, b"[" * 100_000])
def test_a_damaged_part_says_so(part, junk):
    with pytest.raises(smalti.SmaltiError, match="damaged"):
        read_project(rewritten(**{part: junk}))


@given(st.integers(0), st.integers(0, 255), st.booleans())
def test_any_changed_byte_or_cut_gives_a_document_or_our_error(place, value, cut):
    data = bytearray(sample())
    data[place * 7919 % len(data)] = value
    with suppress(smalti.SmaltiError):
        assert read_project(bytes(data[: place % len(data)] if cut else data)).style == "pixel"


@settings(max_examples=250)
@given(st.data(), st.sampled_from([None, -1, 10**9, 1.5, float("nan"), "x", [], [[]], {}, True]))
def test_any_wrong_value_gives_a_working_document_or_our_error(data, junk):
    def spoil(node):
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if node[key] and isinstance(node[key], dict | list) and data.draw(st.integers(0, 9)):
            spoil(node[key])
        else:
            node[key] = junk

    with suppress(smalti.SmaltiError):
        assert smalti.load(rewritten(spoil)).pin([(0, 0)], 0).iterate().indices[0, 0] == 0
