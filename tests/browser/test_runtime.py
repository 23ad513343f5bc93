"""Starting Python in the worker: plainly, from a snapshot, and when things break."""

import time

from tests.support.probe import call, value

USE_NUMPY_AND_PILLOW = """
import io, numpy, PIL.Image, smalti
assert round(numpy.linalg.det([[1, 2], [3, 4]])) == -2
file = io.BytesIO()
PIL.Image.fromarray(numpy.arange(6, dtype="uint8").reshape(2, 3)).save(file, "PNG")
int(numpy.fft.fft(numpy.asarray(PIL.Image.open(file)).ravel())[0].real)
"""
USE_SCIPY = """
import scipy.linalg, scipy.ndimage, scipy.sparse.csgraph, scipy.spatial
assert round(scipy.linalg.det([[1, 2], [3, 4]])) == -2
assert len(scipy.spatial.Delaunay([[0, 0], [2, 0], [0, 1], [3, 3]]).simplices) == 2
int(scipy.ndimage.label([1, 0, 1, 1, 0, 1])[1])
"""
HAS_BYTECODE = "import {0}; {0}.__file__.endswith('.pyc')"
DAMAGE_EVERY_KEPT_FILE = """async () => {
    for (const name of await caches.keys()) {
        const cache = await caches.open(name);
        for (const request of await cache.keys()) {
            const response = await cache.match(request);
            const bytes = new Uint8Array(await response.arrayBuffer());
            bytes[bytes.length >> 1] ^= 1;
            await cache.put(request, new Response(bytes, response));
        }
    }
}"""


def wait_for_head_start(page, name):
    deadline = time.monotonic() + 240
    while not value(page, "hasHeadStart", name):
        assert time.monotonic() < deadline, f"No head start was made for {name}"
        page.wait_for_timeout(500)


def test_a_broken_download_is_explained_and_can_be_retried(page, probe_server):
    page.goto(probe_server.url)
    message = "Could not download the engine. Check your connection and try again."
    for part, fault in [
        (".wasm", lambda data: data[: len(data) // 2]),
        ("runtime/pyodide.asm-", lambda data: data[:100]),
        (".wasm", lambda data: data[:-1] + bytes([data[-1] ^ 1])),
    ]:
        probe_server.faults = {part: fault}
        assert call(page, "start")["error"] == message
    probe_server.faults = {}

    answer = call(page, "start")
    assert answer["value"] == {"fromSnapshot": False}
    fractions = [fraction for fraction, _ in answer["progress"]]
    assert fractions == sorted(fractions)
    assert 0 < fractions[0] < fractions[-1] == 1
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15
    assert not any("scipy" in path for path in probe_server.sent)


def test_scipy_fails_clearly_offline_and_loads_once_online(page, probe_server):
    page.goto(probe_server.url)
    value(page, "start")
    probe_server.stop()
    assert "Check your connection" in call(page, "load", "scipy")["error"]
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15

    probe_server.start()
    assert len(call(page, "load", "scipy")["progress"]) > 2
    assert call(page, "load", "scipy")["progress"] == []
    assert value(page, "python", USE_SCIPY) == 3
    assert sum("scipy" in path for path in probe_server.sent) == 1


def test_a_returning_visit_uses_the_snapshot_and_survives_a_broken_one(page, probe_server):
    page.goto(probe_server.url)
    value(page, "load", "scipy")
    assert not value(page, "python", HAS_BYTECODE.format("scipy"))
    wait_for_head_start(page, "scipy")
    wait_for_head_start(page, "snapshot")

    draws = set()
    for _ in range(2):
        page.reload()
        assert value(page, "start") == {"fromSnapshot": True}
        draws.add(value(page, "python", "import random; random.random()"))
    assert len(draws) == 2
    assert value(page, "python", "import sys; 'smalti.studio.worker' in sys.modules")
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15
    value(page, "load", "scipy")
    assert value(page, "python", USE_SCIPY) == 3
    for module in ("numpy.fft", "PIL.TgaImagePlugin", "scipy.ndimage"):
        assert value(page, "python", HAS_BYTECODE.format(module))
    assert sum(path.endswith(".wasm") for path in probe_server.sent) == 1

    assert value(page, "python", "import numpy.polynomial as p; int(p.Polynomial([1, 2])(3))") == 7

    for part in ("header", "layout"):
        value(page, "spoilSnapshot", part)
        page.reload()
        assert value(page, "start") == {"fromSnapshot": False}
        assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15
        wait_for_head_start(page, "snapshot")

    page.evaluate(DAMAGE_EVERY_KEPT_FILE)
    page.reload()
    assert value(page, "start") == {"fromSnapshot": False}
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15


def test_a_start_without_memory_is_explained_and_can_be_retried(page, probe_server):
    page.goto(probe_server.url)
    value(page, "refuseNextMemory")
    assert call(page, "start")["error"].startswith("The engine could not start. Close other tabs")
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15


def test_it_starts_when_storage_is_full(page, probe_server):
    page.goto(probe_server.url)
    quota = {"origin": page.evaluate("location.origin"), "quotaSize": 1000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    page.evaluate("probe.keepOffline()")
    assert value(page, "python", USE_NUMPY_AND_PILLOW) == 15
    assert page.locator("body[data-ready]").count() == 0
