"""Pixel art beside its peers: contact sheets, figures, and the round trip."""

from collections import defaultdict

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from skimage import data

import smalti
from smalti.focus.faces import find_faces
from smalti.imaging.resample import fit
from smalti.steps import complete
from tests.benchmarks import peers
from tests.support import measures

SETTINGS = (32, 8), (48, 12), (64, 16), (128, 32)
CELL = 256
# Settings were chosen by eye on these. Every other photo is held out.
TUNED_ON = {"astronaut", "chelsea", "kodim04", "kodim15", "kodim18", "kodim21", "kodim23"}


def ours(**options):
    def convert(image, size, colors):
        return measures.colors_of(
            smalti.pixelate(image, max(size), colors, **{"saturation": 1, **options})
        )

    return convert


METHODS = {
    "Smalti": ours(),
    "Plain method": ours(plain=True),
    "Feature clusters": ours(method="features"),
    "Nearest": ours(method="nearest"),
    "Cubic": ours(method="cubic"),
    "Lanczos + imagequant": peers.lanczos_imagequant,
    "PixelOE": peers.pixeloe,
}


def run(bench):
    photos = {
        "astronaut": Image.fromarray(data.astronaut()),
        "camera": Image.fromarray(data.camera()).convert("RGB"),
        **bench.photos,
    }
    faces = {
        name: complete(find_faces(np.asarray(image.convert("RGBA"))))
        for name, image in photos.items()
    }
    figures = defaultdict(lambda: defaultdict(list))
    for size, colors in SETTINGS:
        rows = []
        for name, image in photos.items():
            results = {
                label: convert(image, fit(*image.size, size), colors)
                for label, convert in METHODS.items()
            }
            rows.append({"Source": np.asarray(image), **results})
            half = "tuned on" if name in TUNED_ON else "held out"
            for label, result in results.items():
                for figure, values in _measure(np.asarray(image), result, faces[name]).items():
                    figures[half, label][figure] += values
                    figures["in all", label][figure] += values
        contact_sheet(rows).save(bench.out / f"sheet-{size}-{colors}.png")
    for half in ("held out", "tuned on", "in all"):
        bench.say(f"Photos {half:<17}  CIEDE2000   on faces  eye contrast   isolated")
        for label in METHODS:
            mean = {
                figure: np.mean(values or np.nan) for figure, values in figures[half, label].items()
            }
            bench.say(
                f"{label:<24}{mean['error']:>11.2f}{mean['face']:>11.2f}{mean['eyes']:>14.0%}{mean['isolated']:>11.2%}"
            )
    _readme_sheet().save(bench.out / "comparison.png")
    if bench.data:
        _round_trip(bench)


def _measure(source, result, faces):
    error = measures.ciede2000(source, result)
    figures = {"error": [error.mean()], "face": [], "eyes": []}
    figures["isolated"] = measures.isolated(result)[measures.smooth_area(source, result)].tolist()
    for face in faces:
        left, top, right, bottom = (np.clip(face.box, 0, 1) * (result.shape[1::-1] * 2)).astype(int)
        figures["face"].append(error[top : bottom + 1, left : right + 1].mean())
        kept, had = (
            measures.eye_contrasts(each, face.eyes, face.mouth) for each in (result, source)
        )
        figures["eyes"] += np.clip(np.divide(kept, had), 0, 1).tolist()
    return figures


def _round_trip(bench):
    methods = {"Smalti, Sprite preset": ours(smoothing=0, focus=False), **METHODS}
    targets = {"Smalti, Sprite preset": 145, "Smalti": 199, "Plain method": 199}
    for label, convert in methods.items():
        errors = []
        for path in sorted((bench.data / "roundtrip").glob("*.truth.png")):
            truth = Image.open(path).convert("RGB")
            source = Image.open(str(path).replace(".truth.png", ".jpg")).convert("RGB")
            errors.append(
                measures.squared_error(
                    convert(source, truth.size, len(truth.getcolors(1024))), truth
                )
            )
        bench.report(
            f"Round trip of {len(errors)} sprites: {label}",
            np.mean(errors),
            at_most=targets.get(label),
        )


def _readme_sheet():
    methods = {"Smalti": ours(saturation=1.1)} | {
        label: METHODS[label] for label in ("Lanczos + imagequant", "PixelOE")
    }
    images = [Image.fromarray(data.astronaut()), Image.fromarray(data.chelsea()[:, 70:370])]
    rows = [
        {"Source": np.asarray(image)}
        | {label: convert(image, (64, 64), 16) for label, convert in methods.items()}
        for image in images
    ]
    return contact_sheet(rows)


def contact_sheet(rows):
    """Each row is {column label: RGB array}."""
    step, heading = CELL + 6, 26
    sheet = Image.new("RGB", (step * len(rows[0]) + 6, heading + step * len(rows)), "#202020")
    for column, label in enumerate(rows[0]):
        ImageDraw.Draw(sheet).text(
            (8 + column * step, 4), label, "white", ImageFont.load_default(15)
        )
        for row, pictures in enumerate(rows):
            image = Image.fromarray(pictures[label])
            if scale := CELL // max(image.size):
                image = image.resize(
                    (image.width * scale, image.height * scale), Image.Resampling.NEAREST
                )
            image.thumbnail((CELL, CELL))
            sheet.paste(image, (6 + column * step, heading + row * step))
    return sheet
