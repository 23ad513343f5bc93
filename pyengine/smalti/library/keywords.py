"""The library's keywords, and the options that they stand for."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral
from operator import index
from typing import Any, TypeAlias

from smalti.errors import SmaltiError
from smalti.hardware.machines import GAME_BOY
from smalti.imaging.framing import Box
from smalti.imaging.palette import Palette
from smalti.options import Options
from smalti.pixel.options import PixelOptions
from smalti.pixel.tiled.rules import takes_palette

Size: TypeAlias = int | str | Sequence[int]

# Options that are no keywords. `size`, `colors` and the arguments of `pattern` set them, or they
# concern only the page.
INDIRECT = ("width", "height", "exact", "whole_palette", "craft", "range", "unit", "textured")


def check_keywords(given: Iterable[str], *kinds: type[Options]) -> None:
    """Refuse a keyword that is no option of these kinds, or that would have no effect alone."""
    known = [spec.name for kind in kinds for spec in kind.specs() if spec.name not in INDIRECT]
    for name in given:
        if name in ("width", "height"):
            raise SmaltiError(f"There is no option {name!r}. Use size=(width, height).")
        if name not in known:
            raise SmaltiError(f"There is no option {name!r:.40}. Use {', '.join(known)}.")


def count_options(colors: int | None) -> dict[str, Any]:
    """A number of colours also asks for the best of a fixed palette, and not all of it."""
    return {} if colors is None else {"colors": colors, "whole_palette": False}


def size_options(size: Size, name: str = "size") -> dict[str, Any]:
    """Read 64, (48, 32), "64" or "48x32"."""
    given: Any = size
    if isinstance(size, str) and (
        match := re.fullmatch(r"\s*(\d{1,9})(?:\s*[xX×]\s*(\d{1,9}))?\s*", size)
    ):
        given = (int(match[1]), int(match[2])) if match[2] else int(match[1])
    if isinstance(given, Integral):
        return {"size": given, "exact": False}
    if isinstance(given, tuple | list) and len(given) == 2:
        return {"width": given[0], "height": given[1], "exact": True}
    raise SmaltiError(f"{name} must be like 64 or 48x32, not {size!r:.40}.")


def check_machine(
    options: PixelOptions, size: Size | None, colors: int | None, palette: Palette | None
) -> None:
    """Refuse the arguments that a machine would overrule."""
    if (machine := options.machine) is None:
        return
    width, height = machine.size
    if size is not None and size_options(size) not in (
        size_options(width),
        size_options(machine.size),
    ):
        raise SmaltiError(f"The {machine.label}'s screen is {width}×{height}. Leave out the size.")
    if colors is not None:
        raise SmaltiError(
            f"The {machine.label} decides how many colours there are. Leave them out."
        )
    if not takes_palette(machine, palette):
        wanted = "a palette of four shades" if machine is GAME_BOY else "no palette but its own"
        raise SmaltiError(f"The {machine.label} takes {wanted}. Leave out the palette.")


def crop_box(crop: Sequence[int] | str, source_size: tuple[int, int]) -> Box:
    """Read (x, y, width, height) or "x,y,width,height", in the source's pixels."""
    try:
        x, y, width, height = (
            map(int, crop.split(",")) if isinstance(crop, str) else map(index, crop)
        )
    except (TypeError, ValueError):
        raise SmaltiError(
            f"crop must be X,Y,W,H, such as 10,20,300,200, not {crop!r:.40}."
        ) from None
    across, down = source_size
    if not (0 <= x < x + width <= across and 0 <= y < y + height <= down):
        raise SmaltiError(f"The crop must lie within the picture, which is {across}×{down}.")
    return x / across, y / down, (x + width) / across, (y + height) / down
