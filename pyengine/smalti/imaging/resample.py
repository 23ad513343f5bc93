"""Changing the size of pictures and maps."""

import numpy as np
from PIL import Image

from smalti.imaging.arrays import Floats, Picture


def fit(width: float, height: float, longer: int) -> tuple[int, int]:
    """The (width, height) of the same shape whose longer side is `longer`."""
    scale = longer / max(width, height)
    return max(1, round(width * scale)), max(1, round(height * scale))


def is_opaque(picture: Picture) -> bool:
    """Whether no pixel has any transparency."""
    return bool(picture[..., 3].min() == 255)


def resize(
    picture: Picture, width: int, height: int, kernel: Image.Resampling = Image.Resampling.BOX
) -> Picture:
    """Resample to (height, width, 4). Pillow weighs by alpha, so hidden colours do not bleed."""
    if picture.shape[:2] == (height, width):
        return picture
    picture = np.ascontiguousarray(picture)
    # As RGBX, an opaque picture skips the two passes that multiply and divide by alpha.
    mode = "RGBX" if is_opaque(picture) else "RGBA"
    size = picture.shape[1], picture.shape[0]
    image = Image.frombuffer(mode, size, picture.reshape(-1).data, "raw", mode, 0, 1)  # type: ignore[arg-type]
    resized = np.array(image.resize((width, height), kernel))
    if mode == "RGBX":
        resized[..., 3] = 255
    return resized


def resize_map(values: Floats, width: int, height: int) -> Floats:
    """Resample one channel (rows, columns) smoothly to (height, width)."""
    if values.shape == (height, width):
        return values
    image = Image.fromarray(np.asarray(values, np.float32))
    return np.asarray(image.resize((width, height), Image.Resampling.BILINEAR))
