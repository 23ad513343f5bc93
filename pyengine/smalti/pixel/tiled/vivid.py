"""Steering a picture towards a machine whose colours are all vivid."""

import numpy as np

from smalti.focus.faces import Face
from smalti.hardware.machines import Machine
from smalti.imaging.arrays import Floats, Mask
from smalti.pixel.sampling.mapping import tones

_PERSON_REACH, _PERSON_SHAPE = 1.6, 0.6  # in widths of a face, and further up and down
_VIVID_ENOUGH = 60.0  # chroma. More would leave a colour no room for shading
_RELIEF = 0.7
_SKIN_HUES, _SKIN_CHROMA, _SKIN_GAIN = (10, 90), 62.0, 0.35


def made_vivid(colors: Floats, visible: Mask, faces: tuple[Face, ...], machine: Machine) -> Floats:
    """Push colours towards the machine's own. Skin goes the other way, or it would turn blotchy."""
    x, y = (np.linspace(0, 1, side, dtype=np.float32) for side in machine.size)
    near = np.zeros(colors.shape[1:], np.float32)
    for left, top, right, bottom in (face.box for face in faces):
        across = (x - (left + right) / 2) / (right - left)
        down = (y - (top + bottom) / 2) / (bottom - top)
        near = np.maximum(near, np.hypot(across, _PERSON_SHAPE * down[:, None]) < _PERSON_REACH)
    hues = np.degrees(np.arctan2(colors[2], colors[1]))
    skin = near * (hues > _SKIN_HUES[0]) * (hues < _SKIN_HUES[1])
    chroma = np.hypot(colors[1], colors[2]) + np.float32(1e-3)
    boost = (_VIVID_ENOUGH / chroma).clip(1, machine.vividness)
    gain = np.where(skin * (chroma < _SKIN_CHROMA) > 0, np.float32(_SKIN_GAIN), boost)
    # A pattern of two colours veils fine shading, unless that is deepened.
    lightness = colors[0] + tones.local_contrast(colors[0], visible, 0, _RELIEF)
    return np.stack([lightness.clip(0, 100), colors[1] * gain, colors[2] * gain])
