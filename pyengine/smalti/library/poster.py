"""Posters in the library."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from smalti.formats.poster.raster import draw
from smalti.imaging.framing import Framing
from smalti.imaging.indexed import TRANSPARENT
from smalti.library.inputs import (
    ColorLike,
    ImageLike,
    PathLike,
    paths_of,
    to_colors,
    to_palette,
    to_still,
)
from smalti.library.keywords import count_options
from smalti.library.result import ProgressCallback, Result
from smalti.pixel.guidance import PaletteEntry
from smalti.poster.artwork import PosterArt
from smalti.poster.blends import Blends
from smalti.poster.entries import locked_colors
from smalti.poster.options import PosterOptions
from smalti.steps import complete
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles.poster.edits import with_palette
from smalti.studio.styles.poster.exports import size_of
from smalti.studio.styles.poster.state import PosterState


class _Default(int):
    """A number that the caller did not give. Only one that was given limits a fixed palette."""


_USUAL_COLORS = _Default(PosterOptions().colors)


class Poster(Result):
    """A poster. Each area is one colour of `palette`, or a mixture of two.

    >>> import numpy as np, smalti
    >>> ramp = np.linspace(0, 1, 64 * 64).reshape(64, 64)
    >>> poster = smalti.posterize(ramp, colors=2, blends=0).recolor(0, "ff0000")
    >>> poster.to_image().getpixel((0, 0))
    (255, 0, 0)
    """

    @property
    def weights(self) -> NDArray[np.float32]:
        """Each pixel's share of each colour, as (height, width, colours) at the working size.

        `weights @ palette` is the poster. A transparent pixel has no share of any.
        """
        art = self._state.result
        table = art.blends.weights(len(art.entries))
        return np.vstack([table, np.zeros(len(art.entries))]).astype(np.float32)[art.indices]

    def to_image(self, scale: float = 1, *, soft: bool = False) -> Image.Image:
        """A Pillow image, `scale` times the source's size: RGB, or RGBA if any is transparent.

        With `soft`, the pixels on a boundary mix the colours on its two sides.
        """
        size = size_of(self._context, scale)
        return complete(draw(self._state.result.indices, self._state.result.tones, size, soft))

    def save(
        self, path: PathLike, scale: float = 1, *, soft: bool = False, backing: bool = True
    ) -> None:
        """Write a .png, an .svg, a .zip of each colour's layer, or a .smalti project.

        `backing` puts thin lines under an SVG's seams. Leave it out for a cutter.
        """
        self._save(path, scale=scale, soft=soft, backing=backing)

    def recolor(self, index: int, color: ColorLike | None) -> Self:
        """Change a colour and all its blends without moving any boundary. None restores it."""
        return self._edited("recolor", place=index, color=color)

    def iterate(self, *, progress: ProgressCallback | None = None, **options: Any) -> Self:
        """Change options. Only the stages that they affect run again.

        `palette` changes the fixed palette, and None frees the colours.
        """
        document = self._document.with_state(_changed(self._state, options))
        inputs = *self._inputs, *paths_of(options.get("palette"))
        return type(self)(document, self._cache, inputs)._run(progress)

    def __repr__(self) -> str:
        art = self._state.result
        return f"<Poster, {len(art.entries)} colours in {len(art.blends)} shades>"

    @property
    def _state(self) -> PosterState:
        assert isinstance(self._document.state, PosterState)
        return self._document.state


def posterize(
    image: ImageLike,
    colors: int = _USUAL_COLORS,
    blends: int = 2,
    *,
    lock: ColorLike | Iterable[ColorLike] = (),
    importance: ImageLike | None = None,
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> Poster:
    """Turn a picture into a poster, after Chao, Singh and Gingold, "PosterChild" (2021).

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    colors : the most colours in the palette, 2 to 15; with `palette`, the best so many of it
    blends : the steps between each pair of colours, 0 to 15
    lock : a colour or several that the palette must hold exactly, such as "ff8800" or (255, 136, 0)
    importance : a grey picture of any size; white areas keep detail, and black ones are smoothed
    crop_to_face, remove_background : prepare the picture first
    progress : called with the share that is done, from 0 to 1
    options : `palette` (a classic's name, a palette file or a list of colours, all of which are
        used unless `colors` is given), `cutter`, `min_island`,
        `method` ("blend", or "superpixel" for the flat colours of Gerstner et al., 2013),
        `clumping`, `smoothness`, `abstraction` and the others in docs/posters.md

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> photo = np.random.default_rng(1).integers(0, 256, (45, 60, 3), dtype=np.uint8)
    >>> poster = smalti.posterize(photo, colors=4)
    >>> poster.weights.shape, poster.to_image(scale=2).size
    ((45, 60, 4), (120, 90))
    """
    crop = options.pop("crop", None)
    count = {} if colors is _USUAL_COLORS else {"colors": colors}
    state = _changed(PosterState(), {**count, "blends": blends, **options})
    entries = tuple(PaletteEntry(swatch, locked=True) for swatch in to_colors(lock))
    locked_colors(entries, state.most_colors)  # refuses too many before the picture is read
    blank = PosterArt(
        Framing(), entries, Blends.between(0, 0), np.full((1, 1), TRANSPARENT, np.int16)
    )
    document = Document(to_still(image), "poster", {"poster": replace(state, art=blank)})
    poster = Poster(document, DocumentCache(), paths_of(image, importance, options.get("palette")))
    return poster._begun(importance, crop_to_face, remove_background, progress, crop)


def _changed(state: PosterState, keywords: dict[str, Any]) -> PosterState:
    values, palette = dict(keywords), state.fixed_palette
    if "palette" in values:
        given = values.pop("palette")
        palette = None if given is None else to_palette(given)
        values.setdefault("whole_palette", "colors" not in values)
    if palette is not None:
        values = count_options(values.get("colors")) | values
    return with_palette(state, palette, values)
