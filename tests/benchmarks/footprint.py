"""Start-up, download size, memory, and how time and memory grow with the job."""

import gzip
import statistics
import tracemalloc
from functools import partial

import numpy as np
from PIL import Image
from skimage import data

import smalti
from build import find_chrome
from tests.benchmarks.speed import large_jpeg
from tests.browser.studio import Studio

NOTE_TIMES = """globalThis.times = {};
new MutationObserver(() => {
    if (document.querySelector("#download button")) times.controls ??= performance.now() / 1000;
    if (document.body?.dataset.engine === "ready") times.engine ??= performance.now() / 1000;
}).observe(document, { subtree: true, childList: true, attributes: true })"""
HEAP = """async () => {
    const { startPython } = (await import(location))["engine/runtime.js"];
    return (await startPython())._module.HEAPU8.length / 1e6;
}"""
CONVERSIONS = """for (let turn = 0; turn < 100; turn++) {
    await engine.setOptions({ size: 60 + (turn % 8) });
    await engine.settled();
}"""
STROKES = """for (let turn = 0; turn < 500; turn++) {
    const [x, y] = [(turn * 7 + argument) % 50, turn % 40];
    if (turn % 10) await engine.edit("pin", { cells: [[x, y], [x + 1, y]], places: [turn % 4] });
    else await engine.edit("stroke", { layer: "importance", points: [[x / 50, y / 40, 1]],
        radius: 0.05, softness: 0.5, value: (turn / 10) % 2 });
    await engine.settled();
}"""


def run(bench):
    photo = Image.fromarray(data.astronaut())
    first_visit(bench)
    returning_visit(bench)
    memory(bench, photo)
    growth(bench, photo)


def first_visit(bench):
    def visit(host):
        host.sent.clear()
        page = browser.new_page()
        page.wait_for_timeout(1000)  # for the browser's own start
        page.add_init_script(NOTE_TIMES)
        Studio(page, host.url).open()
        times, sent = page.evaluate("times"), set(host.sent)
        page.close()
        files = (host.folder / (path or "index.html") for path in sent)
        size = sum(len(gzip.compress(path.read_bytes())) for path in files)
        return times["controls"], times["engine"], size

    with bench.playwright.chromium.launch(executable_path=find_chrome()) as browser:
        visits = [[visit(host) for host in (bench.host, bench.release_host)] for _ in range(5)]
    (controls, engine, size), (_, released, _) = np.median(visits, axis=0)
    bench.report("First visit, controls and samples", controls, "s", at_most=0.3)
    bench.report("First visit, engine ready", engine, "s")
    bench.report("The same over the release's", engine / released, "times", at_most=0.5)
    bench.report("First visit, gzipped, until the first result", size / 1e6, "MB", at_most=10.8)


def returning_visit(bench):
    times = []
    for _ in range(5):
        with bench.studio(NOTE_TIMES) as studio:
            times.append(studio.page.evaluate("times.engine"))
            studio.page.wait_for_timeout(1000)
    bench.report("Returning visit, engine ready", statistics.median(times), "s", at_most=1.5)


def memory(bench, photo):
    with bench.studio() as studio:
        (worker,) = studio.page.workers
        studio.open("large.jpg", large_jpeg(photo))
        bench.report("Worker's heap, 12 megapixels", worker.evaluate(HEAP), "MB", at_most=300)
        for label, script in {"100 conversions": CONVERSIONS, "500 strokes": STROKES}.items():
            bench.time_in_page(studio, script, 0)
            before = worker.evaluate(HEAP)
            bench.report(f"Worker's heap after {label}", before, "MB", at_most=300)
            bench.time_in_page(studio, script, 1)
            bench.report(
                "Worker's heap after as many again", worker.evaluate(HEAP), "MB", at_most=before
            )
        studio.open("huge.jpg", large_jpeg(photo, (8000, 6000)))
        bench.report("Worker's heap after 48 megapixels too", worker.evaluate(HEAP), "MB")


def growth(bench, photo):
    usual, tenfold = (large_jpeg(photo, size) for size in ((2000, 1500), (6325, 4743)))
    jobs = {
        "source, 3 to 30 megapixels": (
            partial(smalti.pixelate, usual),
            partial(smalti.pixelate, tenfold),
            10,
        ),
        "output area, 64² to 202²": (
            partial(smalti.pixelate, photo, 64),
            partial(smalti.pixelate, photo, 202),
            10,
        ),
        "output side, 51 to 510": (
            partial(smalti.pixelate, photo, 51),
            partial(smalti.pixelate, photo, 510),
            100,
        ),
    }
    for label, (small, large, factor) in jobs.items():
        seconds = bench.seconds(large, 3) / bench.seconds(small, 3)
        bench.report(f"Native time, {label}", seconds, "times", at_most=factor)
        bench.report(
            f"Native peak of arrays, {label}", peak(large) / peak(small), "times", at_most=factor
        )


def peak(action):
    tracemalloc.start()
    action()
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most
