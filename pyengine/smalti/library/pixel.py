"""Pixel art in the library."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti.errors import SmaltiError
from smalti.formats.art import check_export
from smalti.formats.files import write_files
from smalti.formats.screens import TILE_FORMATS
from smalti.imaging.filters import enlarge
from smalti.imaging.framing import Framing
from smalti.imaging.indexed import TRANSPARENT
from smalti.library.inputs import (
    ColorLike,
    ImageLike,
    PaletteLike,
    PathLike,
    paths_of,
    to_colors,
    to_palette,
    to_still,
    warn,
)
from smalti.library.keywords import Size, check_keywords, check_machine, count_options, size_options
from smalti.library.result import ProgressCallback, format_for
from smalti.library.steering import Pixels, Steerable
from smalti.pixel.artwork import Artwork
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.options import PixelOptions
from smalti.pixel.tiled.defaults import changed_with_machine
from smalti.pixel.tiled.merged import broken_pins, tile_count
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles.pixel.hardware import tile_files
from smalti.studio.styles.pixel.state import PixelState


class PixelArt(Steerable):
    """A piece of pixel art. Edits return a new one, and `iterate` lets the picture adapt to them.

    >>> import numpy as np, smalti
    >>> ramp = np.linspace(0, 1, 64 * 64).reshape(64, 64)
    >>> art = smalti.pixelate(ramp, size=8, colors=4)
    >>> art = art.set_color(0, "ff0000").pin([(7, 7)], 0).iterate()
    >>> art.palette[art.indices[7, 7]].tolist()
    [255, 0, 0]
    """

    @property
    def indices(self) -> NDArray[np.int16]:
        """Each pixel's row in `palette`, as (height, width). A transparent pixel is -1."""
        return self._art.indices.astype(np.int16)

    @property
    def tile_count(self) -> int:
        """How many different 8×8 tiles it needs. On a machine, one serves in any sub-palette."""
        return tile_count(self._art)

    @property
    def broken_pins(self) -> list[tuple[int, int]]:
        """The (x, y) of the pins that a machine or a limit on tiles leaves no room for."""
        return [(x, y) for y, x in np.argwhere(broken_pins(self._art)).tolist()]

    def to_image(self, scale: int = 1) -> Image.Image:
        """A Pillow image with each pixel `scale` wide: RGB, or RGBA if any is transparent."""
        check_export((self._art.grid.width, self._art.grid.height), "png", scale)
        planes = np.moveaxis(self._art.image.to_picture(), -1, 0)
        planes = planes if (self._art.indices == TRANSPARENT).any() else planes[:3]
        return Image.fromarray(np.ascontiguousarray(np.moveaxis(enlarge(planes, scale), 0, -1)))

    def save(self, path: PathLike, scale: int = 1, *, grid: bool = False) -> None:
        """Write a .png, .gif, .webp, .svg or .aseprite picture, or a .smalti project.

        A .tmx map, and a machine's .2bpp, .chr or .scr, get their other files beside them.
        """
        if (format := format_for(Path(path))) in TILE_FORMATS:
            write_files(self._tile_files(Path(path), format, scale), self._inputs)
        else:
            self._save(path, scale=scale, grid=grid)

    def pin(self, pixels: Pixels, colors: int | Iterable[int]) -> Self:
        """Fix pixels to one row of the palette, restrict them to several, or clear them with -1.

        `pixels` is a list of (x, y), or a boolean array shaped like `indices`.
        """
        return self._pinned(pixels, colors)

    def unpin(self, pixels: Pixels) -> Self:
        """Free pixels again."""
        return self.pin(pixels, [])

    def take_color(self, index: int, x: int, y: int) -> Self:
        """Set and lock a colour to that of the source's superpixel under the pixel (x, y)."""
        width, height = self._art.grid.width, self._art.grid.height
        if x not in range(width) or y not in range(height):
            raise SmaltiError(f"x and y must be a pixel's whole numbers, within {width}×{height}.")
        return self._edited("take_color", place=index, x=(x + 0.5) / width, y=(y + 0.5) / height)

    def mark_eyes(self, points: Iterable[tuple[float, float]]) -> Self:
        """Make these spots clear eyes, in place of any earlier marks.

        Each is (x, y) in the source's own pixels, so it holds at every size.
        """
        size = self._document.framing.uncropped().view_size(*self._document.source.size)
        try:
            shares = [[(float(x) + 0.5) / size[0], (float(y) + 0.5) / size[1]] for x, y in points]
        except (TypeError, ValueError):
            raise SmaltiError("Give the eyes as a list of (x, y), such as [(120, 88)].") from None
        return self._edited("mark_eyes", points=shares)

    def __repr__(self) -> str:
        grid = self._art.grid
        return (
            f"<{type(self).__name__} {grid.width}×{grid.height}, {len(self._art.entries)} colours>"
        )

    def _tile_files(self, path: Path, format: str, scale: int) -> dict[Path, bytes]:
        assert isinstance(self._document.state, PixelState)
        files = tile_files(self._document.state, format, path.stem, scale)
        own = files.pop(f".{format}")
        return {path: own} | {path.with_name(path.stem + end): data for end, data in files.items()}

    def _holding(self, document: Document) -> Self:
        made, before = super()._holding(document), self._document.state
        assert isinstance(before, PixelState)
        assert isinstance(document.state, PixelState)
        if document.state.art and not document.state.stale:
            count = len(made.broken_pins)
            if count > (len(self.broken_pins) if before.art and not before.stale else 0):
                warn(f"The limits leave no room for {count} of the pins. See broken_pins.")
        return made

    @property
    def _art(self) -> Artwork:
        assert isinstance(self._document.state, PixelState)
        return self._document.state.result


