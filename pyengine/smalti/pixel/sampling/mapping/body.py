"""Finding a person's skin beyond their face: the forehead, the ears, the neck and the hands.

Maps are (height, width). `cheek` is a CIELAB colour.
"""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import close_gaps, dilate, neighbors
from smalti.imaging.flood import flood, piece_areas
from smalti.imaging.smoothing import mean_near
from smalti.steps import complete

BODY_TINT, BODY_DEPTH = 8.0, 25.0  # how near the face's colour a neck or an ear is
_SAME_HUE = np.radians(12)
_SHINE = 5.0  # L* above the cheek
_SMOOTH = 7.0  # CIELAB between two pixels: light changes a neck by less, and a collar by more
_CRUMB, _POCKET = 7, 0.15  # pixels, and a share of the face's


@dataclass(frozen=True, eq=False)
class _Likeness:
    """How each pixel differs from the cheek."""

    rise: Floats  # in L*
    share: Floats  # of its L*
    turn: Floats  # of hue, towards yellow
    richness: Floats  # as a share of its chroma

    @classmethod
    def of(cls, colors: Floats, cheek: Floats) -> "_Likeness":
        tints = (colors[1] + 1j * colors[2]) / (complex(*cheek[1:]) + 1e-3)
        return cls(colors[0] - cheek[0], colors[0] / (cheek[0] + 1), np.angle(tints), abs(tints))


def with_body(colors: Floats, face: Mask, parts: Mask, figure: Mask | None, cheek: Floats) -> Mask:
    """`face` and the skin that joins it. Without the `figure`, it is not followed far."""
    like, chroma = _Likeness.of(colors, cheek), np.hypot(*cheek[1:])
    stray = np.hypot(colors[1] - cheek[1], colors[2] - cheek[2])
    alike = (stray < BODY_TINT - 0.2 * like.rise.clip(None, 0)) & (abs(like.rise + 5) < BODY_DEPTH)
    # A neck is in line with the face. Pale or grey skin is like too much else to follow far.
    in_line = face.any(axis=0) & (chroma > 1.5 * BODY_TINT)
    if figure is not None:
        in_line = figure & face.any(axis=0) & (like.richness > 0.6)
    # Above the face, only what has its very hue is a forehead or a bald head. Fair hair is not.
    lower = np.arange(len(face))[:, None] > np.nonzero(face)[0].min()
    alike &= lower | (abs(like.turn) < _SAME_HUE)
    # Shine is skin too. Past the face's edge, only the figure tells it from a pale wall.
    shine = close_gaps(face, 2) & (like.rise > 0)
    if figure is not None:
        pale = (abs(like.turn) < 3 * _SAME_HUE) & (like.richness > 0.25)
        shine |= figure & dilate(face, 4) & pale & (like.rise > _SHINE)
    body = complete(flood(face, face | shine | (alike & (in_line | dilate(face, 3)))))
    if figure is None or chroma < BODY_TINT:
        return body
    warm = figure & (abs(like.turn) < 2 * _SAME_HUE) & (abs(like.richness - 1.1) < 0.8)
    warm &= abs(like.rise) < 1.4 * BODY_DEPTH
    rim = close_gaps(body | ~figure, 1)
    enclosed = close_gaps(body, 3) | (rim & (like.rise > -BODY_DEPTH / 2))
    more = (warm & enclosed) | (figure & _lit_and_shaded(colors, face, rim, like))
    body = complete(flood(body, body | more))
    body |= _limbs(figure & ~body & ~parts, face, like)
    areas = complete(piece_areas(~body & ~parts))
    pockets = ((areas < _CRUMB) & dilate(face)) | ((areas < _POCKET * face.sum()) & warm)
    return np.asarray(body | (pockets & (areas > 0)))


def _limbs(free: Mask, face: Mask, like: _Likeness) -> Mask:
    """Hands and arms: the broad areas of `free` that have the cheek's very hue."""
    warm = free & (abs(like.turn) < 2 * _SAME_HUE) & (abs(like.richness - 1.1) < 0.6)
    warm &= abs(like.rise) < BODY_DEPTH
    if warm.sum() <= 2 * _CRUMB:
        return np.zeros_like(face)
    warm &= abs(mean_near(like.turn[None].astype(np.float32), warm, 2.0)[0]) < 0.7 * _SAME_HUE
    # Hair may have that hue too, but it joins the forehead.
    forehead = face & (np.arange(len(face))[:, None] < np.quantile(np.nonzero(face)[0], 0.25))
    warm &= ~complete(flood(dilate(forehead, 3), warm))
    return np.asarray(complete(piece_areas(warm)) > 2 * _CRUMB)


def _lit_and_shaded(colors: Floats, face: Mask, rim: Mask, like: _Likeness) -> Mask:
    """The places where skin is far from the cheek's colour: the neck, the temples and the ears."""
    below = np.maximum.accumulate(face, 0)
    steps = np.linalg.norm(np.stack(neighbors(colors)[::2]) - colors, axis=1).max(axis=0)
    lit = below & (steps < _SMOOTH) & (abs(like.rise) < 0.6 * BODY_DEPTH)
    lit &= (like.richness < 1.2) & (colors[1] > 2)
    # However deep its shade, skin keeps its hue, and chroma in step with its lightness.
    deep = (abs(like.turn) < 2 * _SAME_HUE) & (like.share > 0.2) & (like.rise < 0)
    deep &= abs(like.richness / (0.8 * like.share + 0.2) - 1.2) < 0.5
    heights, widths = face.sum(axis=0), face.sum(axis=1, keepdims=True)
    throat = below & (heights > 0.75 * heights.max())
    temples = (dilate(face) & (like.share > 0.45)) | (rim & dilate(face, 3))
    # Ears are redder than the cheek, and hair is yellower.
    ears = (widths > 0.7 * widths.max()) & dilate(face, 3) & (like.share > 0.45)
    ears &= (abs(like.turn + _SAME_HUE) < 1.3 * _SAME_HUE) & (abs(like.richness - 1.6) < 1)
    return np.asarray(lit | (deep & (throat | temples)) | ears)
