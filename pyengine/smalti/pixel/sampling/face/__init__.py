"""Drawing a face from its parts, as a pixel artist would.

An eye is a few pixels, so under plain sampling its shape is luck of the grid. Here each part is
measured on a close-up, the face is bent a fraction of a pixel so that the parts fall on the grid,
the skin is calmed, and the parts are drawn on it in their own colours.

What is drawn is clear but general, and the likeness lies in the rest. So a face with more pixels
keeps its own brows, nose and creases, and a large one keeps everything and is only retouched.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from PIL import Image

from smalti.focus import mesh as parts
from smalti.focus.faces import Face
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.color import lab_planes
from smalti.pixel.sampling.face import contours
from smalti.pixel.sampling.face.canvas import Canvas
from smalti.pixel.sampling.face.closeup import CloseUp, across, eye_distance
from smalti.pixel.sampling.face.eyes import find_eyes
from smalti.pixel.sampling.face.inking import has_inked_nose, ink_face
from smalti.pixel.sampling.face.mouth import find_mouth
from smalti.pixel.sampling.face.retouching import retouch
from smalti.pixel.sampling.face.skin import calm_skin
from smalti.pixel.sampling.face.spectacles import find_spectacles
from smalti.steps import Steps

# In pixels between the eyes: the least with room for parts, the least with room for likeness,
# where all parts resolve by themselves, and where the face needs no more help.
_SMALLEST, _ROOMY, _RESOLVED, _LARGEST = 2.5, 9.0, 16.0, 40.0
_LEAST_DETAIL = 0.5  # at which parts are drawn. Half a drawn part would be a ghost
_CROWDED = 7.0  # up to here, brows would run into spectacles
_CLOSE_UP_UNIT = 40  # its pixels between the eyes
_MARGIN = 0.7  # eye distances around the face that hinting may bend, and spectacles reach
_LENS = 0.48  # eye distances around a hidden eye
# Parts are drawn level, so a tilted head keeps its own: sooner if it has room for them.
_STEEPEST = np.radians(22), np.radians(48)


class Tones(IntEnum):
    """What the palette offers a face. The less that is, the more must be drawn."""

    FREE = 0  # or a range as rich
    FIXED = 1  # a faint brow would fall between its steps
    FEW = 2  # so would the nose and the chin
    INK = 3  # the same, and the mapping to the palette will give their lines a colour


@dataclass(frozen=True, eq=False)
class FaceMaps:
    """Each is (height, width), from 0 to 1."""

    skin: Floats
    parts: Floats  # how much say a drawn pixel has in the palette
    inked: Floats  # 1 on the lines of `ink_face`


def draw_faces(
    picture: Picture,
    faces: tuple[Face, ...],
    source: Floats,
    lab: Floats,
    weights: Floats,
    rate: int,
    saturation: float,
    strength: float,
    tones: Tones,
) -> Steps[FaceMaps]:
    """Change the samples `lab` (3, height * rate, width * rate) and their `weights` in place."""
    height, width = weights.shape[0] // rate, weights.shape[1] // rate
    maps = FaceMaps(*np.zeros((3, height, width), np.float32))
    for face in reversed([face for face in faces if face.mesh]):  # the largest is drawn last
        mesh = np.array(face.mesh) @ (width, 1j * height)
        unit, oval = eye_distance(mesh), mesh[parts.OVAL]
        top, left = (max(0, int(each.min() - _MARGIN * unit)) for each in (oval.imag, oval.real))
        bottom = min(height, int(oval.imag.max() + _MARGIN * unit) + 1)
        right = min(width, int(oval.real.max() + _MARGIN * unit) + 1)
        if not _SMALLEST <= unit < _LARGEST or bottom <= top or right <= left:
            continue
        cells = np.s_[top:bottom, left:right]
        need = min(1.0, strength) * float(np.interp(unit, (_RESOLVED, _LARGEST), (1, 0)))
        tilt, cramped = abs(np.angle(across(mesh))), tones >= Tones.FEW or bool(unit < _ROOMY)
        drawn = unit < _RESOLVED and strength >= _LEAST_DETAIL and tilt < _STEEPEST[cramped]
        draw, bold = _draw if drawn else retouch, drawn and cramped
        fine = max(1, round(_CLOSE_UP_UNIT / unit))
        box = np.multiply(
            (left, top, right, bottom),
            np.divide(picture.shape[1::-1], (width, height)).tolist() * 2,
        )
        planes = _enlarged(picture, box, (right - left) * fine, (bottom - top) * fine)
        planes[1:] *= saturation
        inked, browed = bold and tones == Tones.INK, bold or tones >= Tones.FIXED
        close = CloseUp(planes, fine, mesh - complex(left, top), bold, inked, browed)
        window = np.s_[..., top * rate : bottom * rate, left * rate : right * rate]
        canvas = Canvas(lab[window], source[window], weights[window], rate, need, inked)
        yield
        maps.skin[cells] = np.maximum(maps.skin[cells], draw(canvas, close))
        maps.parts[cells] = np.maximum(maps.parts[cells], canvas.drawn)
        if close.inked:
            maps.inked[cells] = np.maximum(maps.inked[cells], ink_face(canvas, close))
        yield
    return maps


def _enlarged(picture: Picture, box: Floats, width: int, height: int) -> Floats:
    left, top = int(box[0]), int(box[1])
    part = Image.fromarray(picture[top : int(box[3]) + 1, left : int(box[2]) + 1, :3])
    within = np.minimum(box - (left, top, left, top), part.size * 2)
    return lab_planes(
        np.asarray(part.resize((width, height), Image.Resampling.HAMMING, tuple(within)))
    )


def _draw(canvas: Canvas, close: CloseUp) -> Floats:
    eyes, mouth = find_eyes(close), find_mouth(close)
    pair = eyes if eyes and len(eyes.each) == 2 else None
    spectacles = find_spectacles(close, hiding=not eyes) if pair or not eyes else None
    brows = contours.find_brows(close) if eyes and close.browed else []

    hints = [*eyes.hints] if eyes else []
    if mouth:
        hints.append(mouth.hint(float(np.mean(pair.centers).real) if pair else None))
    # What hides the eyes, such as sunglasses, is no skin, and keeps its lines.
    bare = canvas.mask(close.mesh[parts.OVAL])
    for center in () if eyes else parts.eye_centers(close.mesh):
        bare &= ~canvas.mask(center + _LENS * close.unit * np.exp(2j * np.pi * np.arange(12) / 12))
    canvas.restore(bare)
    canvas.hint(hints, 0.8 * close.unit)

    replaced = [contours.brow_outline(close, brow) for brow in brows]
    replaced += [each for part in (eyes, mouth, spectacles) if part for each in part.outlines]
    if not close.bold:
        bare &= ~canvas.mask(*contours.brow_outlines(close)) | canvas.mask(*replaced)
    skin = calm_skin(canvas, close, bare, replaced)
    if not close.inked:
        contours.shade_jaw(canvas, close)
    if spectacles and pair:
        spectacles.draw(canvas, pair.centers, pair.rows)
    elif spectacles:
        spectacles.draw(canvas, canvas.hinted(np.array(parts.eye_centers(close.mesh))).tolist(), 0)
    if eyes:
        eyes.draw(canvas, lidded=not (spectacles and close.bold))
    if not spectacles or close.unit > _CROWDED:
        contours.draw_brows(canvas, close, brows)
    if mouth:
        mouth.draw(canvas, hints[-1][1])
    if close.bold and not has_inked_nose(close):
        contours.draw_nose(canvas, close)
    contours.draw_moustache(canvas, close)
    return np.maximum(skin, contours.draw_beard(canvas, close))
