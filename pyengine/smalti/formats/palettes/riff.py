"""Microsoft's RIFF palette: a `data` chunk that holds a LOGPALETTE."""

import struct

from smalti.formats.palettes.byte_reader import ByteReader
from smalti.formats.palettes.source import PaletteFile, collect
from smalti.imaging.palette import Palette, Swatch

_VERSION = 0x0300


def read(source: PaletteFile) -> Palette | None:
    if source.data[:4] != b"RIFF" or source.data[8:12] != b"PAL ":
        return None
    reader = ByteReader(source.data, 12)
    while (chunk := reader.unpack("<4sI"))[0] != b"data":
        reader.take(chunk[1] + chunk[1] % 2)
    (count,) = reader.unpack("<2xH")
    return collect(Swatch(reader.unpack("3Bx")) for _ in range(count))


def write(palette: Palette) -> bytes:
    body = struct.pack("<HH", _VERSION, len(palette))
    body += b"".join(struct.pack("3Bx", *swatch.rgb) for swatch in palette.swatches)
    return struct.pack("<4sI8sI", b"RIFF", 12 + len(body), b"PAL data", len(body)) + body
