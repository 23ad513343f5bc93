"""An NES background, after the NESdev Wiki, in the files that NEXXT and YY-CHR open."""

import numpy as np

from smalti.hardware.machines import NES
from smalti.hardware.screen import Screen
from smalti.hardware.tiles import cut, distinct
from smalti.imaging.palette import Palette

_PATTERN_TABLE_BYTES = 4096
_SHIFTS = np.array([[0, 2], [4, 6]])  # of the four areas that share a byte


def write(screen: Screen, palette: Palette) -> dict[str, bytes]:
    """A tile is its plane of low bits, then that of high bits. Attributes end the nametable."""
    assert NES.colors is not None
    patterns, numbers = distinct(cut(screen.codes))
    planes = np.stack([patterns & 1, patterns >> 1], axis=1)
    attributes = (cut(screen.attributes, 2, fill=0) << _SHIFTS).sum(axis=(1, 2))
    codes = {each.rgb: int(each.code.lstrip("$"), 16) for each in NES.colors.swatches}
    return {
        "chr": np.packbits(planes).tobytes().ljust(_PATTERN_TABLE_BYTES, b"\0"),
        "nam": bytes([*numbers.tolist(), *attributes.tolist()]),
        "pal": bytes(codes[palette.swatches[place].rgb] for place in screen.subpalettes.flat),
    }
