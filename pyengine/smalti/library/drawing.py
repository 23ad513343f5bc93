"""Drawings in the library."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from PIL import Image

from smalti.drawing.options import DrawingOptions
from smalti.drawing.tones import checked_points
from smalti.formats.drawing.raster import colored
from smalti.formats.files import write_files
from smalti.library.inputs import ImageLike, PathLike, paths_of, to_still
from smalti.library.result import ProgressCallback, Result, encode, format_for
from smalti.steps import complete
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document
from smalti.studio.styles.drawing.exports import shades_at
from smalti.studio.styles.drawing.state import DrawingState


class Drawing(Result):
    """A drawing: curves between ink, a middle tone and paper, with hard and soft edges.

    >>> import numpy as np, smalti
    >>> halves = np.tile(np.arange(60) >= 30, (40, 1))
    >>> drawing = smalti.vectorize(halves, ink="000080")
    >>> smalti.load(drawing.to_bytes()).to_image(scale=10).getpixel((0, 0))
    (0, 0, 128)
    """

    def to_bytes(self) -> bytes:
        """The .smv file, which `smalti.load` reads."""
        return encode(self, "smv")

    def to_image(self, scale: float = 1) -> Image.Image:
        """An RGB Pillow image, `scale` times the source's size."""
        return colored(complete(shades_at(self._context, scale)), *self._state.colors).convert(
            "RGB"
        )

    def save(self, path: PathLike, scale: float = 1, *, soft: bool = False) -> None:
        """Write an .smv, a .png, an .svg, or a .smalti project.

        An SVG has three flat tones, or with `soft` the soft edges too.
        """
        format = drawing_format(Path(path), soft)
        write_files({Path(path): encode(self, format, scale=scale)}, self._inputs)

    def iterate(self, *, progress: ProgressCallback | None = None, **options: Any) -> Self:
        """Change options or `tones`. Only the stages that they affect run again."""
        toned = self._edited("tones", points=options.pop("tones", self._state.tones))
        return toned._edited("options", values=options)._run(progress)

    def __repr__(self) -> str:
        traced = self._state.traced
        assert traced is not None
        return f"<Drawing, {len(traced.shapes.left)} curves in {traced.length} bytes>"

    @property
    def _state(self) -> DrawingState:
        assert isinstance(self._document.state, DrawingState)
        return self._document.state


def drawing_format(path: Path, soft: bool) -> str:
    """Like `format_for`, but an SVG can be one of two formats."""
    format = format_for(path)
    return "soft-svg" if soft and format == "svg" else format


def vectorize(
    image: ImageLike,
    *,
    tones: Sequence[float] | None = None,
    importance: ImageLike | None = None,
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> Drawing:
    """Turn a picture into a few kilobytes of curves.

    The method is Olsen and Gooch's, "Image Simplification and Vectorization" (2011).

    Parameters
    ----------
    image : a path, a file's bytes, a Pillow image, or an array (height, width[, channels])
    tones : the three greys, 0 to 1, that become ink, the middle tone and paper; None finds them
    importance : a grey picture of any size; white areas keep detail, and black ones lose it
    crop_to_face, remove_background : prepare the picture first
    progress : called with the share that is done, from 0 to 1
    options : `detail`, `edge_strength`, `flow` and `softness` from 0 to 1, `budget` in kB,
        `ink`, `paper` and `focus`; see docs/drawings.md

    Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> photo = np.random.default_rng(1).integers(0, 256, (45, 60, 3), dtype=np.uint8)
    >>> drawing = smalti.vectorize(photo, budget=0.5)
    >>> len(drawing.to_bytes()) <= 500, drawing.to_image(scale=2).size
    (True, (120, 90))
    """
    crop = options.pop("crop", None)
    points = None if tones is None else checked_points(tones)
    state = DrawingState(DrawingOptions().changed(options), points)
    document = Document(to_still(image), "drawing", {"drawing": state})
    drawing = Drawing(document, DocumentCache(), paths_of(image, importance))
    return drawing._begun(importance, crop_to_face, remove_background, progress, crop)
