"""Patterns in the library."""

import os
import re
import warnings
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple, Self

from smalti import limits
from smalti.crafts.codes import CodeBook, Codes, owning
from smalti.crafts.craft import Craft, key_of
from smalti.crafts.options import CRAFTS, CraftOptions
from smalti.crafts.ranges import RANGES
from smalti.crafts.sizing import to_cells
from smalti.errors import SmaltiError
from smalti.formats.files import read_file
from smalti.formats.pattern.quantities import Quantities, read_quantities
from smalti.imaging.color import Rgb
from smalti.library.inputs import (
    ImageLike,
    PaletteLike,
    PathLike,
    paths_of,
    to_palette,
    to_still,
)
from smalti.library.keywords import Size, check_keywords, crop_box, size_options
from smalti.library.pixel import PixelArt
from smalti.library.result import ProgressCallback
from smalti.pixel.options import PixelOptions
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles import STYLES
from smalti.studio.styles.pixel.craft import chart_of, shortage, with_craft
from smalti.studio.styles.pixel.craft_colors import alternatives
from smalti.studio.styles.pixel.state import PixelState

_NUMBER = r"\s*(\d{1,9}(?:\.\d{1,9})?)\s*"
_MEASURED = re.compile(rf"{_NUMBER}(?:[x×]{_NUMBER})?(cm|in|boards?|baseplates?)\s*", re.IGNORECASE)
_FILE_NAME = re.compile(r"\.[A-Za-z]{2,5}$")
_DEFAULT_STITCHES = 80
_DEFAULT_BOARDS = 2


class Supply(NamedTuple):
    """One line of a shopping list. `quantity` counts cells, and `skeins` is None but for thread."""

    code: str
    name: str
    color: Rgb
    quantity: int
    skeins: int | None


class Parts(NamedTuple):
    """So many bricks of one colour and size. `part` is BrickLink's number, and `size` in studs."""

    code: str
    part: str
    size: tuple[int, int]
    quantity: int


