"""Removing the background, against true masks: with no help, with a box, and with two strokes."""

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.morphology import skeletonize

from smalti.focus.faces import find_faces
from smalti.focus.subject import corrected, find_subject
from smalti.formats.pictures import read_picture
from smalti.imaging.resample import fit
from smalti.steps import complete


def run(bench):
    if not bench.data:
        return bench.say("This suite needs the test data.")
    masks = sorted((bench.data / "cutouts").glob("*.mask.png"))
    overlaps = np.array([_overlaps(path) for path in masks])
    for half, rows in (("reporting half", overlaps[1::2]), ("all", overlaps)):
        alone, boxed, stroked = rows.mean(axis=0)
        bench.report(f"Overlap with no help, {half}", alone, at_least=0.8)
        bench.report(f"With a box, {half}", boxed)
        bench.report(f"With a box and two strokes, {half}", stroked, at_least=0.92)


def _overlaps(mask_path):
    (path,) = (
        p for p in mask_path.parent.glob(f"{mask_path.name.split('.')[0]}.*") if p != mask_path
    )
    picture = read_picture(path.read_bytes()).pixels
    faces = complete(find_faces(picture))
    alone = complete(find_subject(picture, faces)) / np.float32(255)
    truth = np.asarray(Image.open(mask_path).convert("L").resize(alone.shape[::-1])) / np.float32(
        255
    )
    rows, columns = np.nonzero(truth > 0.5)
    box = np.divide([columns.min(), rows.min(), columns.max(), rows.max()], truth.shape[::-1] * 2)
    box = tuple(np.add(box, [-0.02, -0.02, 0.02, 0.02]).clip(0, 1))
    boxed = stroked = complete(find_subject(picture, faces, box)) / np.float32(255)
    strokes = np.zeros_like(truth)
    for _ in range(2):
        _add_stroke(strokes, stroked, truth)
        stroked = complete(corrected(picture, boxed, strokes, box))
    return [_overlap(each, truth) for each in (alone, boxed, stroked)]


def _add_stroke(strokes, cover, truth):
    """A short stroke through the middle of the largest wrong area, as a user would make."""
    wrong = []
    for sign, area in ((1, (truth > 0.8) & (cover < 0.5)), (-1, (truth < 0.2) & (cover > 0.5))):
        pieces, count = ndimage.label(ndimage.binary_erosion(area, iterations=2))
        if count:
            wrong.append((pieces == np.bincount(pieces[pieces > 0]).argmax(), sign))
    if wrong:
        piece, sign = max(wrong, key=lambda each: each[0].sum())
        depth = ndimage.distance_transform_edt(piece)
        strokes[
            ndimage.binary_dilation(skeletonize(depth >= 0.6 * depth.max()), iterations=4) & piece
        ] = sign


def _overlap(cover, truth):
    size = fit(*truth.shape[::-1], 96)
    one, other = (
        np.asarray(Image.fromarray(each).resize(size, Image.Resampling.BOX)) > 0.5
        for each in (cover, truth)
    )
    return (one & other).sum() / (one | other).sum()
