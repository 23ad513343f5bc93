"""The colour functions of CSS Color 4. What lies outside sRGB is clipped."""

import colorsys
import math
import re

import numpy as np

from smalti.formats.colorimetry import DISPLAY_P3, xyz_matrix, xyz_to_srgb
from smalti.formats.palettes import models
from smalti.imaging.color import Rgb, linear_to_srgb, srgb_to_linear

# What claims to be a colour, for `from_function` to judge.
FUNCTION = r"\b(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color(?=\([a-z0-9-]+ +[\d.-]))\([^()]{0,80}\)"

_NUMBER = re.compile(r"([+-]?(?:[0-9]{1,4}(?:\.[0-9]*)?|\.[0-9]+)(?:e-[0-9]{1,2})?)(%|[a-z]*)")
_DEGREES = {"": 1, "deg": 1, "grad": 0.9, "rad": 180 / math.pi, "turn": 360}
_HUE = 0
# For each component, the number that 100% stands for.
_RANGES = {
    "rgb": (255, 255, 255),
    "hsl": (_HUE, 100, 100),
    "hwb": (_HUE, 100, 100),
    "lab": (100, 125, 125),
    "lch": (100, 150, _HUE),
    "oklab": (1, 0.4, 0.4),
    "oklch": (1, 0.4, _HUE),
    "srgb": (1, 1, 1),
    "srgb-linear": (1, 1, 1),
    "display-p3": (1, 1, 1),
}


def from_function(text: str) -> Rgb | None:
    """Read such as `hsl(32 100% 50%)`, in lower case. Alpha is ignored."""
    if not re.fullmatch(FUNCTION, text):
        return None
    space, *words = re.split(r"[\s,/(]+", text[:-1].strip().removeprefix("color("))
    space = space.removesuffix("a")
    if space not in _RANGES or len(words) not in (3, 4):
        return None
    components = map(_component, words, (*_RANGES[space], 1))
    numbers = [number for number in components if number is not None]
    return _convert(space, *numbers[:3]) if len(numbers) == len(words) else None


def _component(word: str, full: float) -> float | None:
    """A number, or a hue in degrees."""
    match = _NUMBER.fullmatch("0" if word == "none" else word)
    if not match:
        return None
    number, unit = float(match[1]), match[2]
    if full == _HUE:
        return number * _DEGREES[unit] % 360 if unit in _DEGREES else None
    return {"": number, "%": number * full / 100}.get(unit)


def _convert(space: str, first: float, second: float, third: float) -> Rgb | None:
    values = np.array([first, second, third])
    if space.endswith("lch"):
        chroma, hue = max(second, 0), math.radians(third)
        second, third = chroma * math.cos(hue), chroma * math.sin(hue)
    match space:
        case "rgb":  # CSS would clip it, but in a palette 300 is a typing error
            return models.from_rgb(*values / 255) if values.max() < 255.5 else None
        case "hsl":
            saturation, lightness = np.clip(values[1:] / 100, 0, 1)
            return models.from_rgb(*colorsys.hls_to_rgb(first / 360, lightness, saturation))
        case "hwb":
            white, black = values[1:].clip(0) / max(100, values[1:].clip(0).sum())
            pure = np.array(colorsys.hsv_to_rgb(first / 360, 1, 1))
            return models.from_rgb(*pure * (1 - white - black) + white)
        case "lab" | "lch":
            return models.from_lab(min(max(first, 0), 100), second, third)
        case "oklab" | "oklch":
            return models.from_oklab(min(max(first, 0), 1), second, third)
        case "srgb-linear":
            values = linear_to_srgb(values)
        case "display-p3":
            values = xyz_to_srgb(xyz_matrix(DISPLAY_P3) @ srgb_to_linear(values.clip(0)))
    return models.from_rgb(*values)
