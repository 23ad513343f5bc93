"""Settings for all tests. They apply inside Pyodide too."""

import gc
import sys
from collections import Counter
from pathlib import Path

from hypothesis import HealthCheck, is_hypothesis_test, settings

BROWSER_TESTS = Path(__file__).parent / "browser"
# The longest file goes first. Meanwhile, another process records the head start for both.
FIRST = BROWSER_TESTS / "test_engine_in_pyodide.py"

# The same cases on every run, however slow the machine.
settings.register_profile(
    "smalti",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("smalti")

# At the usual 700, looking for cycles takes a tenth of the engine's tests.
gc.set_threshold(50_000)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run the quick tests of every area")


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: item.path != FIRST)
    if sys.platform == "emscripten":
        _thin_out_examples(items)
        _thin_out_cases(config, items)
    if config.getoption("quick"):
        first_cases = {}
        for item in filter(_is_quick, items):
            first_cases.setdefault(item.nodeid.partition("[")[0], item)
        chosen = set(first_cases.values())
        config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
        items[:] = first_cases.values()


def pytest_collection_finish():
    gc.freeze()  # The modules and the tests stay to the end, so no collection need visit them.


def _thin_out_examples(items):
    """The native run tries every example. Pyodide repeats a third, to find what differs there."""
    tests = {getattr(item.obj, "__func__", item.obj) for item in items}
    holders = [(test, "_hypothesis_internal_use_settings") for test in tests]
    holders += [(machine, "settings") for machine in {item.cls for item in items}]
    for holder, name in holders:
        if isinstance(own := getattr(holder, name, None), settings):
            count = max(own.max_examples // 3, min(own.max_examples, 8))
            setattr(holder, name, settings(own, max_examples=count))


def _thin_out_cases(config, items):
    """The same for the cases of a test. Those of formats are quick, and Pillow differs there."""
    seen, kept = Counter(), []
    for item in items:
        function = item.nodeid.partition("[")[0]
        if seen[function] % 3 == 0 or "formats" in item.path.parts:
            kept.append(item)
        seen[function] += 1
    config.hook.pytest_deselected(items=list(set(items) - set(kept)))
    items[:] = kept


def _is_quick(item):
    if item.path.is_relative_to(BROWSER_TESTS):
        return item.get_closest_marker("quick") is not None
    return not (item.get_closest_marker("slow") or is_hypothesis_test(item.obj))
