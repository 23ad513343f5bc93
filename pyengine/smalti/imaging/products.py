"""Matrix products that stay on the calling thread.

OpenBLAS shares a large product among its threads, and waits for the slowest. While other programs
use the cores, that takes many times longer than one thread would. Its thread count is a setting of
the whole program and not ours to change, so products are cut to a size that it does not share.
"""

import sys

import numpy as np

from smalti.imaging.arrays import Floats

_UNSHARED = 1 << 18  # multiplications
_LEAST_COLUMNS = 16  # in a piece, for the vector units


def product(left: Floats, right: Floats) -> Floats:
    """`left @ right`, for two matrices."""
    (rows, inner), columns = left.shape, right.shape[1]
    if rows * inner * columns <= _UNSHARED or sys.platform == "emscripten":
        return np.asarray(left @ right)
    width = min(columns, max(_LEAST_COLUMNS, _UNSHARED // (rows * inner) // 16 * 16))
    height = max(1, _UNSHARED // (inner * width))
    whole = columns - columns % width
    result = np.empty((rows, columns), np.result_type(left, right))
    for top in range(0, rows, height):
        band, out = left[top : top + height], result[top : top + height]
        # As a stack of pieces, so that numpy's loop does the rest.
        np.matmul(band, _pieces(right[:, :whole], width), out=_pieces(out[:, :whole], width))
        np.matmul(band, right[:, whole:], out=out[:, whole:])
    return result


def _pieces(matrix: Floats, width: int) -> Floats:
    return matrix.reshape(len(matrix), -1, width).swapaxes(0, 1)
