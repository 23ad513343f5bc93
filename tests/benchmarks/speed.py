"""Pixel art's speed, natively and on the page, beside the peers."""

import io
import statistics
from functools import partial

import numpy as np
from PIL import Image
from skimage import data

import smalti
from tests.benchmarks import peers
from tests.benchmarks.waits import PALETTE
from tests.support.pictures import encoded

JOBS = {(128, 32): 0.5, (256, 64): 1.5, (512, 256): 8}  # size and colours: seconds at most
REPEATS = 7

STROKE = """await engine.edit("pin", {
    cells: Array.from({ length: 10 }, (_, x) => [20 + x, 10 + argument]), places: [argument] })"""
PAINT = """await engine.edit("stroke", { layer: "importance", radius: 0.06, softness: 0.6, value: 1,
    points: [[0.1 + argument / 10, 0.6, 1], [0.2 + argument / 10, 0.8, 1]] })"""
LOCK = """await engine.edit("set_color", {
    place: argument, color: [argument * 30, 99, 9], locked: true })"""
# The edit's own echo, and the old picture, are no first frame.
ITERATED = "!state.frame.pending && state.frame.width > 8"
# From a change in the middle of a long run until the next run has begun.
RESTART = """
const engine = modules["engine/connection.js"];
await engine.setOptions({ size: 512, colors: 256 - argument });
await new Promise((resolve) => setTimeout(resolve, 150 + 190 * argument));
const start = performance.now();
await engine.setOptions({ size: 64, colors: 16 });
const seconds = (performance.now() - start) / 1000;
await engine.settled();
return seconds;
"""
WATCH_TASKS = """globalThis.longTasks = [];
new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((each) => each.duration)))
    .observe({ type: "longtask" })"""


def run(bench):
    photo = Image.fromarray(data.astronaut())
    legacy = native(bench, photo)
    with bench.studio() as studio:
        studio.open("astronaut.png", encoded(photo))
        studio.page.evaluate(WATCH_TASKS)
        converting(bench, studio, legacy)
        steering(bench, studio)
        held_large_job(bench, studio)
        opening(bench, studio, photo)
        cutting(bench, studio)
        tasks = studio.page.evaluate("longTasks")
        bench.report(f"Main thread, tasks over 50 ms {tasks[:9]}", len(tasks), at_most=0)


def native(bench, photo):
    legacy = bench.seconds(partial(peers.pixeloe_legacy, photo, (64, 64), 16), REPEATS)
    bench.report("Native, 64/16, PixelOE's legacy pipeline", legacy, "s")
    torch = bench.seconds(partial(peers.pixeloe_torch, photo, (64, 64), 16), REPEATS)
    bench.report("Native, 64/16, PixelOE on PyTorch", torch, "s")
    floor = bench.seconds(partial(peers.lanczos_imagequant, photo, (64, 64), 16), REPEATS)
    bench.report("Native, 64/16, Lanczos + imagequant", floor, "s")
    whole = bench.seconds(partial(smalti.pixelate, photo), REPEATS)
    bench.report("Native, 64/16, finding the focus too", whole, "s", at_most=0.12)
    other = smalti.pixelate(photo, 60)  # it keeps the focus, and nothing else that is of use
    sizes = iter([64, 63] * REPEATS)
    known = bench.seconds(lambda: other.iterate(size=next(sizes)), REPEATS)
    bench.report("Native, 64/16, focus known", known, "s", at_most=legacy / 3)
    return legacy


def timed(bench, studio, script, before=None, repeats=REPEATS):
    """The median seconds until the first frame and until the end. `argument` counts the turns."""
    times = []
    for turn in range(repeats):
        if before:
            bench.time_in_page(studio, before)
        studio.page.wait_for_timeout(150)
        times.append(bench.time_in_page(studio, script, turn, ITERATED))
    first = statistics.median(each["frames"][0] for each in times)
    return first, statistics.median(each["total"] for each in times)


