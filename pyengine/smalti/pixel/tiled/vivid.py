"""Steering a picture towards a machine whose colours are all vivid."""

import numpy as np

from smalti.focus.faces import Face
from smalti.hardware.machines import Machine
from smalti.imaging.arrays import Floats

_PERSON_REACH, _PERSON_SHAPE = 1.6, 0.6  # in widths of a face, and further up and down
_SKIN_HUES, _SKIN_CHROMA, _SKIN_GAIN = (10, 90), 62.0, 0.35


def made_vivid(colors: Floats, faces: tuple[Face, ...], machine: Machine) -> Floats:
    """Push colours towards the machine's own. Skin goes the other way, or it would turn blotchy."""
    if machine.vividness == 1:
        return colors
    x, y = (np.linspace(0, 1, side, dtype=np.float32) for side in machine.size)
    near = np.zeros(colors.shape[1:], np.float32)
    for left, top, right, bottom in (face.box for face in faces):
        across = (x - (left + right) / 2) / (right - left)
        down = (y - (top + bottom) / 2) / (bottom - top)
        near = np.maximum(near, np.hypot(across, _PERSON_SHAPE * down[:, None]) < _PERSON_REACH)
    hues = np.degrees(np.arctan2(colors[2], colors[1]))
    skin = near * (hues > _SKIN_HUES[0]) * (hues < _SKIN_HUES[1])
    skin *= np.hypot(colors[1], colors[2]) < _SKIN_CHROMA
    gain = np.float32(machine.vividness) + skin * np.float32(_SKIN_GAIN - machine.vividness)
    return np.stack([colors[0], colors[1] * gain, colors[2] * gain])
