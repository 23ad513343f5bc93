"""Posters: energy against graph cuts, SVG against vtracer, and speed."""

import io
import itertools

import maxflow
import numpy as np
import vtracer

import smalti
from build import find_chrome
from smalti.library.result import encode
from smalti.poster.blends import Blends
from smalti.poster.labelling import label
from smalti.steps import last
from tests.support.svg import render

SIZE = 768, 512
CLUMPINGS = 0.01, 0.1, 0.8, 2, 5  # the paper's range of λ
# Mode, speckle side and colour difference between layers; one decimal, as ours has less.
VTRACER = list(itertools.product(("spline", "polygon"), (0, 2, 4), (1, 8, 16)))

DRAG_THE_PICKER = """
const picker = document.querySelector(".palette-actions input[type=color]");
const start = performance.now();
for (let green = 0; performance.now() - start < 2000; green++) {
    picker.value = `#${(0x200080 + (green % 256) * 256).toString(16)}`;
    picker.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
}
picker.dispatchEvent(new Event("change"));
"""


def run(bench):
    speed(bench)
    svg_size(bench)
    energy(bench)


def some_photos(bench):
    names = list(bench.photos)
    return {name: bench.photos[name] for name in names[2 :: max(1, len(names) // 4)] or names}


def speed(bench):
    photo = next(iter(some_photos(bench).values()))
    photo = photo.resize(SIZE if photo.width > photo.height else SIZE[::-1])
    for method in ("blend", "superpixel"):
        seconds = bench.seconds(lambda method=method: smalti.posterize(photo, method=method), 3)
        bench.report(f"Native, 768×512, 6 colours, {method}", seconds, "s", at_most=2)
    with bench.studio() as studio:
        studio.open("photo.png", png(photo))
        times = bench.time_in_page(studio, "await engine.edit('style', { style: 'poster' })")
        bench.report("Browser, first poster", times["frames"][0], "s", at_most=1)
        bench.report("Browser, finished poster", times["total"], "s", at_most=4)
        times = bench.time_in_page(studio, "await engine.setOptions({ smoothness: 5 })")
        bench.report("Browser, another smoothness", times["total"], "s")
        times = bench.time_in_page(studio, DRAG_THE_PICKER)
        rate = len(times["frames"]) / times["total"]
        bench.report("Browser, recolouring", rate, "a second", at_least=30)


def svg_size(bench):
    """vtracer is given our raster poster. Error is the mean difference from that, in levels."""
    with bench.playwright.chromium.launch(executable_path=find_chrome()) as browser:
        page = browser.new_page()
        for name, photo in some_photos(bench).items():
            poster = smalti.posterize(photo)
            raster = poster.to_image()
            raster.save(bench.out / f"poster-{name}.png")
            error, size = fidelity(page, encode(poster, "svg"), raster)
            peers = [fidelity(page, traced(raster, *settings), raster) for settings in VTRACER]
            as_true = [peer for peer in peers if peer[0] <= error] or [min(peers)]
            peer_error, peer_size = min(as_true, key=lambda peer: peer[1])
            title = f"SVG of {name}, error {error:.2f} (vtracer {peer_error:.2f})"
            bench.report(title, size, "kB", at_most=peer_size)


def traced(raster, mode, speckle, difference):
    return vtracer.convert_raw_image_to_svg(
        png(raster),
        img_format="png",
        mode=mode,
        filter_speckle=speckle,
        layer_difference=difference,
        color_precision=8,
        path_precision=1,
    ).encode()


def fidelity(page, svg, raster):
    drawn = render(page, svg, *raster.size)[..., :3]
    return np.abs(drawn - np.asarray(raster, float)).mean(), len(svg) / 1000


def energy(bench):
    """Graph cuts are slow, so only the first photo is also taken at its full size."""
    photos = some_photos(bench)
    cases = [(name, photo.reduce(2), CLUMPINGS) for name, photo in photos.items()]
    cases.append((*next(iter(photos.items())), (0.8, 5)))
    for name, photo, clumpings in cases:
        palette = smalti.posterize(photo, focus=False).palette
        tones = Blends.between(len(palette), 2).mix(palette)
        pixels = np.asarray(photo, np.float32)
        misfits = np.linalg.norm(pixels[:, :, None] - tones, axis=-1).astype(float)
        gaps = np.linalg.norm(tones[:, None].astype(float) - tones, axis=-1)
        planes, weights = np.moveaxis(pixels, -1, 0).copy(), np.ones(pixels.shape[:2], np.float32)
        for clumping in clumpings:
            ours, theirs = (
                maxflow.fastmin.energy_of_grid_labeling(misfits, clumping * gaps, labels)
                for labels in (
                    last(label(planes, weights, tones, clumping)),
                    maxflow.fastmin.aexpansion_grid(misfits, clumping * gaps),
                )
            )
            title = (
                f"Energy over alpha-expansion, {name} {photo.width}×{photo.height}, λ {clumping}"
            )
            bench.report(title, 100 * (ours / theirs - 1), "%", at_most=3)


def png(image):
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()
