"""The choices for a sprite sheet that is written."""

from dataclasses import dataclass

from smalti.options import Options, option


@dataclass(frozen=True)
class SheetOptions(Options):
    """Lengths are pixels of the art, so they grow with the scale."""

    atlas: str = option(
        "aseprite",
        "Frame names",
        "Phaser's createFromAseprite looks the frames of a sheet up by number.",
        choices={"aseprite": "frame-001, frame-002, …", "phaser": "Phaser: 0, 1, …"},
    )
    padding: int = option(
        0, "Padding", "Clear pixels between the frames of a sheet, and around them.", low=0, high=64
    )
    extrude: int = option(
        0,
        "Extrude edges",
        "Repeats each frame's edge, so that filtering never reaches its neighbour.",
        low=0,
        high=16,
    )
