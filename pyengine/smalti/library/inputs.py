"""The forms in which the library takes pictures, masks, colours and palettes."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti import limits
from smalti.errors import Notice, SmaltiError
from smalti.formats.files import read_file
from smalti.formats.palettes.classics import find_palette
from smalti.formats.pictures import from_array, from_pillow
from smalti.imaging.arrays import Floats
from smalti.imaging.color import parse_color
from smalti.imaging.palette import Palette, Swatch
from smalti.studio.document import Source
from smalti.studio.edits import mask_from_picture


@dataclass(frozen=True, eq=False, repr=False)
class Opened:
    """A picture that is decoded already, and of which the user has been told all."""

    _source: Source
    _inputs: tuple[Path, ...]


PathLike: TypeAlias = str | os.PathLike[str]
ImageLike: TypeAlias = PathLike | bytes | Image.Image | NDArray[Any] | Opened
ColorLike: TypeAlias = str | Sequence[int] | NDArray[Any]
PaletteLike: TypeAlias = PathLike | Iterable[ColorLike] | Palette


def to_source(image: ImageLike) -> Source:
    """Decode a path, a file's bytes, a Pillow image or an array."""
    if isinstance(image, Opened):
        return image._source
    source = _decoded(image)
    warn(source.notice)
    return source


def to_still(image: ImageLike) -> Source:
    """The same for a result of one picture, which must not drop frames in silence."""
    source = to_source(image)
    warn(source.frame_notice("Choose one with smalti.read_frames(image)[number]."))
    return source


def warn(notice: str) -> None:
    """Pass a notice on to the caller of a public function, if there is one to give."""
    if notice:
        warnings.warn(notice, Notice, stacklevel=4)


def _decoded(image: ImageLike) -> Source:
    if isinstance(image, str | os.PathLike):
        return Source.read(read_file(Path(image), limits.SOURCE_BYTES), Path(image).name)
    if isinstance(image, bytes | bytearray | memoryview):
        return Source.read(bytes(image), "")
    if isinstance(image, Image.Image):
        return Source("", from_pillow(image))
    if isinstance(image, np.ndarray):
        return Source("", from_array(image.copy()))  # later changes to it must not reach us
    raise SmaltiError(
        f"A {type(image).__name__} is no picture. Give a path, bytes, a Pillow image or an array."
    )


def paths_of(*given: object) -> tuple[Path, ...]:
    """Those of the inputs that name files, which saving must not overwrite."""
    named = (Path(each).absolute() for each in given if isinstance(each, str | os.PathLike))
    return *named, *(path for each in given if isinstance(each, Opened) for path in each._inputs)


def to_mask(image: ImageLike) -> Floats:
    """Importance from 0 (black) to 1 (white)."""
    if isinstance(image, np.ndarray) and image.dtype.kind in "iu" and image.max(initial=0) == 1:
        image = image > 0  # a mask of zeros and ones is not nearly black
    return mask_from_picture(to_source(image).picture)


def to_palette(palette: PaletteLike) -> Palette:
    """A classic's name, a palette file, or colours."""
    if isinstance(palette, Palette):
        return palette
    if isinstance(palette, str | os.PathLike):
        return find_palette(os.fspath(palette))
    given: object = palette
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise SmaltiError("palette must be a classic's name, a file's path or a list of colours.")
    swatches = tuple(Swatch(parse_color(color)) for color in palette)
    if not 1 <= len(swatches) <= limits.PALETTE_COLORS:
        raise SmaltiError(f"A palette needs 1 to {limits.PALETTE_COLORS:,} colours.")
    return Palette(swatches)


def to_colors(colors: Any) -> list[Swatch]:
    """Distinct colours in order, from one colour, several or None."""
    if isinstance(colors, str) or not isinstance(colors, Iterable):
        colors = [] if colors is None else [colors]
    listed = list(colors)
    if len(listed) == 3 and all(isinstance(part, Integral) for part in listed):
        listed = [listed]
    return [Swatch(rgb) for rgb in dict.fromkeys(parse_color(color) for color in listed)]
