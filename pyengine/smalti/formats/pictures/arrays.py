"""Pictures given as numpy arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.colorimetry import to_bytes
from smalti.formats.pictures.decoded import Decoded, check_size, from_pillow
from smalti.imaging.arrays import Bytes

_OVERSHOOT = 0.01  # by which resampled floats may leave the range 0 to 1


def from_array(array: ArrayLike, max_pixels: int = limits.WORKING_PIXELS) -> Decoded:
    """Take sRGB values as (height, width), or with 1 to 4 channels: grey or RGB, then alpha."""
    try:
        values = np.asarray(array)
    except ValueError:
        raise SmaltiError("The array's rows differ in length. Make them equal.") from None
    if values.ndim == 3 and values.shape[2] == 1:
        values = values[..., 0]
    if values.ndim != 2 and not (values.ndim == 3 and 2 <= values.shape[2] <= 4):
        raise SmaltiError(
            f"An array of shape {values.shape} is not a picture. "
            "Use (height, width), or (height, width, channels) with 1 to 4 channels."
        )
    check_size((values.shape[1], values.shape[0]), "The array")
    return from_pillow(Image.fromarray(np.ascontiguousarray(_as_bytes(values))), max_pixels)


def _as_bytes(values: NDArray[Any]) -> Bytes:
    kind = values.dtype.kind
    if kind == "b":
        return values.astype(np.uint8) * np.uint8(255)
    if kind == "u" and values.itemsize == 2:
        return ((values.astype(np.uint32) + 128) // 257).astype(np.uint8)
    if kind not in "uif":
        raise SmaltiError(f"An array of {values.dtype} is not a picture. Convert it to uint8.")
    low, high = float(values.min()), float(values.max())
    if not np.isfinite([low, high]).all():
        raise SmaltiError("The array holds NaN or infinity. Replace them, as np.nan_to_num does.")
    if kind == "f" and low >= -_OVERSHOOT and high <= 1 + _OVERSHOOT:
        return to_bytes(values.astype(np.float32, copy=False))
    if kind != "f" and low >= 0 and high <= 255:
        return values.astype(np.uint8, copy=False)
    raise SmaltiError(
        f"The array's {values.dtype} values run from {low:g} to {high:g}. "
        f"Scale them to the range 0 to {1 if kind == 'f' else 255}, or convert them to uint8."
    )
