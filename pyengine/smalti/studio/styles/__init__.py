"""The list of styles."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any

from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Source
from smalti.studio.style import Context, Style

_CLASSES = {  # by the name of the style, which is also that of its package
    "pixel": "PixelStyle",
    "poster": "PosterStyle",
    "drawing": "DrawingStyle",
    "animation": "AnimationStyle",
}


class _Styles(Mapping[str, Style[Any]]):
    """Each is imported when it is first used, since that is much of the time of a start."""

    def __getitem__(self, name: str) -> Style[Any]:
        return _imported(name, _CLASSES[name])

    def __iter__(self) -> Iterator[str]:
        return iter(_CLASSES)

    def __len__(self) -> int:
        return len(_CLASSES)


@cache
def _imported(name: str, class_name: str) -> Style[Any]:
    style: Style[Any] = getattr(import_module(f"{__name__}.{name}"), class_name)()
    return style


STYLES = _Styles()


def new_document(source: Source, style: str = "pixel") -> Document:
    """A document with default options and no result."""
    return Document(source, style, {style: STYLES[style].start()})


def style_of(document: Document, cache: DocumentCache) -> tuple[Style[Any], Context[Any]]:
    """The document's chosen style, and what its methods take."""
    return STYLES[document.style], Context(document, document.state, cache)
