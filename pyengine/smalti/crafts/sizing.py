"""Between cells, boards, centimetres and inches."""

import math
from numbers import Real

from smalti import limits
from smalti.crafts.options import MM_PER_INCH, CraftOptions
from smalti.errors import SmaltiError

_MILLIMETRES = {"cm": 10.0, "in": MM_PER_INCH}


def cells_per_unit(options: CraftOptions) -> float:
    """How many cells make one of the options' unit."""
    if options.unit in _MILLIMETRES:
        return _MILLIMETRES[options.unit] / options.pitch
    return options.board if options.unit == "boards" else 1


def to_cells(amount: object, options: CraftOptions) -> int:
    """A length in the options' unit, as the nearest number of cells."""
    scale = cells_per_unit(options)
    if not isinstance(amount, Real) or not 0 < float(amount) < math.inf:
        raise SmaltiError(f"A size must be a number above 0, not {amount!r:.20}.")
    if float(amount) * scale >= limits.ART_SIDE + 0.5:
        unit = options.words.cells if options.unit == "cells" else options.unit
        most = math.floor(10 * limits.ART_SIDE / scale) / 10
        raise SmaltiError(
            f"A side holds {limits.ART_SIDE} {options.words.cells} at most. "
            f"Ask for {most:g} {unit} or less."
        )
    return max(1, round(float(amount) * scale))


def finished_size(width: float, height: float, options: CraftOptions) -> str:
    """The size of this many cells, in both measures."""
    cm, inches = (
        " × ".join(f"{side * options.pitch / length:.1f}" for side in (width, height))
        for length in _MILLIMETRES.values()
    )
    return f"{cm} cm ({inches} in)"


def boards_needed(width: int, height: int, options: CraftOptions) -> str:
    """Such as "3 × 2 boards", for a craft that has them."""
    across, down = (math.ceil(side / options.board) for side in (width, height))
    return f"{across} × {down} {options.words.board}{'s' * (across * down > 1)}"
