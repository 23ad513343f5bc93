"""Recovering sprites from spoiled copies, against proper-pixel-art and unfake.

The constants were tuned on every other sprite, by name. The rest are reported as held out.
"""

import asyncio
import logging
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from PIL import Image
from skimage import data
from skimage.color import rgb2lab

import smalti
from smalti.recovery.finding import find_lattice
from smalti.steps import complete
from tests.recovery.copies import drifting, enlarged, imitated, spoiled, sprite
from tests.support.pictures import encoded

GROUNDS = ((255, 255, 255), (128, 128, 128), (40, 44, 60), (150, 190, 220))
MAIN = "blur and JPEG"
DRIFT, IMITATION = "drift, blur and JPEG", "imitation"
# Not "moon", which really is enlarged: each of its pixels is there four times.
OTHER_PICTURES = (
    "astronaut", "brick", "camera", "cell", "chelsea", "clock", "coffee", "coins", "colorwheel",
    "grass", "gravel", "horse", "hubble_deep_field", "logo", "page", "rocket", "text",
)  # fmt: skip


def _smoothly(kernel):
    return lambda art, scale, random: spoiled(
        enlarged(art, scale, kernel), 0, random.uniform(70, 95)
    )


def _cut(art, scale, random):
    left, top, right, bottom = (random.uniform(0, 0.4, 4) * scale).astype(int)
    picture = enlarged(art, scale)
    return spoiled(picture[top : len(picture) - bottom, left : picture.shape[1] - right], 0.8, 80)


# By name: (sprite, scale, random numbers) to a copy.
COPIES = {
    MAIN: lambda art, scale, random: spoiled(
        enlarged(art, scale), random.uniform(0.5, 1.5), random.uniform(60, 90)
    ),
    "heavy blur and JPEG": lambda art, scale, random: spoiled(
        enlarged(art, scale), scale * random.uniform(0.2, 0.35), random.uniform(40, 60)
    ),
    "bilinear and JPEG": _smoothly(Image.Resampling.BILINEAR),
    "bicubic and JPEG": _smoothly(Image.Resampling.BICUBIC),
    "offset, blur and JPEG": _cut,
    DRIFT: lambda art, scale, random: spoiled(
        drifting(art, scale, random.integers(1 << 30)), 0.8, 80
    ),
    IMITATION: lambda art, scale, random: imitated(art, scale, random.integers(1 << 30)),
}


def sprites(folder):
    """{name: RGBA}: the data folder's, or else generated ones."""
    if folder is None:
        return {str(seed): sprite(32, 32, 12, seed, clear=True) for seed in range(12)}
    paths = sorted((folder / "sprites").glob("*.png"))
    return {path.stem: np.asarray(Image.open(path).convert("RGBA")) for path in paths}


def case(name, art, kind):
    """The sprite on a flat ground, as RGB, and a copy of that, 5 to 13 times as large."""
    random = np.random.default_rng(zlib.crc32(f"{name} {kind}".encode()))
    if kind in (DRIFT, IMITATION):  # nothing tells how many drifting cells an empty margin has
        art = np.asarray(Image.fromarray(art).crop(Image.fromarray(art).getbbox()))
    truth = Image.new("RGBA", art.shape[1::-1], GROUNDS[random.integers(len(GROUNDS))])
    truth.alpha_composite(Image.fromarray(art))
    copy = COPIES[kind](np.asarray(truth), random.uniform(5, 13), random)
    return np.asarray(truth)[..., :3], copy


def error(result, truth):
    """Mean CIELAB distance. A result of the wrong size gets its best chance: stretched over the
    truth, or laid on it at any offset, since a spare row at the border is easily cut off."""
    height, width = truth.shape[:2]
    tries = [np.asarray(Image.fromarray(result).resize((width, height), Image.Resampling.NEAREST))]
    spare = np.abs(np.subtract(result.shape, truth.shape))[:2]
    if 0 < spare.max() <= 8:
        padded = np.pad(result, ((8, 8), (8, 8), (0, 0)), "edge")
        tries += [
            padded[y : y + height, x : x + width]
            for y in range(8 - spare[0], min(9 + spare[0], len(padded) - height + 1))
            for x in range(8 - spare[1], min(9 + spare[1], padded.shape[1] - width + 1))
        ]
    return np.linalg.norm(rgb2lab(np.array(tries)) - rgb2lab(truth), axis=3).mean(axis=(1, 2)).min()


def count(picture):
    return len(np.unique(picture.reshape(-1, picture.shape[2]), axis=0))


