"""The ZX Spectrum's screen memory: 6,144 bytes of pixels, then 768 of attributes."""

import numpy as np

from smalti.hardware.machines import is_bright, spectrum_number
from smalti.hardware.screen import Screen
from smalti.imaging.palette import Palette


def write(screen: Screen, palette: Palette) -> dict[str, bytes]:
    """Slot 0 is the paper, and slot 1 the ink."""
    # Each third of the screen stores the top lines of all its cells, then their second lines.
    lines = np.packbits(screen.codes, axis=1).reshape(3, 8, 8, -1).swapaxes(1, 2)
    pairs = ((palette.swatches[place].rgb for place in pair) for pair in screen.subpalettes)
    attributes = [
        (is_bright(paper) or is_bright(ink)) << 6
        | spectrum_number(paper) << 3
        | spectrum_number(ink)
        for paper, ink in pairs
    ]
    return {"scr": lines.tobytes() + bytes(attributes[each] for each in screen.attributes.flat)}
