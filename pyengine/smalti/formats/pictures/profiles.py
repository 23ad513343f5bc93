"""Converting pixels to sRGB without LittleCMS, which Pillow lacks in the browser."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from PIL import Image

from smalti.formats.colorimetry import (
    DISPLAY_P3,
    LINEAR_FROM_XYZ,
    SRGB,
    Chromaticities,
    to_bytes,
    xyz_matrix,
)
from smalti.imaging.arrays import Bytes, Floats, Picture
from smalti.imaging.color import linear_to_srgb, srgb_to_linear

LEVELS = np.arange(256) / 255  # every value of a byte, from 0 to 1

_LINEAR_STEPS = 1 << 14  # in the table back to sRGB: a fifth of a level each near black
_BLOCK_PIXELS = 1 << 15  # converted at a time, to stay in the cache
_MATRIX_TOLERANCE = 0.004  # profiles of sRGB itself differ by this much in their rounding
_COARSEST_STEP = 2 / 255  # of sRGB, from a curve's black to its next byte
_LARGEST_GAIN = 100  # no real colour space comes near, and products stay within int32
_COLOR_MODES = ("RGB", "RGBA", "RGBX", "RGBa", "P", "PA")
# Code numbers of ITU-T H.273.
_PRIMARIES = {
    1: SRGB,
    9: (0.3127, 0.3290, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    12: DISPLAY_P3,
}
_GAMMAS = {4: 2.2, 5: 2.8, 8: 1.0}
_SHOWN_AS_SRGB = (1, 2, 6, 13, 14, 15)


@dataclass(frozen=True, eq=False)
class MatrixProfile:
    """Tone curves and primaries, as cameras and screens have them. Grey is a special case."""

    curves: Floats  # (3, 256): the linear light of each byte
    matrix: Floats  # (3, 3): to linear sRGB
    is_grey: bool = False

    def fits(self, mode: str) -> bool:
        """Whether the profile can describe an image of this Pillow mode."""
        if self.is_grey and mode in _COLOR_MODES:
            return mode == "RGBA"  # how Pillow opens 16-bit grey with alpha
        return mode not in ("CMYK", "LAB")

    @property
    def needs_16_bits(self) -> bool:
        """Whether eight bits would show as bands in the shadows, as they do in linear light."""
        return bool(np.diff(linear_to_srgb(self.curves[:, :2])).max() > _COARSEST_STEP)

    def with_srgb_curve(self) -> tuple[Bytes, "MatrixProfile"]:
        """Tables (3, 65536) from 16 bits to a byte on sRGB's curve, and those bytes' profile."""
        fine = np.linspace(0, 1, 1 << 16)
        linear = np.stack([np.interp(fine, LEVELS, curve) for curve in self.curves])
        curves = np.stack([srgb_to_linear(LEVELS)] * 3)
        return to_bytes(linear_to_srgb(linear)), replace(self, curves=curves)

    def to_srgb(self, image: Image.Image) -> Picture:
        """Convert an image, clipping what lies outside the gamut."""
        image = image if image.mode == "RGBA" else image.convert("RGBA")
        if np.abs(self.matrix - np.eye(3)).max() < _MATRIX_TOLERANCE:
            tables = to_bytes(linear_to_srgb(self.curves))
            if np.abs(tables - np.arange(256)).max() <= 1:
                return np.array(image)  # sRGB by another name: a sprite's colours stay exact
            return np.array(image.point([*tables.ravel().tolist(), *range(256)]))
        pixels = np.array(image)
        flat = pixels.reshape(-1, 4)
        curves = (self.curves * _LINEAR_STEPS).astype(np.float32)
        encoded = to_bytes(linear_to_srgb((np.arange(_LINEAR_STEPS + 1) + 0.5) / _LINEAR_STEPS))
        for start in range(0, len(flat), _BLOCK_PIXELS):
            block = flat[start : start + _BLOCK_PIXELS]
            red, green, blue = (curves[i].take(block[:, i], mode="clip") for i in range(3))
            for channel, (r, g, b) in enumerate(self.matrix.tolist()):
                steps = (r * red + g * green + b * blue).astype(np.intp)
                block[:, channel] = encoded.take(steps, mode="clip")
        return pixels


@dataclass(frozen=True, eq=False)
class TableProfile:
    """A measured table, as presses and scanners have one.

    It is sampled on a grid, and Pillow's 3D lookup interpolates the pixels in C.
    """

    channels: int  # 3 for RGB, 4 for CMYK
    grid: Floats  # sRGB from 0 to 1, with the last input channel on the first axis: (..., 3)

    @classmethod
    def sample(cls, channels: int, to_srgb: Callable[[Floats], Floats]) -> "TableProfile":
        """Tabulate a function from device values (count, channels) to sRGB (count, 3)."""
        shape = (17,) * 4 if channels == 4 else (33,) * 3  # the grids that LittleCMS uses
        points = np.indices(shape).reshape(channels, -1)[::-1].T / (shape[0] - 1)
        return cls(channels, to_srgb(points).astype(np.float32).reshape(*shape, 3))

    def fits(self, mode: str) -> bool:
        """Whether the profile can describe an image of this Pillow mode."""
        return mode == "CMYK" if self.channels == 4 else mode in _COLOR_MODES

    def to_srgb(self, image: Image.Image) -> Picture:
        """Convert an image."""
        if self.channels == 3:
            return _look_up(image.convert("RGBA"), self.grid)
        inks = np.asarray(image).reshape(-1, 4)
        pixels = np.empty_like(inks)
        spans = len(self.grid) - 1
        span_of_black = np.minimum(np.arange(256) * spans // 255, spans - 1).astype(np.uint8)
        span_of_pixel = span_of_black[inks[:, 3]]
        for span in range(spans):  # each pixel lies between the tables of two amounts of black
            chosen = np.flatnonzero(span_of_pixel == span)
            if len(chosen):
                row = Image.fromarray(inks[chosen][None])
                less, more = (_look_up(row, self.grid[span + i])[0] for i in (0, 1))
                share = less[:, 3:] * np.float32(spans / 255) - span  # black was passed as alpha
                pixels[chosen] = less + (more.astype(np.float32) - less) * share + 0.5
        pixels[:, 3] = 255
        return pixels.reshape(image.height, image.width, 4)


Profile: TypeAlias = MatrixProfile | TableProfile


def matrix_profile(curves: Floats, xyz_from_linear: Floats) -> MatrixProfile | None:
    """The profile with these curves (3, 256) and this D50 matrix, unless they are absurd."""
    matrix = LINEAR_FROM_XYZ @ xyz_from_linear
    if np.abs(matrix).max() < _LARGEST_GAIN and (curves[:, -1] > curves[:, 0]).all():
        return MatrixProfile(curves, matrix)
    return None


def primaries_profile(points: Chromaticities, curve: Floats) -> MatrixProfile | None:
    """The profile with these primaries and one curve (256,), unless they are absurd."""
    try:
        with np.errstate(all="ignore"):
            return matrix_profile(np.stack([curve] * 3), xyz_matrix(points))
    except np.linalg.LinAlgError:
        return None


def coded_profile(primaries: int, transfer: int, levels: Floats = LEVELS) -> MatrixProfile | None:
    """The profile with these H.273 code numbers, or None for HDR and rare ones.

    `levels` (256,) is the signal, from 0 to 1, that each byte stands for.
    """
    if primaries not in _PRIMARIES or transfer not in (*_GAMMAS, *_SHOWN_AS_SRGB):
        return None
    curve = levels ** _GAMMAS[transfer] if transfer in _GAMMAS else srgb_to_linear(levels)
    return primaries_profile(_PRIMARIES[primaries], curve)


def _look_up(image: Image.Image, table: Floats) -> Bytes:
    from PIL.ImageFilter import Color3DLUT  # few pictures need it, and start-up should not pay

    return np.array(image.filter(Color3DLUT(len(table), table)))
