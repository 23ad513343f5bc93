"""Laying one layer over another. The modes are those of the W3C's "Compositing and Blending"."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.imaging.arrays import Floats, Ints, Picture

_LUMA = np.array([0.3, 0.59, 0.11])
_TINY = 1e-9


def _hard_light(below: Floats, above: Floats) -> Floats:
    return np.where(above < 0.5, 2 * below * above, 1 - 2 * (1 - below) * (1 - above))


def _soft_light(below: Floats, above: Floats) -> Floats:
    lifted = np.where(below <= 0.25, ((16 * below - 12) * below + 4) * below, np.sqrt(below))
    room = np.where(above <= 0.5, below * (1 - below), lifted - below)
    return np.asarray(below + (2 * above - 1) * room)


def _luma(colors: Floats) -> Floats:
    return np.asarray(colors @ _LUMA)[..., None]


def _with_luma(colors: Floats, model: Floats) -> Floats:
    """Shift the colours to the model's luma, then fade those that left the gamut."""
    luma, offsets = _luma(model), colors - _luma(colors)
    down = luma / np.maximum(-offsets.min(axis=-1, keepdims=True), _TINY)
    up = (1 - luma) / np.maximum(offsets.max(axis=-1, keepdims=True), _TINY)
    return np.asarray(luma + offsets * np.minimum(1, np.minimum(down, up)))


def _with_saturation(colors: Floats, model: Floats) -> Floats:
    own, wanted = (np.ptp(each, axis=-1, keepdims=True) for each in (colors, model))
    return np.asarray((colors - colors.min(axis=-1, keepdims=True)) * wanted / (own + _TINY))


# By their numbers in the file. Each takes the colours below and above, from 0 to 1.
BLEND_MODES: tuple[Callable[[Floats, Floats], NDArray[Any]], ...] = (
    lambda below, above: above,  # normal
    np.multiply,
    lambda below, above: below + above - below * above,  # screen
    lambda below, above: _hard_light(above, below),  # overlay
    np.minimum,  # darken
    np.maximum,  # lighten
    lambda below, above: below / (1 - above + _TINY),  # colour dodge
    lambda below, above: 1 - (1 - below) / (above + _TINY),  # colour burn
    _hard_light,
    _soft_light,
    lambda below, above: np.abs(below - above),  # difference
    lambda below, above: below + above - 2 * below * above,  # exclusion
    lambda below, above: _with_luma(_with_saturation(above, below), below),  # hue
    lambda below, above: _with_luma(_with_saturation(below, above), below),  # saturation
    lambda below, above: _with_luma(above, below),  # colour
    _with_luma,  # luminosity
    np.add,
    np.subtract,
    lambda below, above: below / (above + _TINY),  # divide
)


def blend(below: Picture, above: Picture, mode: int, opacity: int) -> Picture:
    """Both are RGBA of one size. `opacity` runs to 255."""
    under, over = below.astype(np.int32), above.astype(np.int32)
    over[..., 3] = times(over[..., 3], opacity)
    if mode:
        mixed = BLEND_MODES[mode](under[..., :3] / 255, over[..., :3] / 255).clip(0, 1) * 255
        # Where little lies below, there is little to blend with.
        over[..., :3] = np.rint(over[..., :3] + (mixed - over[..., :3]) * under[..., 3:] / 255)
    alpha = over[..., 3:] + under[..., 3:] - times(under[..., 3:], over[..., 3:])
    steps = (over[..., :3] - under[..., :3]) * over[..., 3:]
    under[..., :3] += np.sign(steps) * (np.abs(steps) // alpha.clip(1))  # Aseprite rounds to zero
    under[..., 3:] = alpha
    return under.astype(np.uint8)


def times(one: Ints | int, other: Ints | int) -> Any:
    """The product of two shares of 255."""
    return (one * other + 127) // 255