def ours(copy):
    return smalti.recover(copy).to_image()


def proper_pixel_art(copy):
    from proper_pixel_art import pixelate

    return pixelate(Image.fromarray(copy)).image


def unfake(copy):
    from unfake import process_image

    logging.disable(logging.WARNING)
    with ThreadPoolExecutor(1) as other:  # This thread's event loop may be Playwright's.
        return other.submit(asyncio.run, process_image(Image.fromarray(copy))).result()["image"]


TOOLS = {"Smalti": ours, "proper-pixel-art": proper_pixel_art, "unfake": unfake}


def _scores(tool, cases):
    """For each case: whether the size is right, the error, and the ratio of the colour counts."""
    rows = []
    for truth, copy in cases:
        try:
            result = np.asarray(tool(copy).convert("RGB"))
        except smalti.SmaltiError:  # a refusal scores as the picture's mean colour
            result = np.asarray(Image.fromarray(copy[..., :3]).resize((1, 1), Image.Resampling.BOX))
        rows.append(
            (result.shape == truth.shape, error(result, truth), count(result) / count(truth))
        )
    return np.array(rows, float)


def _spoiled_copies(bench, arts, kind):
    cases = [case(name, art, kind) for name, art in arts.items()]
    scores = {name: _scores(tool, cases) for name, tool in TOOLS.items()}
    for half, part in (("all", np.s_[:]), ("held out", np.s_[1::2])):
        tools = scores if half == "all" or kind == MAIN else {"Smalti": scores["Smalti"]}
        best_peer = min(scores[name][part, 1].mean() for name in TOOLS if name != "Smalti")
        for name, rows in tools.items():
            right, errors, ratios = rows[part].T
            title, judged = f"{kind}, {half}: {name}", name == "Smalti" and kind == MAIN
            bench.report(
                f"{title}, right size", 100 * right.mean(), "%", at_least=95 if judged else None
            )
            bench.report(
                f"{title}, error", errors.mean(), "ΔE", at_most=best_peer if judged else None
            )
            if kind == MAIN and right.any():
                bench.report(f"{title}, error at right size", errors[right > 0].mean(), "ΔE")
                bench.report(f"{title}, colours", np.median(ratios), "× true")
    offered = np.mean([_is_offered(copy) for _, copy in cases])
    bench.report(f"{kind}: offered", 100 * offered, "%")


def _clean_copies(bench, arts):
    for scale in (1.5, 2, 2.5, 3, 4.37, 8, 12.6):
        same = []
        for art in arts.values():
            result = np.asarray(ours(enlarged(art, scale)).convert("RGBA"))
            same.append(np.array_equal(result, art * (art[..., 3:] > 0)))
        bench.report(f"clean at {scale}×: bit for bit", 100 * np.mean(same), "%", at_least=100)


def _is_offered(picture):
    found = complete(find_lattice(np.asarray(Image.fromarray(picture).convert("RGBA"))))
    return bool(found and found.sure)


def versions(photo):
    """A photo as it is, and as the web would have it."""
    photo = np.asarray(photo.convert("RGBA"))
    yield photo
    for quality in (85, 50, 20):
        yield spoiled(photo, 0, quality)
    yield enlarged(photo, 0.3, Image.Resampling.LANCZOS)
    yield spoiled(enlarged(photo, 2.5, Image.Resampling.BICUBIC), 0, 75)


def _false_alarms(bench):
    others = [Image.fromarray(getattr(data, name)()) for name in OTHER_PICTURES]
    for title, photos in (("photos", bench.photos.values()), ("scikit-image's pictures", others)):
        alarms = [_is_offered(each) for photo in photos for each in versions(photo)]
        bench.report(f"false alarms in {len(alarms)} versions of {title}", sum(alarms), at_most=0)


def _speed(bench):
    for cells, scale in ((32, 10), (128, 8)):
        copy = spoiled(enlarged(sprite(cells, cells, 16), scale))
        title = f"recover {cells}×{cells} from {cells * scale} pixels"
        bench.report(f"{title}, native", bench.seconds(lambda copy=copy: ours(copy)), "s")
        with bench.studio() as studio:
            studio.open("copy.png", encoded(copy))
            seconds = bench.time_in_page(studio, 'await engine.edit("recover");')["total"]
        bench.report(f"{title}, browser", seconds, "s")


def run(bench):
    arts = sprites(bench.data)
    _clean_copies(bench, arts)
    for kind in COPIES:
        _spoiled_copies(bench, arts, kind)
    _false_alarms(bench)
    _speed(bench)
