"""What still and animated pixel art have in common: palette edits, and iterating."""

import re
from collections.abc import Sequence
from numbers import Integral
from typing import Any, Self

from smalti.errors import SmaltiError
from smalti.library.inputs import ColorLike
from smalti.library.result import Progress, Result

Size = int | str | Sequence[int]


class Steerable(Result):
    """A result whose palette can be edited."""

    def set_color(self, index: int, color: ColorLike, *, lock: bool = True) -> Self:
        """Change a colour. Unless it is locked, iterating moves it on from there."""
        return self._edited("set_color", place=index, color=color, locked=lock)

    def lock(self, *indices: int, locked: bool = True) -> Self:
        """Lock or unlock these colours, or all if none is named."""
        return self._edited("lock", places=indices or range(len(self.palette)), locked=locked)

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

    def iterate(
        self, *, size: Size | None = None, progress: Progress | None = None, **options: Any
    ) -> Self:
        """Adapt to the edits. With a new size or other options, convert again under them."""
        values = {**options, **(size_options(size) if size is not None else {})}
        if "colors" in values:
            values.setdefault("whole_palette", False)
        return self._edited("options", values=values)._run(progress)


def size_options(size: Size) -> dict[str, Any]:
    """Read 64, (48, 32), "64" or "48x32"."""
    given: Any = size
    if isinstance(size, str) and (
        match := re.fullmatch(r"\s*(\d{1,9})(?:\s*[xX×]\s*(\d{1,9}))?\s*", size)
    ):
        given = (int(match[1]), int(match[2])) if match[2] else int(match[1])
    if isinstance(given, Integral):
        return {"size": given, "exact": False}
    if isinstance(given, tuple | list) and len(given) == 2:
        return {"width": given[0], "height": given[1], "exact": True}
    raise SmaltiError(f"size must be like 64 or 48x32, not {size!r:.40}.")
