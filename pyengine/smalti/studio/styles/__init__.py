"""The list of styles."""

from typing import Any

from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Source
from smalti.studio.style import Context, Style
from smalti.studio.styles.animation import AnimationStyle
from smalti.studio.styles.drawing import DrawingStyle
from smalti.studio.styles.pixel import PixelStyle
from smalti.studio.styles.poster import PosterStyle

STYLES: dict[str, Style[Any]] = {
    style.name: style for style in (PixelStyle(), PosterStyle(), DrawingStyle(), AnimationStyle())
}


def new_document(source: Source, style: str = "pixel") -> Document:
    """A document with default options and no result."""
    return Document(source, style, {style: STYLES[style].start()})


def style_of(document: Document, cache: DocumentCache) -> tuple[Style[Any], Context[Any]]:
    """The document's chosen style, and what its methods take."""
    return STYLES[document.style], Context(document, document.state, cache)
