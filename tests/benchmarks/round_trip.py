"""Sprites that were enlarged, blurred and compressed, converted back to their own size."""

import numpy as np
from PIL import Image

import smalti
from tests.benchmarks import peers
from tests.support import measures


def _ours(**options):
    def convert(image, size, colors):
        art = smalti.pixelate(image, max(size), colors, saturation=1, **options)
        return measures.colors_of(art)

    return convert


# Each with the squared error that it may have.
METHODS = {
    "Smalti, Sprite preset": (_ours(smoothing=0, focus=False), 145),
    "Smalti": (_ours(), 199),
    "Plain method": (_ours(plain=True), 199),
    "Lanczos + imagequant": (peers.lanczos_imagequant, None),
    "PixelOE": (peers.pixeloe, None),
}


def run(bench):
    if not bench.data:
        return bench.say("This suite needs the test data.")
    for label, (convert, target) in METHODS.items():
        errors = []
        for path in sorted((bench.data / "roundtrip").glob("*.truth.png")):
            truth = Image.open(path).convert("RGB")
            source = Image.open(str(path).replace(".truth.png", ".jpg")).convert("RGB")
            result = convert(source, truth.size, len(truth.getcolors(1024)))
            errors.append(measures.squared_error(result, truth))
        bench.report(
            f"Round trip of {len(errors)} sprites: {label}", np.mean(errors), at_most=target
        )
