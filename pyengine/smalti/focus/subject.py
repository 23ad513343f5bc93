"""Telling the subject from its background."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from smalti.focus.exposure import flatten
from smalti.focus.faces import Box, Face
from smalti.focus.grabcut import Guess, grab_cut
from smalti.focus.ground import cut_from_ground
from smalti.focus.matting import follow_edges
from smalti.focus.people import cut_people, guess_figure
from smalti.focus.saliency import saliency_map
from smalti.focus.spreading import nearness
from smalti.imaging.arrays import Bytes, Floats, Mask, Picture
from smalti.imaging.boxes import box_around
from smalti.imaging.filters import dilate
from smalti.imaging.flood import flood, piece_areas, pieces
from smalti.imaging.resample import fit, resize, resize_map
from smalti.steps import Steps

_MASK_SIDE = 512  # pixels
_GUESS_SIDE = 96
_CUT_OUT_SHARE = 0.5  # a picture with this much of its border transparent is cut out already
_SALIENCY_ODDS = 0.7  # log-odds that it adds or takes away
_NETWORK_ODDS, _NETWORK_SAY = 2.5, 0.9
_NETWORK_MARGIN = 0.3  # of a box, shown to the network around it
_BORDER_ODDS = 2.0  # against the subject at the top and sides
_HINT_ODDS = 7.0  # for what a stroke's region reaches
_CUT_ODDS = 5.0, 2.0  # for what an earlier cut kept: far from the strokes, and near them
_NEAR = 0.3
# Each of the next three has a value without the user's help, and one with it.
_MAJORITY = 0.3, 0.15
_MIDDLE = 0.5, 0.9  # its radius, as a share of the way to the border
_MIDDLE_SAY = 0.5, 1.2
_LEAST_HOLE = 0.03  # of the subject
_LEAST_PIECE = 0.3  # of the largest: smaller ones are part of the background


def find_subject(picture: Picture, faces: Sequence[Face], box: Box | None = None) -> Steps[Bytes]:
    """A mask over the whole picture, (rows, columns): 255 on the subject, 0 on the background.

    There is always an answer. In a blank picture it is everything.
    """
    image = flatten(picture, _MASK_SIDE)
    yield
    alpha, cover = picture[..., 3], None
    border = np.concatenate([alpha[0], alpha[-1], alpha[:, 0], alpha[:, -1]])
    left, top, right, bottom = box or (0, 0, 1, 1)
    faces = [
        face for face in faces if left <= face.nose[0] <= right and top <= face.nose[1] <= bottom
    ]
    if np.mean(border < 128) >= _CUT_OUT_SHARE:
        cover = (resize(picture, *image.size)[..., 3] > 0).astype(np.float32)
    elif faces:
        cover = yield from cut_people(image, faces)
    if cover is None:
        cover = yield from cut_from_ground(image)
    if cover is None:
        cover = yield from _cut_anything(image, box)
    return np.asarray(np.rint(cover * _inside(box, image.size) * 255), np.uint8)


def corrected(picture: Picture, cover: Floats, strokes: Floats, box: Box | None) -> Steps[Floats]:
    """The subject's cover after Keep (1) and Remove (-1) strokes have spread over their regions."""
    image = flatten(picture, _MASK_SIDE)
    size = fit(*image.size, min(_GUESS_SIDE, max(image.size)))
    cover = resize_map(cover, *image.size).copy()
    before, marks = resize_map(cover, *size), resize_map(strokes, *size)
    outside = ~_inside(box, size)
    keep, remove = yield from nearness(image.resize(size), np.stack([marks > 0.2, marks < -0.2]))
    # A stroke overrules only the side of the cut that it disagrees with.
    pull = keep * (keep > remove) * (1 - before) - remove * (remove > keep) * before
    fixed = np.where(abs(marks) > 0.2, np.sign(marks), -outside.astype(np.float32))
    # Far from every stroke the cut stands, or one on a black stone would take a black stripe too.
    standing = np.interp(np.maximum(keep, remove), (0, _NEAR), _CUT_ODDS).astype(np.float32)
    odds = standing * (2 * before - 1) + _HINT_ODDS * pull
    after = yield from grab_cut(image, Guess((before + pull).clip(0, 1), odds, fixed, _MAJORITY[1]))
    was = resize_map(cover, *after.shape[::-1]) > 0.5
    marked = resize_map(strokes, *after.shape[::-1])
    # Only changes that join a stroke are the user's, and elsewhere the finer first cut stays.
    gained = yield from flood(marked > 0.2, (after > 0.5) & ~was)
    lost = yield from flood(marked < -0.2, (after <= 0.5) & was)
    now = (was | gained) & ~lost
    now &= yield from _main_pieces(now, (marked > 0.2) | (now & ~lost.any()))
    fine = yield from _matte(now.astype(np.float32), image)
    changed = resize_map(dilate(now != was, 2).astype(np.float32), *image.size)
    cover += (fine - cover) * changed
    cover += resize_map(strokes, *image.size)
    return np.asarray(cover.clip(0, 1), np.float32)


