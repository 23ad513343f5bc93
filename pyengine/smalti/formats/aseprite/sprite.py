"""A document as it is stored. Its pixels are still packed."""

from dataclasses import dataclass, field

from smalti.animation.timing import Tag
from smalti.imaging.palette import Palette, Swatch

Rgba = tuple[int, int, int, int]


@dataclass(frozen=True)
class Layer:
    """A hidden group hides its children, so `shown` says more than the layer's own flag."""

    kind: int
    parent: int | None
    shown: bool
    background: bool
    blend: int
    opacity: int
    tileset: int


@dataclass(frozen=True)
class Cel:
    """What one layer holds in one frame. A tilemap's size counts tiles."""

    x: int
    y: int
    opacity: int
    z_index: int
    width: int
    height: int
    data: memoryview
    deflated: bool = True
    masks: tuple[int, ...] = ()  # a tilemap's bits for the tile, and for its x, y and diagonal flip


@dataclass(frozen=True)
class Tileset:
    """Tiles in one column."""

    count: int
    width: int
    height: int
    data: memoryview


@dataclass
class Frame:
    """`colors` is the palette, which may change from frame to frame."""

    duration: int
    colors: dict[int, tuple[Rgba, str]]
    cels: dict[int, Cel] = field(default_factory=dict)  # by layer


@dataclass
class Sprite:
    """Layers run from the bottom up, and a group comes before its children."""

    width: int
    height: int
    depth: int  # bytes a pixel: 1 is indexed, 2 is grey and 4 is RGBA
    flags: int
    clear_index: int
    frame_count: int
    layers: list[Layer] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)
    tilesets: dict[int, Tileset] = field(default_factory=dict)
    profile: bytes = b""
    ignored: list[str] = field(default_factory=list)  # features, in the user's words

    @property
    def palette(self) -> Palette:
        """The first frame's colours, without those that are fully transparent."""
        entries = (entry for _, entry in sorted(self.frames[0].colors.items()))
        return Palette(tuple(Swatch(rgba[:3], name) for rgba, name in entries if rgba[3]))
