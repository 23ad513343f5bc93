"""The numbers that reading and writing share."""

import struct
from enum import IntEnum

FILE_MAGIC, FRAME_MAGIC = 0xA5E0, 0xF1FA
# Length, magic, frames, width, height, depth, flags, speed, transparent index, colours, the
# pixel's width and height, and the editor's grid.
HEADER = struct.Struct("<I5HIH8xB3xHBB4xHH84x")
FRAME = struct.Struct("<I3H2xI")  # length, magic, chunks up to 65,535, duration, chunks
CHUNK = struct.Struct("<IH")  # length, kind
LAYER = struct.Struct("<3H4xHB3x")  # flags, kind, level, blend mode, opacity
CEL = struct.Struct("<H2hBHh5x")  # layer, x, y, opacity, kind, z-index
TAG = struct.Struct("<2HBH10x")  # first, last, direction, plays

OPACITY_IS_VALID, GROUPS_ARE_BLENDED = 1, 2  # the header's flags
VISIBLE, EDITABLE, LOCKED, BACKGROUND, REFERENCE = 1, 2, 4, 8, 64  # a layer's flags
IMAGE_LAYER, GROUP_LAYER, TILEMAP_LAYER = range(3)
RAW_CEL, LINKED_CEL, COMPRESSED_CEL, TILEMAP_CEL = range(4)
SRGB, EMBEDDED_PROFILE = 1, 2


class Chunk(IntEnum):
    """The kinds of chunk that Smalti looks at."""

    OLD_PALETTE = 0x0004
    SIX_BIT_PALETTE = 0x0011
    LAYER = 0x2004
    CEL = 0x2005
    COLOR_PROFILE = 0x2007
    TAGS = 0x2018
    PALETTE = 0x2019
    SLICE = 0x2022
    TILESET = 0x2023
