"""What still and animated pixel art have in common: guidance, and iterating."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any, Self, TypeAlias

from numpy.typing import NDArray

from smalti.imaging.color import to_hex
from smalti.library.inputs import ColorLike, ImageLike, paths_of, to_mask, to_palette
from smalti.library.keywords import Size, check_keywords, check_machine, count_options, size_options
from smalti.library.result import ProgressCallback, Result
from smalti.pixel.options import PixelOptions
from smalti.studio.edits import with_mask
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import palette_json

Pixels: TypeAlias = Sequence[Sequence[int]] | NDArray[Any]


class Steerable(Result):
    """A result whose palette can be edited. An `index` is a row of `palette`."""

    def set_color(self, index: int, color: ColorLike, *, lock: bool = True) -> Self:
        """Change a colour. Unless it is locked, iterating moves it on from there."""
        return self._edited("set_color", place=index, color=color, locked=lock)

    def lock(self, *indices: int) -> Self:
        """Keep these colours exactly as they are, or all if none is named."""
        return self._edited("lock", places=indices or range(len(self.palette)), locked=True)

    def unlock(self, *indices: int) -> Self:
        """Free these colours again, or all if none is named."""
        return self._edited("lock", places=indices or range(len(self.palette)), locked=False)

    def recolor(self, index: int, color: ColorLike | None) -> Self:
        """Change how a colour looks without moving any pixel. None restores it."""
        return self._edited("recolor", place=index, color=color)

    def add_color(self, color: ColorLike | None = None) -> Self:
        """Append a locked colour, or have the next iteration add the one that is needed most."""
        return self._edited("add_color", color=color)

    def delete_color(self, index: int) -> Self:
        """Remove a colour, freeing the pixels that were pinned to it."""
        return self._edited("delete_color", place=index)

    def merge_colors(self, *indices: int) -> Self:
        """Join colours into the first locked one, or else the first."""
        return self._edited("merge_colors", places=list(indices))

    def sort_colors(self, by: str = "lightness") -> Self:
        """Reorder the palette by "lightness", "hue" or "use"."""
        return self._edited("sort_colors", by=by)

    def set_importance(self, mask: ImageLike) -> Self:
        """Say what matters with a grey picture of any size: white most, black least."""
        return self._holding(with_mask(self._document, to_mask(mask)))

    def iterate(
        self, *, size: Size | None = None, progress: ProgressCallback | None = None, **options: Any
    ) -> Self:
        """Adapt to the edits. With a new size or other options, convert again under them.

        `palette` is as for `pixelate`, and None returns to free colours. Where it lacks a locked or
        pinned colour the nearest is shown, with a warning, and yours returns when it goes.
        """
        made, changes_palette, given = self, "palette" in options, None
        before = self._document.state
        assert isinstance(before, PixelState)
        if changes_palette:
            palette = options.pop("palette")
            given = None if palette is None else to_palette(palette)
            chosen = given and palette_json(given)
            made = self._edited("use_palette", palette=chosen)
            made = type(self)(made._document, self._cache, (*self._inputs, *paths_of(palette)))
        check_keywords(options, PixelOptions)
        check_machine(before.options.changed(options), size, options.get("colors"), given)
        values = {**options, **count_options(options.get("colors"))}
        values |= size_options(size) if size is not None else {}
        made = made._edited("options", values=values)._run(progress)
        state = made._document.state
        assert isinstance(state, PixelState)
        if changes_palette and (missing := state.result.missing):
            colors = ", ".join(to_hex(each.entry.shown.rgb) for each in missing)
            warnings.warn(f"The palette lacks {colors}. The nearest is shown.", stacklevel=2)
        return made

    def _pinned(self, pixels: Pixels, colors: int | Iterable[int], **where: int) -> Self:
        places = list(colors) if isinstance(colors, Iterable) else [colors]
        return self._edited("pin", cells=pixels, places=places, **where)
