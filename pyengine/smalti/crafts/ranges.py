"""The makers' colour ranges. Each is a file in `charts/`, of lines "code rrggbb name"."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from smalti.imaging.color import parse_color
from smalti.imaging.palette import Palette, Swatch

OWN = "own"  # in place of a range's key: the user's chart


@dataclass(frozen=True)
class Range:
    """What a maker sells for one craft. `credit` names the source of the values."""

    label: str
    craft: str
    credit: str
    maker: str
    sizes: Mapping[str, float] = field(default_factory=dict)  # the options that come with it


def _beads(label: str, maker: str, peg_spacing: float = 5.0, pegs: int = 29) -> Range:
    return Range(label, "beads", _BEADS, maker, {"peg_spacing": peg_spacing, "pegs": pegs})


_BEADS = "Colour values from the beadcolors project, by maxcleme and contributors."
_DMC = "Colour values from threadcolors.com, StitchIt by girdeux31, and crazyartzone.com."
_LDRAW = "Colour values from the LDraw.org colour definitions."
_DRILLS = "dmc-drills"
RANGES = {  # the first of each craft is its default
    "dmc": Range("DMC threads", "cross-stitch", _DMC, "DMC"),
    "perler": _beads("Perler beads", "Perler"),
    "hama": _beads("Hama beads", "Hama"),
    "artkal": _beads("Artkal S beads", "Artkal"),
    "perler-mini": _beads("Perler mini beads", "Perler", 2.6, 56),
    "hama-mini": _beads("Hama mini beads", "Hama", 2.5, 57),
    "artkal-c": _beads("Artkal C mini beads", "Artkal", 2.6, 50),
    "mard": _beads("MARD mini beads", "MARD", 2.6, 52),
    "lego": Range("LEGO plates", "bricks", _LDRAW, "LEGO"),
    _DRILLS: Range("DMC-numbered drills", "diamonds", _DMC, "DMC", {"drill_size": 2.5}),
    "diamond-dotz": Range("Diamond Dotz", "diamonds", _BEADS, "Dotz", {"drill_size": 2.8}),
}


def ranges_of(craft: str) -> list[str]:
    """The keys of a craft's ranges."""
    return [key for key, each in RANGES.items() if each.craft == craft]


def credit_of(key: str) -> str:
    """Where a range's colour values come from. The user's own chart has no credit."""
    return RANGES[key].credit if key in RANGES else ""


@cache
def load_range(key: str) -> Palette:
    """A range's colours, in the order of their codes."""
    if key == _DRILLS:  # they follow the threads as they were before 01 to 35 were added
        threads = load_range("dmc").swatches
        return Palette(tuple(each for each in threads if len(each.code) > 2), RANGES[key].label)
    text = (Path(__file__).parent / "charts" / f"{key}.txt").read_text(encoding="utf-8")
    rows = (line.split(" ", 2) for line in text.splitlines())
    swatches = tuple(Swatch(parse_color(color), name, code) for code, color, name in rows)
    return Palette(swatches, RANGES[key].label)
