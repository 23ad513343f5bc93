"""The list of styles."""

from typing import Any

from smalti.studio.document import Document, Source
from smalti.studio.materials import Materials
from smalti.studio.style import Bench, Style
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


def at_work(document: Document, materials: Materials) -> tuple[Style[Any], Bench[Any]]:
    """The document's chosen style, and what its methods take."""
    return STYLES[document.style], Bench(document, document.work, materials)
