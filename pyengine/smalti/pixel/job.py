"""All that a conversion reads."""

from dataclasses import dataclass

from smalti.focus.faces import Face
from smalti.imaging.arrays import Floats, Picture
from smalti.imaging.palette import Palette
from smalti.pixel.options import PixelOptions
from smalti.pixel.pins import Grid


@dataclass(frozen=True, eq=False)
class Job:
    """The picture, the maps and the faces all cover the view that `grid` frames."""

    picture: Picture
    grid: Grid
    options: PixelOptions
    fixed_palette: Palette | None = None  # a fixed palette to work in
    importance: Floats | None = None  # any size; 0 to 1, where a half is ordinary
    faces: tuple[Face, ...] = ()
    dither_area: Floats | None = None  # any size; 0 to 1
