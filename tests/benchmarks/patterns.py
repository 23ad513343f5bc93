"""Patterns: how long the page takes to write a large PDF."""

import statistics

from skimage import data

from tests.support.pictures import encoded

EXPORT = """const start = performance.now();
await modules["engine/connection.js"].request("export", { format: "pdf", settings: {} });
return (performance.now() - start) / 1000;"""


def run(bench):
    with bench.studio() as studio:
        studio.open("astronaut.png", encoded(data.astronaut()))
        studio.set("craft", "cross-stitch").set("colors", 40).set("size", 200)
        first, *later = (studio.evaluate(EXPORT) for _ in range(4))
        bench.report("Browser, PDF of 200×200 in 40 colours, the first", first, "s", at_most=3)
        bench.report("Browser, the same again", statistics.median(later), "s", at_most=3)
