"""Cutting a subject from a plain ground."""

import numpy as np
from PIL import Image

from smalti.focus.people import guess_figure
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.boxes import box_around
from smalti.imaging.checkerboard import find_checkerboard
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import close_gaps, dilate, gaussian_blur, pad_edges
from smalti.imaging.flood import flood, pieces
from smalti.imaging.resample import resize_map
from smalti.steps import Steps

_INSET = 0.015  # of the shorter side: the border is read inside the thin frame that scans have
_FIT_REACHES = 25.0, 15.0, 9.0, 6.0  # ΔE: each fit of the ground uses the pixels this near the last
_PLAIN_SHARE = 0.88  # of the border must lie within the last reach
_TOLERANCES = 5.0, 11.0  # ΔE from the ground that is still ground: on clean and on noisy pictures
_MARGIN = 0.1  # of the shorter side
_CLEAN = 1.0  # ΔE: the median distance of a ground that was not photographed
_LEAST_GROUND = 0.1  # of the picture
_NOISE_FACTOR = 4.0  # the tolerance, in median distances of the border from the ground
_STRONG_EDGE = 30.0  # ΔE: beside such a step, JPEG smears colour into the ground
_RINGING, _RINGING_REACH = 7.0, 8  # ΔE of that smear, and its reach in pixels
_LEAST_GAP, _MOST_GAPS = 0.008, 12  # of the subject's area; how many are looked at
_INK, _THICKEST_INK = 35.0, 0.025  # L*; of the longer side
_FAINT_COAT, _LEAST_COAT = 1.5, 0.05  # ΔE from the ground; of the subject's area
_SAMPLE_STEP = 8  # pixels between the inner samples of the ground


def cut_from_ground(image: Image.Image) -> Steps[Floats | None]:
    """The subject's cover (height, width) from 0 to 1, or None if the ground is not plain."""
    if (board := (yield from find_checkerboard(np.asarray(image.convert("RGBA"))))) is not None:
        return (~dilate(board)).astype(np.float32)
    lab = lab_planes(np.asarray(image))
    yield
    inset = int(_INSET * min(image.size))
    height, width = image.height - inset, image.width - inset
    frame = np.ones(lab.shape[1:], bool)
    frame[inset:height, inset:width] = False
    border = ~frame
    border[inset + 1 : height - 1, inset + 1 : width - 1] = False
    distance = _distance_from_ground(lab, border)
    yield
    if np.mean(distance[border] < _FIT_REACHES[-1]) < _PLAIN_SHARE:
        return None
    tolerance = np.clip(_NOISE_FACTOR * np.median(distance[border]), *_TOLERANCES)
    ground = yield from flood(border, distance < tolerance)

    # The border says little of a glow behind the subject: fit again to all the ground found.
    samples = border.copy()
    samples[::_SAMPLE_STEP, ::_SAMPLE_STEP] = True
    distance = _distance_from_ground(lab, samples & ground)
    ringing = dilate(distance > _STRONG_EDGE, _RINGING_REACH)
    yield
    ground = yield from flood(border, distance < tolerance + _RINGING * ringing)

    ground |= yield from _gaps(
        lab[0], distance, (distance < tolerance + _RINGING * ringing) & ~ground, ground
    )

    # Faint specks are noise, unless they hang on to something solid or distinct.
    sure = (~dilate(ground, 2) | (distance > _STRONG_EDGE)) & ~frame
    subject = yield from flood(sure, ~ground)
    margin = int(_MARGIN * min(image.size))
    near_border = np.concatenate(
        [subject[margin], subject[:, margin], subject[:, -1 - margin], subject[-1 - margin]]
    )
    if near_border.mean() > 1 - _PLAIN_SHARE and np.median(distance[border]) > _CLEAN:
        return None  # a floor or a shadow, more likely than a subject
    if not subject.any() or ground.mean() < _LEAST_GROUND:
        return None
    subject |= yield from _faint_coat(image, subject, distance)
    # A rim pixel is a blend of the ground and the subject beside it.
    blend = distance / np.maximum(_nearby_peak(_nearby_peak(distance)), tolerance)
    return np.where(dilate(~subject), blend * subject, np.float32(1))


