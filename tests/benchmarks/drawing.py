"""Drawings: file sizes, likeness beside JPEG 2000 and WebP, and speed."""

import io
import statistics
from bisect import bisect_right

import numpy as np
from PIL import Image, ImageDraw
from skimage import data
from skimage.metrics import structural_similarity

import smalti
from smalti.formats.drawing.raster import colored
from smalti.steps import complete
from smalti.studio.styles.drawing.running import draft_after

SIZE = 768, 512
WEBP_SCALES = 1, 0.7, 0.5, 0.35, 0.25  # at full size, even its lowest quality may not fit
CELL = 384  # pixels on the sheet

OPEN_THE_STYLE = """
let stylized;
const begun = performance.now(), over = new AbortController();
store.watch(["frame"], () => {
    if (state.frame?.stage === "tones") stylized ??= performance.now();
}, over.signal);
const engine = modules["engine/connection.js"];
await engine.edit("style", { style: "drawing" });
await engine.settled();
over.abort();
return [stylized, performance.now()].map((at) => (at - begun) / 1000);
"""

# The pauses differ, so that a press interrupts tracing or shading as a drag would.
NUDGE_A_HANDLE = """
const handle = document.querySelectorAll(".tone-handle")[1], waits = [];
for (let press = 0; press < 30; press++) {
    const key = press % 10 < 5 ? "ArrowRight" : "ArrowLeft";
    const before = state.frame.tones[1], over = new AbortController(), begun = performance.now();
    await new Promise((shown) => {
        store.watch(["frame"], () => state.frame.tones[1] !== before && shown(), over.signal);
        handle.dispatchEvent(new KeyboardEvent("keydown", { key }));
    });
    over.abort();
    waits.push(performance.now() - begun);
    await new Promise((resume) => setTimeout(resume, press * 25));
}
return waits;
"""


def run(bench):
    quality(bench)
    speed(bench)


def speed(bench):
    photo = next(iter(bench.photos.values()))
    photo = photo.resize(SIZE if photo.width > photo.height else SIZE[::-1])
    for title, options in (("", {}), (", fitted in 2 kB", {"budget": 2})):
        seconds = bench.seconds(lambda given=options: smalti.vectorize(photo, **given), 3)
        bench.report(f"Native, 768×512{title}", seconds, "s", at_most=2.5)
    with bench.studio() as studio:
        studio.open("photo.png", encoded(photo, "PNG"))
        stylized, total = studio.evaluate(OPEN_THE_STYLE)
        bench.report("Browser, stylized picture", stylized, "s", at_most=1.5)
        bench.report("Browser, finished drawing", total, "s", at_most=5)
        waits = studio.evaluate(NUDGE_A_HANDLE)
        bench.report("Browser, tone handle, median", statistics.median(waits), "ms", at_most=100)
        bench.report("Browser, tone handle, slowest of 30", max(waits), "ms", at_most=100)


def quality(bench):
    """Each codec gets the stylized picture, and at most as many bytes as our file has."""
    portrait = smalti.vectorize(data.astronaut())
    bench.report("Portrait (astronaut)", len(portrait.to_bytes()) / 1000, "kB", at_most=3)
    bench.say(f"{'SSIM':<14}{'bytes':>8}{'ours':>8}{'JPEG 2000':>11}{'WebP':>8}")
    rows, figures = [], []
    for name, photo in bench.photos.items():
        drawing = smalti.vectorize(photo)
        size = len(drawing.to_bytes())
        stylized = as_shown(drawing, complete(draft_after(drawing._context, "tones")).picture)
        pictures = {
            "ours": as_shown(drawing, drawing._state.picture),
            "JPEG 2000": as_jpeg_2000(stylized, size),
            "WebP": as_webp(stylized, size),
        }
        scores = {codec: ssim(stylized, picture) for codec, picture in pictures.items()}
        figures.append((size, *scores.values()))
        bench.say(table_row(name, *figures[-1]))
        titled = {f"{codec}, SSIM {scores[codec]:.3f}": pictures[codec] for codec in pictures}
        rows.append({f"{name}, {size} bytes": stylized, **titled})
    medians = np.median(figures, axis=0)
    bench.say(table_row("median", *medians))
    bench.report("Median size", medians[0] / 1000, "kB", at_most=6)
    sheet(rows).save(bench.out / "drawing.png")


def as_shown(drawing, shades):
    """In the default ink and paper, which are greys."""
    return colored(shades, *drawing._state.colors).convert("L")


def table_row(name, size, ours, jpeg, webp):
    return f"{name:<14}{size:>8.0f}{ours:>8.3f}{jpeg:>11.3f}{webp:>8.3f}"


def ssim(one, other):
    return structural_similarity(np.asarray(one), np.asarray(other), data_range=255)


def as_jpeg_2000(picture, size):
    """A bare codestream, with the lossy wavelet. Its rate control may overshoot a little."""
    for target in range(size, 0, -10):
        rate = picture.width * picture.height / target
        file = encoded(picture, "JPEG2000", no_jp2=True, irreversible=True, quality_layers=[rate])
        if len(file) <= size:
            return Image.open(io.BytesIO(file))
    raise ValueError(f"no JPEG 2000 fits in {size} bytes")


def as_webp(picture, size):
    """The best of several scales, each at the highest quality that fits."""
    found = []
    for scale in WEBP_SCALES:
        small = picture.resize([round(side * scale) for side in picture.size], Image.LANCZOS)

        def at(quality, small=small):
            return encoded(small, "WEBP", quality=quality, method=6)

        if len(at(0)) <= size:
            file = at(bisect_right(range(101), size, key=lambda quality: len(at(quality))) - 1)
            decoded = Image.open(io.BytesIO(file)).convert("L")
            found.append(decoded.resize(picture.size, Image.LANCZOS))
    return max(found, key=lambda each: ssim(picture, each))


def sheet(rows):
    """The middle of each picture, pixel for pixel."""
    page = Image.new("L", (CELL * len(rows[0]), CELL * len(rows)))
    for down, row in enumerate(rows):
        for across, (title, picture) in enumerate(row.items()):
            left, top = ((side - CELL) // 2 for side in picture.size)
            cell = picture.crop((left, top, left + CELL - 4, top + CELL))
            pen = ImageDraw.Draw(cell)
            pen.rectangle((0, 0, CELL, 22), 0)
            pen.text((4, 2), title, 255, font_size=16)
            page.paste(cell, (across * CELL, down * CELL))
    return page


def encoded(image, format, **options):
    buffer = io.BytesIO()
    image.save(buffer, format, **options)
    return buffer.getvalue()
