"""Reading ICC profiles, versions 2 and 4 (ICC.1:2010)."""

import itertools
import math
import struct
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from smalti.formats.colorimetry import D50, lab_to_xyz, xyz_to_srgb
from smalti.formats.pictures.profiles import (
    LEVELS,
    MatrixProfile,
    Profile,
    TableProfile,
    matrix_profile,
)
from smalti.imaging.arrays import Floats

Stage: TypeAlias = Callable[[Floats], Floats]  # values from 0 to 1 on both sides

_MOST_TAGS = 200
_PARAMETER_COUNTS = (1, 3, 4, 5, 7)  # of each type of parametric curve
_XYZ_RANGE = 65535 / 32768  # of a table's output
_LEGACY_LAB = 65535 / 65280  # lut16Type puts L = 100 at 0xFF00


def read_profile(data: object) -> Profile | None:
    """The conversion that a profile describes. Like browsers, ignore one that is broken."""
    if not isinstance(data, bytes) or data[36:40] != b"acsp":
        return None
    try:
        with np.errstate(all="ignore"):
            return _parse(data)
    except (struct.error, ValueError, LookupError, ArithmeticError):
        return None


def _parse(data: bytes) -> Profile | None:
    space, connection = data[16:20], data[20:24]
    tags = {}
    for index in range(min(int.from_bytes(data[128:132]), _MOST_TAGS)):
        signature, start, size = struct.unpack_from(">4sII", data, 132 + 12 * index)
        tags[signature] = memoryview(data)[start : start + size]

    if space == b"GRAY":
        curve = _curve(tags[b"kTRC"])[0](LEVELS)
        if connection == b"Lab ":
            curve = lab_to_xyz(curve[:, None] * (100, 0, 0))[:, 1]
        return MatrixProfile(np.stack([curve] * 3), np.eye(3), is_grey=True)
    table = tags.get(b"A2B0") or tags.get(b"A2B1")  # perceptual, else colorimetric
    channels = {b"RGB ": 3, b"CMYK": 4}[space]
    # A table goes first: the matrix beside it is a stand-in, and some swap its colours on purpose.
    if table and (table[8], table[9]) == (channels, 3):
        return _table_profile(table, channels, is_lab=connection == b"Lab ")
    if space == b"CMYK":
        return None
    curves = [_curve(tags[name])[0](LEVELS) for name in (b"rTRC", b"gTRC", b"bTRC")]
    columns = [_fixed(tags[name], 8, 3) for name in (b"rXYZ", b"gXYZ", b"bXYZ")]
    return matrix_profile(np.stack(curves), np.stack(columns, axis=1))


def _table_profile(tag: memoryview, channels: int, is_lab: bool) -> TableProfile:
    kind = bytes(tag[:4])
    stages = _modern_stages(tag, channels) if kind == b"mAB " else _legacy_stages(tag, channels)

    def to_xyz(values: Floats) -> Floats:
        for stage in stages:
            values = stage(values)
        if not is_lab:
            return values * _XYZ_RANGE
        values = values * (_LEGACY_LAB if kind == b"mft2" else 1)
        return lab_to_xyz(values * (100, 255, 255) - (0, 128, 128))

    # Black point compensation: the darkest ink becomes the screen's black, not a dull grey.
    darkest = to_xyz(np.full((1, channels), 1.0 if channels == 4 else 0.0))[0, 1]
    black = darkest if darkest < 0.18 else 0  # ignored above middle grey
    return TableProfile.sample(
        channels, lambda values: xyz_to_srgb((to_xyz(values) - black * D50) / (1 - black))
    )


def _legacy_stages(tag: memoryview, channels: int) -> list[Stage]:
    """lut8Type and lut16Type: curves, a grid, curves."""
    width = {b"mft1": 1, b"mft2": 2}[bytes(tag[:4])]
    before, after = (256, 256) if width == 1 else struct.unpack_from(">HH", tag, 48)
    start = 48 if width == 1 else 52
    parts = []
    for shape in ((channels, before), (*[tag[10]] * channels, 3), (3, after)):
        parts.append(_fractions(tag, start, math.prod(shape), width).reshape(shape))
        start += width * math.prod(shape)
    first, last = (_side_by_side([_sampled(row) for row in rows]) for rows in parts[::2])
    return [first, _interpolator(parts[1]), last]