def _faint_coat(image: Image.Image, subject: Mask, distance: Floats) -> Steps[Mask]:
    """The white chest of a cat on white: within the figure, and not quite the ground's colour."""
    hollow = subject | (_between(subject, 1) & np.maximum.accumulate(subject, 0))
    hollow = close_gaps(hollow, _RINGING_REACH) & ~subject
    faint = hollow & (distance > _FAINT_COAT) & ~dilate(subject, 3)
    if faint.sum() <= _LEAST_COAT * subject.sum():
        return np.zeros_like(subject)
    cover, trust = yield from guess_figure(image)
    coat = hollow & (trust * resize_map(cover, *image.size) > 0.5)
    return hollow & (gaussian_blur((coat | subject).astype(np.float32), 3.0) > 0.6)


def _gaps(lightness: Floats, distance: Floats, enclosed: Mask, ground: Mask) -> Steps[Mask]:
    """The enclosed patches of the ground's colour through which the ground shows.

    Such a gap is large and has a thin wall, as the handle of a cup has. The white of an eye is
    small or holds a pupil, and a white shape in a drawing has only its ink for a wall.
    """
    numbers = yield from pieces(enclosed)
    areas, gaps = np.bincount(numbers[enclosed], minlength=1), np.zeros_like(enclosed)
    outside = np.argwhere(ground & dilate(~ground))[::3]
    for number in np.argsort(-areas, kind="stable")[:_MOST_GAPS].tolist():
        if areas[number] <= _LEAST_GAP * np.count_nonzero(~ground) or not len(outside):
            break
        box = box_around(numbers == number, 3)
        own, dark = numbers[box] == number, lightness[box] < _INK
        edge = np.add(np.argwhere(own & dilate(~own)), (box[0].start, box[1].start))
        walls = np.linalg.norm(edge[:: len(edge) // 64 + 1, None] - outside, axis=2)
        between = _between(own, 0) | _between(own, 1)
        pupil = (between & ~own & dark).sum() > 0.08 * areas[number]
        inked = (
            walls.min() < _THICKEST_INK * max(ground.shape)
            and dark[dilate(own, 2) & ~own].mean() > 0.4
        )
        crisp = np.median(distance[box][dilate(own, 3) & ~dilate(own, 1)]) > _STRONG_EDGE / 2
        if walls.min() < np.sqrt(areas[number]) and crisp and not pupil and not inked:
            gaps[box] |= own
        yield
    return gaps


def _between(mask: Mask, axis: int) -> Mask:
    flipped = np.flip(np.maximum.accumulate(np.flip(mask, axis), axis), axis)
    return np.asarray(np.maximum.accumulate(mask, axis) & flipped)


def _distance_from_ground(lab: Floats, samples: Mask) -> Floats:
    """ΔE (height, width) from a quadratic surface through most of the sampled pixels."""
    height, width = samples.shape
    y, x = np.linspace(-1, 1, height, dtype="f4")[:, None], np.linspace(-1, 1, width, dtype="f4")
    terms = [np.ones_like(x), x, y, x * x, x * y, y * y]
    known = np.stack([np.broadcast_to(term, samples.shape)[samples] for term in terms], axis=1)
    colors = lab[:, samples].T
    factors = np.zeros((len(terms), 3), np.float32)
    if len(colors):
        factors[0] = np.median(colors, axis=0)
    for reach in _FIT_REACHES:
        near = np.linalg.norm(known @ factors - colors, axis=1) < reach
        if near.any():
            factors = np.linalg.lstsq(known[near], colors[near], rcond=1e-3)[0]
    for factor, term in zip(factors, terms, strict=True):
        lab = lab - factor[:, None, None] * term
    distance: Floats = np.sqrt((lab * lab).sum(axis=0))
    return distance


def _nearby_peak(values: Floats) -> Floats:
    padded = pad_edges(values)
    rows = np.maximum(np.maximum(padded[:-2], padded[1:-1]), padded[2:])
    peak: Floats = np.maximum(np.maximum(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])
    return peak
