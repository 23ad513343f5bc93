"""A face as line art, for a palette with only two or three colours of skin.

There any shading that follows the photo is a blotch. An artist draws the nose, the chin and the
creases of a smile as thin lines of the skin's shadow.
"""

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Mask
from smalti.imaging.filters import block_means, dilate
from smalti.pixel.sampling.face.canvas import Canvas
from smalti.pixel.sampling.face.closeup import CloseUp, between, evenly, swollen
from smalti.pixel.sampling.face.contours import is_bearded

# Lengths are in eye distances.
_NECK_SHADE = 0.16
_NOSTRILS = 0.04  # above the nose's base
_BESIDE = 0.12  # from a crease to the skin that it is compared with
_CREASE = 0.13  # of the skin's L*: the depth from which one is drawn
_TURNED = 0.45  # the far cheek's width over the near one's
_ROOMY = 7.5  # pixels between the eyes, from which a nose has a side and a smile has creases


def has_inked_nose(close: CloseUp) -> bool:
    """Whether `ink_face` draws it."""
    return close.inked and close.unit >= _ROOMY


def ink_face(canvas: Canvas, close: CloseUp) -> Mask:
    """The pixels that take the skin's shadow, if they are skin."""
    mesh, down = close.mesh, 1j * close.across * close.unit
    cheeks = abs(mesh[[parts.JAW[2], parts.JAW[-3]]] - mesh[parts.NOSE_BASE].mean())
    far = int(cheeks.argmin()) if cheeks.min() < _TURNED * cheeks.max() else None
    # The far jaw of a turned head is behind its cheek.
    seen = parts.JAW if far is None else (parts.JAW[9:], parts.JAW[:-9])[far]
    jaw = swollen(evenly(mesh[seen], 120), 0.3)
    shade = canvas.mask(between(jaw, jaw + _NECK_SHADE * down))
    chin = (block_means(shade.astype(np.float32), canvas.rate) > 0.5) | canvas.line(jaw)
    if not has_inked_nose(close):
        return np.asarray(chin)

    sides = [mesh[each] for each in parts.NOSE_SIDES]
    lights = [close.at(evenly(each, 12))[0].mean() for each in sides]
    side = int(np.argmin(lights)) if far is None else far
    base = (mesh[parts.NOSE_BASE] - _NOSTRILS * down)[:: 1 - 2 * side][1:]
    crowded = dilate(canvas.drawn > 0)
    lines = canvas.line(evenly(np.concatenate([sides[side], base]), 120))
    lines &= ~crowded | canvas.line(evenly(base, 60))
    creases = [_crease(close, mesh[each]) for n, each in enumerate(parts.SMILE_CREASES) if n != far]
    if np.mean([depth for _, depth in creases]) > _CREASE and not is_bearded(close):
        for curve, _ in creases:  # both or neither, or the face would sneer
            lines |= canvas.line(evenly(curve, 60)) & ~dilate(lines) & ~crowded
    return np.asarray(chin | lines)


def _crease(close: CloseUp, curve: Points) -> tuple[Points, float]:
    """The darkest line near the curve, and how much darker it is than both sides."""
    step = close.across * close.unit
    tried = evenly(curve, 12) + step * np.linspace(-0.12, 0.12, 9)[:, None]
    own, left, right = (close.at(tried + side * _BESIDE * step)[0] for side in (0, -1, 1))
    depths = np.median((left + right) / 2 - own, axis=1)
    return tried[depths.argmax()], float(depths.max() / (close.skin[0] + 1))
