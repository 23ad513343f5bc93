"""What a user may set out to make. The page's first screen offers these."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

NO_GOAL = ""
_SHARED_SIDE = 512  # sites blur a picture that is smaller than they show it


@dataclass(frozen=True)
class Goal:
    """Starting settings, what the page puts first, and what its main button saves."""

    label: str
    note: str
    sample: str  # the photo that its card is made from
    style: str = "pixel"
    options: Mapping[str, Any] = field(default_factory=dict)
    craft: str = ""
    frames_face: bool = False
    cuts_out: bool = False
    recovers: bool = False
    controls: tuple[str, ...] = ()  # by name or class
    tools: tuple[str, ...] = ("crop", "importance", "pencil")  # those that a phone shows
    format: str = "png"
    least_side: int = 0  # of the saved picture, which is enlarged to reach it


def _pattern(label: str, note: str, sample: str, craft: str, unit: str, **options: Any) -> Goal:
    controls = ("craft_width", "craft-measures", "colors", "range", unit)
    return Goal(label, note, sample, options=options, craft=craft, controls=controls, format="pdf")


GOALS = {
    "avatar": Goal(
        "Avatar",
        "Sharp on any site",
        "astronaut.jpg",
        options={"size": 48, "smoothing": 1.4, "cleanup": 0.4},
        frames_face=True,
        controls=("size", "colors", "remove_background"),
        least_side=_SHARED_SIDE,
    ),
    "sprite": Goal(
        "Game sprite",
        "Cut out, at true size",
        "astronaut.jpg",
        options={"size": 48, "colors": 12, "outline": "silhouette", "trim": True, "fit": "pad"},
        cuts_out=True,
        controls=("size", "width", "height", "colors", "exact", "remove_background", "outline"),
        tools=("subject", "crop", "pencil"),
    ),
    "console": Goal(
        "Retro console",
        "Game Boy, NES and more",
        "chelsea.jpg",
        options={"hardware": "game-boy"},
        controls=("hardware", "dither"),
    ),
    "cross-stitch": _pattern(
        "Cross-stitch",
        "A chart in real threads",
        "coffee.jpg",
        "cross-stitch",
        "fabric_count",
        size=70,
        colors=20,
        cleanup=1.0,
    ),
    "beads": _pattern(
        "Beads", "A pattern for pegboards", "astronaut.jpg", "beads", "pegs", size=58, colors=14
    ),
    "bricks": _pattern(
        "Bricks", "A mosaic and its parts", "coffee.jpg", "bricks", "studs", size=64, colors=14
    ),
    "poster": Goal(
        "Poster",
        "Smooth, in a few inks",
        "astronaut.jpg",
        "poster",
        tools=("crop", "importance", "subject"),
    ),
    "drawing": Goal(
        "Drawing",
        "Ink lines, as vectors",
        "chelsea.jpg",
        "drawing",
        tools=("crop", "importance"),
        format="svg",
    ),
    "recovery": Goal(
        "Fix enlarged pixel art",
        "Back to its true pixels",
        "astronaut.jpg",
        recovers=True,
        controls=("cells_across", "colors"),
        tools=("recover", "crop", "pencil"),
    ),
}
