"""Cutting a picture into square tiles, and finding those that are the same."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.hardware.machines import TILE
from smalti.imaging.arrays import Ints
from smalti.imaging.indexed import TRANSPARENT


def cut(planes: NDArray[Any], side: int = TILE, fill: float = TRANSPARENT) -> NDArray[Any]:
    """From (..., height, width) to (..., tiles, side, side). `fill` completes the last tiles."""
    *lead, height, width = planes.shape
    if height % side or width % side:
        margins = [(0, 0)] * len(lead) + [(0, -height % side), (0, -width % side)]
        planes = np.pad(planes, margins, constant_values=fill)
    blocks = planes.reshape(*lead, -(-height // side), side, -1, side)
    return blocks.swapaxes(-3, -2).reshape(*lead, -1, side, side)


def join(tiles: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Undo `cut`, for one plane of this (height, width)."""
    side = tiles.shape[-1]
    blocks = tiles.reshape(-1, -(-shape[1] // side), side, side).swapaxes(1, 2)
    return blocks.reshape(len(blocks) * side, -1)[: shape[0], : shape[1]]


def distinct(tiles: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """The different tiles in the order in which they first appear, and each tile's number."""
    seen: dict[bytes, int] = {}
    numbers = np.array([seen.setdefault(tile.tobytes(), len(seen)) for tile in tiles])
    return tiles[np.unique(numbers, return_index=True)[1]], numbers


def count_tiles(cells: Ints) -> int:
    """How many different tiles a picture has."""
    return len(distinct(cut(cells))[0])
