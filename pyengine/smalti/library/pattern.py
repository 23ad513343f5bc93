"""Patterns in the library."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from smalti.crafts.craft import Craft, key_of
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
    to_source,
)
from smalti.library.pixel import PixelArt
from smalti.library.result import Progress
from smalti.library.steering import Size, size_options
from smalti.studio.document import Document
from smalti.studio.materials import Materials
from smalti.studio.styles import STYLES, at_work
from smalti.studio.styles.pixel.craft import chart_of, with_craft
from smalti.studio.styles.pixel.work import PixelWork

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
    """Pixel art in a maker's colours. It has every edit, and each keeps to those colours."""

    @property
    def shopping_list(self) -> list[Supply]:
        """The colours in use, in the order of their codes."""
        chart = chart_of(at_work(self._document, self._materials)[1])
        return [
            Supply(swatch.code, swatch.name, swatch.rgb, count, chart.skeins(count))
            for swatch, count in zip(chart.legend, chart.counts(), strict=True)
        ]

    @property
    def finished_size(self) -> tuple[float, float]:
        """(width, height) in centimetres."""
        assert isinstance(self._document.work, PixelWork)
        pitch, grid = self._document.work.craft.options.pitch, self._art.grid
        return grid.width * pitch / 10, grid.height * pitch / 10

    def save(self, path: PathLike, scale: int = 1, *, grid: bool = False) -> None:
        """Write the .pdf pattern, the .csv shopping list, or any format of pixel art."""
        super().save(path, scale, grid=grid)

    def __repr__(self) -> str:
        return super().__repr__().replace("PixelArt", "Pattern")


def pattern(
    image: ImageLike,
    craft: str = "cross-stitch",
    size: Size | None = None,
    colors: int = 16,
    *,
    range: PaletteLike | None = None,
    only: str | Iterable[str | int] | None = None,
    without: str | Iterable[str | int] = (),
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: Progress | None = None,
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
    crop_to_face, remove_background, progress : as for `pixelate`
    options : `fabric_count`, `paper` and the others in docs/crafts.md, and those of `pixelate`

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> made = smalti.pattern(np.zeros((40, 80)), "cross-stitch", size="2in", fabric_count=14)
    >>> made.shopping_list
    [Supply(code='310', name='Black', color=(0, 0, 0), quantity=392, skeins=1)]
    """
    if craft not in CRAFTS:
        raise SmaltiError(f"craft must be one of {', '.join(CRAFTS)}, not {craft!r:.40}.")
    names = {spec.name for spec in CraftOptions.specs()}
    values = {name: options.pop(name) for name in names & options.keys()}
    chosen = _owning(
        _in_range(Craft().with_options({**values, "craft": craft}), range), only, without
    )
    chosen, sizes = _sized(chosen, size)
    work = STYLES["pixel"].with_options(
        with_craft(PixelWork(), chosen), {**sizes, "colors": colors, **options}
    )
    document = Document(to_source(image), "pixel", {"pixel": work})
    made = Pattern(document, Materials(), paths_of(image, range))
    return made._begun(None, crop_to_face, remove_background, progress)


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


def _owning(
    craft: Craft, only: str | Iterable[str | int] | None, without: str | Iterable[str | int]
) -> Craft:
    keys = {key_of(swatch) for swatch in craft.range.swatches}
    spellings = {**{_plain(key): key for key in sorted(keys)}, **{key: key for key in keys}}

    def found(codes: str | Iterable[str | int]) -> set[str]:
        given = codes.split(",") if isinstance(codes, str) else codes
        listed = [code for each in given if (code := str(each).strip())]
        for code in listed:
            if code not in spellings and _plain(code) not in spellings:
                raise SmaltiError(
                    f"The range has no colour {code!r:.40}. Write codes like {min(keys)!r:.40}."
                )
        return {spellings.get(code) or spellings[_plain(code)] for code in listed}

    missing = found(without) | (set() if only is None else keys - found(only))
    return craft.without(missing) if missing else craft


def _plain(code: str) -> str:
    """H1 is h01."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", code.lstrip("#")).casefold()


def _sized(craft: Craft, size: Size | None) -> tuple[Craft, dict[str, Any]]:
    """The craft in the unit of `size`, and pixel art's options for it."""
    if size is None:
        size = _DEFAULT_BOARDS * craft.options.board or _DEFAULT_STITCHES
    if not isinstance(size, str) or not re.search("[a-wyz.]", size, re.IGNORECASE):
        return craft, size_options(size)
    if not (match := _MEASURED.fullmatch(size)):
        raise SmaltiError(
            f"size must be like 80, 80x60, 20cm, 8x6in or 2x2boards, not {size!r:.40}."
        )
    unit = match[3].lower()
    craft = craft.with_options({"unit": "boards" if unit.startswith("b") else unit})
    cells = [to_cells(float(side), craft.options) for side in match.group(1, 2) if side]
    return craft, size_options(cells if len(cells) == 2 else cells[0])
