"""Starting points for common kinds of picture."""

from dataclasses import asdict
from typing import Any

from smalti.pixel.options import PixelOptions

_CHANGES: dict[str, dict[str, Any]] = {
    "Portrait": {"smoothing": 1.4, "cleanup": 0.4},
    "Sprite": {"smoothing": 0.0, "saturation": 1.0, "focus": False},
    "Scenery": {"saturation": 1.2, "detail": 0.7, "dither": "selective"},
    "Retro": {"saturation": 1.4, "dither": "bayer4", "dither_strength": 0.6},
}
_LOOK = {spec.name for spec in PixelOptions.specs() if spec.group in ("Look", "Finish")}

# Each sets the whole look and finish, and leaves size and colours alone.
PRESETS: dict[str, dict[str, Any]] = {
    label: {name: value for name, value in asdict(PixelOptions(**changes)).items() if name in _LOOK}
    for label, changes in _CHANGES.items()
}
