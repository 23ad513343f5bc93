"""Animations: frames a second in the browser, stillness, and cost at ten times the frames."""

import base64
import time
import tracemalloc

import numpy as np
from PIL import Image, ImageOps

import smalti
from smalti.library.animation import animate
from tests.animation.clips import movie, rolling, stillness
from tests.support.pictures import encoded

SIDE = 384
FRAMES = 30

_LOAD = (
    """window.clip = new File([Uint8Array.from(atob(argument), (c) => c.charCodeAt(0))], "a.gif")"""
)


def run(bench):
    grounds = {
        name: np.asarray(ImageOps.fit(photo, (SIDE, SIDE)))
        for name, photo in list(bench.photos.items())[:6]
    }
    _stillness(bench, grounds)
    _growth(bench, next(iter(grounds.values())))
    _browser(bench, next(iter(grounds.values())))


def _stillness(bench, grounds):
    """Of the pixels that the ball is not in, on the worst photo."""
    cases = {
        "noise 3": (3, lambda frames: frames, {}),
        "noise 12": (12, lambda frames: frames, {}),
        "noise 6, JPEG 60": (
            6,
            lambda frames: [encoded(f, "JPEG", quality=60) for f in frames],
            {},
        ),
        "noise 3, GIF": (3, lambda frames: movie(frames, "GIF"), {}),
        "noise 6, GIF": (6, lambda frames: movie(frames, "GIF"), {}),
        "noise 6, Floyd–Steinberg": (6, lambda frames: frames, {"dither": "floyd-steinberg"}),
    }
    rows = []
    for label, (noise, pack, options) in cases.items():
        shares = []
        for ground in grounds.values():
            frames, covered = rolling(ground, 12, noise)
            clip = animate(pack(frames), fps=10, **options)
            shares.append(stillness(clip.frames, covered))
        bench.report(f"still pixels that stay, {label}", 100 * min(shares), "%", at_least=99.5)
        rows.append(np.hstack([clip.palette[cells] for cells in clip.frames[::2]]))
    Image.fromarray(np.vstack(rows).repeat(3, 0).repeat(3, 1)).save(bench.out / "animation.png")

    frames, covered = rolling(ground, 12, 3)
    palette = animate(frames, fps=10).palette
    alone = [smalti.pixelate(frame, palette=palette, focus=False).indices for frame in frames]
    bench.report("the same, noise 3, each frame on its own", 100 * stillness(alone, covered), "%")


def _growth(bench, ground):
    frames, costs = rolling(ground, FRAMES, 3)[0], []
    for times in (1, 10):
        data = movie(frames * times, "GIF")
        start = time.process_time()
        animate(data)
        seconds = time.process_time() - start
        tracemalloc.start()
        animate(data)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        costs.append((seconds, peak))
        bench.report(f"native, {FRAMES * times} frames", seconds, "s")
        bench.report(f"native, {FRAMES * times} frames, peak of arrays beside the file", peak, "MB")
    bench.report("time at ten times the frames", costs[1][0] / costs[0][0], "×", at_most=11)
    bench.report("memory at ten times the frames", costs[1][1] / costs[0][1], "×", at_most=2)


def _browser(bench, ground):
    """From the drop of a GIF to its last frame, at 64×64 with 16 colours."""
    clips = {
        "a moving ball": rolling(ground, FRAMES, 3)[0],
        "a pan": [np.roll(ground, 4 * number, axis=1) for number in range(FRAMES)],
    }
    with bench.studio() as studio:
        for label, frames in clips.items():
            studio.evaluate(_LOAD, base64.b64encode(movie(frames, "GIF")).decode())
            runs = [bench.time_in_page(studio, "await opening.openFile(clip)") for _ in range(3)]
            rate = FRAMES / np.median([each["total"] for each in runs])
            bench.report(f"browser, {FRAMES} frames of {label}", rate, "frames/s", at_least=10)
