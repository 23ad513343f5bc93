"""A found grid on its source, as the user has moved it."""

from dataclasses import dataclass, replace

from smalti import limits
from smalti.errors import SmaltiError
from smalti.imaging.arrays import Picture
from smalti.imaging.framing import Box, Framing
from smalti.imaging.grid import Grid
from smalti.imaging.resample import fit
from smalti.recovery.finding import Finding, lattice_of_size
from smalti.recovery.lattice import Lattice, spacing
from smalti.steps import Steps


@dataclass(frozen=True)
class Recovery:
    """Lengths are fractions of the source, so the cells stay put under a crop or a turn."""

    lattice: Lattice
    offset: tuple[float, float]  # by which the user moved it
    colors_found: int
    colors_before: int  # the option, to which converting returns

    def within(self, framing: Framing) -> Lattice:
        """The cells that a crop leaves."""
        return self.lattice.moved(*self.offset).over(framing.crop)

    def grid(self, framing: Framing) -> Grid:
        """One output pixel for each of them."""
        lattice = self.within(framing)
        across, down = lattice.size[:: -1 if framing.turns % 2 else 1]
        return Grid(replace(framing, crop=lattice.box), across, down)

    def least_colors(self, asked: int) -> int:
        """The cells keep all the colours that were found, and more only if more are asked for."""
        return asked if asked > self.colors_found else 0

    def limited(self, right: float, down: float) -> tuple[float, float]:
        """An offset, held to half a cell each way."""
        across, along = spacing(self.lattice.columns) / 2, spacing(self.lattice.rows) / 2
        return max(-across, min(across, right)), max(-along, min(along, down))


def choose_lattice(
    picture: Picture, found: Finding | None, size: int | tuple[int, int] | None
) -> Steps[Lattice]:
    """The lattice that was found, unless `size` gives the longer side or (across, down)."""
    if isinstance(size, int) and not (found and max(found.lattice.size) == size):
        size = fit(picture.shape[1], picture.shape[0], size)
    if isinstance(size, tuple):
        return (yield from lattice_of_size(picture, *size, found))
    if found is None:
        raise SmaltiError(
            "No pixel grid was found. Crop to the pixel art, or give its size in pixels."
        )
    if max(found.lattice.size) > limits.ART_SIDE:
        across, down = found.lattice.size
        raise SmaltiError(
            f"The grid has {across}×{down} cells, "
            f"more than the limit of {limits.ART_SIDE} a side. Crop the picture first."
        )
    return found.lattice


def cropped(source: Picture, crop: Box) -> tuple[Picture, Box]:
    """The crop, unturned, and the box of whole pixels that it comes to."""
    height, width = source.shape[:2]
    picture = Framing(crop).apply(source)
    x, y = min(round(crop[0] * width), width - 1), min(round(crop[1] * height), height - 1)
    right, bottom = x + picture.shape[1], y + picture.shape[0]
    return picture, (x / width, y / height, right / width, bottom / height)
