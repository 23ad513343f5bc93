"""A background for either Game Boy, after Pan Docs, in the files that RGBDS's rgbgfx would make."""

import numpy as np

from smalti.hardware.machines import GAME_BOY
from smalti.hardware.screen import Screen
from smalti.hardware.tiles import cut, distinct
from smalti.imaging.palette import Palette

_BANK = 256  # tiles that a map's byte can name
_BANK_BIT = 3


def write(screen: Screen, palette: Palette) -> dict[str, bytes]:
    """Maps are 20 tiles wide. A tile's row is a byte of low bits, then one of high bits."""
    patterns, numbers = distinct(cut(screen.codes))
    planes = np.stack([patterns & 1, patterns >> 1], axis=2)
    banks, within = np.divmod(numbers, _BANK)
    files = {"2bpp": np.packbits(planes).tobytes(), "tilemap": bytes(within.tolist())}
    if screen.machine is not GAME_BOY:
        red, green, blue = palette.colors[screen.subpalettes.ravel()].T.astype(int) >> 3
        files["attrmap"] = bytes((screen.attributes.ravel() | banks << _BANK_BIT).tolist())
        files["pal"] = (red | green << 5 | blue << 10).astype("<u2").tobytes()
    return files
