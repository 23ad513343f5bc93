"""A PNG of swatches: a strip or a sheet, at any scale."""

import numpy as np
from PIL import Image

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.palettes.source import PaletteFile, Unreadable
from smalti.formats.pictures import read_picture
from smalti.formats.pictures.kinds import identify
from smalti.formats.pictures.png import declared_size
from smalti.formats.saving import save_image
from smalti.imaging.arrays import Bytes, Picture
from smalti.imaging.palette import Palette

_MOST_PIXELS = 4096 * 4096  # a sheet is read unreduced, as averaging would invent colours
_FEWEST_OBVIOUS = 4  # two or three large squares side by side may as well be a flag
_LONGEST_OBVIOUS = 256  # swatches
_THICKEST_OBVIOUS = 128  # pixels
_PICTURE_ADVICE = "Use a PNG of flat swatches, or take a palette from it as a picture."


def read(source: PaletteFile) -> Palette | None:
    kind = identify(source.data, source.name)
    if kind is None or (kind.label != "PNG" and source.extension == "act"):
        return None
    if kind.label != "PNG":
        raise Unreadable(f"this is a picture in {kind.label} format. {_PICTURE_ADVICE}")
    width, height = _size(source.data)
    if width * height > _MOST_PIXELS:
        raise Unreadable(f"{width}×{height} pixels are too many for swatches. {_PICTURE_ADVICE}")
    pixels = read_picture(source.data, source.name, _MOST_PIXELS).pixels
    cells = _strip(pixels)
    colors = _distinct(pixels) if cells is None else cells[cells[:, 3] > 0, :3]
    if len(colors) > limits.PALETTE_COLORS:
        raise Unreadable(f"it has more than {limits.PALETTE_COLORS:,} colours. {_PICTURE_ADVICE}")
    return Palette.from_colors(colors)


def is_obvious(data: bytes) -> bool:
    """Whether this is one row or column of square opaque swatches, most of them different."""
    thickness, length = sorted(_size(data))
    if not 0 < thickness <= _THICKEST_OBVIOUS or length % thickness:
        return False
    if not (2 if thickness == 1 else _FEWEST_OBVIOUS) <= length // thickness <= _LONGEST_OBVIOUS:
        return False
    try:
        cells = _strip(read_picture(data, max_pixels=_MOST_PIXELS).pixels)
    except SmaltiError:
        return False
    if cells is None or cells[:, 3].min() < 255:
        return False
    return len(_distinct(cells[None])) > len(cells) / 2


def _size(data: bytes) -> tuple[int, int]:
    try:
        return declared_size(data)
    except ValueError:
        return 0, 0


def _strip(pixels: Picture) -> Bytes | None:
    """The RGBA of each swatch (count, 4), repeats too, if all are squares in one line."""
    if pixels.shape[0] > pixels.shape[1]:
        pixels = pixels.swapaxes(0, 1)
    side, length = pixels.shape[:2]
    cells = pixels[0, ::side]
    if length % side or len(cells) > limits.PALETTE_COLORS:
        return None
    return cells if (pixels == cells.repeat(side, axis=0)).all() else None


def _distinct(pixels: Picture) -> Bytes:
    """The visible colours (count, 3) in reading order."""
    packed = np.ascontiguousarray(pixels).view("<u4").ravel()
    starts = packed[np.concatenate([[True], packed[1:] != packed[:-1]])]  # far fewer to sort
    visible = starts[starts >> 24 > 0] & 0xFFFFFF
    first = np.sort(np.unique(visible, return_index=True)[1])
    return np.frombuffer(visible[first].astype("<u4").tobytes(), np.uint8).reshape(-1, 4)[:, :3]


def write(palette: Palette) -> bytes:
    """One pixel a colour, as Lospec and Aseprite have it."""
    return save_image(Image.fromarray(palette.colors[None]))
