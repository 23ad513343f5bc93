"""The licences are those of the very releases that the runtime is built from."""

import io
import re
import zipfile

import pytest

from smalti.site.fetch import fetch
from smalti.site.notices import notices_page
from smalti.site.pins import BUNDLES, CORE


@pytest.fixture(scope="module")
def runtime():
    """Pyodide's files and Pillow's compiled core, joined."""
    (pillow,) = (wheel for wheel in BUNDLES[0].wheels if wheel.name.startswith("pillow"))
    files = fetch([*CORE, pillow])
    with zipfile.ZipFile(io.BytesIO(files.pop(pillow))) as wheel:
        core = next(name for name in wheel.namelist() if name.startswith("PIL/_imaging."))
        return b"".join([*files.values(), wheel.read(core)])


@pytest.mark.parametrize(
    ("built_in", "credit"),
    [
        (rb"deflate [\d.]+ Copyright ([\d-]+)", "{} Jean-loup Gailly"),
        (rb"(1\.0\.\d+), \d+-\w+-20", "libbzip2 version {}"),
        (rb"Copyright \(C\) (\d+), Thomas G", "{}, Thomas G. Lane"),
        (rb"\0(5\.2\.\d+)\0", "liblzma {}"),
        (rb"(MiniLZ4)", "<h2>{}</h2>"),
        (rb"parseV8OrIE()", "Eric Wendelin"),
    ],
)
def test_what_the_runtime_says_of_itself_is_credited(runtime, built_in, credit):
    assert credit.format(re.search(built_in, runtime)[1].decode()) in notices_page([])