def _cut_anything(image: Image.Image, box: Box | None) -> Steps[Floats]:
    size = fit(*image.size, min(_GUESS_SIDE, max(image.size)))
    inside = _inside(box, size)
    likely = np.zeros(inside.shape, np.float32)
    rows, columns = (np.flatnonzero(dilate(inside, 2).any(axis=axis)) for axis in (1, 0))
    view = resize(np.asarray(image.convert("RGBA")), *size)[
        rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1
    ]
    likely[np.ix_(rows, columns)] = saliency_map(view, len(columns), len(rows))
    yield
    if likely.max() < 0.05:
        return np.ones(image.size[::-1], np.float32)
    likely /= likely.max()
    # People put their subject in the middle, and all the more in a box that they draw around it.
    y, x = (np.linspace(-1, 1, len(each)) for each in (rows, columns))
    middle = np.zeros_like(likely)
    middle[np.ix_(rows, columns)] = (
        1 - (x * x + y[:, None] ** 2) / _MIDDLE[box is not None] ** 2
    ).clip(0)
    likely = (likely + _MIDDLE_SAY[box is not None] * middle).clip(0, 1)
    odds = _SALIENCY_ODDS * (2 * likely - 1)
    around = box_around(inside, round(_NETWORK_MARGIN * max(len(rows), len(columns))))
    corners = around[1].start, around[0].start, around[1].stop, around[0].stop
    part = image.crop(tuple(np.divide(corners, size * 2) * (image.size * 2)))
    seen, trust = yield from guess_figure(part)
    figure = np.zeros_like(likely)
    figure[around] = resize_map(seen, *figure[around].shape[::-1])
    likely += (figure - likely) * trust * _NETWORK_SAY
    odds += _NETWORK_ODDS * trust * (2 * figure - 1)
    if box is None:
        odds[0] = odds[:, 0] = odds[:, -1] = -_BORDER_ODDS
    kept = (
        yield from grab_cut(
            image, Guess(likely, odds, -(~inside).astype(np.float32), _MAJORITY[box is not None])
        )
    ) > 0.5
    kept = yield from _main_pieces(kept, np.zeros_like(kept))
    # A nose or an eye may have the ground's colour.
    kept |= (yield from piece_areas(~kept)) < _LEAST_HOLE * kept.sum()
    return (yield from _matte(kept.astype(np.float32), image))


def _main_pieces(kept: Mask, wanted: Mask) -> Steps[Mask]:
    numbers = yield from pieces(kept)
    areas = np.bincount(numbers[kept], minlength=1)
    return (yield from flood(wanted | (areas >= _LEAST_PIECE * areas.max())[numbers], kept))


def _matte(kept: Floats, image: Image.Image) -> Steps[Floats]:
    """Enlarge a cut along the picture's edges, and trim it so that no ground is left on its rim."""
    return np.asarray((((yield from follow_edges(kept, image)) - 0.45) * 4).clip(0, 1))


def _inside(box: Box | None, size: tuple[int, int]) -> Mask:
    left, top, right, bottom = np.multiply(box or (0, 0, 1, 1), size * 2)
    x, y = np.arange(size[0]), np.arange(size[1])[:, None]
    return np.asarray((x + 1 > left) & (x < right) & (y + 1 > top) & (y < bottom))