class Pattern(PixelArt):
    """Pixel art in a maker's colours. It has every edit, and each keeps to those colours.

    >>> import numpy as np, smalti
    >>> made = smalti.pattern(np.zeros((40, 80)), "beads", size="10cm")
    >>> made.indices.shape, made.finished_size
    ((10, 20), (10.0, 5.0))
    >>> made.iterate(peg_spacing=2.5).indices.shape
    (20, 40)
    """

    @property
    def shopping_list(self) -> list[Supply]:
        """The colours in use, in the order of their codes."""
        chart = chart_of(self._context)
        return [
            Supply(swatch.code, swatch.name, swatch.rgb, count, chart.skeins(count))
            for swatch, count in zip(chart.legend, chart.counts(), strict=True)
        ]

    @property
    def to_buy(self) -> dict[str, int]:
        """By code, the skeins or single pieces that the quantities of `have` leave to buy."""
        chart = chart_of(self._context)
        return {key_of(s): n for s, n in zip(chart.legend, chart.to_buy, strict=True) if n}

    @property
    def parts(self) -> list[Parts]:
        """The pieces of a brick mosaic, by colour and size. Other crafts have none."""
        chart = chart_of(self._context)
        return [
            Parts(key_of(chart.legend[place]), part.bricklink, (part.short, part.long), quantity)
            for place, part, quantity, _ in (chart.lots if chart.options.craft == "bricks" else ())
        ]

    def alternatives(self, code: str | int) -> list[str]:
        """The codes of the nearest unused colours that this one could be swapped for."""
        return [key_of(each) for each in alternatives(self._pixels, self._place_of(code))]

    def swap(self, code: str | int, other: str | int) -> Self:
        """Make the cells of one colour in another of the range, which must not be in use yet."""
        key = CodeBook(self._craft.range).key(other)
        if (
            swatch := next((s for s in self._craft.owned.swatches if key_of(s) == key), None)
        ) is None:
            raise SmaltiError(f"{key:.40} is not among the colours that you have. Choose another.")
        place = self._place_of(code)
        if swatch.rgb in {e.shown.rgb for n, e in enumerate(self._art.entries) if n != place}:
            nearest = ", ".join(self.alternatives(code)[:5]) or "a range with more colours"
            raise SmaltiError(f"The pattern has {key:.40} already. Try {nearest}.")
        return self.recolor(place, swatch.rgb)

    @property
    def finished_size(self) -> tuple[float, float]:
        """(width, height) in centimetres."""
        pitch, grid = self._craft.options.pitch, self._art.grid
        return grid.width * pitch / 10, grid.height * pitch / 10

    def save(self, path: PathLike, scale: int = 1, *, grid: bool = False) -> None:
        """Write the .pdf pattern, .csv list, .oxs, .xml or .ldr, or any format of pixel art."""
        super().save(path, scale, grid=grid)

    def iterate(
        self, *, size: Size | None = None, progress: ProgressCallback | None = None, **options: Any
    ) -> Self:
        """Like `PixelArt.iterate`, with the sizes and the options that `pattern` takes.

        A size in centimetres, inches or boards outlasts a change of fabric or board. A `palette`
        becomes your own chart.
        """
        chart = {"palette": options.pop("palette")} if "palette" in options else {}
        if chart and chart["palette"] is None:
            raise SmaltiError("A pattern has no free colours. Use `pixelate`, or give a palette.")
        have = options.pop("have", None)
        values, made = _craft_values(options), self
        if size is not None:  # the old size is not to be kept
            unit, size = _measured(size, self._craft.with_options(values))
            made = self._edited("craft", values={"unit": "cells"})._edited("craft", values=values)
            values = {"unit": unit}
        made = made._edited("craft", values=values)
        if have is not None:
            craft = owning(made._craft, None, None, _quantities(have, made._craft))
            keys, counted = (
                craft.missing[craft.options.range],
                craft.quantities[craft.options.range],
            )
            made = made._edited("craft_missing", keys=keys, quantities=counted)
            made = type(self)(made._document, self._cache, (*self._inputs, *paths_of(have)))
        made = PixelArt.iterate(made, size=size, progress=progress, **chart, **options)
        return made._warned()

    def _warned(self) -> Self:
        if text := shortage_of(self):
            warnings.warn(text, stacklevel=3)
        return self

    def _place_of(self, code: str | int) -> int:
        key = CodeBook(self._craft.range).key(code)
        keys = {s.rgb: key_of(s) for s in reversed(self._craft.owned.swatches)}
        used = [keys.get(entry.shown.rgb, "") for entry in self._art.entries]
        if key not in used:
            raise SmaltiError(f"The pattern has no {key:.40}. It has {', '.join(used):.300}.")
        return used.index(key)

    @property
    def _pixels(self) -> PixelState:
        assert isinstance(self._document.state, PixelState)
        return self._document.state

    @property
    def _craft(self) -> Craft:
        return self._pixels.craft


