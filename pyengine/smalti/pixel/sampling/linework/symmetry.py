"""A symmetric picture gives a symmetric sprite."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Mask, Picture

_UNLIKE = 48  # of 255, in any channel
_MOST_UNLIKE = 0.002  # of the figure


def centered(fine: Picture, rate: int) -> tuple[Picture, dict[int, int]]:
    """Move any axis of symmetry onto the middle or the edge of a pixel.

    Also gives, for the array axes -1 and -2, the sum of each pixel's number and its mirror image's.
    """
    axes = {}
    for axis in (-1, -2):
        turned = fine if axis == -1 else fine.swapaxes(0, 1)
        shown = (turned[..., :3] * (turned[..., 3:] / 255)).astype(np.int16)
        shown = np.concatenate([shown, turned[..., 3:]], axis=2)
        figure = abs(shown - shown[0, 0]).max(axis=2) > _UNLIKE
        if not len(columns := np.flatnonzero(figure.any(axis=0))):
            continue
        part = shown[:, columns[0] : columns[-1] + 1]
        unlike = abs(part - part[:, ::-1]).max(axis=2) > _UNLIKE
        # Edges may differ by a sample, as the axis need not fall on one.
        unlike = unlike[:, 1:] & unlike[:, :-1]
        if (unlike[1:] & unlike[:-1]).sum() > _MOST_UNLIKE * figure.sum():
            continue
        doubled = int(columns[0] + columns[-1] + 1)
        axes[axis] = round(doubled / rate) - 1
        shift = round(((axes[axis] + 1) * rate - doubled) / 2)
        places = (np.arange(turned.shape[1]) - shift).clip(0, turned.shape[1] - 1)
        fine = fine.take(places, axis=axis + 2)
    return fine, axes


def mirrored(planes: NDArray[Any], axes: dict[int, int]) -> NDArray[Any]:
    """Copy the first half over the second."""
    for axis, total in axes.items():
        own = np.arange(planes.shape[axis])
        planes = planes.take(
            np.where((total - own >= 0) & (total - own < own), total - own, own), axis=axis
        )
    return planes


def on_both_sides(mask: Mask, axes: dict[int, int]) -> Mask:
    """The mask and its mirror images."""
    for axis, total in axes.items():
        opposite = total - np.arange(mask.shape[axis])
        mask = mask | mask.take(opposite, axis=axis, mode="clip")
    return mask
