"""The options that come and go with a machine."""

from collections.abc import Mapping
from typing import Any

from smalti.pixel.options import PixelOptions

_DEFAULTS: dict[str, dict[str, Any]] = {
    # With two vivid colours to an area, every shade must be mixed, and from the picture's own.
    "zx-spectrum": {"boldness": 0.0, "dither": "bayer4", "dither_strength": 1.0},
}


def machine_defaults(hardware: str) -> dict[str, Any]:
    """What a machine sets, unless the user says otherwise."""
    return _DEFAULTS.get(hardware, {})


def changed_with_machine(options: PixelOptions, values: Mapping[str, Any]) -> PixelOptions:
    """Set `values`. A change of machine also sets the options that the user has left alone."""
    changed, plain = options.changed(values), PixelOptions()
    if changed.hardware == options.hardware:
        return changed
    old, new = (plain.changed(machine_defaults(each.hardware)) for each in (options, changed))
    names = {*machine_defaults(options.hardware), *machine_defaults(changed.hardware)}
    untouched = [name for name in names if getattr(options, name) == getattr(old, name)]
    return options.changed({**{name: getattr(new, name) for name in untouched}, **values})
