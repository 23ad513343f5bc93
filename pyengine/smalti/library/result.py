"""What the results of all styles have in common."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Self, TypeAlias

from smalti.errors import SmaltiError
from smalti.formats.files import write_files
from smalti.formats.palettes import palette_format_for
from smalti.imaging.arrays import Bytes
from smalti.library.inputs import ImageLike, PathLike, to_mask
from smalti.library.keywords import crop_box
from smalti.steps import complete
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.edits import apply_edit, with_mask
from smalti.studio.exports import export
from smalti.studio.style import Context
from smalti.studio.styles import STYLES, style_of

ProgressCallback: TypeAlias = Callable[[float], object]


class Result:
    """A document and its result. It never changes: every edit returns a new one."""

    def __init__(
        self, document: Document, cache: DocumentCache, inputs: tuple[Path, ...] = ()
    ) -> None:
        """Not public: results come from the library's functions."""
        self._document, self._cache, self._inputs = document, cache, inputs

    @property
    def palette(self) -> Bytes:
        """The colours as sRGB, a (count, 3) uint8 array."""
        return STYLES[self._document.style].palette(self._document.state).colors

    def save_palette(self, path: PathLike) -> None:
        """Write the palette, in the format that the extension names (.gpl, .hex, .png, ...)."""
        write_files({Path(path): encode_palette(self, Path(path))}, self._inputs)

    @property
    def _context(self) -> Context[Any]:
        return Context(self._document, self._document.state, self._cache)

    def _begun(
        self,
        importance: ImageLike | None,
        crop_to_face: bool,
        remove_background: bool,
        progress: ProgressCallback | None,
        crop: Sequence[int] | str | None = None,
    ) -> Self:
        """Prepare the picture as every style's function can, and make the first result."""
        result = self
        if importance is not None:
            result = result._holding(with_mask(result._document, to_mask(importance)))
        if crop is not None:
            if crop_to_face:
                raise SmaltiError("Give either a crop or crop_to_face, not both.")
            result = result._edited("crop", box=crop_box(crop, self._document.source.size))
        if crop_to_face:
            result = result._edited("crop_to_face")
        result = result._edited("adjust", values={"remove_background": remove_background})
        return result._run(progress)

    def _save(self, path: PathLike, **settings: Any) -> None:
        write_files({Path(path): encode(self, format_for(Path(path)), **settings)}, self._inputs)

    def _edited(self, name: str, **arguments: Any) -> Self:
        return self._holding(complete(apply_edit(self._document, self._cache, name, arguments)))

    def _holding(self, document: Document) -> Self:
        return type(self)(document, self._cache, self._inputs)

    def _run(self, progress: ProgressCallback | None = None) -> Self:
        style, context = style_of(self._document, self._cache)
        state = context.state
        for update in style.run(context, impatient=False):
            if update is not None:
                state = update.value
                if progress is not None:
                    progress(update.progress)
        return self._holding(self._document.with_state(state))


def format_for(path: Path) -> str:
    """The format that a file's extension names."""
    extension = path.suffix.lower().removeprefix(".")
    return "aseprite" if extension == "ase" else extension


def encode(result: Result, format: str, **settings: Any) -> bytes:
    """A result as the bytes of a file."""
    return complete(export(result._document, result._cache, format, settings)).data


def encode_palette(result: Result, path: Path) -> bytes:
    """Its palette as the bytes of a file of this name."""
    return encode(result, f"palette:{palette_format_for(path)}")