def pixelate(
    image: ImageLike,
    size: Size = 64,
    colors: int | None = None,
    *,
    palette: PaletteLike | None = None,
    lock: ColorLike | Iterable[ColorLike] = (),
    importance: ImageLike | None = None,
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> PixelArt:
    """Turn a picture into pixel art, after Gerstner et al., "Pixelated Image Abstraction" (2012).

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    size : the longer side in pixels, or (width, height), which crops the middle to fit
    colors : the most colours to use, 2 to 256. By default 16, or all of `palette`
    palette : fixed colours to work in: a classic's name, a palette file or a list of colours
    lock : a colour or several that the result must hold exactly, such as "ff8800" or (255, 136, 0)
    importance : a grey picture of any size; white areas win colours and detail
    crop_to_face, remove_background : prepare the picture first
    progress : called with the share that is done, from 0 to 1
    options : `method`, `saturation`, `dither`, `hardware` and the others in docs/library.md

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> photo = np.random.default_rng(1).integers(0, 256, (90, 120, 3), dtype=np.uint8)
    >>> art = smalti.pixelate(photo, size=16, colors=4)
    >>> art.indices.shape, art.palette.shape, art.to_image(scale=8).size
    ((12, 16), (4, 3), (128, 96))
    """
    crop = options.pop("crop", None)
    state = start_state(size, colors, palette, lock, options)
    document = Document(to_still(image), "pixel", {"pixel": state})
    art = PixelArt(document, DocumentCache(), paths_of(image, palette, importance))
    return art._begun(importance, crop_to_face, remove_background, progress, crop)


def start_state(
    size: Size,
    colors: int | None,
    palette: PaletteLike | None,
    lock: ColorLike | Iterable[ColorLike],
    options: dict[str, Any],
) -> PixelState:
    """The state that `pixelate`'s arguments describe, before its first run."""
    check_keywords(options, PixelOptions)
    values = {**size_options(size), **count_options(colors), **options}
    chosen = changed_with_machine(PixelOptions(), values)
    state = PixelState(chosen, None if palette is None else to_palette(palette))
    check_machine(
        chosen, None if size == PixelOptions().size else size, colors, state.fixed_palette
    )
    if entries := tuple(PaletteEntry(swatch, locked=True) for swatch in to_colors(lock)):
        art = Artwork.blank(chosen.grid(Framing(), 1, 1), entries)
        extra = frozenset() if palette is None else art.guidance.values
        state = replace(state, art=art, extra_colors=extra)
    return state
