"""Patterns in the library."""

import re
from typing import Any, NamedTuple, Self

from smalti.crafts.codes import Codes, owning
from smalti.crafts.craft import Craft
from smalti.crafts.options import CRAFTS, CraftOptions
from smalti.crafts.ranges import RANGES
from smalti.crafts.sizing import to_cells
from smalti.errors import SmaltiError
from smalti.imaging.color import Rgb
from smalti.library.inputs import (
    ImageLike,
    PaletteLike,
    PathLike,
    paths_of,
    to_palette,
    to_still,
)
from smalti.library.keywords import Size, check_keywords, size_options
from smalti.library.pixel import PixelArt
from smalti.library.result import ProgressCallback
from smalti.pixel.options import PixelOptions
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles import STYLES
from smalti.studio.styles.pixel.craft import chart_of, with_craft
from smalti.studio.styles.pixel.state import PixelState

_NUMBER = r"\s*(\d{1,9}(?:\.\d{1,9})?)\s*"
_MEASURED = re.compile(rf"{_NUMBER}(?:[x×]{_NUMBER})?(cm|in|boards?|baseplates?)\s*", re.IGNORECASE)
_DEFAULT_STITCHES = 80
_DEFAULT_BOARDS = 2


class Supply(NamedTuple):
    """One line of a shopping list. `skeins` is None for beads and bricks."""

    code: str
    name: str
    color: Rgb
    quantity: int
    skeins: int | None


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
    def finished_size(self) -> tuple[float, float]:
        """(width, height) in centimetres."""
        pitch, grid = self._craft.options.pitch, self._art.grid
        return grid.width * pitch / 10, grid.height * pitch / 10

    def save(self, path: PathLike, scale: int = 1, *, grid: bool = False) -> None:
        """Write the .pdf pattern, the .csv shopping list, or any format of pixel art."""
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
        values, made = _craft_values(options), self
        if size is not None:  # the old size is not to be kept
            unit, size = _measured(size, self._craft.with_options(values))
            made = self._edited("craft", values={"unit": "cells"})._edited("craft", values=values)
            values = {"unit": unit}
        made = made._edited("craft", values=values)
        return PixelArt.iterate(made, size=size, progress=progress, **chart, **options)

    @property
    def _craft(self) -> Craft:
        assert isinstance(self._document.state, PixelState)
        return self._document.state.craft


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
    craft : "cross-stitch", "beads" or "bricks"
    size : as for `pixelate`, or with a unit: "20cm", "8x6in", "2x2boards". By default the longer
        side is 80 stitches, or two boards
    colors : the most colours to use, 2 to 256
    range : "dmc", "perler", "hama", "artkal" or "lego", or a chart of your own as a palette file
    only, without : the codes of the colours that you own, or of those that you lack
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
    chosen = Craft().with_options({**_craft_values(options), "craft": craft})
    chosen = owning(_in_range(chosen, range), only, without)
    if size is None:
        size = _DEFAULT_BOARDS * chosen.options.board or _DEFAULT_STITCHES
    unit, cells = _measured(size, chosen)
    state = with_craft(PixelState(), chosen.with_options({"unit": unit}))
    state = STYLES["pixel"].with_options(
        state, {**size_options(cells), "colors": colors, **options}
    )
    document = Document(to_still(image), "pixel", {"pixel": state})
    made = Pattern(document, DocumentCache(), paths_of(image, range, importance))
    return made._begun(importance, crop_to_face, remove_background, progress)


def _in_range(craft: Craft, range: PaletteLike | None) -> Craft:
    if range is None:
        return craft
    if isinstance(range, str) and range.lower() in RANGES:
        return craft.with_options({"range": range.lower()})
    try:
        return craft.with_chart(to_palette(range))
    except SmaltiError:
        if isinstance(range, str) and range.isalnum() and not paths_of(range)[0].exists():
            raise SmaltiError(
                f"There is no range {range!r:.40}. Use {', '.join(RANGES)} or a palette file."
            ) from None
        raise


def _craft_values(options: dict[str, Any]) -> dict[str, Any]:
    """Take the craft's own out of `options`, which leaves those of pixel art."""
    check_keywords(options, CraftOptions, PixelOptions)
    if options.get("hardware", "none") != "none":
        raise SmaltiError("A pattern is not made for a machine. Use `pixelate`.")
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