def _modern_stages(tag: memoryview, channels: int) -> list[Stage]:
    """lutAToBType: A curves, a grid, M curves, a matrix, B curves. All but B are optional."""
    b_start, matrix_start, m_start, grid_start, a_start = struct.unpack_from(">5I", tag, 12)
    stages = []
    if a_start:
        stages.append(_curves(tag[a_start:], channels))
    if grid_start:
        shape = (*tag[grid_start : grid_start + channels], 3)
        grid = _fractions(tag, grid_start + 20, math.prod(shape), tag[grid_start + 16])
        stages.append(_interpolator(grid.reshape(shape)))
    if m_start:
        stages.append(_curves(tag[m_start:], 3))
    if matrix_start:
        numbers = _fixed(tag, matrix_start, 12)
        stages.append(lambda values: values @ numbers[:9].reshape(3, 3).T + numbers[9:])
    return [*stages, _curves(tag[b_start:], 3)]


def _curves(view: memoryview, count: int) -> Stage:
    curves = []
    for _ in range(count):
        curve, length = _curve(view)
        curves.append(curve)
        view = view[length + -length % 4 :]
    return _side_by_side(curves)


def _side_by_side(curves: list[Stage]) -> Stage:
    return lambda values: np.stack([curve(values[:, i]) for i, curve in enumerate(curves)], axis=1)


def _curve(tag: memoryview) -> tuple[Stage, int]:
    """A curveType or parametricCurveType, and its length in bytes."""
    if bytes(tag[:4]) == b"curv":
        (count,) = struct.unpack_from(">I", tag, 8)
        if count > 1:
            return _sampled(_fractions(tag, 12, count, 2)), 12 + 2 * count
        return _parametric(int.from_bytes(tag[12:14]) / 256 if count else 1), 12 + 2 * count
    if bytes(tag[:4]) != b"para":
        raise ValueError("not a curve")
    (kind,) = struct.unpack_from(">H", tag, 8)
    count = _PARAMETER_COUNTS[kind]
    numbers = _fixed(tag, 12, count).tolist()
    if kind in (1, 2):  # flat up to where the power's base is zero
        gamma, a, b, offset = [*numbers, 0][:4]
        numbers = [gamma, a, b, 0, -b / a, offset, offset]
    return _parametric(*numbers), 12 + 4 * count


def _parametric(
    gamma: float, a: float = 1, b: float = 0, c: float = 0, d: float = 0, e: float = 0, f: float = 0
) -> Stage:
    return lambda x: np.clip(
        np.where(x >= d, np.maximum(a * x + b, 0) ** gamma + e, c * x + f), 0, 1
    )


def _sampled(samples: Floats) -> Stage:
    return lambda x: np.interp(x, np.linspace(0, 1, len(samples)), samples)


def _interpolator(grid: Floats) -> Stage:
    """Multilinear lookup of (count, channels) in a grid with one axis a channel, then 3."""
    shape = grid.shape[:-1]
    spans = np.array(shape) - 1
    if spans.min() < 1:
        raise ValueError("a grid needs two points a side")
    strides = np.array([math.prod(shape[axis + 1 :]) for axis in range(len(shape))])
    rows = grid.reshape(-1, 3)

    def look_up(values: Floats) -> Floats:
        positions = np.clip(values, 0, 1) * spans
        cells = np.minimum(positions.astype(np.intp), spans - 1)
        beyond = (positions - cells).T.copy()
        shares = (1 - beyond, beyond)
        origins = (cells * strides).sum(axis=1).astype(np.intp)
        total = np.zeros((len(values), 3))
        for corner in itertools.product((0, 1), repeat=len(shape)):
            weights = np.prod([shares[side][axis] for axis, side in enumerate(corner)], axis=0)
            total += rows.take(origins + int(strides @ corner), axis=0) * weights[:, None]
        return total

    return look_up


def _fixed(view: memoryview, start: int, count: int) -> Floats:
    """s15Fixed16 numbers."""
    return np.array([number / 65536 for number in struct.unpack_from(f">{count}i", view, start)])


def _fractions(view: memoryview, start: int, count: int, width: int) -> Floats:
    """Unsigned numbers of `width` bytes, scaled to run from 0 to 1."""
    dtype, highest = {1: (">u1", 255.0), 2: (">u2", 65535.0)}[width]
    return np.asarray(np.frombuffer(view, dtype, count, start) / highest)