def converting(bench, studio, legacy):
    def convert(options, repeats=REPEATS):
        small = "await engine.setOptions({ size: 8, colors: 4, method: 'abstraction' })"
        return timed(bench, studio, f"await engine.setOptions({options})", small, repeats)

    total = convert({"size": 64, "colors": 16})[1]
    bench.report("Browser, 64/16, focus known", total, "s", at_most=min(0.3, legacy))
    total = convert({"size": 64, "colors": 16, "method": "features"})[1]
    bench.report("Browser, 64/16, feature clusters", total, "s", at_most=0.5)
    for (size, colors), target in JOBS.items():
        first, total = convert({"size": size, "colors": colors}, 3)
        bench.report(f"Browser, {size}/{colors}, first frame", first, "s", at_most=0.15)
        bench.report(f"Browser, {size}/{colors}", total, "s", at_most=target)
    worst = max(studio.evaluate(RESTART, turn) for turn in range(REPEATS))
    bench.report("Browser, slowest restart during 512/256", worst, "s", at_most=0.1)


def steering(bench, studio):
    for label, script in {
        "pencil stroke": STROKE,
        "locked colour": LOCK,
        "importance": PAINT,
    }.items():
        first, total = timed(bench, studio, script)
        bench.report(f"Browser, 64/16, {label}, first frame", first, "s", at_most=0.05)
        bench.report(f"Browser, 64/16, {label}, settled", total, "s", at_most=0.2)
    studio.click("Pencil").drag(*(studio.cell(x, x * 7 % 64) for x in range(64)))
    studio.click("Importance brush").drag(
        *(studio.point("source", x / 64, x % 9 / 9) for x in range(1, 64))
    )


def held_large_job(bench, studio):
    """With the pins that `steering` left, and in a fixed palette."""
    bench.time_in_page(studio, PALETTE)
    small, large = (f"await engine.setOptions({{ size: {size} }})" for size in (64, 256))
    first = timed(bench, studio, large, small, 3)[0]
    bench.report("Browser, 256 in PICO-8 with pins, first frame", first, "s", at_most=0.15)
    bench.time_in_page(studio, f"{small}; await engine.edit('use_palette', {{ palette: null }})")


def large_jpeg(photo, size=(4000, 3000)):
    """With grain, so that it is as heavy as a camera's."""
    grain = np.random.default_rng(0).integers(-6, 7, (*size[::-1], 1), np.int16)
    buffer = io.BytesIO()
    pixels = (np.asarray(photo.resize(size)) + grain).clip(0, 255).astype(np.uint8)
    Image.fromarray(pixels).save(buffer, "JPEG", quality=90)
    return buffer.getvalue()


def opening(bench, studio, photo):
    def drop(jpeg):
        bench.keep_in_page(studio, jpeg)
        return timed(bench, studio, "await opening.openFile(new File([kept], 'a.jpg'))", repeats=5)

    first, small = drop(encoded(photo, "JPEG", quality=90))
    bench.report("Browser, 512×512 JPEG, drop to first frame", first, "s")
    bench.report("Browser, 512×512 JPEG, drop to result", small, "s")
    bench.report(
        "Browser, 12 megapixels, more than that",
        drop(large_jpeg(photo))[1] - small,
        "s",
        at_most=0.3,
    )
    bench.time_in_page(studio, "await engine.setOptions({ focus: false })")
    plain = drop(encoded(photo, "JPEG", quality=90))[1]
    bench.report("Browser, what focus adds to a new picture", small - plain, "s", at_most=0.5)


def cutting(bench, studio):
    def remove(wanted):
        return f"await engine.edit('adjust', {{ values: {{ remove_background: {wanted} }} }})"

    bench.keep_in_page(studio, encoded(Image.fromarray(data.coffee()), "JPEG", quality=90))
    afresh = f"await opening.openFile(new File([kept], 'a.jpg')); {remove('false')}"
    first = timed(bench, studio, remove("true"), afresh, 3)[1]
    bench.report("Browser, first cut and its result", first, "s", at_most=1)
    again = timed(bench, studio, PAINT.replace("importance", "hints"), repeats=3)[1]
    bench.report("Browser, corrected cut and its result", again, "s", at_most=0.3)
