"""Shared values to and from JSON and bytes. Readers check all that they read."""

import math
from dataclasses import asdict
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from smalti import limits
from smalti.imaging.color import parse_color, to_hex
from smalti.imaging.framing import Framing
from smalti.imaging.palette import Palette, Swatch
from smalti.options import Options
from smalti.studio.style import Json

T = TypeVar("T")
SomeOptions = TypeVar("SomeOptions", bound=Options)


class FromNewerRelease(Exception):
    """A stored value names something that this release does not know."""


def typed(value: object, kind: type[T]) -> T:
    """`value`, which must be of this type."""
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}")
    return value


def whole(value: object, low: int, high: int) -> int:
    """`value`, which must be a whole number in this range."""
    if not low <= (number := typed(value, int)) <= high:
        raise ValueError(f"expected {low} to {high}")
    return number


def array_from(
    data: bytes, dtype: str, shape: tuple[int, ...], low: float, high: float
) -> NDArray[Any]:
    """Read raw values, which must fill `shape` and lie in this range."""
    array = np.frombuffer(data, dtype).reshape(shape)
    if math.prod(shape) and not low <= array.min() <= array.max() <= high:
        raise ValueError("values out of range")
    return array


def options_from(defaults: SomeOptions, stored: object) -> SomeOptions:
    """Options that an earlier release lacked take their defaults."""
    values = typed(stored, dict)
    if values.keys() - asdict(defaults).keys():
        raise FromNewerRelease
    return defaults.changed(values)


def framing_from(stored: Json) -> Framing:
    """Undo `asdict`."""
    left, top, right, bottom = (float(side) for side in stored["crop"])
    turns, mirrored = whole(stored["turns"], 0, 3), typed(stored["mirrored"], bool)
    return Framing((left, top, right, bottom), turns, mirrored)


def swatch_json(swatch: Swatch) -> Json:
    """`color` is rrggbb."""
    return {"color": to_hex(swatch.rgb), "name": swatch.name, "code": swatch.code}


def swatch_from(stored: Json) -> Swatch:
    """Undo `swatch_json`."""
    return Swatch(
        parse_color(stored["color"]), typed(stored["name"], str), typed(stored["code"], str)
    )


def palette_json(palette: Palette) -> Json:
    """A name and a list of swatches."""
    return {"name": palette.name, "swatches": [swatch_json(each) for each in palette.swatches]}


def palette_from(stored: Json) -> Palette:
    """Undo `palette_json`."""
    whole(len(stored["swatches"]), 1, limits.PALETTE_COLORS)
    return Palette(tuple(map(swatch_from, stored["swatches"])), typed(stored["name"], str))
