"""Putting strokes on the grid, the strongest first."""

import numpy as np

from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.color import lab_planes
from smalti.imaging.filters import block_means, dilate, gaussian_blur, pad_edges, walled_in
from smalti.pixel.sampling.linework.detection import INK_LIGHTNESS
from smalti.pixel.sampling.linework.rasterizing import pixels_of, without_doubles
from smalti.pixel.sampling.linework.strokes import Stroke
from smalti.steps import Steps

_CROWDED = 0.6  # of a stroke's pixels may lie along stronger strokes
_BOLD = 0.7  # pixels: a stroke this wide that is not drawn still counts as an area
_ONE_INK = 16.0  # CIELAB within which strokes share a colour
_LEAST_DOT = 0.2  # pixels wide
_SEARCH = np.append(
    0, np.outer(np.linspace(0.035, 0.28, 8), 1j ** np.arange(4))
)  # around a centre line
_SIDES = np.array([[0, 2, 1, 1], [1, 1, 0, 2]])[..., None]  # in a padded map


def ink_strokes(
    strokes: list[Stroke], picture: Picture, shape: tuple[int, int], rate: int
) -> Steps[tuple[Floats, Mask, list[Stroke]]]:
    """Each pixel's ink (3, height, width), the pixels that have one, and the strokes that are done
    with. A bold stroke that finds no room is left to count as an area."""
    ink = np.zeros((3, *shape), np.float32)
    padded, corners = np.zeros((2, shape[0] + 2, shape[1] + 2), bool)
    lines, done = padded[1:-1, 1:-1], []
    inks: list[Floats] = []
    ranked = sorted(
        strokes, key=lambda each: -each.depth * min(1, each.width) * (1 + each.length) ** 0.5
    )
    for number, stroke in enumerate(ranked):
        if number % 16 == 15:
            yield
        if stroke.length < 1 and stroke.width < _LEAST_DOT:
            continue
        pixels, sharp = pixels_of(stroke.points, rate)
        rows, columns = np.array(pixels).T.clip(0, np.subtract(shape, 1)[:, None])
        beside = padded[rows + _SIDES[0], columns + _SIDES[1]].any(axis=0)
        fresh = ~lines[rows, columns]
        inner = (beside & fresh)[2:-2]
        if len(inner) > 1 and inner.mean() > _CROWDED:
            done += [stroke] * (stroke.width < _BOLD)
            continue
        centers = (columns + 0.5 + 1j * (rows + 0.5))[fresh]
        ink[:, rows[fresh], columns[fresh]] = _colors(stroke, centers, picture, shape, inks)
        lines[rows, columns] = True
        done.append(stroke)
        for y, x in sharp:
            corners[y, x] = True
    return ink, without_doubles(lines, corners[:-2, :-2]), done


def _colors(
    stroke: Stroke, centers: Points, picture: Picture, shape: tuple[int, int], inks: list[Floats]
) -> Floats:
    """The ink (3, count) of these pixels. A stroke has one, unless its own hue changes.

    It is read from the picture itself, as a stroke thinner than a sample is paler in the samples.
    """
    points = stroke.points[abs(stroke.points - centers[:, None]).argmin(axis=1)]
    tried = points[:, None] + _SEARCH
    rows = (tried.imag * picture.shape[0] / shape[0]).astype(np.intp).clip(0, picture.shape[0] - 1)
    columns = (
        (tried.real * picture.shape[1] / shape[1]).astype(np.intp).clip(0, picture.shape[1] - 1)
    )
    pixels = picture[rows, columns]
    lab = lab_planes(pixels)
    faintness = (lab[0] if stroke.dark else -lab[0]) - pixels[..., 3]
    own = lab[:, np.arange(len(points)), faintness.argmin(axis=1)]
    if not own.size:
        return own
    usual = own[:, np.argsort(faintness.min(axis=1), kind="stable")[len(points) // 5]]
    differs = np.hypot(*(own[1:] - usual[1:, None])) > 2 * _ONE_INK
    # Where the search missed the stroke, it found the ground.
    faintest = faintness.min(axis=1)
    differs &= faintest < np.sort(faintest)[len(points) // 2] + 0.6 * stroke.depth
    differs &= np.roll(differs, 1) | np.roll(differs, -1)
    own[:, ~differs] = _shared(usual.copy(), inks)[:, None]
    for place in np.flatnonzero(differs):
        own[:, place] = _shared(own[:, place].copy(), inks)
    return own


def _shared(color: Floats, inks: list[Floats]) -> Floats:
    for ink in inks:
        if np.linalg.norm(ink - color) < _ONE_INK:
            return ink
    inks.append(color)
    return color


def ink_rim(colors: Floats, opaque: Mask, lines: Mask, lab: Floats, solid: Mask, rate: int) -> Mask:
    """Close the gaps in an inked silhouette, in `colors` itself. Returns those pixels."""
    edge = solid & dilate(~solid, max(1, rate // 3))
    inked = edge & (lab[0] < INK_LIGHTNESS)
    if not inked.any():
        return np.zeros_like(opaque)
    touched = block_means(np.stack([inked, edge]).astype(np.float32), rate)
    share, total = gaussian_blur((touched > 0).astype(np.float32), 1.2)
    # A slit one pixel wide lies within the figure, and is no part of its silhouette.
    padded = pad_edges(~opaque)
    blocks = padded[1:, 1:] & padded[1:, :-1] & padded[:-1, 1:] & padded[:-1, :-1]
    open_ground = blocks[1:, 1:] | blocks[1:, :-1] | blocks[:-1, 1:] | blocks[:-1, :-1]
    rim = opaque & ~walled_in(pad_edges(~open_ground))
    gaps = rim & (share > 0.6 * total) & (colors[0] >= INK_LIGHTNESS)
    drawn = rim & lines & (colors[0] < INK_LIGHTNESS)
    colors[:, gaps] = np.median(colors[:, drawn] if drawn.any() else lab[:, inked], axis=1)[:, None]
    return np.asarray(gaps)
