"""Pixel art that a craft has found in the source, to be charted as it was drawn."""

from dataclasses import dataclass, replace

from smalti import limits
from smalti.imaging.framing import Framing
from smalti.imaging.grid import Grid
from smalti.pixel.options import PixelOptions
from smalti.recovery.lattice import Lattice
from smalti.recovery.placement import Recovery
from smalti.studio.style import Json
from smalti.studio.styles.pixel.recovery import lattice_from
from smalti.studio.values import typed, whole

SIZES = {"size", "width", "height", "exact"}  # the options that ask for a size


@dataclass(frozen=True)
class Sprite:
    """Until a size is asked for it has its own, and `size_before` keeps the options' size."""

    lattice: Lattice
    size_before: Json | None = None

    @property
    def placement(self) -> Recovery:
        """Its cells on the source, read with all their colours."""
        return Recovery(self.lattice, (0.0, 0.0), limits.ART_COLORS, limits.ART_COLORS)

    def grid(self, options: PixelOptions, framing: Framing, source_size: tuple[int, int]) -> Grid:
        """One cell for each pixel, a whole multiple of that, or else what the options ask for."""
        own = self.placement.grid(framing)
        times, rest = divmod(options.size, max(own.width, own.height))
        if self.size_before is not None:
            return own
        if options.exact:
            times = options.width // own.width
            rest = (options.width, options.height) != (times * own.width, times * own.height)
        if rest:
            return options.grid(framing, *source_size)
        return replace(own, width=times * own.width, height=times * own.height)


def sprite_from(stored: Json | None) -> Sprite | None:
    """Undo `asdict`. See `docs/project-format.md`."""
    if stored is None:
        return None
    return Sprite(lattice_from(stored["lattice"]), size_from(stored["size_before"]))


def size_from(stored: Json | None) -> Json | None:
    """A stored `size_before`."""
    if stored is None:
        return None
    return {
        "size": whole(stored["size"], 1, limits.ART_SIDE),
        "exact": typed(stored["exact"], bool),
    }
