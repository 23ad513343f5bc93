"""Adobe's colour table: 256 RGB triples, then perhaps a count and a transparent index."""

import re
import struct

import numpy as np

from smalti.formats.palettes.source import PaletteFile, Unreadable
from smalti.imaging.palette import Palette

_ENTRIES = 256
_TABLE_BYTES = 3 * _ENTRIES
_NO_TRANSPARENCY = 0xFFFF
_NES_BYTES = 3 * 64  # emulators' .pal files are the same triples, but 64 of them


def read(source: PaletteFile) -> Palette | None:
    data = source.data
    is_nes = len(data) == _NES_BYTES and source.extension == "pal"
    if not (is_nes or len(data) in (_TABLE_BYTES, _TABLE_BYTES + 4)) or _is_text(source):
        return None
    count = int.from_bytes(data[_TABLE_BYTES : _TABLE_BYTES + 2])
    if count > _ENTRIES:
        return None
    colors = np.frombuffer(data[:_TABLE_BYTES], np.uint8).reshape(-1, 3)
    if not count:  # keep one entry of the padding, which may be a real colour
        differing = np.flatnonzero((colors != colors[-1]).any(axis=1))
        count = int(differing.max(initial=-1)) + 2
    return Palette.from_colors(colors[:count])


def _is_text(source: PaletteFile) -> bool:
    """The format has no signature, and a text file can have its length by chance."""
    if source.extension == "act":  # mid-tones are printable bytes, so ask for more
        return bool(re.search(r"[0-9a-fA-F]{6}|\d+\s+\d+\s+\d+", source.text))
    return bool(source.text)


def write(palette: Palette) -> bytes:
    if len(palette) > _ENTRIES:
        raise Unreadable(f"ACT holds {_ENTRIES} colours, not {len(palette)}. Use ACO, ASE or GPL.")
    table = palette.colors.tobytes().ljust(_TABLE_BYTES, b"\0")
    return table + struct.pack(">HH", len(palette), _NO_TRANSPARENCY)
