"""The engine's own unit tests, run inside real Pyodide."""

import json
import zipfile
from pathlib import Path

import pytest

from smalti.on_demand import FILES
from smalti.site.pins import Bundle, pure_wheel
from tests.support.probe import build_probe, value
from tests.support.static_host import StaticHost

TESTS = Path(__file__).parents[1]
NOT_ENGINE = {"benchmarks", "browser", "cli", "library", "site", "support"}
FOLDERS = sorted(
    folder.name
    for folder in TESTS.iterdir()
    if folder.name not in NOT_ENGINE and any(folder.rglob("test_*.py"))
)
# Skipping must not empty the run: in each folder, this share of the test functions has to pass.
LEAST_SHARE = 0.25

# Later releases of Hypothesis are not pure Python.
WHEELS = {
    "hypothesis==6.151.14": "0c27a1e1092752d8c424b7f1caeb6ecfbed9af87914f510b59c1be69945e85a5",
    "iniconfig==2.3.1": "9121e2c1fdb355232495be3194c8dfe87ccc2d5dee45947b78e68f499790d7a7",
    "packaging==26.4": "81383611a09c1bc0b08b76e0fd5829d7c6824c65b27a6aee339da133f4233ea2",
    "pluggy==1.7.0": "7dd7b0d8832ba3cb632c306926ded123429211b83641b35dc5c41ad2d34f9bec",
    "pygments==2.21.0": "2363c69b61c4a97c838da3b130dcd6468f4848992b21a82f2a63ec34377137d9",
    "pytest==9.2.0": "07acdcf88ec174f907dc01af70bf52d49b014bbab03faeeade31c96b18c2e588",
    "sortedcontainers==2.4.0": "a163dcaede0f1c021485e957a39245190e74249897e2ae4b2aa38595db237ee0",
}
TEST_TOOLS = Bundle("pytest", "pytest", tuple(map(pure_wheel, WHEELS, WHEELS.values())), ())

RUN_PYTEST = """
import contextlib, io, json, os, pytest

passed = set()

class Counter:
    def pytest_runtest_logreport(self, report):
        if report.when == "call" and report.passed:
            passed.add(report.nodeid.partition("[")[0])

os.chdir("/project")
log = io.StringIO()
options = ["-q", "--tb=short", "--capture=sys", "-p", "no:faulthandler", "-p", "no:cacheprovider"]
# Rewriting the assertions is slow here. The local variables tell as much.
options += ["--continue-on-collection-errors", "--assert=plain", "--showlocals"]
with contextlib.redirect_stdout(log), contextlib.redirect_stderr(log):
    status = pytest.main([*options, "-m", "not native", "tests/{}"], [Counter()])
json.dumps([int(status), len(passed), log.getvalue()])
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory, open_empty_context):
    """One interpreter for all folders, since importing the test tools takes longer than most."""
    site = build_probe(tmp_path_factory.mktemp("engine"), extra_bundles=[TEST_TOOLS])
    samples = TESTS.parent / "web" / "samples"
    with zipfile.ZipFile(site / "tests.zip", "w") as archive:
        for path in [TESTS.parent / "pyproject.toml", *TESTS.rglob("*"), *samples.iterdir()]:
            if "__pycache__" not in path.parts:
                archive.write(path, path.relative_to(TESTS.parent))
    with StaticHost(site) as host, open_empty_context() as context:
        # There is no next visit, and its head start would compile all of SciPy on the other core.
        host.faults["head-start-worker"] = lambda script: b" " * len(script)
        page = context.new_page()
        page.goto(host.url)
        for bundle in ("pytest", "scipy", *FILES):
            value(page, "load", bundle)
        value(page, "unzip", host.url + "tests.zip", "/project")
        yield lambda code: value(page, "python", code)


def test_the_engine_has_tests():
    assert {"focus", "formats", "imaging", "pixel", "studio"} <= set(FOLDERS)


@pytest.mark.parametrize("folder", FOLDERS)
def test_unit_tests_pass_in_pyodide(python, folder):
    status, passed, log = json.loads(python(RUN_PYTEST.format(folder)))
    print(log)
    assert status == 0, "See pytest's own report, in the captured output."
    modules = (TESTS / folder).rglob("test_*.py")
    written = sum(module.read_bytes().count(b"def test_") for module in modules)
    assert passed >= LEAST_SHARE * written, f"Only {passed} of {written} test functions ran."
