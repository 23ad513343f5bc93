"""The machines, after Pan Docs, the NESdev Wiki and the ZX Spectrum's manual."""

from dataclasses import dataclass

import numpy as np

from smalti.imaging.arrays import Bytes, Floats
from smalti.imaging.color import Rgb, parse_color
from smalti.imaging.palette import Palette, Swatch

TILE = 8  # pixels a side

# The NESdev Wiki's rendering of the 2C02's video signal, by the chip's own numbers.
_NES_COLORS = (
    "545454 001e74 081090 300088 440064 5c0030 540400 3c1800 "
    "202a00 083a00 004000 003c00 00323c 000000 000000 000000 "
    "989698 084cc4 3032ec 5c1ee4 8814b0 a01464 982220 783c00 "
    "545a00 287200 087c00 007628 006678 000000 000000 000000 "
    "eceeec 4c9aec 787cec b062ec e454ec ec58b4 ec6a64 d48820 "
    "a0aa00 74c400 4cd020 38cc6c 38b4cc 3c3c3c 000000 000000 "
    "eceeec a8ccec bcbcec d4b2ec ecaeec ecaed4 ecb4b0 e4c490 "
    "ccd278 b4de78 a8e290 98e2b4 a0d6e4 a0a2a0 000000 000000 "
)
# Black and white have several numbers. $0D is "blacker than black", which upsets televisions.
_NES_BLACK, _NES_WHITE = 0x0F, 0x30
_SPECTRUM_LEVELS = 0xD7, 0xFF  # normal and bright


@dataclass(frozen=True)
class Machine:
    """Each square area of the screen takes its colours from one sub-palette."""

    name: str
    label: str
    size: tuple[int, int]
    area: int  # pixels a side
    slots: int  # colours in a sub-palette
    subpalettes: int | None  # None if every area has its own
    colors: Palette | None  # None if it has all 15-bit colours
    backdrop: bool = False  # whether all sub-palettes share their first colour
    usual_tiles: int = 0  # the limit, unless the user gives one; 0 is none
    most_tiles: int = 0  # that a map can address
    chroma: float = 0.85  # its weight beside lightness: with few colours, shapes must come first
    seam: float = 1.4  # the cost of a miss along a border between areas, over that within one
    vividness: float = 1.0  # how far the picture's colours are pushed towards its own

    @property
    def axes(self) -> Floats:
        """The weights of L*, a* and b*."""
        return np.array([1, self.chroma, self.chroma], np.float32)

    def tile_limit(self, asked: int) -> int:
        """The limit that is in force. 0 is none."""
        return min(asked, self.most_tiles or asked) or self.usual_tiles


def _nes_colors() -> Palette:
    colors = list(map(parse_color, _NES_COLORS.split()))
    numbers = {rgb: number for number, rgb in enumerate(colors)}
    numbers |= {colors[number]: number for number in (_NES_BLACK, _NES_WHITE)}
    ordered = sorted(numbers.values())
    return Palette(tuple(Swatch(colors[n], code=f"${n:02X}") for n in ordered), "NES")


def _spectrum_colors() -> Palette:
    colors = (
        (level * (number >> 1 & 1), level * (number >> 2), level * (number & 1))
        for level in _SPECTRUM_LEVELS
        for number in range(8)
    )
    return Palette(tuple(map(Swatch, dict.fromkeys(colors))), "ZX Spectrum")


def spectrum_number(rgb: Rgb) -> int:
    """Its bits are green, red and blue."""
    red, green, blue = map(bool, rgb)
    return green << 2 | red << 1 | blue


def is_bright(rgb: Rgb) -> bool:
    """Whether a Spectrum's colour needs the bright bit. Black goes with either."""
    return max(rgb) == _SPECTRUM_LEVELS[1]


def to_15_bits(colors: Bytes) -> Bytes:
    """The nearest colours of five bits a channel, with their top bits repeated to fill a byte."""
    levels = (colors.astype(int) * 31 + 127) // 255
    return np.asarray(levels << 3 | levels >> 2, np.uint8)


_GB_STUDIO_GREENS = Palette(
    tuple(Swatch(parse_color(code)) for code in ("071821", "306850", "86c06c", "e0f8cf")),
    "GB Studio",
)

# GB Studio takes 192 tiles, as it keeps the rest for text.
GAME_BOY = Machine(
    "game-boy", "Game Boy", (160, 144), TILE, 4, 1, _GB_STUDIO_GREENS,
    usual_tiles=192, most_tiles=256,
)  # fmt: skip
# Its two banks hold more tiles than the screen shows.
GAME_BOY_COLOR = Machine("game-boy-color", "Game Boy Color", (160, 144), TILE, 4, 8, None, seam=0.9)
NES = Machine(
    "nes", "NES", (256, 240), 2 * TILE, 4, 4, _nes_colors(),
    backdrop=True, usual_tiles=256, most_tiles=256,
)  # fmt: skip
ZX_SPECTRUM = Machine(
    "zx-spectrum",
    "ZX Spectrum",
    (256, 192),
    TILE,
    2,
    None,
    _spectrum_colors(),
    chroma=0.65,
    seam=3.0,
    vividness=1.5,
)

MACHINES = {each.name: each for each in (GAME_BOY, GAME_BOY_COLOR, NES, ZX_SPECTRUM)}