def pattern(
    image: ImageLike,
    craft: str = "cross-stitch",
    size: Size | None = None,
    colors: int = 16,
    *,
    range: PaletteLike | None = None,
    only: Codes | None = None,
    without: Codes | None = None,
    importance: ImageLike | None = None,
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> Pattern:
    """Turn a picture into a pattern, in the best colours of a real range.

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    craft : "cross-stitch", "beads", "bricks" or "diamonds"
    size : as for `pixelate`, or with a unit: "20cm", "8x6in", "2x2boards". By default the longer
        side is 80 cells, or two boards, and pixel art gets one cell for each of its pixels
    colors : the most colours to use, 2 to 256
    range : "dmc", "perler", "lego" or another in docs/crafts.md, or a palette file of your own
    only, without : the codes of the colours that you own, or of those that you lack
    have : your colours and their skeins or pieces: a dict, "310: 2, 321: 1" or a CSV file.
        The pattern stays within them, or warns of what is missing
    importance, crop_to_face, remove_background, progress : as for `pixelate`
    options : `fabric_count`, `paper` and the others in docs/crafts.md, and `pixelate`'s options

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> made = smalti.pattern(np.zeros((40, 80)), "cross-stitch", size="2in", fabric_count=14)
    >>> made.shopping_list
    [Supply(code='310', name='Black', color=(0, 0, 0), quantity=392, skeins=1)]
    """
    if craft not in CRAFTS:
        raise SmaltiError(f"craft must be one of {', '.join(CRAFTS)}, not {craft!r:.40}.")
    have, own_size = options.pop("have", None), size is None
    crop = options.pop("crop", None)
    values = _craft_values(options)
    chosen = _in_range(Craft().with_options({"craft": craft}), range).with_options(values)
    chosen = owning(chosen, only, without, None if have is None else _quantities(have, chosen))
    if size is None:
        size = _DEFAULT_BOARDS * chosen.options.board or _DEFAULT_STITCHES
    unit, cells = _measured(size, chosen)
    state = with_craft(PixelState(), chosen.with_options({"unit": unit}))
    state = STYLES["pixel"].with_options(
        state, {**size_options(cells), "colors": colors, **options}
    )
    document = Document(to_still(image), "pixel", {"pixel": state})
    made = Pattern(document, DocumentCache(), paths_of(image, range, importance, have))
    if crop is not None:  # a sprite is looked for in the crop
        made = made._edited("crop", box=crop_box(crop, document.source.size))
    made = made._edited("craft_sprite", own_size=own_size)
    return made._begun(importance, crop_to_face, remove_background, progress, crop)._warned()


def shortage_of(made: Pattern) -> str:
    """How many skeins or pieces are missing, in words, or ""."""
    return shortage(made._pixels)


def _quantities(have: object, craft: Craft) -> Quantities:
    book = CodeBook(craft.range)
    if isinstance(have, Mapping):
        numbers = ((code, int(n) if isinstance(n, Integral) else n) for code, n in have.items())
        return {book.key(code): number for code, number in numbers}
    if not isinstance(have, str | os.PathLike):
        raise SmaltiError('have must be like {"310": 2}, "310: 2, 321: 1" or a CSV file\'s path.')
    # Unlike Path's, this test takes a typed list that is too long for a file's name.
    is_file = os.path.isfile(have)  # noqa: PTH113
    if isinstance(have, str) and not is_file and not _FILE_NAME.search(have):
        return read_quantities(have.encode(errors="replace"), "", book)
    return read_quantities(read_file(Path(have), limits.PALETTE_BYTES), Path(have).name, book)


def _in_range(craft: Craft, range: PaletteLike | None) -> Craft:
    if range is None:
        return craft
    if isinstance(range, str) and range.lower() in RANGES:
        drills = (craft.options.craft, range.lower()) == ("diamonds", "dmc")
        return craft.with_options({"range": "dmc-drills" if drills else range.lower()})
    try:
        return craft.with_chart(to_palette(range))
    except SmaltiError:
        if (
            isinstance(range, str)
            and range.replace("-", "").isalnum()
            and not paths_of(range)[0].exists()
        ):
            raise SmaltiError(
                f"There is no range {range!r:.40}. Use {', '.join(RANGES)} or a palette file."
            ) from None
        raise


def _craft_values(options: dict[str, Any]) -> dict[str, Any]:
    """Take the craft's own out of `options`, which leaves those of pixel art."""
    check_keywords(options, CraftOptions, PixelOptions)
    if options.get("hardware", "none") != "none" or options.get("max_tiles"):
        raise SmaltiError("A pattern has no machine and no tiles. Use `pixelate`.")
    names = {spec.name for spec in CraftOptions.specs()}
    return {name: options.pop(name) for name in names & options.keys()}


def _measured(size: Size, craft: Craft) -> tuple[str, Size]:
    """The unit of `size`, and that size in cells."""
    if not isinstance(size, str) or not re.search("[a-wyz.]", size, re.IGNORECASE):
        return "cells", size
    if not (match := _MEASURED.fullmatch(size)):
        raise SmaltiError(
            f"size must be like 80, 80x60, 20cm, 8x6in or 2x2boards, not {size!r:.40}."
        )
    unit = "boards" if match[3].lower().startswith("b") else match[3].lower()
    options = craft.with_options({"unit": unit}).options
    cells = [to_cells(float(side), options) for side in match.group(1, 2) if side]
    return unit, cells if len(cells) == 2 else cells[0]
