"""`frames.json` as people edit it, and as their programs zip it again."""

import json
import unicodedata

import numpy as np
import pytest

from smalti import SmaltiError
from smalti.animation.timing import Tag, Timing
from smalti.formats.animation import archive
from smalti.formats.zips import write_zip
from tests.support.pictures import encoded

TEXT = json.dumps(
    {
        "format": "smalti-frames",
        "version": 1,
        "plays": 2,
        "frames": [{"file": "été.png", "duration": 120}, {"file": "a.png", "duration": 80}],
        "tags": [{"name": "walk", "first": 0, "last": 1, "direction": "reverse", "plays": 0}],
    },
    ensure_ascii=False,
)
TIMING = Timing((120, 80), 2, tags=(Tag("walk", 0, 1, "reverse"),))


def timing_of(manifest, folder="", form="NFC"):
    picture = encoded(np.zeros((2, 2, 3), np.uint8))
    files = {"frames.json": manifest, "été.png": picture, "a.png": picture}
    named = ((unicodedata.normalize(form, folder + name), data) for name, data in files.items())
    return archive.read(write_zip(named), "walk.zip").timing


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("120", "120.0"),
        ("120", '"120"'),
        ('"plays": 0', '"plays": null'),
        ('"plays": 0', '"color": "#000000"'),
        ("reverse", "Reverse"),
        ("été", unicodedata.normalize("NFD", "été")),
    ],
)
def test_other_spellings_mean_the_same(old, new):
    assert timing_of(TEXT.replace(old, new).encode()) == TIMING


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_editor_may_save_it(encoding):
    assert timing_of(TEXT.encode(encoding)) == TIMING


def test_a_folder_that_a_mac_zipped_keeps_its_timing():
    assert timing_of(TEXT.encode(), "walk/", "NFD") == TIMING


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("80}", "80},", "line 1 is not valid JSON"),
        ("80", '"n/a"', '"duration" of frame 2 is "n/a"'),
        ("80", "NaN", '"duration" of frame 2 is NaN'),
        ("a.png", "b.png", "it lists b.png, which the zip lacks"),
        ('"last": 1', '"last": 2', '"last" of tag 1 is 2. Write a whole number from 0 to 1'),
        ('"first": 0', '"from": 0', '"first" of tag 1 is missing'),
        ('"walk"', "null", '"name" of tag 1 is null'),
        ("reverse", "back", "one of forward, reverse"),
        ('"tags": [', '"tags": ["walk", ', '"tags" must be a list such as'),
        ('"plays": 2', '"set": "false"', "Write true or false"),
    ],
)
def test_a_fault_is_named(old, new, cause):
    with pytest.raises(SmaltiError, match=f"frames.json in walk.zip: .*{cause}"):
        timing_of(TEXT.replace(old, new).encode())
