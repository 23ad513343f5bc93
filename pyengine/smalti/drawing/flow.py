"""The direction of edges, and smoothing along it (section 3.2)."""

import math

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.filters import gaussian_blur, pad_edges
from smalti.imaging.resample import resize_map
from smalti.steps import Steps

_STRIDE = 1.6  # pixels between samples of a streamline: the picture is blurred by about as much
_REACH = 2.0  # sigmas that a streamline runs each way
_CARE_SHORTENS = 0.6  # the share of a streamline that full care takes away


def sobel(values: Floats) -> tuple[Floats, Floats]:
    """The change per pixel along x and along y."""
    padded = pad_edges(values)
    across, down = padded[:, 2:] - padded[:, :-2], padded[2:] - padded[:-2]
    return (
        (across[:-2] + across[2:] + 2 * across[1:-1]) * 0.125,
        (down[:, :-2] + down[:, 2:] + 2 * down[:, 1:-1]) * 0.125,
    )


def structure_tensor(values: Floats, sigma: float) -> Steps[list[Floats]]:
    """The smoothed xx, xy and yy, each (height, width). A wide blur is done at half the size."""
    height, width = values.shape
    x, y = sobel(values)
    tensor = []
    for one, other in ((x, x), (x, y), (y, y)):
        yield
        if sigma < 2:
            tensor.append(gaussian_blur(one * other, sigma))
            continue
        half = resize_map(one * other, (width + 1) // 2, (height + 1) // 2)
        # Shrinking and enlarging blur too, by a variance of about 1.25 square pixels.
        half = gaussian_blur(half, math.sqrt(sigma**2 - 1.25) / 2)
        tensor.append(resize_map(half, width, height))
    return tensor


def edge_directions(xx: Floats, xy: Floats, yy: Floats) -> tuple[Floats, Floats]:
    """The x and y of the tensor's minor eigenvector, which has unit length."""
    difference = xx - yy
    gap = np.sqrt(difference * difference + 4 * xy * xy + 1e-30)
    cosine = difference / gap  # of twice the angle
    x, y = np.sqrt(np.abs(1 - cosine) * 0.5), np.sqrt(np.abs(1 + cosine) * 0.5)
    return np.copysign(x, -xy), y


def smooth_along(
    values: Floats, directions: tuple[Floats, Floats], sigma: float, care: Floats
) -> Steps[Floats]:
    """Line integral convolution with a Gaussian. Each pixel walks its streamline both ways."""
    count = math.ceil(_REACH * sigma / _STRIDE)
    if count == 0:
        return values
    height, width = values.shape
    stride = _REACH * sigma / count * (1 - _CARE_SHORTENS * care * (care > 0))
    # No walk can leave the margin, so nothing needs clipping.
    margin = math.ceil(_REACH * sigma) + 2
    columns = width + 2 * margin
    field = pad_edges(directions[0] + 1j * directions[1], margin, margin).ravel()
    yield
    # The nearest sample of a picture twice as fine costs one gather, where bilinear takes four.
    fine = pad_edges(resize_map(values, 2 * width, 2 * height), 2 * margin, 2 * margin).ravel()
    yield
    total, weights = values.copy(), 1.0
    for way in (1, -1):
        x = np.arange(width, dtype=np.float32) + (margin + 0.5)
        y = np.arange(height, dtype=np.float32)[:, None] + (margin + 0.5)
        dx, dy = directions[0] * (stride * way), directions[1] * (stride * way)
        for step in range(1, count + 1):
            yield
            x, y = x + dx, y + dy
            column, row = (x + x).astype(np.int32), (y + y).astype(np.int32)
            weight = math.exp(-0.5 * (_REACH * step / count) ** 2)
            total += fine.take(row * (2 * columns) + column) * weight
            weights += weight
            if step < count:
                ahead = field.take((row >> 1) * columns + (column >> 1))
                # Of the two ways along an edge, take the one that bends the line least.
                signed = np.copysign(stride, ahead.real * dx + ahead.imag * dy)
                dx, dy = ahead.real * signed, ahead.imag * signed
    return total / weights
