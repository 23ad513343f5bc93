"""sRGB, linear light and CIELAB (D65, 2°). Channels are on the last axis."""

import re
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from smalti.errors import SmaltiError
from smalti.imaging.arrays import Bytes, Floats

Rgb: TypeAlias = tuple[int, int, int]

_XYZ_FROM_LINEAR = np.array(
    [
        [0.412453, 0.357580, 0.180423],
        [0.212671, 0.715160, 0.072169],
        [0.019334, 0.119193, 0.950227],
    ]
)
# Rows are scaled to sum to one, so that every grey has a = b = 0.
_RELATIVE_FROM_LINEAR = _XYZ_FROM_LINEAR / _XYZ_FROM_LINEAR.sum(axis=1, keepdims=True)
_LINEAR_FROM_RELATIVE = np.linalg.inv(_RELATIVE_FROM_LINEAR)
_CONES_FROM_RELATIVE = (
    np.array(
        [
            [0.4122214708, 0.5363325363, 0.0514459929],
            [0.2119034982, 0.6806995451, 0.1073969566],
            [0.0883024619, 0.2817188376, 0.6299787005],
        ]
    )
    @ _LINEAR_FROM_RELATIVE
).astype(np.float32)
_TINT_FROM_CONES = 330 * np.array(
    [1.9779984951 + 0.0259040371j, -2.4285922050 + 0.7827717662j, 0.4505937099 - 0.8086757660j],
    np.complex64,
)
_KNEE = 6 / 29  # where CIELAB's cube root meets its straight toe
_HEX = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)


def srgb_to_linear(encoded: Floats) -> Floats:
    """Undo the sRGB curve; both sides run from 0 to 1."""
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(linear: Floats) -> Floats:
    """Apply the sRGB curve, clipping to the range 0 to 1."""
    linear = np.clip(linear, 0, 1)
    return np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055)


_LINEAR_FROM_BYTE = srgb_to_linear(np.arange(256) / 255).astype(np.float32)


def lab_planes(rgb: Bytes) -> Floats:
    """Convert sRGB bytes (..., 3 or 4) to CIELAB with the channels first: (3, ...)."""
    red, green, blue = (_LINEAR_FROM_BYTE[rgb[..., channel]] for channel in range(3))
    # Written out, as matmul has no fast path in WebAssembly.
    x, y, z = (
        _compress(r * red + g * green + b * blue) for r, g, b in _RELATIVE_FROM_LINEAR.tolist()
    )
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def _compress(relative: Floats) -> Floats:
    return np.where(relative > _KNEE**3, np.cbrt(relative), relative / (3 * _KNEE**2) + 4 / 29)


def rgb_to_lab(rgb: Bytes) -> Floats:
    """Convert sRGB bytes (..., 3 or 4) to CIELAB (..., 3)."""
    return np.moveaxis(lab_planes(rgb), 0, -1)


def lab_to_rgb(lab: Floats) -> Bytes:
    """Convert CIELAB (..., 3) to sRGB bytes, clipping what lies outside the gamut."""
    y = (lab[..., 0] + 16) / 116
    roots = np.stack([y + lab[..., 1] / 500, y, y - lab[..., 2] / 200], axis=-1)
    relative = np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    encoded = linear_to_srgb(relative @ _LINEAR_FROM_RELATIVE.T)
    return np.asarray(np.rint(encoded * 255), np.uint8)


def parse_color(color: object) -> Rgb:
    """Read "ff8800", "#f80" or (255, 136, 0)."""
    if isinstance(color, str) and (match := _HEX.fullmatch(color.strip())):
        digits = match[1] if len(match[1]) == 6 else "".join(2 * digit for digit in match[1])
        red, green, blue = bytes.fromhex(digits)
        return red, green, blue
    if (
        isinstance(color, tuple | list | np.ndarray)
        and len(color) == 3
        and all(isinstance(part, Integral) and 0 <= int(part) <= 255 for part in color)
    ):
        return int(color[0]), int(color[1]), int(color[2])
    raise SmaltiError(f"{color!r:.40} is not a colour. Write it as RRGGBB, such as ff8800.")


def to_hex(color: Rgb) -> str:
    """Write a colour as rrggbb."""
    return bytes(color).hex()


def tint_of(lab: Floats) -> NDArray[Any]:
    """Hue and chroma of CIELAB (3, ...) as Oklab's a + ib, scaled to about CIELAB's units.

    In CIELAB a deep blue has the hue of a pale purple. In Oklab (Ottosson, 2020) it stays blue.
    """
    y = (lab[0] + 16) / 116
    roots = np.stack([y + lab[1] / 500, y, y - lab[2] / 200])
    relative = np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    # A little flare keeps the noise of near-black from counting as colour.
    cones = np.cbrt(np.tensordot(_CONES_FROM_RELATIVE, relative, 1).clip(0) + 0.004)
    return np.asarray(np.tensordot(_TINT_FROM_CONES, cones, 1), np.complex64)
