"""The usual waits at 64/16, beside the release's and PixelOE's legacy pipeline.

The machine's speed drifts, so the contestants take turns, and each figure is a median of ratios.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial

import numpy as np
from PIL import Image, ImageDraw
from skimage import data

import smalti
from smalti.library.inputs import to_palette
from smalti.studio.values import palette_json
from tests.benchmarks import peers
from tests.support.pictures import encoded

TURNS = 11
DROP = "await opening.openFile(new File([kept], 'picture'))"
RESIZE = "await engine.setOptions({ size: state.frame.width === 64 ? 63 : 64 })"
PALETTE = f"""await engine.edit("use_palette", {{
    palette: {json.dumps(palette_json(to_palette("pico-8")))} }})"""


def run(bench):
    whole = Image.fromarray(data.astronaut())
    # Her face is so small that it takes the scan for small faces. A portrait's does not.
    portrait = whole.resize(whole.size, Image.Resampling.LANCZOS, (80, 0, 380, 300))
    for name, photo in (("The astronaut", whole), ("Her head and shoulders", portrait)):
        bench.say(name)
        pixeloe = _clocked(partial(peers.pixeloe_legacy, photo, (64, 64), 16))
        native(bench, photo, pixeloe)
        with _pages(bench) as pages:
            load(bench, pages, encoded(photo, "JPEG", quality=90))
            times = race(bench, pages, DROP, pixeloe)
            report(bench, "From the drop to the result", times, release=1, peer=1.25)
            report(bench, "A change of setting", race(bench, pages, RESIZE, pixeloe), peer=0.7)
    with _pages(bench) as pages:
        load(bench, pages, _line_art())
        added = np.median(np.subtract(*race(bench, pages, RESIZE)))
        bench.report("Line art, more than the release", added, "s", at_most=0.1)
        for name, photo in (("portrait", portrait), ("cat", Image.fromarray(data.chelsea()))):
            load(bench, pages, encoded(photo, "JPEG", quality=90), PALETTE)
            times = race(bench, pages, RESIZE)
            report(bench, f"A change of setting in PICO-8, a {name}", times, release=1.3)


def _clocked(action):
    def seconds():
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    return seconds


def _in_turns(*contestants):
    """Seconds, (contestants, turns). The first two turns warm up."""
    return np.array([[each() for each in contestants] for _ in range(TURNS + 2)][2:]).T


@contextmanager
def _busy_cores():
    spinners = [
        subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count())
    ]
    try:
        yield
    finally:
        for each in spinners:
            each.kill()
            each.wait()


def native(bench, photo, pixeloe):
    library = _clocked(partial(smalti.pixelate, photo))
    ours, theirs = _in_turns(library, pixeloe)
    bench.report("The library, over PixelOE", np.median(ours / theirs), "times", at_most=0.4)
    with _busy_cores():
        ours, theirs = _in_turns(library, pixeloe)
    bench.report("The same on busy cores", np.median(ours / theirs), "times", at_most=1)

    photo.save(source := bench.out / "astronaut.jpg", quality=90)
    command = [sys.executable, "-m", "smalti", "pixelate", source, "-o", source.with_suffix(".png")]
    start = partial(subprocess.run, command, check=True, capture_output=True)
    # As when it is installed, Python has its bytecode.
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(bench.out / "bytecode")}
    environments = os.environ, bench.release.environment
    ours, released = _in_turns(*(_clocked(partial(start, env=x | cached)) for x in environments))
    bench.report("The command", np.median(ours), "s")
    bench.report("The same over the release's", np.median(ours / released), "times", at_most=0.5)


@contextmanager
def _pages(bench):
    with bench.studio() as ours, bench.studio(host=bench.release_host) as released:
        yield ours, released


def _timed(bench, studio, script):
    studio.page.bring_to_front()
    studio.page.wait_for_timeout(150)
    return bench.time_in_page(studio, script)["total"]


def load(bench, pages, picture, then=""):
    for studio in pages:
        bench.keep_in_page(studio, picture)
        _timed(bench, studio, f"{DROP}; {then}")


def race(bench, pages, script, *others):
    return _in_turns(*(partial(_timed, bench, studio, script) for studio in pages), *others)


def report(bench, name, times, release=None, peer=None):
    ratios = np.median(times[0] / times[1:], axis=1)
    bench.report(name, np.median(times[0]), "s")
    bench.report("  over the release's", ratios[0], "times", at_most=release)
    if peer:
        bench.report("  over PixelOE", ratios[1], "times", at_most=peer)


def _line_art():
    image = Image.new("RGB", (1600, 1600), "white")
    pen = ImageDraw.Draw(image)
    pen.ellipse((150, 150, 1450, 1450), "gold", "black", 18)
    for sides, color in enumerate(("tomato", "skyblue", "plum", "white"), 3):
        x, y = divmod(sides - 3, 2)
        pen.regular_polygon((560 + 480 * x, 560 + 480 * y, 210), sides, 10, color, "black", 14)
    return encoded(image.reduce(2))
